// An earlier JSON report, and how this run differs from it.
import path from "node:path";
import { causeOf } from "../project/diagnostic.js";
import { readText } from "../project/files/encoding.js";
import { isObject, type JsonObject } from "../project/json.js";
import type { Measure, Size } from "../project/types.js";
import { groupBy } from "../syntax/collections.js";
import { OptionError } from "../syntax/errors.js";
import { REPORT_VERSION } from "./json.js";
import type { Comparison, FileChange, MeasuredFile, PackageSizes } from "./types.js";

export interface Baseline {
  text: string;
  /** The compressed size after inlining of each file, by path. */
  files: Map<string, number>;
  /** By name. Absent in a report that lists no packages. */
  packages: Map<string, { raw: number; weight: number }> | undefined;
}

export function loadBaseline(file: string, cwd: string, measure: Measure): Baseline {
  const check = `--check${measure.bundler ? " --bundle" : measure.minify ? " --minify" : ""}`;
  const remedy = measure.isOfPlugin
    ? `a build that has reportFile: "${file}", and neither baseline nor maxGrowth.`
    : `${check} --no-baseline --report json --report-file ${file}`;
  const refusal = (problem: string) =>
    new OptionError(`The baseline ${file} ${problem}. Make a new one with ${remedy}`);
  let text: string;
  let json: unknown;
  try {
    text = readText(path.resolve(cwd, file));
    json = JSON.parse(text);
  } catch (error) {
    throw refusal(`${error instanceof SyntaxError ? "is damaged" : "cannot be read"}: ${causeOf(error)}`);
  }
  if (!isObject(json) || typeof json["version"] !== "number" || !Array.isArray(json["files"])) {
    throw refusal("is not a JSON report of inline-once");
  }
  if (json["version"] !== REPORT_VERSION) throw refusal(`has version ${json["version"]}, not ${REPORT_VERSION}`);

  for (const [key, flag] of [
    ["bundler", "--bundle"],
    ["minify", "--minify"],
  ] as const) {
    const ways = json[key] ? `with ${flag}, but this run without it` : `without ${flag}, but this run with it`;
    if (Boolean(json[key]) !== Boolean(measure[key])) throw refusal(`was measured ${ways}`);
  }
  // A plugin measures the finished files, whatever has minified them.
  const [then, now] = [flagsOf(measure.isOfPlugin ? { ...json, minifier: measure.minifier } : json), flagsOf(measure)];
  if (then !== now) throw refusal(`was measured with ${then}, but this run with ${now}`);

  const files = new Map<string, number>();
  for (const entry of json["files"] as unknown[]) {
    const [name, size] = [isObject(entry) && entry["path"], sizeIn(entry, "compressed")];
    if (typeof name !== "string" || size === undefined) throw refusal("is damaged: a file has no path or no size");
    files.set(name, size);
  }
  if (sizeIn(json["total"], "compressed") !== sumOfFiles(files))
    throw refusal("is damaged: its total is not the sum of its files");
  return { text, files, packages: packagesIn(json) };
}

function packagesIn({ packages, weights }: JsonObject): Baseline["packages"] {
  if (!Array.isArray(packages)) return undefined;
  return new Map(
    packages.filter(isObject).map((entry) => {
      const [name, raw] = [String(entry["name"]), sizeIn(entry, "raw") ?? 0];
      return [name, { raw, weight: (isObject(weights) && Number(weights[name])) || 0 }];
    }),
  );
}

function flagsOf({ compression, minifier, bundler }: { [Key in keyof Measure]?: unknown }): string {
  const first = `${bundler ? `--bundler ${String(bundler)}, ` : ""}--compression ${String(compression)}`;
  return `${first} and ${minifier ? `--minifier ${String(minifier)}` : "no minifier"}`;
}

function sizeIn(entry: unknown, kind: keyof Size): number | undefined {
  const size = isObject(entry) && isObject(entry["after"]) && entry["after"][kind];
  return typeof size === "number" && Number.isInteger(size) && size >= 0 ? size : undefined;
}

function sumOfFiles(sizes: Map<string, number>): number {
  return [...sizes.values()].reduce((sum, size) => sum + size, 0);
}

export function compare(files: MeasuredFile[], packages: PackageSizes[], baseline: Baseline): Comparison {
  const current = new Map(files.map((file) => [file.path, file.sizes.after.compressed]));
  const [added, gone] = [new Map(current), new Map(baseline.files)];
  const changes: FileChange[] = [];
  for (const keyOf of [String, withoutHash]) {
    for (const { path, earlier, was, now } of pairsOf(added, gone, keyOf)) {
      if (!added.has(path) || !gone.delete(earlier)) continue;
      added.delete(path);
      if (now > was) changes.push({ path, change: "grown", was, now });
    }
  }
  for (const [path, now] of added) changes.push({ path, change: "new", was: 0, now });
  for (const [path, was] of gone) changes.push({ path, change: "gone", was, now: 0 });
  changes.sort((a, b) => (a.path < b.path ? -1 : 1));

  const grown = packages.flatMap(({ name, after, weight }) => {
    const earlier = baseline.packages?.get(name) ?? { raw: 0, weight: 0 };
    const hasGrown = baseline.packages && Math.round(weight) > earlier.weight && after.raw > earlier.raw;
    return hasGrown ? { name, was: earlier.raw, now: after.raw } : [];
  });
  grown.sort((a, b) => b.now - b.was - (a.now - a.was));
  const total = sumOfFiles(baseline.files);
  // Naming the only package would repeat what the total says.
  return { total, growth: sumOfFiles(current) - total, changes, packages: packages.length > 1 ? grown : [] };
}

/** Each file with each earlier one that has the same key. Those that are nearest in size come first. */
function pairsOf(files: Map<string, number>, earlierFiles: Map<string, number>, keyOf: (path: string) => string) {
  const byKey = groupBy(earlierFiles, ([earlier]) => keyOf(earlier));
  return [...files]
    .flatMap(([path, now]) => (byKey.get(keyOf(path)) ?? []).map(([earlier, was]) => ({ path, earlier, was, now })))
    .sort((a, b) => Math.abs(a.now - a.was) - Math.abs(b.now - b.was));
}

/**
 * A hash in a path: eight characters that are not all small letters, a longer run with a digit, or hexadecimal digits.
 *   index-B_x-9aQz.js    chunk-5FKZ2MQA.js    main.3f2a9c1b7e0d44aa.chunk.js    3f2a9c/main.js
 */
const HASH =
  /(?<![a-zA-Z\d])(?:(?![a-z-]{8})[\w-]{8}(?=\.)|(?=[a-zA-Z]*\d)[a-zA-Z\d]{9,}(?=\.)|(?=[a-f]*\d)[\da-f]{5,}(?![a-z\d]))/g;

function withoutHash(path: string): string {
  return path.replace(HASH, "#");
}
