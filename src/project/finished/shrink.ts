// Inlines and minifies a finished chunk, for as long as that makes it smaller.
import MagicString from "magic-string";
import { inline } from "../../inline.js";
import { mayReadDefines } from "../../inliner/defines/read.js";
import { chooseLetters } from "../../letters/choose.js";
import { sourceTypeOf } from "../../syntax/language.js";
import type { InlineOptions, InlineResult } from "../../types.js";
import type { Minified } from "../minifiers/adapters.js";
import type { Size } from "../types.js";
import { functionNamesIn, wasKeptOnPurpose } from "./function-names.js";
import { failureFor, MinifierFailure, minify, type MinifyOptions } from "./minify.js";
import { checkOfBothReadings } from "./readings.js";
import { survey, type Survey } from "./survey.js";

export interface ShrinkOptions extends MinifyOptions {
  weigh: (code: string) => Promise<Size>;
}

export interface Shrunk extends Omit<InlineResult, "map"> {
  /** The map of each step, first to last. */
  maps: Minified["map"][];
  size: Size;
}

/** Bun runs such a file as one function, or by the bytecode beside it. */
const BUN_PRAGMA = /^(?:#!.*\n)?\/\/ @bun @/;

/** The share of its compressed size by which a pass must shrink a file. A smaller gain is not worth new bytes. */
const MIN_GAIN = 0.0005;

/** A shorter text may gain too little from other letters to outweigh a second pass, which takes it little time. */
const MIN_LENGTH_FOR_ONE_PASS = 10_000;

/** Repeats passes while they may gain, so that a second run changes nothing. Reports the first pass's decisions. */
export async function shrink(code: string, options: ShrinkOptions): Promise<Shrunk> {
  if (BUN_PRAGMA.test(code)) throw new MinifierFailure("it is in a format of Bun's own");
  const { pageLoad } = options.inline;
  const { filename, sourceType = sourceTypeOf(filename) ?? (pageLoad === "module" ? pageLoad : undefined) } =
    options.inline;
  const before = surveyInput(code, { ...options.inline, sourceType });
  const names = new Set(functionNamesIn(before.program));
  const settings: ShrinkOptions["inline"] = {
    ...options.inline,
    isChunk: true,
    sourceType: sourceType ?? (before.isModule ? "module" : "script"),
    keepNames: options.inline.keepNames ?? (!before.isMinified || [...names].some(wasKeptOnPurpose)),
    // A name that a minifier has made, such as `$e`, must not be taken for one with the marker prefix `$`.
    ...(before.isMinified && { prefix: false, label: undefined }),
  };
  const mayBeModule = sourceType === undefined && !before.isModule && pageLoad !== "classic";
  const check = mayBeModule ? checkOfBothReadings(code, filename) : undefined;

  const first = await pass(before, await options.weigh(code), { ...options, inline: settings }, check);
  let [latest, previous] = [first, code];
  const maps = [...first.maps];
  // What `define` has put in is not replaced once more.
  const again = {
    ...settings,
    define: undefined,
    drop: undefined,
    excerpts: false,
    prefix: false as const,
    label: undefined,
  };
  // Such a file gains far less from a second pass than from other letters, which a second run would have to beat.
  const getsLetters = !settings.keepNames && !settings.markedOnly;
  const needsOnePass = before.isMinified && getsLetters && first.code.length >= MIN_LENGTH_FOR_ONE_PASS;
  while (!needsOnePass && latest.code !== previous) {
    previous = latest.code;
    try {
      const input = surveyInput(latest.code, again);
      // Once the input's own names are gone, those that the minifier has given need no keeping.
      again.keepNames =
        options.inline.keepNames ?? (again.keepNames && functionNamesIn(input.program).some((name) => names.has(name)));
      latest = await pass(input, latest.size, { ...options, inline: again }, check);
    } catch (error) {
      if (error instanceof MinifierFailure) break;
      throw error;
    }
    maps.push(...latest.maps);
  }
  const shrunk = { ...first, code: latest.code, size: latest.size, maps };
  return again.keepNames || again.markedOnly ? shrunk : relettered(shrunk, { ...options, inline: again });
}

/** Other letters move no offset, so this step needs a map only where it is the first. */
async function relettered(shrunk: Shrunk, { inline, weigh }: ShrinkOptions): Promise<Shrunk> {
  const code = chooseLetters(shrunk.code, inline.filename, inline.sourceType);
  const size = await weigh(code);
  if (size.compressed >= shrunk.size.compressed * (1 - MIN_GAIN)) return shrunk;
  const needsMap = inline.sourceMap && shrunk.maps.length === 0;
  const maps = needsMap ? [new MagicString(code).generateMap({ hires: "boundary" }).toString()] : shrunk.maps;
  return { ...shrunk, code, size, maps };
}

/** The smallest of the input, the input minified, and the input inlined and minified. `check` may refuse an output. */
async function pass(
  input: Survey,
  size: Size,
  options: ShrinkOptions,
  check?: (code: string) => void,
): Promise<Shrunk> {
  const { code } = input;
  const result = inline(code, options.inline);
  const untouched: Shrunk = { ...result, code, inlined: [], maps: [], size };
  const minified = async (text: string, steps: Pick<Shrunk, "inlined" | "maps">): Promise<Shrunk> => {
    const output = await minify(text, input, options);
    check?.(output.code);
    const maps = [...steps.maps, ...output.maps];
    return { ...result, code: output.code, inlined: steps.inlined, maps, size: await options.weigh(output.code) };
  };

  const candidates = result.code === code ? [] : [await minified(result.code, { ...result, maps: [result.map] })];
  // With `--define DEBUG=false`, a file that reads `DEBUG` is another program when left untouched, however small.
  const readsDefine =
    mayReadDefines(code, options.inline) &&
    inline(code, { ...options.inline, markedOnly: true, sourceMap: false }).code !== code;
  if (candidates[0] && readsDefine) return candidates[0];
  candidates.push(await minified(code, untouched));
  const gains = candidates.filter(
    (each) => each.size.raw <= size.raw && each.size.compressed < size.compressed * (1 - MIN_GAIN),
  );
  return gains.sort((a, b) => a.size.compressed - b.size.compressed)[0] ?? untouched;
}

function surveyInput(code: string, options: InlineOptions & { filename: string }): Survey {
  try {
    return survey(code, options.sourceType && options.sourceType === "module");
  } catch (error) {
    // Where the syntax is at fault, this throws an error that shows the place.
    inline(code, { ...options, markedOnly: true });
    throw failureFor(error, "it is not plain JavaScript", code, options.filename);
  }
}
