// Constant evaluation: what is known about the value of an expression without running it.
import type * as acorn from "acorn";
import { MAX_FOLDED_LENGTH } from "../syntax/limits.js";
import { hasPlaceholder } from "../syntax/text/placeholders.js";
import { isClass, isFunction, type Node } from "../syntax/tree/nodes.js";
import { holdsTopLevelAwait } from "./awaits.js";
import { builtInPath } from "./built-ins.js";
import { definitionOf, isConstant, knownValueOf } from "./definitions.js";

export type Primitive = string | number | bigint | boolean | null | undefined;

/** Boxed, since `undefined` is a value too. */
export interface Constant {
  value: Primitive;
}

/** How many nodes one question may look at. It bounds the time taken and the depth of the recursion. */
const FUEL = 200;

interface Fuel {
  left: number;
}

const GLOBAL_CONSTANTS = new Map<string, Constant>([
  ["undefined", { value: undefined }],
  ["NaN", { value: NaN }],
  ["Infinity", { value: Infinity }],
]);

/** The primitive that an expression always gives, if it has no effect either. */
export function constantOf(node: Node, fuel: Fuel = { left: FUEL }): Constant | undefined {
  if (fuel.left-- <= 0) return undefined;
  switch (node.type) {
    case "Literal":
      return node.regex || hasPlaceholder(node.value) ? undefined : { value: node.value as Primitive };
    case "Identifier":
      return constantVariable(node, fuel);
    case "TemplateLiteral":
      return constantTemplate(node, fuel);
    case "UnaryExpression": {
      if (node.operator === "typeof" && isFunction(knownValueOf(node.argument) ?? node.argument)) {
        return { value: "function" };
      }
      const operand = constantOf(node.argument, fuel);
      return operand && applyUnary(node.operator, operand.value);
    }
    case "BinaryExpression": {
      const right = constantOf(node.right, fuel);
      const left = right && constantOf(node.left, fuel);
      return left && applyBinary(node.operator, left.value, right.value);
    }
    case "LogicalExpression": {
      const left = constantOf(node.left, fuel);
      if (!left || !shortCircuits(node.operator, left.value)) return left && constantOf(node.right, fuel);
      return holdsTopLevelAwait(node.right) ? undefined : left;
    }
    case "ConditionalExpression": {
      const test = constantOf(node.test, fuel);
      if (!test || holdsTopLevelAwait(test.value ? node.alternate : node.consequent)) return undefined;
      return constantOf(test.value ? node.consequent : node.alternate, fuel);
    }
    default:
      return undefined;
  }
}

export function shortCircuits(operator: acorn.LogicalOperator, left: Primitive): boolean {
  return operator === "??" ? left !== null && left !== undefined : Boolean(left) === (operator === "||");
}

function constantVariable(node: acorn.Identifier, fuel: Fuel): Constant | undefined {
  const { binding } = node;
  if (!binding || node.role === "write" || node.role === "declare") return undefined;
  if (binding.isBuiltIn) return GLOBAL_CONSTANTS.get(binding.name);
  if (!node.isInitialized || binding.kind === "parameter" || !isConstant(binding)) return undefined;
  const definition = definitionOf(binding);
  return definition && (definition.value ? constantOf(definition.value, fuel) : { value: undefined });
}

function constantTemplate({ quasis, expressions }: acorn.TemplateLiteral, fuel: Fuel): Constant | undefined {
  let value = quasis[0]?.value.cooked ?? "";
  for (const [index, expression] of expressions.entries()) {
    const part = constantOf(expression, fuel);
    if (!part) return undefined;
    value += `${part.value}${quasis[index + 1]?.value.cooked}`;
  }
  return isHuge(value) || hasPlaceholder(value) ? undefined : { value };
}

/** Whether a value is too long to fold. Constants that are built from one another can double in length at each step. */
function isHuge(value: Primitive): boolean {
  return (typeof value === "string" || typeof value === "bigint") && String(value).length > MAX_FOLDED_LENGTH;
}

// The casts below only quieten the type checker: the point is to let the engine apply its own coercions.
export function applyUnary(operator: acorn.UnaryOperator, operand: Primitive): Constant | undefined {
  switch (operator) {
    case "!":
      return { value: !operand };
    case "-":
      return { value: -(operand as number) };
    case "+":
      return typeof operand === "bigint" ? undefined : { value: Number(operand) };
    case "~":
      return { value: ~(operand as number) };
    case "typeof":
      return { value: typeof operand };
    case "void":
      return { value: undefined };
    case "delete":
      return undefined;
  }
}

const OPERATORS: Partial<Record<acorn.BinaryOperator, (a: number, b: number) => Primitive>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "<=": (a, b) => a <= b,
  ">=": (a, b) => a >= b,
  "==": (a, b) => a == b,
  "!=": (a, b) => a != b,
  "===": (a, b) => a === b,
  "!==": (a, b) => a !== b,
};

export function applyBinary(operator: acorn.BinaryOperator, left: Primitive, right: Primitive): Constant | undefined {
  const apply = OPERATORS[operator];
  if (!apply || isHugeBigInt(operator, left, right)) return undefined;
  try {
    const value = apply(left as number, right as number);
    const isInexact = operator === "**" && !isExactPower(left, right, value);
    return isInexact || isHuge(value) || hasPlaceholder(value) ? undefined : { value };
  } catch {
    return undefined; // `1n + 1` and `1n / 0n` must still throw.
  }
}

function isHugeBigInt(operator: string, left: Primitive, right: Primitive): boolean {
  if (typeof left !== "bigint" || typeof right !== "bigint") return false;
  const grows = operator === "**" || operator === "<<" || operator === ">>";
  return grows && (right > 256n || right < -256n || left.toString().length > 64);
}

/** Engines round `**` differently, so only a result that needs no rounding is certain. */
function isExactPower(base: Primitive, exponent: Primitive, result: Primitive): boolean {
  return typeof result === "bigint" || [base, exponent, result].every(Number.isSafeInteger);
}

/** Whether a test is always truthy or always falsy, if that is known. It may still have side effects. */
export function truthOf(node: Node, fuel: Fuel = { left: FUEL }): boolean | undefined {
  if (fuel.left-- <= 0) return undefined;
  if (node.type === "SequenceExpression") return truthOf(node.expressions.at(-1) as Node, fuel);
  if (node.type === "UnaryExpression" && node.operator === "!") {
    const truth = truthOf(node.argument, fuel);
    return truth === undefined ? undefined : !truth;
  }
  if (node.type === "LogicalExpression" && node.operator !== "??") {
    const decisive = node.operator === "||";
    const right = truthOf(node.right, fuel);
    if (right === decisive) return decisive;
    const left = truthOf(node.left, fuel);
    return left === undefined || left === decisive ? left : right;
  }
  const constant = constantOf(node, fuel);
  if (constant) return Boolean(constant.value);
  return isObjectLiteral(knownValueOf(node) ?? node) || undefined;
}

function isObjectLiteral(node: Node): boolean {
  if (node.type === "Literal") return node.regex !== undefined;
  return node.type === "ObjectExpression" || node.type === "ArrayExpression" || isFunction(node) || isClass(node);
}

export function isKnownObject(node: Node): boolean {
  const value = knownValueOf(node) ?? node;
  return isObjectLiteral(value) || value.type === "NewExpression";
}

export function isNullish(node: Node): boolean {
  const constant = constantOf(node);
  return constant !== undefined && (constant.value ?? null) === null;
}

export function isNeverUndefined(node: Node): boolean {
  const constant = constantOf(node);
  if (constant) return constant.value !== undefined;
  return isKnownObject(node) || node.type === "BinaryExpression" || node.type === "TemplateLiteral";
}

export const COMPARISONS = new Set(["==", "!=", "===", "!==", "<", ">", "<=", ">=", "in", "instanceof"]);

/** Whether an expression is a primitive but no symbol or BigInt, so that no operator on it runs code or throws. */
export function isPlainPrimitive(node: Node, fuel: Fuel = { left: FUEL }): boolean {
  if (fuel.left-- <= 0) return false;
  const both = (a: Node, b: Node) => isPlainPrimitive(a, fuel) && isPlainPrimitive(b, fuel);
  switch (node.type) {
    case "Literal":
      return node.regex === undefined && node.bigint === undefined;
    case "TemplateLiteral":
      return true;
    case "Identifier": {
      if (node.binding?.isBuiltIn) return GLOBAL_CONSTANTS.has(node.name);
      const value = knownValueOf(node);
      return value !== undefined && isPlainPrimitive(value, fuel);
    }
    case "UnaryExpression":
      return (node.operator !== "-" && node.operator !== "~") || isPlainPrimitive(node.argument, fuel);
    case "BinaryExpression":
      // With one plain operand, the result cannot be a BigInt.
      return COMPARISONS.has(node.operator) || isPlainPrimitive(node.right, fuel) || isPlainPrimitive(node.left, fuel);
    case "LogicalExpression":
      return both(node.right, node.left);
    case "ConditionalExpression":
      return both(node.consequent, node.alternate);
    case "MemberExpression":
      return /^(?:Math|Number)\.[A-Z]/.test(builtInPath(node) ?? "");
    default:
      return false;
  }
}
