// What real applications ship and how long their builds take, with each way of running us. Chromium checks each result.
import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { behaveAlike, withBrowser } from "../browser.js";
import { corpusFolder, installedApps } from "../corpus.js";
import { change, count, geometricMean, range, seconds, table, times } from "../format.js";
import { cli, runNode, script } from "../timing.js";

const WAYS = [
  { label: "Vite plugin", bundler: "vite", options: {} },
  { label: "Vite plugin, `wholeProgram`", bundler: "vite", options: { wholeProgram: true } },
  { label: "esbuild plugin", bundler: "esbuild", options: {} },
  { label: "esbuild plugin, `wholeProgram`", bundler: "esbuild", options: { wholeProgram: true } },
  { label: "`--minify` after Vite", bundler: "vite", flags: [] },
  { label: "`--minify --whole-program` after Vite", bundler: "vite", flags: ["--whole-program", "--entry", "main.js"] },
];

export async function measure() {
  const results = [];
  await withBrowser(async (browser) => {
    for (const app of installedApps()) {
      console.error(`building ${app.name}`);
      const plain = { vite: build(app, "vite", "vite"), esbuild: build(app, "esbuild", "esbuild") };
      for (const way of WAYS) {
        const before = plain[way.bundler];
        const after = way.flags ? minify(before, way.flags) : build(app, way.bundler, "after", way.options);
        const isSame = await behaveAlike(browser, before.out, after.out);
        results.push({
          app,
          way,
          before,
          after,
          isSame,
          size: after.gzip / before.gzip,
          time: after.seconds / before.seconds,
        });
      }
    }
  });
  const problems = results.flatMap(({ app, way, isSame, size }) => [
    ...(isSame ? [] : [`${app.name} behaves differently with ${way.label}`]),
    ...(size > 1 ? [`${app.name} grows with ${way.label}`] : []),
  ]);
  return { text: meansTable(results), details: appsTable(results), problems };
}

function build({ entry }, bundler, name, options) {
  const out = emptyFolder(name);
  const { seconds } = runNode([script("build.js"), bundler, entry, out, ...(options ? [JSON.stringify(options)] : [])]);
  return { out, seconds, gzip: gzipOf(out) };
}

function minify(built, flags) {
  const out = emptyFolder("after");
  cpSync(built.out, out, { recursive: true });
  const inOut = flags.map((flag) => (flag.endsWith(".js") ? join(out, flag) : flag));
  // These builds have no page that could say how the chunk is loaded.
  const { seconds } = runNode([cli, out, "--write", "--minify", "--source-type", "module", "--no-config", ...inOut]);
  return { out, seconds: built.seconds + seconds, gzip: gzipOf(out) };
}

function emptyFolder(name) {
  const folder = join(corpusFolder, "built", name);
  rmSync(folder, { recursive: true, force: true });
  return folder;
}

function gzipOf(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".js"));
  return files.reduce((sum, file) => sum + gzipSync(readFileSync(join(folder, file)), { level: 9 }).length, 0);
}

function meansTable(results) {
  const rows = WAYS.map((way) => {
    const group = results.filter((result) => result.way === way);
    const sizes = group.map(({ size }) => size);
    const time = geometricMean(group.map(({ time }) => time));
    const added = Math.max(...group.map(({ before, after }) => after.seconds - before.seconds));
    const same = `${group.filter(({ isSame }) => isSame).length} of ${group.length}`;
    return [way.label, change(geometricMean(sizes)), range(sizes), times(time), seconds(added), same];
  });
  return table(["Way", "Gzip", "Range", "Build time", "Most added", "Behave the same"], rows);
}

function appsTable(results) {
  const rows = results.map(({ app, way, before, after, size }) => [
    ...[app.name, way.label, count(before.gzip), count(after.gzip), change(size)],
    ...[seconds(before.seconds), seconds(after.seconds)],
  ]);
  return table(["Application", "Way", "Gzip", "with us", "change", "Build", "with us"], rows, 2);
}
