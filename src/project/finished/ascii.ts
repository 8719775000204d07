// A page that names no encoding reads only ASCII right, and some minifiers write "\u20ac" as "€" whatever they are
// told.
import MagicString from "magic-string";
import type { Survey } from "./survey.js";

/** A character beyond ASCII, with its backslash if it has one. Other escapes are matched in order to step over them. */
const BEYOND_ASCII = /\\?([^\0-\x7f])|\\[^]/g;

/** Escapes the characters beyond ASCII in a minifier's output, in the kinds of token in which its input had none. */
export function escapeBeyondAscii({ code, beyondAscii }: Survey, input: Survey): MagicString {
  const text = new MagicString(code);
  for (const kind of ["regExps", "others"] as const) {
    for (const { start, end } of input.beyondAscii[kind].length === 0 ? beyondAscii[kind] : []) {
      for (const { 0: whole, 1: unit, index } of code.slice(start, end).matchAll(BEYOND_ASCII)) {
        const escape = unit && `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
        if (escape) text.update(start + index, start + index + whole.length, escape);
      }
    }
  }
  return text;
}
