import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { inline } from "../dist/index.js";

export const POLICIES = [
  { policy: "default", all: false },
  { policy: "`--all`", all: true },
];

/** A corpus file's `source`, with what the library makes of it. */
export function rewrite(file, options = {}) {
  const source = readFileSync(file.path, "utf8");
  const result = inline(source, { filename: basename(file.path), ...options });
  // A file that was passed through would look like one with nothing to gain.
  const fallback = result.warnings.find(({ code }) => code === "internal-error");
  if (fallback) throw new Error(`${file.id} was passed through: ${fallback.message}`);
  return { source, ...result };
}
