// Reads the options `define` and `drop`.
import type { Literal, Property } from "acorn";
import type { Constant } from "../../analysis/values.js";
import { OptionError } from "../../syntax/errors.js";
import { acorn } from "../../syntax/lazy-packages.js";
import * as build from "../../syntax/tree/build.js";
import { keyName, type Expression, type Node } from "../../syntax/tree/nodes.js";
import { literalFor } from "../literals.js";

/** A literal, JSON, or the dotted name of another global. */
export type Value = { constant: (at: number) => Expression; isObject: boolean } | { path: string[] };

export interface Define {
  path: string[];
  /** Absent for a path whose calls are dropped. */
  value?: Value;
}

export interface DefineOptions {
  /** Globals or dotted paths, each with the source text of its value: `{ DEBUG: "false" }`. */
  define?: Record<string, string>;
  /** Globals or dotted paths whose calls are removed, with their arguments: `["console.debug"]`. */
  drop?: string | string[];
}

const DOTTED_NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*(?:\.[\p{ID_Start}$_][\p{ID_Continue}$]*)*$/u;

/** Parses the options into defines, with the longest path first, so that `a.b` wins over `a`. */
export function readDefines({ define = {}, drop = [] }: DefineOptions): Define[] {
  const defines = Object.entries(define).map(([name, text]) => ({
    path: readPath(name, "define", "process.env.NODE_ENV"),
    value: readValue(name, String(text).trim()),
  }));
  const drops = [drop].flat().map((name) => ({ path: readPath(name, "drop", "console.debug") }));
  return [...defines, ...drops].sort((a, b) => b.path.length - a.path.length);
}

function readPath(name: string, verb: string, example: string): string[] {
  if (DOTTED_NAME.test(name)) return name.split(".");
  throw new OptionError(`Cannot ${verb} "${name}": it is not a name or a dotted path, such as ${example}.`);
}

/**
 * A logger is mostly imported, so the path of a dropped call may start at a top-level variable as well as at a global.
 */
export function mayStartAtVariable(path: readonly string[]): boolean {
  return path.length > 1 && path[0] !== "console";
}

export function hasDefines(options: DefineOptions): boolean {
  return readDefines(options).length > 0;
}

/**
 * Whether a text may be another program without its defines and drops, and so cannot be left as it is. It tells without
 * parsing, so it may be true of code that has the names only in strings or as properties.
 */
export function mayReadDefines(code: string, options: DefineOptions): boolean {
  return readDefines(options).some(({ path }) => path.every((name) => mayContainName(code, name)));
}

function mayContainName(code: string, name: string): boolean {
  // A bundler may write any other name with escapes.
  if (!/^[\w$]+$/.test(name)) return true;
  return new RegExp(`(?<![\\w$])${name.replaceAll("$", "\\$")}(?![\\w$])`).test(code);
}

function readValue(name: string, text: string): Value {
  const expression = parsed(text);
  const primitive = expression && primitiveOf(expression);
  if (primitive) return { constant: (at) => literalFor(primitive.value, at), isObject: false };
  if (expression && isJson(text)) return { constant: (at) => copyOfJson(expression, at), isObject: true };
  // For NODE_ENV="production", the shell has removed the quotes. An environment variable is never another global.
  const isLostString = /^(?:process|import\.meta)\.env\./.test(name) && !text.includes(".");
  const isName = expression?.type === "Identifier" || expression?.type === "MemberExpression";
  if (isName && DOTTED_NAME.test(text) && !isLostString && !/^(?:this|import)\./.test(text))
    return { path: text.split(".") };
  throw new OptionError(
    `Cannot define ${name} as ${text || "nothing"}: a value is JSON or the name of a global. ` +
      `A string needs quotes that survive the shell: --define ${name}='${JSON.stringify(text)}'`,
  );
}

function parsed(text: string): Expression | undefined {
  try {
    const expression = acorn().parseExpressionAt(text, 0, { ecmaVersion: "latest" });
    return expression.end === text.length ? expression : undefined;
  } catch {
    return undefined;
  }
}

const NAMED_VALUES = new Map([
  ["undefined", undefined],
  ["NaN", NaN],
  ["Infinity", Infinity],
]);

function primitiveOf(node: Node): Constant | undefined {
  if (node.type === "Identifier")
    return NAMED_VALUES.has(node.name) ? { value: NAMED_VALUES.get(node.name) } : undefined;
  if (node.type === "Literal") return node.value instanceof RegExp || node.regex ? undefined : { value: node.value };
  const operand =
    node.type === "UnaryExpression" && node.operator === "-" ? primitiveOf(node.argument)?.value : undefined;
  return typeof operand === "number" ? { value: -operand } : undefined;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** New nodes for a parsed JSON value, with its strings and numbers as they were written. */
function copyOfJson(node: Node, at: number): Expression {
  const copy = (child: Node | null) => copyOfJson(child as Node, at);
  if (node.type === "ArrayExpression") return build.array(node.elements.map(copy), at);
  if (node.type === "UnaryExpression") return build.unary(node.operator, copy(node.argument));
  if (node.type !== "ObjectExpression")
    return build.make("Literal", at, { value: (node as Literal).value, raw: (node as Literal).raw });
  // In JSON, `__proto__` is a key like any other.
  const copyProperty = ({ key, value }: Property) =>
    build.property(copy(key), copy(value), keyName(key, false) === "__proto__");
  return build.object((node.properties as Property[]).map(copyProperty), at);
}
