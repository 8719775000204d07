import type { Report } from "./types.js";

/** A common folder whose path has fewer characters than this stays in the paths. */
const LONG_FOLDER = 16;

/** Takes a long folder that all files are in off their paths, where it would push the names out of view. */
export function withoutCommonFolder(report: Report): { folder?: string; report: Report } {
  const { files, baseline } = report;
  const paths = [...files, ...(baseline?.changes ?? [])].map(({ path }) => path);
  let folder = paths[0]?.replace(/[^/]*$/, "") ?? "";
  for (const path of paths) while (!path.startsWith(folder)) folder = folder.replace(/[^/]*\/$/, "");
  // Under `--bundle`, decisions name files outside the folder of the entries.
  if (folder.length < LONG_FOLDER || report.measure.bundler) return { report };

  const short = (path: string): string => (path.startsWith(folder) ? path.slice(folder.length) : path);
  const shortFiles = files.map((file) => ({
    ...file,
    path: short(file.path),
    inlined: file.inlined.map((each) => (each.from === undefined ? each : { ...each, from: short(each.from) })),
    warnings: file.warnings.map((each) => ({ ...each, file: short(each.file ?? file.path) })),
  }));
  const changes = baseline?.changes.map((change) => ({ ...change, path: short(change.path) })) ?? [];
  return { folder, report: { ...report, files: shortFiles, baseline: baseline && { ...baseline, changes } } };
}
