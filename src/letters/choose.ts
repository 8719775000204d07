// Gives the local variables of a minified text the letters that compress best. A minifier hands out letters by
// position, so two pieces of code that are alike but for their variables rarely get the same ones:
//   function f(e,t){return t.next.value}function g(e){return e.next.value}
//   function f(t,e){return e.next.value}function g(e){return e.next.value}
// One letter takes the place of another, so all offsets stay, and a source map of the text holds for the result too.
import { analyse } from "../analysis/analyse.js";
import { checkSyntax, parse, type ParseOptions } from "../syntax/parse.js";
import type { SourceType } from "../types.js";
import { Repeats } from "./repeats.js";
import { variablesOf, type Variable, type Variables } from "./variables.js";

/** The first pass sees only the letters of the code before a variable, and later ones those behind it too. */
const PASSES = 3;
/** What a rare letter costs at each use, in the scores of `Repeats`. */
const RARITY = 8;

/**
 * For a text in which the names of functions and classes are a minifier's too. Throws a `SourceError` for bad syntax.
 */
export function chooseLetters(code: string, filename: string, sourceType: SourceType | undefined): string {
  const options = { filename, isModule: sourceType && sourceType === "module", markerComment: undefined };
  const found = findVariables(code, options, sourceType);
  if (!found) return code;
  const bytes = Buffer.from(code, "utf16le");
  const text = new Uint16Array(bytes.buffer, bytes.byteOffset, code.length);
  assignLetters(found.variables, text);
  const result = bytes.toString("utf16le");
  checkSyntax(result, { ...options, isModule: found.isModule });
  return result;
}

/** Gives nothing that holds on to the tree, so that it is freed before the result is parsed. */
function findVariables(code: string, options: ParseOptions, sourceType: SourceType | undefined) {
  const file = parse(code, options);
  // The case of its letter tells an element from a component.
  if (file.dialect) return undefined;
  const facts = analyse(file, { filename: options.filename, sourceType, isChunk: true, definedPaths: [] });
  return { variables: variablesOf(facts), isModule: file.isModule };
}

function assignLetters({ renamable, alphabet }: Variables, text: Uint16Array): void {
  const assign = (variable: Variable, letter: number) => {
    variable.letter = letter;
    for (const offset of variable.offsets) text[offset] = letter;
  };
  for (const variable of renamable) assign(variable, 0);
  const repeats = new Repeats(text, Int32Array.from(renamable.flatMap(({ offsets }) => offsets)).sort());
  const scores = new Float64Array(128);

  const bestLetterFor = ({ offsets, rivals }: Variable): number | undefined => {
    scores.fill(0);
    scores[0] = -Infinity;
    for (const { letter } of rivals) scores[letter] = -Infinity;
    for (const offset of offsets) repeats.addScores(offset, scores);
    let best: number | undefined;
    let highest = -Infinity;
    for (let rank = 0; rank < alphabet.length; rank++) {
      const letter = alphabet[rank] as number;
      const score = (scores[letter] as number) - RARITY * (32 - Math.clz32(rank)) * offsets.length;
      if (score <= highest) continue;
      best = letter;
      highest = score;
    }
    return best;
  };

  for (let pass = 0; pass < PASSES; pass++) {
    const queue = [...renamable];
    for (const variable of queue) {
      assign(variable, 0);
      const letter = bestLetterFor(variable);
      assign(variable, letter ?? variable.original);
      if (letter) continue;
      // Its rivals have all letters. The names of the input fit together, so it gets its own back from those that took
      // it.
      for (const rival of variable.rivals) {
        if (rival.letter !== variable.original || rival.letter === rival.original) continue;
        assign(rival, 0);
        queue.push(rival);
      }
    }
  }
}
