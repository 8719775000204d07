// Tells the result for a bundled text in the terms of its sources: their names, files and packages.
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import type { SourceModule } from "../syntax/text/origins.js";
import { LineTable, type Position } from "../syntax/text/position.js";
import type { InlineResult, SourceMap } from "../types.js";
import type { BundleOrigins } from "./origins.js";
import type { FileResult, SourceOrigin, PackageWeight } from "./types.js";

export const OWN_CODE = "(own code)";
/** The bundler's helpers, and whatever else comes from no known file. */
export const BUNDLER_CODE = "(bundler)";

export function packageNameIn(file: string): string | undefined {
  return /^(?:.*\/)?node_modules\/((?:@[^/]+\/)?[^/]+)\//.exec(file)?.[1];
}

export interface Attribution extends Pick<FileResult, "inlined" | "kept" | "weights"> {
  warnings: (InlineResult["warnings"][number] & SourceOrigin)[];
}

/** `rewritten` is absent where the text has stayed as it was. Its map leads back to the text. */
export function attribute(
  origins: BundleOrigins,
  { inlined, kept, warnings }: Pick<InlineResult, "inlined" | "kept" | "warnings">,
  rewritten: { code: string; map: SourceMap | string | null | undefined } | undefined,
): Attribution {
  const lines = new LineTable(origins.code);
  const packageOf = (module: SourceModule) =>
    module.package?.name ?? (origins.exists(module) ? OWN_CODE : BUNDLER_CODE);
  const locate = <Item extends { position: Position; name?: string }>(item: Item): Item & SourceOrigin => {
    const place = origins.placeOf(lines.offsetAt(item.position));
    const [name, position] = [packageOf(place), place.position ?? { line: 1, column: 1 }];
    return {
      ...item,
      // A method, or a function without a name, is not called by the word at its place.
      ...(place.name && /^[^.(#]+$/.test(item.name ?? "") && { name: place.name }),
      ...(name !== OWN_CODE && { package: name }),
      ...(place.file !== origins.filename && { file: place.file }),
      position: place.file === origins.filename ? { line: 1, column: 1 } : position,
    };
  };

  const weights = new Map<string, PackageWeight>();
  const add = (when: "before" | "after", offset: number, weight: number) => {
    const name = packageOf(origins.moduleAt(offset));
    const total = weights.get(name) ?? { name, before: 0, after: 0 };
    total[when] += weight;
    weights.set(name, total);
  };
  weighWords(origins.code, (offset, weight) => add("before", offset, weight));
  if (rewritten?.map) {
    const [map, newLines] = [new TraceMap(rewritten.map), new LineTable(rewritten.code)];
    let origin = 0;
    weighWords(rewritten.code, (offset, weight) => {
      const { line, column } = newLines.positionAt(offset);
      const found = originalPositionFor(map, { line, column: column - 1 });
      // New code counts for the package of the code before it.
      if (found.line !== null) origin = lines.offsetAt({ line: found.line, column: found.column + 1 });
      add("after", origin, weight);
    });
  } else for (const total of weights.values()) total.after = total.before;

  return {
    inlined: inlined.map(locate),
    kept: kept.map(locate),
    warnings: warnings.map(locate),
    weights: [...weights.values()],
  };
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
