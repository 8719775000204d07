// Describes a function in a way that its local names play no part in, so that equal descriptions mean equal behaviour.
import type { Binding } from "../../analysis/binding.js";
import { words } from "../../analysis/built-ins.js";
import { ownNameOf } from "../../analysis/call-sites.js";
import { directivesOf, modeOf } from "../../analysis/strictness.js";
import { contains, isFunction, keyName } from "../../syntax/tree/nodes.js";
import type { FunctionNode, Identifier, Node } from "../../syntax/tree/nodes.js";
import { childKeys, fieldsOf } from "../../syntax/tree/walk.js";
import type { Context } from "../context.js";
import { hasFixedName, keepsParameterName } from "../names.js";
import { factsAbout } from "../packages/lookup.js";

export interface Fingerprint {
  text: string;
  /** The references to outer variables, in order. The text does not say which variables they are. */
  free: Identifier[];
}

/** Larger functions are not compared, which bounds the work where functions nest deeply. */
const MAX_FINGERPRINT_SIZE = 5_000;

/** Absent where the function is too large, or has a part that no other can stand for. */
export function fingerprintOf(fn: FunctionNode, holder: Binding, context: Context): Fingerprint | undefined {
  const tokens: unknown[] = [
    homeOf(fn, context),
    modeOf(fn),
    fn.type === "ArrowFunctionExpression",
    fn.async,
    fn.generator,
    fn.params.length,
  ];
  const free: Identifier[] = [];
  /** A label has no binding, and goes by its name. */
  const locals = new Map<Binding | string, number>([[holder, 0]]);
  locals.set(ownNameOf(fn) ?? holder, 0);
  let localCount = 0;
  const stack: (Node | null | undefined)[] = [fn.body, ...fn.params];
  for (let size = 0; stack.length > 0; size++) {
    const node = stack.pop();
    if (!node) tokens.push("-");
    else if (size > MAX_FINGERPRINT_SIZE || isUnique(node)) return undefined;
    else if (node.type !== "Identifier") describe(node, tokens, stack);
    else {
      const { binding, name } = node;
      if (locals.has(binding ?? name)) tokens.push(locals.get(binding ?? name));
      else if (binding && !contains(fn, binding.scope)) tokens.push(`free${free.push(node)}`);
      else {
        locals.set(binding ?? name, ++localCount);
        const isNameKept = binding && (hasFixedName(binding, context) || keepsParameterName(binding, context));
        tokens.push("local", isNameKept ? name : "");
      }
    }
  }
  return { text: tokens.join(), free };
}

// The facts about a package do not hold for the objects that a look-alike elsewhere is given:
//   function isBoundary(fiber) { return fiber.tag === 13; }    function isOdd(item) { return item.tag === 13; }
function homeOf(fn: FunctionNode, { wholeProgram, origins }: Context): string {
  const module = wholeProgram?.usesFacts ? origins.moduleAt(fn.start) : undefined;
  return module && factsAbout(module) ? module.file : "";
}

/** The directives that no tool looks for. That of Babel only keeps it from compiling its own helper again. */
const PLAIN_DIRECTIVE = /^(?:use strict$|@babel\/helpers )/;

// Each template has its own array of strings, and tools read the comments in an import, and directives:
//   const a = () => tag`x`, b = () => tag`x`;  a() === b();    import(/* webpackChunkName: "a" */ path);
function isUnique(node: Node): boolean {
  if (node.type === "TaggedTemplateExpression" || node.type === "ImportExpression") return true;
  if (isFunction(node) && directivesOf(node).some((each) => !PLAIN_DIRECTIVE.test(each))) return true;
  return node.type.startsWith("JSX") || node.mustKeepText === true;
}

function describe(node: Node, tokens: unknown[], stack: (Node | null | undefined)[]): void {
  tokens.push(node.type, detailOf(node), node.annotations ? [...node.annotations].join(" ") : "");
  for (const key of ATTRIBUTES) if (fieldsOf(node)[key]) tokens.push(key, fieldsOf(node)[key]);
  for (const key of childKeys(node)) {
    const value = fieldsOf(node)[key];
    if (!Array.isArray(value)) stack.push(value);
    else {
      tokens.push(value.length);
      for (const item of value) stack.push(item);
    }
  }
}

/** The fields of nodes that hold an operator, a keyword or a flag. */
const ATTRIBUTES = [
  ...words("operator prefix optional computed kind method static async generator delegate await directive"),
];

/** The text of a node that is neither in its children nor in its attributes. */
function detailOf(node: Node): string {
  switch (node.type) {
    case "Literal":
      return node.regex ? `/${JSON.stringify(node.raw)}` : typeof node.value + JSON.stringify(String(node.value));
    case "TemplateLiteral":
      return JSON.stringify(node.quasis.map(({ value }) => value.cooked));
    case "MemberExpression":
      return node.computed ? "" : textOfKey(node.property);
    case "AssignmentExpression":
    case "AssignmentPattern":
      // `(f) = () => {}` gives the function no name.
      return node.left.outer ? "()" : "";
    case "Property":
    case "MethodDefinition":
    case "PropertyDefinition": {
      // `{ __proto__ }` does not set the prototype.
      const isOwnProto = node.type === "Property" && node.shorthand && keyName(node.key, false) === "__proto__";
      return node.computed ? "" : `${isOwnProto} ${textOfKey(node.key)}`;
    }
    case "PrivateIdentifier":
      return node.name;
    case "MetaProperty":
      return node.meta.name;
    default:
      return "";
  }
}

export function textOfKey(key: Node): string {
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  return key.type === "Identifier" ? `${key.name}.` : detailOf(key);
}
