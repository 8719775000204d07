import path from "node:path";
import { fileError } from "../diagnostic.js";
import { realPathOf, statOf } from "../files/paths.js";
import type { Inputs } from "./inputs.js";

/** The real paths of the files that `--entry` names, if it names any. One that is no input is added to the errors. */
export function findEntries(typed: readonly string[], inputs: Inputs, cwd: string): string[] | undefined {
  if (typed.length === 0) return undefined;
  const files = new Set([...inputs.code, ...inputs.others].map(({ input }) => input.realPath));
  return typed.map((name) => {
    const entry = realPathOf(path.resolve(cwd, name));
    // A run on a single file ignores entries, so that it works in a project whose settings name some.
    const isKnown = files.has(entry) || (inputs.code.length < 2 && statOf(entry)?.isFile());
    if (!isKnown) {
      const message = statOf(entry) ? "This entry is not one of the input files." : "This entry does not exist.";
      const hint = "--entry names a file among the inputs, by its path from the working directory.";
      inputs.diagnostics.push(fileError(name, "bad-entry", message, hint));
    }
    return entry;
  });
}
