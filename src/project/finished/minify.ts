// One run of a minifier on a finished file, with all that has to be guarded from it or put back afterwards.
import { isMainThread } from "node:worker_threads";
import type MagicString from "magic-string";
import { tooDeep } from "../../syntax/errors.js";
import type { InlineOptions } from "../../types.js";
import { causeOf } from "../diagnostic.js";
import { ADAPTERS, type Minified } from "../minifiers/adapters.js";
import { loadMinifier } from "../minifiers/minifiers.js";
import { Obstacle } from "../task.js";
import type { MinifierName } from "../types.js";
import { escapeBeyondAscii } from "./ascii.js";
import { markBundlerComments, mayHaveBundlerComments, restoreBundlerComments } from "./bundler-comments.js";
import { functionNamesIn } from "./function-names.js";
import { withOtherScripts, withoutOtherScripts } from "./globals.js";
import { lostComments, lostExports, lostModuleDeclaration } from "./losses.js";
import { survey, type Survey } from "./survey.js";

export interface MinifyOptions {
  inline: InlineOptions & { filename: string };
  /** The first that can write the file's syntax is used. */
  minifiers: readonly MinifierName[];
  cwd: string;
}

/** Why a file cannot be minified. */
export class MinifierFailure extends Obstacle {
  constructor(message: string, hint = "Try another --minifier, or skip the file with --ignore.") {
    super("minifier-failed", message, hint);
  }
}

/**
 * Minifies `text`, which is the surveyed `input` or a rewrite of it. `maps` has the map of each step, first to last.
 */
export async function minify(
  text: string,
  input: Survey,
  { inline: { filename, keepNames = false, sourceMap = false, sourceType }, minifiers, cwd }: MinifyOptions,
): Promise<{ code: string; maps: Minified["map"][] }> {
  const { isModule, ecma } = input;
  const name = minifiers.find((each) => ADAPTERS[each].oldestEcma <= ecma);
  if (!name) throw new MinifierFailure(`it is ES5, which ${minifiers.join()} cannot write`);
  const run = await loadMinifier(name, cwd);
  const maps: Minified["map"][] = [];
  const apply = (edits: MagicString): string => {
    if (sourceMap) maps.push(edits.generateMap({ hires: "boundary" }));
    return edits.toString();
  };
  try {
    let surveyed = text === input.code ? input : undefined;
    const before = () => (surveyed ??= survey(text, isModule));
    const marked = mayHaveBundlerComments(text) ? markBundlerComments(before()) : undefined;
    const guarded = withOtherScripts(marked ? apply(marked.text) : text, sourceType === "script" ? input.globals : []);
    const asciiOnly = input.beyondAscii.others.length === 0;
    // Most minifiers do far less when they keep names, so they are told to only where there are any.
    const hasNames = keepNames && functionNamesIn(before().program).length > 0;
    const constraints = { ecma, sourceMap, asciiOnly, keepNames: hasNames };
    const output = await run(guarded, { filename, isModule, constraints });
    maps.push(output.map);
    let after = survey(withoutOtherScripts(output.code), isModule);
    if (marked) after = survey(apply(restoreBundlerComments(after, marked.comments)), isModule);
    const escaped = escapeBeyondAscii(after, input);
    if (escaped.hasChanged()) after = survey(apply(escaped), isModule);
    if (after.ecma > ecma) throw new Error(`it wrote syntax of ES${after.ecma} into a file of ES${ecma}`);

    const exports = !isModule && after.referencesExports ? await lostExports(input.code, after.code) : "";
    const losses = exports + lostModuleDeclaration(input, after) + lostComments(input, after);
    return { code: after.code.trimEnd() + losses + (input.code.endsWith("\n") ? "\n" : ""), maps };
  } catch (error) {
    throw failureFor(error, `${name} failed on it`, text, filename);
  }
}

/**
 * A stack overflow on the main thread is reported as nesting that is too deep, so that the file is tried again in a
 * worker. Otherwise the number of cores would decide whether it is minified.
 */
export function failureFor(error: unknown, summary: string, text: string, filename: string): Error {
  const cause = causeOf(error);
  if (isMainThread && /call stack|stack space/.test(cause)) return tooDeep(text, filename, 0);
  return new MinifierFailure(`${summary}: ${cause}`);
}
