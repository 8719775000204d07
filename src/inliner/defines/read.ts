// Reads the `define` option.
import type { Literal, Property } from "acorn";
import { OptionError } from "../../syntax/errors.js";
import { acorn } from "../../syntax/lazy-packages.js";
import * as build from "../../syntax/tree/build.js";
import { keyName, type Expression, type Node } from "../../syntax/tree/nodes.js";
import { literalFor } from "../literals.js";

export interface Define {
  path: string[];
  /** A literal, JSON, or the dotted name of another global. */
  value: { constant: (at: number) => Expression; isObject: boolean } | { path: string[] };
}

const DOTTED_NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$]*(?:\.[\p{ID_Start}$_][\p{ID_Continue}$]*)*$/u;

/** Parses the option into defines, with the longest path first, so that `a.b` wins over `a`. */
export function readDefines(define: Record<string, string>): Define[] {
  return Object.entries(define)
    .map(([name, text]) => {
      if (!DOTTED_NAME.test(name)) {
        throw new OptionError(
          `Cannot define "${name}": it is not a name or a dotted path, such as process.env.NODE_ENV.`,
        );
      }
      return { path: name.split("."), value: readValue(name, String(text).trim()) };
    })
    .sort((a, b) => b.path.length - a.path.length);
}

function readValue(name: string, text: string): Define["value"] {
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

function primitiveOf(node: Node): { value: string | number | bigint | boolean | null | undefined } | undefined {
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
  const properties = (node.properties as Property[]).map(({ key, value }) => {
    // In JSON, `__proto__` is a key like any other.
    const computed = keyName(key, false) === "__proto__";
    const fields = { key: copy(key), value: copy(value), computed, method: false, shorthand: false };
    return build.make("Property", at, { kind: "init", ...fields }) as Property;
  });
  return build.make("ObjectExpression", at, { properties });
}
