import type { Warning } from "../../types.js";
import type { ReasonCode } from "../reasons.js";

const CAUSES: Partial<Record<ReasonCode, [cause: string, hint: string]>> = {
  "direct-eval": ["a direct `eval` runs code that cannot be seen", "Call `eval` indirectly, as `(0, eval)(code)`."],
  "computed-import": ["a computed import loads code that cannot be seen", "Spell out each module that may be loaded."],
  "unknown-importer": [
    "some of the program's code could not be read",
    "Give all of it as input, in a form that parses.",
  ],
  "cached-chunk": [
    "a browser may combine one file of a finished build with cached copies of the others",
    "Give `wholeProgram` to the bundler's plugin, which acts before the files get their hashes.",
  ],
  worker: [
    "this is the build of a worker, and the code that sends it messages cannot be seen",
    "Leave `wholeProgram` out of `worker.plugins`.",
  ],
  library: ["this is a library build, whose users may call any of them", "Leave `wholeProgram` out for libraries."],
  federated: ["a federated module is code that cannot be seen", "Leave `wholeProgram` out for federated builds."],
};

/** The warning for a program that is said to be whole and is not. */
export function methodsKept(reason: ReasonCode): Omit<Warning, "position"> {
  const [cause, hint] = CAUSES[reason] ?? [reason, ""];
  return { code: reason, message: `All methods are kept, because ${cause}.`, hint };
}
