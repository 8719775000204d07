// A minifier reads a file either as a script or as a module. For a file that may be either, its work is right under
// both readings if they agree on its input and on its output.
import { analyse } from "../../analysis/analyse.js";
import type { Facts } from "../../analysis/facts.js";
import { hasAmbiguousBlockFunction } from "../../analysis/source-type.js";
import { parse } from "../../syntax/parse.js";
import { MinifierFailure } from "./minify.js";
import { survey } from "./survey.js";

/** Throws a `MinifierFailure` if the readings differ on `code`. Returns that check for outputs, if they need it. */
export function checkOfBothReadings(code: string, filename: string): ((output: string) => void) | undefined {
  const check = (text: string): Facts => {
    const file = parse(text, { filename, isModule: false, markerComment: undefined });
    const facts = analyse(file, { filename, sourceType: undefined, isChunk: true, definedPaths: [] });
    const difference = facts.hasTwoParses
      ? "`await`"
      : facts.sourceType === "script" && hasAmbiguousBlockFunction(facts) && "a function in a block";
    if (!difference || !isValidModule(code)) return facts;
    throw new MinifierFailure(
      `it may be a module or a script, and ${difference} means something else in each`,
      "Say how it is loaded, with --source-type module or --source-type script.",
    );
  };
  return check(code).blockFunctionNames.size > 0 ? check : undefined;
}

function isValidModule(code: string): boolean {
  try {
    return survey(code, true).isModule;
  } catch {
    return false;
  }
}
