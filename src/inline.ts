import { parse } from "acorn";
import MagicString from "magic-string";
import { SourceError } from "./syntax/errors.js";
import { LineTable } from "./syntax/position.js";
import type { InlineOptions, InlineResult, SourceMap } from "./types.js";

/** Rewrites one source text. So far it only checks the syntax and passes the text through. */
export function inline(source: string, options: InlineOptions = {}): InlineResult {
  const filename = options.filename ?? "<input>";
  try {
    const isModule = options.sourceType === "module" || /^(import|export)\b/m.test(source) || filename.endsWith(".mjs");
    parse(source, { ecmaVersion: "latest", sourceType: isModule ? "module" : "commonjs" });
  } catch (error) {
    const { message, pos } = error as SyntaxError & { pos: number };
    const position = new LineTable(source).positionAt(pos);
    throw new SourceError("syntax", message.replace(/ \(\d+:\d+\)$/, ""), filename, position);
  }
  const mapOptions = { source: filename, includeContent: true, hires: "boundary" } as const;
  const map = options.sourceMap
    ? (JSON.parse(new MagicString(source).generateMap(mapOptions).toString()) as SourceMap)
    : null;
  return { code: source, map, inlined: [], kept: [], warnings: [] };
}
