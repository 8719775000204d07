// Puts a section's results between its markers in docs/benchmarks.md.
import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, totalmem, type } from "node:os";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";

const page = fileURLToPath(new URL("../docs/benchmarks.md", import.meta.url));

export async function writeSection(name, text, command) {
  const old = readFileSync(page, "utf8");
  const [opening, closing] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  const [start, end] = [old.indexOf(opening), old.indexOf(closing)];
  if (start < 0 || end < start) throw new Error(`${page} lacks the markers ${opening} and ${closing}`);

  const blocks = [opening, text, `From \`${command}\`, on ${machine()}.`];
  const updated = `${old.slice(0, start)}${blocks.join("\n\n")}\n\n${old.slice(end)}`;
  writeFileSync(page, await format(updated, { ...(await resolveConfig(page)), filepath: page }));
}

function machine() {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
  return `${availableParallelism()} cores of ${cpus()[0].model}, ${memory}, ${type()}, Node ${process.versions.node}`;
}
