// What real applications ship and how long their builds take, with each way of running inline-once and with two
// minifiers that inline too. Each result of ours is run, and must behave as the plain build does.
import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { parse } from "acorn";
import { behaveAlike, withBrowser } from "./browser.js";
import { installedSet } from "./corpus.js";
import { change, count, geometricMean, range, seconds, table, times } from "./format.js";
import { measureSizes } from "./minifiers.js";
import { cli, runNode, script } from "./timing.js";

const WHOLE = { wholeProgram: true };
const peersAfter = (bundler) =>
  ["swc", "terser"].map((peer) => ({ label: `${peer} afterwards, without us`, bundler, peer }));

const BROWSER_WAYS = [
  { label: "Vite plugin", bundler: "vite", options: {} },
  { label: "Vite plugin, `wholeProgram`", bundler: "vite", options: WHOLE },
  { label: "`--minify` after Vite", bundler: "vite", minifies: true },
  ...peersAfter("vite"),
  { label: "esbuild plugin", bundler: "esbuild", options: {} },
];

const NODE_WAYS = [
  { label: "Rolldown plugin", bundler: "rolldown", options: {} },
  { label: "Rolldown plugin, `wholeProgram`", bundler: "rolldown", options: WHOLE },
  ...peersAfter("rolldown"),
];

/** `set` is a folder of bench/ with applications for the browser. */
export function measureApplications(set) {
  return withBrowser((browser) => measure(set, BROWSER_WAYS, (before, after) => behaveAlike(browser, before, after)));
}

/** `set` is a folder of bench/ with programs for Node. */
export function measurePrograms(set) {
  return measure(set, NODE_WAYS, (before, after) => printedBy(before) === printedBy(after));
}

async function measure(set, ways, areAlike) {
  const results = [];
  for (const app of installedSet(set)) {
    console.error(`building ${app.name}`);
    const plain = {};
    for (const way of ways) {
      const before = (plain[way.bundler] ??= build(app, way.bundler, way.bundler));
      const after = await take(way, app, before);
      const isSame = way.peer ? undefined : await areAlike(before.out, after.out);
      results.push({ app, way, before, after, isSame });
    }
  }
  const problems = results.flatMap(({ app, way, before, after, isSame }) => [
    ...(isSame === false ? [`${app.name} behaves differently with ${way.label}`] : []),
    ...(after.gzip > before.gzip && !way.peer ? [`${app.name} grows with ${way.label}`] : []),
  ]);
  return { text: meansTable(results, ways), details: detailsTable(results), problems };
}

function take(way, app, before) {
  if (way.peer) return minifyWithPeer(before, way.peer);
  return way.minifies ? minify(app, before) : build(app, way.bundler, "after", way.options);
}

function build(app, bundler, name, options) {
  const out = emptyFolder(app, name);
  const given = options ? [JSON.stringify(options)] : [];
  const { seconds } = runNode([script("build.js"), bundler, app.entry, out, ...given]);
  return { out, seconds, ...sizesIn(out) };
}

function minify(app, built) {
  const out = emptyFolder(app, "after");
  cpSync(built.out, out, { recursive: true });
  // These builds have no page that could say how the chunk is loaded.
  const { seconds } = runNode([cli, out, "--write", "--minify", "--source-type", "module", "--no-config"]);
  return { out, seconds: built.seconds + seconds, ...sizesIn(out) };
}

async function minifyWithPeer({ out }, peer) {
  const sizes = new Map();
  for (const id of chunksIn(out))
    sizes.set(id, (await measureSizes(peer, { id, set: "modern" }, readFileSync(id, "utf8"))).gzip);
  return sizesIn(out, (file) => sizes.get(file));
}

/** It lies beside the application, so that a program finds the packages that its bundle leaves out. */
function emptyFolder({ entry }, name) {
  const folder = join(dirname(entry), "built", name);
  rmSync(folder, { recursive: true, force: true });
  return folder;
}

function chunksIn(folder) {
  return readdirSync(folder, { recursive: true }).flatMap((file) => (file.endsWith(".js") ? join(folder, file) : []));
}

function sizesIn(folder, gzipOf = (file) => gzipSync(readFileSync(file), { level: 9 }).length) {
  const total = (files) => [...files].reduce((sum, file) => sum + gzipOf(file), 0);
  const chunks = chunksIn(folder);
  return { gzip: total(chunks), firstLoad: chunks.length > 1 ? total(firstLoadOf(folder)) : undefined };
}

/** The entry, and all that it imports statically. */
function firstLoadOf(folder) {
  const files = new Set([join(folder, "main.js")]);
  for (const file of files) {
    const { body } = parse(readFileSync(file, "utf8"), { ecmaVersion: "latest", sourceType: "module" });
    for (const { source } of body) if (source) files.add(resolve(dirname(file), source.value));
  }
  return files;
}

function printedBy(folder) {
  const env = { TZ: "UTC", LANG: "en_US.UTF-8", NODE_ENV: "production", AWS_EC2_METADATA_DISABLED: "true" };
  const { status, stdout } = spawnSync(process.execPath, ["main.js"], { cwd: folder, env, encoding: "utf8" });
  return `${status} ${stdout}`;
}

function meansTable(results, ways) {
  const isSplit = results.every(({ before }) => before.firstLoad);
  const rows = ways.map((way) => {
    const group = results.filter((result) => result.way === way);
    const ratios = (key) => group.map(({ before, after }) => after[key] / before[key]);
    const same = `${group.filter(({ isSame }) => isSame).length} of ${group.length}`;
    return [
      ...[way.label, change(geometricMean(ratios("gzip"))), range(ratios("gzip"))],
      ...(isSplit ? [change(geometricMean(ratios("firstLoad")))] : []),
      ...(way.peer ? ["", ""] : [times(geometricMean(ratios("seconds"))), same]),
    ];
  });
  return table(["Way", "Gzip", "Range", ...(isSplit ? ["First load"] : []), "Build time", "Behave the same"], rows);
}

function detailsTable(results) {
  const rows = results.map(({ app, way, before, after }) => [
    ...[app.name, way.label, count(before.gzip), count(after.gzip), change(after.gzip / before.gzip)],
    ...[seconds(before.seconds), way.peer ? "" : seconds(after.seconds)],
  ]);
  return table(["Application", "Way", "Gzip", "after", "change", "Build", "after"], rows, 2);
}
