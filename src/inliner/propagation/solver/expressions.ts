// Walks an expression in the order in which it runs, and gives the cell of its values.
import type * as acorn from "acorn";
import { isAnnotatedPure } from "../../../analysis/purity.js";
import { constantOf } from "../../../analysis/values.js";
import { isFunction, propertyName } from "../../../syntax/tree/nodes.js";
import type { Expression, Identifier, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import { childrenOf } from "../../../syntax/tree/walk.js";
import type { Choice } from "../../folding/plan.js";
import { isKeptCall } from "../../markers.js";
import { finalCell, NO_VALUE, OBJECT, REACHED, UNKNOWN, type Cell } from "./cells.js";
import type { Path } from "./path.js";
import type { Arguments, Callee } from "./program.js";
import { ANY, binaryOn, filter, isEmpty, setOf, unaryOn, UNDEFINED, type Test } from "./value-set.js";

/** The walk recurses, so it gives up on a function that is nested more deeply. */
const MAX_DEPTH = 400;

export class TooDeep extends Error {}

export function descend(path: Path): void {
  if (++path.depth > MAX_DEPTH) throw new TooDeep();
}

export function evaluate(node: Node, path: Path): Cell {
  descend(path);
  const value = valueOf(node, path);
  path.depth--;
  return value;
}

function valueOf(node: Node, path: Path): Cell {
  const { program } = path;
  switch (node.type) {
    case "Identifier":
      return node.role === "read" ? read(node, path) : assignTo(node, UNKNOWN, path);
    case "Literal":
      return constantCell(node);
    case "MemberExpression":
      evaluateLink(node.object, node.optional, path);
      if (node.computed) evaluate(node.property, path);
      return UNKNOWN;
    case "CallExpression":
      return noted(node, call(node, path), path);
    case "AssignmentExpression":
      return assignment(node, path);
    case "BinaryExpression":
      return noted(node, binary(node.operator, evaluate(node.left, path), evaluate(node.right, path), path), path);
    case "UnaryExpression": {
      const operand = evaluate(node.argument, path);
      if (node.operator === "delete") return UNKNOWN;
      const value = program.derive(operand, REACHED, (values) => unaryOn(node.operator, values));
      return node.argument.type === "Literal" ? value : noted(node, value, path);
    }
    case "LogicalExpression":
      return shortCircuit(node, evaluate(node.left, path), () => evaluate(node.right, path), path);
    case "ConditionalExpression": {
      const test = noteChoice(node, () => evaluate(node.test, path), "truthy", path);
      return path.branch(test, "truthy", (passes) => evaluate(passes ? node.consequent : node.alternate, path));
    }
    case "SequenceExpression":
      return node.expressions.reduce((_, each) => evaluate(each, path), UNKNOWN);
    case "ChainExpression":
      return noted(node, chain(node, path), path);
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ArrowFunctionExpression": {
      const callee = program.callee(node);
      // A declaration takes effect before its statement is reached.
      if (!callee.isPrivate) program.escape(callee, node.type === "FunctionDeclaration" ? REACHED : path.reach);
      return OBJECT;
    }
    case "PropertyDefinition":
    case "StaticBlock":
      if (node.type === "PropertyDefinition" && node.computed) evaluate(node.key, path);
      program.enter(node, path.reach);
      return UNKNOWN;
    default:
      for (const child of childrenOf(node)) evaluate(child, path);
      if (node.type === "TemplateLiteral") return constantCell(node);
      return /^(?:Object|Array|Class)Expression$/.test(node.type) ? OBJECT : UNKNOWN;
  }
}

function constantCell(node: Node): Cell {
  const constant = constantOf(node);
  return constant ? finalCell(setOf(constant.value)) : UNKNOWN;
}

function noted(node: Expression, value: Cell, path: Path): Cell {
  const { anyTruthy, anyFalsy, constants } = value.values;
  if (!anyTruthy && !anyFalsy && constants.length < 2) path.findings.values.push({ node, value });
  return value;
}

/** Walks the test of a choice, and gives its values. */
export function noteChoice(node: Choice, walkTest: () => Cell, test: Test, path: Path): Cell {
  const value = walkTest();
  const isOpen = (passes: boolean) => !isEmpty(filter(value.values, test, passes));
  if (value !== UNKNOWN && !(isOpen(true) && isOpen(false)))
    path.findings.forks.push({ kind: "choice", node, reach: path.reach, value, test });
  return value;
}

function read(use: Identifier, path: Path): Cell {
  const { binding } = use;
  if (!binding) return UNKNOWN;
  if (binding.kind === "global") return constantCell(use);
  const { callee } = path.program.variable(binding);
  if (callee) path.program.escape(callee, path.reach);
  return noted(use, path.read(use, binding), path);
}

/** For a name, a member or a pattern. Gives the value. */
export function assignTo(target: Node, value: Cell, path: Path): Cell {
  if (target.type === "Identifier") {
    if (target.binding) path.write(target.binding, value);
  } else if (target.type === "AssignmentPattern") {
    const given = path.program.derive(value, REACHED, (values) => filter(values, "defined", true));
    const result = path.branch(value, "defined", (passes) => (passes ? given : evaluate(target.right, path)));
    assignTo(target.left, result, path);
  } else evaluate(target, path);
  return value;
}

function assignment(node: NodeOf<"AssignmentExpression">, path: Path): Cell {
  const { left, right, operator } = node;
  const binding = left.type === "Identifier" ? left.binding : undefined;
  // A member is looked up before the value is made, and a pattern after.
  const isMember = left.type === "MemberExpression";
  const old = isMember
    ? evaluate(left, path)
    : binding && operator !== "="
      ? path.read(left as Identifier, binding)
      : UNKNOWN;
  const store = (value: Cell) => (isMember ? value : assignTo(left, value, path));
  if (operator === "=") return store(evaluate(right, path));
  if (/^[&|?]{2}=$/.test(operator)) return shortCircuit(node, old, () => store(evaluate(right, path)), path);
  return store(binary(operator.slice(0, -1) as acorn.BinaryOperator, old, evaluate(right, path), path));
}

function binary(operator: acorn.BinaryOperator, left: Cell, right: Cell, { program }: Path): Cell {
  return program.derive(left, right, (a, b) => binaryOn(operator, a, b));
}

function shortCircuit(
  node: NodeOf<"LogicalExpression" | "AssignmentExpression">,
  left: Cell,
  walkRight: () => Cell,
  path: Path,
): Cell {
  const test = node.operator.startsWith("?") ? "non-nullish" : "truthy";
  const goesOn = node.operator.startsWith("&");
  if (node.type === "LogicalExpression") noteChoice(node, () => left, test, path);
  return path.branch(left, test, (passes) =>
    passes === goesOn ? walkRight() : path.program.derive(left, REACHED, (values) => filter(values, test, passes)),
  );
}

function chain({ expression }: NodeOf<"ChainExpression">, path: Path): Cell {
  const start = path.reach;
  evaluate(expression, path);
  const end = path.reach;
  path.reach = start;
  return end === start ? UNKNOWN : path.program.derive(end, REACHED, (reached) => (isEmpty(reached) ? UNDEFINED : ANY));
}

/** For the object of a member, or the callee of a call. An optional chain ends there if that is nullish. */
function evaluateLink(node: Node, isOptional: boolean, path: Path): void {
  const value = evaluate(node, path);
  if (isOptional) path.reach = path.where(value, "non-nullish", true);
}

function call(node: NodeOf<"CallExpression">, path: Path): Cell {
  const { program } = path;
  const subject = node.callee.type === "MemberExpression" ? node.callee.object : node.callee;
  const isDirect = subject === node.callee;
  const isPlain = isDirect
    ? !node.optional
    : node.callee.type === "MemberExpression" && propertyName(node.callee) === "call";
  const callee = isPlain && !isKeptCall(node) ? calleeAt(subject, path) : undefined;
  if (!callee) evaluateLink(node.callee, node.optional, path);
  const args = evaluateArguments(node.arguments, path);
  if (!callee) return UNKNOWN;
  program.call(callee, isDirect ? args : { listed: args.listed.slice(1), others: args.others }, path.reach);
  // Whoever gets hold of a function can give it a `call` of its own. And a call that is annotated as pure would
  // be dropped with its effects, which no minifier does while its result is used.
  return isDirect && !isAnnotatedPure(node) ? callee.results : UNKNOWN;
}

function calleeAt(node: Node, { program }: Path): Callee | undefined {
  if (isFunction(node)) return program.callee(node);
  return node.type === "Identifier" && node.binding ? program.variable(node.binding).callee : undefined;
}

function evaluateArguments(args: readonly Node[], path: Path): Arguments {
  const listed = args.map((argument) => evaluate(argument, path));
  const spread = args.findIndex(({ type }) => type === "SpreadElement");
  return spread < 0 ? { listed, others: NO_VALUE } : { listed: listed.slice(0, spread), others: UNKNOWN };
}
