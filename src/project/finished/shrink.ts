// Inlines and minifies a finished chunk, for as long as that makes it smaller.
import { inline } from "../../inline.js";
import { sourceTypeOf } from "../../syntax/language.js";
import type { InlineOptions, InlineResult } from "../../types.js";
import { causeOf } from "../diagnostic.js";
import { ADAPTERS, type Minified } from "../minifiers/adapters.js";
import { loadMinifier } from "../minifiers/minifiers.js";
import type { MinifierName, Size } from "../types.js";
import { withOtherScripts, withoutOtherScripts } from "./globals.js";
import { lostComments, lostExports, lostModuleDeclaration } from "./losses.js";
import { type Survey, survey } from "./survey.js";

export interface ShrinkOptions {
  inline: InlineOptions & { filename: string };
  /** The first that can write the file's syntax is used. */
  minifiers: readonly MinifierName[];
  cwd: string;
  weigh: (code: string) => Promise<Size>;
}

export interface Shrunk extends Omit<InlineResult, "map"> {
  /** The map of each step, first to last. */
  maps: Minified["map"][];
  size: Size;
}

/** Why a file cannot be minified. */
export class MinifierFailure extends Error {}

/** The share of its size that a pass must take off a file. */
const MIN_GAIN = 0.0005;

/** The last pass is the one that gains nothing, so a second run changes nothing. Decisions are those of the first. */
export async function shrink(code: string, size: Size, options: ShrinkOptions): Promise<Shrunk> {
  const first = await pass(code, size, options);
  let [latest, previous] = [first, code];
  const maps = [...first.maps];
  // What `define` has put in is not replaced once more.
  const again = { ...options, inline: { ...options.inline, define: undefined, excerpts: false } };
  while (latest.code !== previous) {
    previous = latest.code;
    try {
      latest = await pass(latest.code, latest.size, again);
    } catch (error) {
      if (error instanceof MinifierFailure) break;
      throw error;
    }
    maps.push(...latest.maps);
  }
  return { ...first, code: latest.code, size: latest.size, maps };
}

/** The smallest of the input, the input minified, and the input inlined and minified. */
async function pass(code: string, size: Size, options: ShrinkOptions): Promise<Shrunk> {
  const { filename, sourceType = sourceTypeOf(filename), define } = options.inline;
  const before = surveyInput(code, sourceType && sourceType === "module", options.inline);
  const { isMinified } = before;
  const inlineOptions: InlineOptions = {
    ...options.inline,
    isChunk: true,
    sourceType: sourceType ?? (before.isModule ? "module" : "script"),
    // A name that has come through one minifier was kept on purpose.
    keepNames: options.inline.keepNames ?? (isMinified && before.hasLongNames),
    // A minifier's name such as `$e` is no marker.
    ...(isMinified && { prefix: false, label: undefined }),
  };
  const result = inline(code, inlineOptions);
  const untouched: Shrunk = { ...result, code, inlined: [], maps: [], size };
  const minified = async (text: string, steps: Pick<Shrunk, "inlined" | "maps">): Promise<Shrunk> => {
    const output = await minify(text, { code, ...before }, inlineOptions, options);
    const maps = [...steps.maps, output.map];
    return { ...result, code: output.code, inlined: steps.inlined, maps, size: await options.weigh(output.code) };
  };

  const candidates = result.code === code ? [] : [await minified(result.code, { ...result, maps: [result.map] })];
  // With `--define DEBUG=false`, a file that reads `DEBUG` is another program when left untouched, however small.
  const readsDefine = define && inline(code, { ...inlineOptions, markedOnly: true, sourceMap: false }).code !== code;
  if (candidates[0] && readsDefine) return candidates[0];
  candidates.push(await minified(code, untouched));
  const gains = candidates.filter(
    (each) => each.size.raw <= size.raw && each.size.compressed < size.compressed * (1 - MIN_GAIN),
  );
  return gains.sort((a, b) => a.size.compressed - b.size.compressed)[0] ?? untouched;
}

function surveyInput(code: string, isModule: boolean | undefined, options: InlineOptions): Survey {
  try {
    return survey(code, isModule);
  } catch (error) {
    // Where the syntax is at fault, this throws an error that shows the place.
    inline(code, { ...options, markedOnly: true });
    throw new MinifierFailure(`it is not plain JavaScript: ${causeOf(error)}`);
  }
}

async function minify(
  text: string,
  input: Survey & { code: string },
  { keepNames = false, sourceMap = false, sourceType }: InlineOptions,
  { minifiers, cwd, inline: { filename } }: ShrinkOptions,
): Promise<Minified> {
  const { isModule, ecma } = input;
  const isScript = sourceType === "script";
  const name = minifiers.find((each) => ADAPTERS[each].oldestEcma <= ecma);
  if (!name) throw new MinifierFailure(`it is ES5, which ${minifiers.join()} cannot write`);
  const run = await loadMinifier(name, cwd);
  // A page that names no encoding reads only ASCII right.
  const constraints = { ecma, keepNames, sourceMap, asciiOnly: input.isAscii };
  try {
    const output = await run(withOtherScripts(text, isScript ? input.globals : []), {
      filename,
      isModule,
      constraints,
    });
    const code = withoutOtherScripts(output.code);
    const after = survey(code, isModule);
    if (after.ecma > ecma) throw new Error(`it wrote syntax of ES${after.ecma} into a file of ES${ecma}`);
    const exports = !isModule && after.mentionsExports ? await lostExports(input.code, code) : "";
    const end = input.code.endsWith("\n") ? "\n" : "";
    const losses = exports + lostModuleDeclaration(input, after) + lostComments(input, after);
    return { code: code.trimEnd() + losses + end, map: output.map };
  } catch (error) {
    throw new MinifierFailure(`${name} failed on it: ${causeOf(error)}`);
  }
}
