// Checks the syntax of a text without keeping its tree.
import { isAcceptedByAcorn } from "./acorn/parser.js";
import { parse, type ParseOptions } from "./parse.js";
import { isAcceptedByOxc } from "./typescript/parser.js";

/** Below this many characters, loading oxc takes longer than acorn does. */
const MIN_NATIVE_LENGTH = 100_000;
/** Above this many, the memory that oxc needs to spell out its tree costs more time than it saves. */
const MAX_NATIVE_LENGTH = 4_000_000;

/** Throws the `SourceError` that `parse` would. `depth` is about how deeply the text is nested. */
export function checkSyntax(text: string, options: ParseOptions & { isModule: boolean }, depth: number): void {
  const isNative = text.length >= MIN_NATIVE_LENGTH && text.length <= MAX_NATIVE_LENGTH;
  if (isNative && isAcceptedByOxc(text, options.isModule, depth)) return;
  if (!isAcceptedByAcorn(text, options.isModule)) parse(text, options);
}
