// Tells the result for a bundled text in the terms of its sources: their names, files and packages.
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { getOrInsert } from "../syntax/collections.js";
import type { SourceModule } from "../syntax/text/origins.js";
import { LineTable } from "../syntax/text/position.js";
import type { Inlined, Kept, Warning } from "../types.js";
import type { Problem } from "./diagnostic.js";
import type { BundleOrigins } from "./origins.js";
import type { PackageWeight, SourceOrigin } from "./types.js";

export const OWN_CODE = "(own code)";
/** The bundler's helpers, and whatever else comes from no known file. */
const BUNDLER_CODE = "(bundler)";
/** The part of a decision's name that is the word at its place. `Cart.size` and `(anonymous)` have none. */
const NAME_AT_PLACE = /^[^.(]+$|(?<=^\(result of ).+(?=\)$)/;

/** Moves a decision about a bundled text to its place in the sources, and gives it the name that it has there. */
export function decisionInSource<Decision extends (Inlined | Kept) & SourceOrigin>(
  origins: BundleOrigins,
  decision: Decision,
): Decision {
  const place = origins.placeOf(origins.lines.offsetAt(decision.position));
  const owner = ownerOf(origins, place);
  const origin: SourceOrigin = {};
  if (owner !== OWN_CODE) origin.package = owner;
  if (place.file !== origins.filename) origin.file = place.file;
  const name = decision.name.replace(NAME_AT_PLACE, (bundledName) => place.name ?? bundledName);
  return { ...decision, ...origin, name, position: (origin.file && place.position) || { line: 1, column: 1 } };
}

/**
 * The same for a warning. It gets neither file nor position where its source is not known, since no file holds the text
 * as it was rewritten. Nor does one at the very start, which is about the text as a whole.
 */
export function warningInSource(origins: BundleOrigins, { position, ...warning }: Warning): Problem {
  const offset = origins.lines.offsetAt(position);
  const place = offset > 0 ? origins.placeOf(offset) : undefined;
  if (!place || !origins.exists(place)) return warning;
  const [bundledName] = /^#?[\p{ID_Continue}$]*/u.exec(origins.code.slice(offset)) ?? [];
  const message = warning.message.replaceAll(`\`${bundledName}\``, () => `\`${place.name ?? bundledName}\``);
  return { ...warning, message, file: place.file, position: place.position };
}

function ownerOf(origins: BundleOrigins, module: SourceModule): string {
  return module.package?.name ?? (origins.exists(module) ? OWN_CODE : BUNDLER_CODE);
}

/** The weight of each package in a text and in its rewrite, if it has one. The map of that leads back to the text. */
export function weightsOf(
  origins: BundleOrigins,
  rewritten: { code: string; map: string | undefined } | undefined,
): PackageWeight[] {
  const weights = new Map<string, PackageWeight>();
  const add = (when: "before" | "after", offset: number, weight: number) => {
    const owner = ownerOf(origins, origins.moduleAt(offset));
    getOrInsert(weights, owner, () => ({ name: owner, before: 0, after: 0 }))[when] += weight;
  };
  weighWords(origins.code, (offset, weight) => add("before", offset, weight));
  if (rewritten?.map) {
    const [map, newLines] = [new TraceMap(rewritten.map), new LineTable(rewritten.code)];
    let origin = 0;
    weighWords(rewritten.code, (offset, weight) => {
      const { line, column } = newLines.positionAt(offset);
      const found = originalPositionFor(map, { line, column: column - 1 });
      // New code counts for the package of the code before it.
      if (found.line !== null) origin = origins.lines.offsetAt({ line: found.line, column: found.column + 1 });
      add("after", origin, weight);
    });
  } else for (const total of weights.values()) total.after = total.before;
  return [...weights.values()];
}

/**
 * A comment, a string, a name with the dot before it or the colon after it, or any other character that is not blank.
 */
const TOKEN = /(\/\/.*|\/\*[^]*?\*\/)|(["'`])(?:\\[^]|(?!\2).)*\2|(\.?[\w$]+:?)|\\?\S/g;
const KEYWORD = /^(?:function|return|this|null|typeof|instanceof|else|case|break|switch|throw|while|class|new|var)$/;
/** About what a minifier leaves of a variable's name. */
const SHORT_NAME = 1.5;

/** Gives each word of a text, with the signs before it, about the bytes that it will have once it is minified. */
function weighWords(code: string, visit: (offset: number, weight: number) => void): void {
  let signs = 0;
  for (const { 0: token, 1: comment, 2: quote, 3: word, index } of code.matchAll(TOKEN)) {
    if (!word && !quote) signs += comment ? 0 : 1;
    else {
      const isVariable = word !== undefined && !/^[.\d]|:$/.test(word) && !KEYWORD.test(word);
      visit(index + Number(token.startsWith(".")), signs + (isVariable ? SHORT_NAME : token.length));
      signs = 0;
    }
  }
}
