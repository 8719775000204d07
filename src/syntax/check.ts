// Checks the syntax of a text without keeping its tree. A quicker parser may accept it, and acorn has the last word.
import vm from "node:vm";
import { isAcceptedByAcorn } from "./acorn/parser.js";
import { parse, type ParseOptions } from "./parse.js";
import { isAcceptedByOxc } from "./typescript/parser.js";

/** Below this many characters, acorn is done before another parser is loaded. */
const MIN_NATIVE_LENGTH = 100_000;
/** oxc spells out its tree even where nobody reads it, and above this many characters that takes longer than acorn. */
const MAX_OXC_LENGTH = 1_200_000;

/** Throws the `SourceError` that `parse` would. `depth` is about how deeply the text is nested. */
export function checkSyntax(text: string, options: ParseOptions & { isModule: boolean }, depth: number): void {
  const { isModule } = options;
  if (text.length >= MIN_NATIVE_LENGTH && isAcceptedNatively(text, isModule, depth)) return;
  if (!isAcceptedByAcorn(text, isModule)) parse(text, options);
}

function isAcceptedNatively(text: string, isModule: boolean, depth: number): boolean {
  // V8 is the quickest by far, but Node lets it read a module only behind a flag. Nothing is run.
  if (isModule && !vm.SourceTextModule) return text.length <= MAX_OXC_LENGTH && isAcceptedByOxc(text, depth);
  try {
    if (isModule) new vm.SourceTextModule(text);
    else vm.compileFunction(text);
    return true;
  } catch {
    return false;
  }
}
