import { createRequire, Module } from "node:module";
import type * as Oxc from "oxc-parser";
import { SourceError, tooDeep } from "../errors.js";
import type { Language } from "../language.js";
import type { Comment } from "../text/source-text.js";
import type { Program } from "../tree/nodes.js";
import type { Dialect } from "./dialect.js";
import { placeOfOverflow } from "./native-depth.js";
import { stripTypes } from "./strip-types.js";

const require = createRequire(import.meta.url);
let loaded: { oxc: typeof Oxc; path: string } | undefined;

/** For bad syntax it throws as acorn does: a `SyntaxError` whose `pos` is the offset. */
export function parseWithOxc(
  text: string,
  filename: string,
  language: Exclude<Language, "js">,
  isModule: boolean,
): { program: Program; comments: Comment[]; dialect: Dialect } {
  const { oxc, path } = (loaded ??= load(filename));
  const input = text.replace(/^(\uFEFF?)#!/, "$1//").replace(/^\uFEFF/, " ");
  const sourceType = isModule ? "module" : "commonjs";
  // oxc goes by the extension, and a `.js` file may hold JSX.
  const inputName = `input.${language}`;
  const pos = placeOfOverflow(input, path, inputName, sourceType);
  if (pos !== undefined) throw tooDeep(text, filename, pos);
  const options = { sourceType, preserveParens: true, showSemanticErrors: true } as const;
  const result = unlessTooLarge(filename, () => oxc.parseSync(inputName, input, options));
  const error = result.errors.find(({ severity }) => severity === "Error");
  if (error) throw Object.assign(new SyntaxError(error.message), { pos: error.labels.at(-1)?.start ?? 0 });
  const comments = result.comments.map(({ type, start, end }) => ({ start, end, isBlock: type === "Block" }));
  return { ...stripTypes(result.program, text, language !== "jsx", oxc.visitorKeys), comments };
}

/** oxc hands its tree over as one JSON text, which may be longer than a string can be. */
function unlessTooLarge(filename: string, parse: () => Oxc.ParseResult): Oxc.ParseResult {
  try {
    return parse();
  } catch (error) {
    if (!String(error).includes("napi `string`")) throw error;
    const reason = "The tree of this file is too large for the parser of TypeScript and JSX";
    throw new SourceError("too-large", reason, filename, { line: 1, column: 1 }, "Split the file, or leave it out.");
  }
}

/** Loads oxc on first use. That takes `require`, since `inline` is synchronous. */
function load(filename: string): NonNullable<typeof loaded> {
  try {
    const path = require.resolve("oxc-parser");
    return { oxc: requireEsModule(path) as typeof Oxc, path };
  } catch (error) {
    const [cause, hint] = whyNotLoaded(error);
    const reason = `TypeScript and JSX are read by oxc-parser, which does not load: ${cause}`;
    throw new SourceError("no-parser", reason, filename, { line: 1, column: 1 }, hint);
  }
}

function requireEsModule(path: string): unknown {
  try {
    return require(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_REQUIRE_ESM") throw error;
    // Jest puts in a `require` of its own, which refuses ES modules. This reaches Node's.
    return new Module(path).require(path);
  }
}

function whyNotLoaded(error: unknown): [cause: string, hint: string] {
  const { code, message } = error as NodeJS.ErrnoException;
  if (message.includes("native binding"))
    return ["its native binding is not installed", "Install again, without leaving out optional dependencies."];
  if (!process.features.require_module)
    return [`Node ${process.versions.node} cannot \`require\` an ES module`, "Use Node 20.19, 22.12 or a later one."];
  if (process.versions.pnp && code === "ERR_MODULE_NOT_FOUND")
    return [
      "this Node cannot `require` an ES module from Yarn's archives",
      "Run `yarn unplug -R oxc-parser`, or use Node 24.",
    ];
  return [message.split("\n")[0] ?? "", "Install inline-once again."];
}
