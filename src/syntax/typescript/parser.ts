import { createRequire, Module } from "node:module";
import type * as Oxc from "oxc-parser";
import type { Language } from "../language.js";
import type { Comment } from "../text/source-text.js";
import type { Program } from "../tree/nodes.js";
import type { Dialect } from "./dialect.js";
import { placeOfOverflow } from "./native-depth.js";
import { stripTypes } from "./strip-types.js";

let loaded: { oxc: typeof Oxc; path: string } | undefined;

/** Throws a `SyntaxError` whose `pos` is the offset, as acorn does. */
export function parseWithOxc(
  text: string,
  language: Exclude<Language, "js">,
  isModule: boolean,
): { program: Program; comments: Comment[]; dialect: Dialect } {
  const { oxc, path } = (loaded ??= load());
  const input = text.replace(/^(\uFEFF?)#!/, "$1//").replace(/^\uFEFF/, " ");
  const sourceType = isModule ? "module" : "commonjs";
  const filename = `input.${language}`;
  const pos = placeOfOverflow(input, path, filename, sourceType);
  if (pos !== undefined) throw Object.assign(new SyntaxError("Not enough stack space to parse input"), { pos });
  const options = { sourceType, preserveParens: true, showSemanticErrors: true } as const;
  const result = unlessTooLarge(() => oxc.parseSync(filename, input, options));
  const error = result.errors.find(({ severity }) => severity === "Error");
  if (error) throw Object.assign(new SyntaxError(error.message), { pos: error.labels.at(-1)?.start ?? 0 });
  const comments = result.comments.map(({ type, start, end }) => ({ start, end, isBlock: type === "Block" }));
  return { ...stripTypes(result.program, text, language !== "jsx", oxc.visitorKeys), comments };
}

export const TREE_TOO_LARGE = "The tree of this file is too large for the parser of TypeScript and JSX";

/** oxc hands its tree over as one JSON text, which may be longer than a string can be. */
function unlessTooLarge(parse: () => Oxc.ParseResult): Oxc.ParseResult {
  try {
    return parse();
  } catch (error) {
    throw String(error).includes("napi `string`") ? Object.assign(new SyntaxError(TREE_TOO_LARGE), { pos: 0 }) : error;
  }
}

/** On first use, and without `import()`, since `inline` is synchronous. Jest's `require` cannot load an ES module. */
function load(): NonNullable<typeof loaded> {
  try {
    const path = createRequire(import.meta.url).resolve("oxc-parser");
    return { oxc: new Module(path).require(path) as typeof Oxc, path };
  } catch (error) {
    const cause = String(error).split("\n")[0];
    throw Object.assign(new SyntaxError(`TypeScript and JSX need Node 20.19 or 22.12, and oxc-parser (${cause})`), {
      pos: 0,
    });
  }
}
