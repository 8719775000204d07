// What syntax alone tells about the type of an expression.
import type { Binding } from "../../analysis/binding.js";
import { knownValueOf } from "../../analysis/definitions.js";
import { isFunction, isNamed, type Identifier, type Node, type NodeOf } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import { isCast, type TypeText } from "../../syntax/typescript/dialect.js";
import { isTested } from "./narrowing.js";

export function widenedTypeOf(value: Node): string | undefined {
  if (value.type === "UnaryExpression" && value.operator === "-") return widenedTypeOf(value.argument);
  if (value.type === "TemplateLiteral") return "string";
  if (value.type !== "Literal" || value.regex || value.value === null || value.casts) return undefined;
  return typeof value.value;
}

/** Whether an expression's type is no literal type, and is the same whatever type is expected of it. */
export function hasFixedType(value: Node): boolean {
  switch (value.type) {
    case "BinaryExpression":
    case "NewExpression":
    case "JSXElement":
      return true;
    case "AwaitExpression":
      return hasFixedType(value.argument);
    case "CallExpression":
      return !mayGiveLiteralType(value) && !value.arguments.some(needsContextualTypes);
    case "MemberExpression":
      // A capitalised name may be an enum, whose members have literal types.
      return !(value.object.type === "Identifier" && /^[A-Z]/.test(value.object.name));
    case "Identifier":
      return value.binding?.kind === "parameter" || hasFixedDeclaration(value);
    default:
      return isCast(value);
  }
}

// A `const` keeps the literal type of these calls, while a function's inferred result is widened:
//   Symbol.for("key")    identity(1)
function mayGiveLiteralType({ callee, arguments: args }: NodeOf<"CallExpression">): boolean {
  if (isNamed(callee.type === "MemberExpression" ? callee.object : callee, "Symbol")) return true;
  const isGeneric = knownValueOf(callee)?.signature?.typeParameterList !== undefined;
  return isGeneric && args.some((argument) => widenedTypeOf(argument) !== undefined);
}

function hasFixedDeclaration({ binding }: Identifier): boolean {
  const [id] = binding?.declarations ?? [];
  if (id?.declaredType) return true;
  const init = id?.parent?.type === "VariableDeclarator" ? id.parent.init : undefined;
  return Boolean(init && init.type !== "Identifier" && (hasFixedType(init) || init.type === "ObjectExpression"));
}

/**
 * Whether a value holds a function with untyped parameters, such as `(item) => item.size`, whose types come from its
 * context.
 */
export function needsContextualTypes(value: Node): boolean {
  return some(value, (node) => isFunction(node) && node.params.some((parameter) => !typeOfParameter(parameter)));
}

export function declaredTypeOf(binding: Binding | undefined): TypeText | undefined {
  return binding?.declarations[0]?.declaredType;
}

export function typeOfParameter(parameter: Node): TypeText | undefined {
  return parameter.declaredType ?? (parameter.type === "AssignmentPattern" ? parameter.left.declaredType : undefined);
}

// The compiler rejects a test whose outcome it can tell from the syntax:
//   if ({} as Options) …    (a + b) ?? c    list === []
export function wouldMakeTestConstant(value: Node, use: Node): boolean {
  if (value.type === "Identifier" && value.name !== "undefined") return false;
  if (/^(?:Call|Member|This|Chain|Await)Expression$/.test(value.type)) return false;
  if (value.type === "Literal" && typeof value.value === "boolean") return false;
  const { parent } = use;
  if (parent?.type === "LogicalExpression" && parent.operator === "??" && parent.left === use) return true;
  if (value.type === "BinaryExpression" || value.type === "LogicalExpression") return false;
  if (value.type === "UnaryExpression" && value.operator !== "void") return false;
  const isCompared = parent?.type === "BinaryExpression" && /^[=!]=/.test(parent.operator);
  return isTested(use) || (isCompared && value.type !== "Literal" && value.type !== "Identifier");
}
