// An earlier JSON report, and how this run differs from it.
import path from "node:path";
import { causeOf } from "../project/diagnostic.js";
import { readText } from "../project/files/encoding.js";
import { isObject } from "../project/json.js";
import type { Measure } from "../project/types.js";
import { OptionError } from "../syntax/errors.js";
import { REPORT_VERSION } from "./json.js";
import type { Comparison, FileChange, MeasuredFile } from "./types.js";

/** The compressed size after inlining of each file, by path. */
export type Baseline = Map<string, number>;

export function loadBaseline(file: string, cwd: string, measure: Measure): Baseline {
  const check = `--check${measure.bundler ? " --bundle" : measure.minify ? " --minify" : ""}`;
  const refusal = (problem: string): OptionError =>
    new OptionError(
      `The baseline ${file} ${problem}. Make a new one with ${check} --no-baseline --report json --report-file ${file}`,
    );
  let json: unknown;
  try {
    json = JSON.parse(readText(path.resolve(cwd, file)));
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
  const [then, now] = [flagsOf(json), flagsOf(measure)];
  if (then !== now) throw refusal(`was measured with ${then}, but this run with ${now}`);

  const baseline: Baseline = new Map();
  for (const entry of json["files"] as unknown[]) {
    const [name, size] = [isObject(entry) && entry["path"], sizeIn(entry)];
    if (typeof name !== "string" || size === undefined) throw refusal("is damaged: a file has no path or no size");
    baseline.set(name, size);
  }
  if (sizeIn(json["total"]) !== totalOf(baseline)) throw refusal("is damaged: its total is not the sum of its files");
  return baseline;
}

function flagsOf({ compression, minifier, bundler }: { [Key in keyof Measure]?: unknown }): string {
  const first = `${bundler ? `--bundler ${String(bundler)}, ` : ""}--compression ${String(compression)}`;
  return `${first} and ${minifier ? `--minifier ${String(minifier)}` : "no minifier"}`;
}

function sizeIn(entry: unknown): number | undefined {
  const size = isObject(entry) && isObject(entry["after"]) && entry["after"]["compressed"];
  return typeof size === "number" && Number.isInteger(size) && size >= 0 ? size : undefined;
}

function totalOf(sizes: Baseline): number {
  return [...sizes.values()].reduce((sum, size) => sum + size, 0);
}

export function compare(files: MeasuredFile[], baseline: Baseline): Comparison {
  const current: Baseline = new Map(files.map((file) => [file.path, file.sizes.after.compressed]));
  const changes: FileChange[] = [];
  for (const path of [...new Set([...baseline.keys(), ...current.keys()])].sort()) {
    const [was, now] = [baseline.get(path), current.get(path)];
    const change = was === undefined ? "new" : now === undefined ? "gone" : now > was ? "grown" : undefined;
    if (change) changes.push({ path, change, was: was ?? 0, now: now ?? 0 });
  }
  const total = totalOf(baseline);
  return { total, growth: totalOf(current) - total, changes };
}
