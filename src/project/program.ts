// Checks that `wholeProgram` can be applied to a set of inputs, and makes the first plan for their methods.
import { environmentOf, UNDECIDED, type Environment, type MethodPlan } from "../inliner/methods/plan.js";
import { methodsKept } from "../inliner/methods/warning.js";
import { OptionError } from "../syntax/errors.js";
import { readTextOrEmpty } from "./files/read.js";
import type { Inputs } from "./input/inputs.js";
import { isUnparsedFile } from "./input/unparsed.js";
import { isPageOrTemplate } from "./site/nearby-files.js";
import type { RewriteSettings } from "./types.js";

export interface WholeProgram {
  /** The plan that each file starts with. With several files, linking replaces it by one for each file. */
  plan: MethodPlan;
  environment: Environment;
}

export function wholeProgramOf(
  inputs: Inputs,
  { inline, finished }: RewriteSettings,
  { hasEntries, crossModule }: { hasEntries: boolean; crossModule: boolean },
): WholeProgram {
  const nearby = finished ? inputs.nearbyFiles().map(({ realPath }) => realPath) : [];
  const unparsed = [...inputs.found.filter(isUnparsedFile), ...nearby.filter(isPageOrTemplate)];
  const environment = environmentOf(inline.define, unparsed.map(readTextOrEmpty));
  if (inputs.code.length < 2) return { plan: { kind: "alone", isEntry: true, environment }, environment };
  if (finished) {
    inputs.diagnostics.push({ severity: "warning", ...methodsKept("cached-chunk") });
    return { plan: { kind: "kept", reason: "cached-chunk" }, environment };
  }
  if (!crossModule) {
    throw new OptionError(
      "--whole-program looks at all files together, so it cannot be combined with --no-cross-module.",
    );
  }
  if (!hasEntries) {
    throw new OptionError(
      "With several files, --whole-program needs to know where the program starts. Name each way in, as with: --entry src/main.js",
    );
  }
  return { plan: UNDECIDED, environment };
}
