// The warnings about what keeps methods that nothing names.
import { describePlace } from "../../syntax/text/origins.js";
import type { Warning } from "../../types.js";
import type { Notice } from "../log.js";
import type { ReasonCode } from "../reasons.js";
import type { SummarisedText } from "./reachability/hierarchy.js";
import type { Obstacle } from "./reachability/obstacles.js";

const CAUSES: Partial<Record<ReasonCode, [cause: string, hint: string]>> = {
  "unknown-importer": [
    "some of the program's code could not be read",
    "Give all of it as input, in a form that parses.",
  ],
  "cached-chunk": [
    "a browser may combine one file of a finished build with cached copies of the others",
    "Leave --whole-program out for a finished build.",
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

/** A warning in one of the program's texts, by its index. */
export interface ProgramWarning {
  text: number;
  warning: Notice;
}

const OBSTACLES: Partial<Record<ReasonCode, string>> = {
  "direct-eval": "a direct `eval` runs code that cannot be seen",
  "listed-prototype": "code may list the methods of objects that cannot be traced",
  "built-name": "a key is made in a way that cannot be traced",
  "computed-import": "a module that is loaded by a computed path may get objects that cannot be traced",
};
const LEAK = "code outside the program may get objects that cannot be traced";

/** Gives one warning for each package or file of the project, at the code in it that keeps the most. */
export function warningsFor(obstacles: readonly Obstacle[], texts: readonly SummarisedText[]): ProgramWarning[] {
  const warnings = new Map<string | undefined, ProgramWarning>();
  for (const { site, reason, bytes } of obstacles.toSorted((a, b) => b.bytes - a.bytes)) {
    const { text, at } = site;
    const { origins } = text;
    const module = origins?.moduleAt(at);
    const culprit = module?.package?.name ?? module?.file;
    if (warnings.has(culprit)) continue;
    const place = origins && `${module?.package ? `${culprit}, at ` : ""}${describePlace(origins.placeOf(at))}`;
    const size = bytes < 1000 ? `${bytes} B` : `${(bytes / 1000).toFixed(1)} kB`;
    const cause = `${OBSTACLES[reason] ?? LEAK} (in ${place ?? "a page, or an external module"})`;
    const message = `${size} of methods that nothing names are kept, because ${cause}.`;
    const hint = `If that code needs none of them, vouch for it with --trust ${culprit}, or the option \`trust\`.`;
    const warning = { code: reason, message, ...(culprit && { hint }), at };
    warnings.set(culprit, { text: Math.max(texts.indexOf(text), 0), warning });
  }
  return [...warnings.values()];
}
