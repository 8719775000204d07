// `--minifier`, against the smallest that any minifier reaches alone.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { change, count, table } from "../format.js";
import { measureSizes, minifierNames } from "../minifiers.js";
import { cli, inScratchFolder, runNode } from "../timing.js";

export const defaultFiles = ["classic"];

export async function measure({ files, minifiers }) {
  const rows = [];
  const problems = [];
  const ratios = [];
  // Each file is also tuned for the minifier that holds its record.
  const columns = minifierNames.filter(
    (name) => minifiers.includes(name) || files.some((file) => holdsRecord(name, file)),
  );
  for (const file of files) {
    const sizes = new Map();
    for (const minifier of columns.filter((name) => minifiers.includes(name) || holdsRecord(name, file))) {
      const alone = await measureSizes(minifier, file, readFileSync(file.path, "utf8"));
      const { gzip } = await measureSizes(minifier, file, tune(file, minifier));
      if (gzip > alone.gzip) problems.push(`${file.id}, tuned for ${minifier}, grew from ${alone.gzip} to ${gzip}`);
      sizes.set(minifier, gzip);
    }
    const ratio = file.record && Math.min(...sizes.values()) / file.record.gzip;
    if (ratio) ratios.push(ratio);
    const record = ratio ? [`${count(file.record.gzip)} (${file.record.minifier})`, change(ratio)] : ["–", "–"];
    rows.push([file.id, ...columns.map((name) => (sizes.has(name) ? count(sizes.get(name)) : "–")), ...record]);
  }
  const score = `The record is beaten on ${ratios.filter((ratio) => ratio < 1).length} of ${ratios.length} files.`;
  return { details: `${table(["File", ...columns, "Record", "Our best"], rows)}\n\n${score}`, problems };
}

function holdsRecord(minifier, file) {
  return file.record?.minifier === minifier;
}

function tune(file, minifier) {
  console.error(`tuning ${file.id} for ${minifier}`);
  return inScratchFolder((folder) => {
    runNode([cli, file.path, "--out", folder, "--minifier", minifier]);
    return readFileSync(join(folder, basename(file.path)), "utf8");
  });
}
