// Checks the syntax of a text without keeping its tree. A quicker parser may accept it, and acorn has the last word.
import vm from "node:vm";
import { isAcceptedByAcorn } from "./acorn/parser.js";
import { parse, type ParseOptions } from "./parse.js";
import { isAcceptedByOxc } from "./typescript/parser.js";

/** Below this many characters, acorn is done before another parser is loaded. */
const MIN_NATIVE_LENGTH = 100_000;
/** oxc spells out its tree even where nobody reads it, and above this many characters that takes longer than acorn. */
const MAX_OXC_LENGTH = 1_200_000;

interface CheckOptions extends ParseOptions {
  isModule: boolean;
  /** V8 reads a module only behind a flag, and then never lets go of it. That will do in a thread of our own. */
  hasVmModules?: boolean | undefined;
}

/** Throws the `SourceError` that `parse` would. `depth` is about how deeply the text is nested. */
export function checkSyntax(text: string, options: CheckOptions, depth: number): void {
  const { isModule } = options;
  if (text.length >= MIN_NATIVE_LENGTH && isAcceptedNatively(text, options, depth)) return;
  if (!isAcceptedByAcorn(text, isModule)) parse(text, options);
}

function isAcceptedNatively(text: string, { isModule, hasVmModules }: CheckOptions, depth: number): boolean {
  if (isModule && !hasVmModules) return text.length <= MAX_OXC_LENGTH && isAcceptedByOxc(text, depth);
  // V8 is the quickest by far. Nothing is run.
  try {
    if (isModule) new vm.SourceTextModule(text);
    else vm.compileFunction(text);
    return true;
  } catch {
    return false;
  }
}
