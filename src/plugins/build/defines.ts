// A chunk that is left as it is still runs, unless it reads a name that the `define` option was to replace.
import { readDefines } from "../../inliner/defines/read.js";
import type { InliningOptions } from "../../options.js";

export function hasDefines({ define = {} }: InliningOptions): boolean {
  return Object.keys(define).length > 0;
}

/** Tells without parsing, so it may be true of code that has the names only in strings or as properties. */
export function mayReadDefines(code: string, { define = {} }: InliningOptions): boolean {
  return readDefines(define).some(({ path }) => path.every((name) => mayContainName(code, name)));
}

function mayContainName(code: string, name: string): boolean {
  // A bundler may write any other name with escapes.
  if (!/^[\w$]+$/.test(name)) return true;
  return new RegExp(`(?<![\\w$])${name.replaceAll("$", "\\$")}(?![\\w$])`).test(code);
}

/** The message with which a build fails. `cause` has no full stop. */
export function definesNotApplied(cause: string): string {
  return `The \`define\` option cannot be applied: ${cause}. Use the bundler's own \`define\` instead.`;
}
