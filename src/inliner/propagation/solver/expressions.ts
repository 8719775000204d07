// Walks an expression in the order in which it runs, and gives the cell of its values.
import type * as acorn from "acorn";
import { bindingOf } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { memberUse } from "../../../analysis/flow/uses.js";
import { isAnnotatedPure } from "../../../analysis/purity.js";
import { COMPARISONS, constantOf } from "../../../analysis/values.js";
import { isClass, isFunction, isTarget, parentOf, propertyName } from "../../../syntax/tree/nodes.js";
import type { Expression, Identifier, Invocation, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import { childrenOf } from "../../../syntax/tree/walk.js";
import type { Choice } from "../../folding/plan.js";
import { isKeptCall } from "../../markers.js";
import { finalCell, NO_VALUE, OBJECT, REACHED, TRUE_OR_FALSE, UNKNOWN, type Cell } from "./cells.js";
import type { Path } from "./path.js";
import type { Arguments, SolverCallee } from "./solver.js";
import {
  ANY,
  binaryOn,
  filter,
  isAny,
  isEmpty,
  isExact,
  mayGive,
  setOf,
  unaryOn,
  UNDEFINED,
  union,
  type Test,
} from "./value-set.js";

/** The walk recurses, so it gives up on a function that is nested more deeply. */
const MAX_DEPTH = 400;

export class TooDeep extends Error {}

export function descend(path: Path): void {
  if (++path.depth > MAX_DEPTH) throw new TooDeep();
}

export function evaluate(node: Node, path: Path): Cell {
  descend(path);
  path.solver.noteMakers(node, path.reach);
  const value = valueOf(node, path);
  path.depth--;
  return value;
}

/** Walks an expression whose value is not tracked. */
function run(node: Node, path: Path): void {
  if (node.type !== "Literal" || path.solver.premises.makers) evaluate(node, path);
}

function valueOf(node: Node, path: Path): Cell {
  const { solver } = path;
  switch (node.type) {
    case "Identifier":
      return node.role === "read" ? read(node, path) : assignTo(node, UNKNOWN, path);
    case "Literal":
      return constantCell(node);
    case "ThisExpression":
      return UNKNOWN;
    case "MemberExpression":
      return member(node, path);
    case "NewExpression":
      return construct(node, path);
    case "Property":
    case "MethodDefinition": {
      if (node.computed) evaluate(node.key, path);
      const location = node.parent?.type === "ObjectPattern" ? undefined : solver.locationAt(node);
      if (!location) run(node.value, path);
      else {
        const value = evaluate(node.value, path);
        solver.flow(node.kind === "init" ? value : UNKNOWN, location, path.reach);
      }
      return UNKNOWN;
    }
    case "CallExpression":
      return noteValue(node, call(node, path), path);
    case "AssignmentExpression":
      return assignment(node, path);
    case "BinaryExpression":
      return noteValue(node, operation(node, path), path);
    case "UnaryExpression": {
      const operand = evaluate(node.argument, path);
      if (node.operator === "delete") return UNKNOWN;
      if (node.operator === "!" && isAny(operand.values)) return TRUE_OR_FALSE;
      const value = solver.derive(operand, REACHED, (values) => unaryOn(node.operator, values));
      return node.argument.type === "Literal" ? value : noteValue(node, value, path);
    }
    case "LogicalExpression":
      return shortCircuit(node, evaluate(node.left, path), () => evaluate(node.right, path), path);
    case "ConditionalExpression": {
      const test = noteChoice(node, evaluate(node.test, path), "truthy", path);
      return path.branch(test, "truthy", (passes) => evaluate(passes ? node.consequent : node.alternate, path));
    }
    case "SequenceExpression":
      return node.expressions.reduce((_, each) => evaluate(each, path), UNKNOWN);
    case "ChainExpression":
      return noteValue(node, chain(node, path), path);
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ArrowFunctionExpression": {
      const callee = solver.callee(node);
      // A declaration takes effect before its statement is reached.
      if (!callee.isPrivate) solver.escape(callee, node.type === "FunctionDeclaration" ? REACHED : path.reach);
      return OBJECT;
    }
    case "PropertyDefinition":
    case "StaticBlock":
      if (node.type === "PropertyDefinition" && node.computed) evaluate(node.key, path);
      solver.enter(node, path.reach);
      solver.flow(UNKNOWN, solver.locationAt(node) ?? UNKNOWN, path.reach);
      return UNKNOWN;
    default: {
      // A child may be skipped, as a default value is, so one that throws does not end the path.
      const { reach } = path;
      for (const child of childrenOf(node)) {
        run(child, path);
        path.reach = reach;
      }
      if (node.type === "TemplateLiteral") return constantCell(node);
      return node.type === "ObjectExpression" || node.type === "ArrayExpression" || isClass(node) ? OBJECT : UNKNOWN;
    }
  }
}

function constantCell(node: Node): Cell {
  const constant = constantOf(node);
  return constant ? finalCell(setOf(constant.value)) : UNKNOWN;
}

/** Records an expression that may still turn out to have only one value. Gives `value`. */
function noteValue(node: Expression, value: Cell, path: Path): Cell {
  if (isExact(value.values) && value.values.constants.length < 2) path.solver.expressions.push({ node, value });
  return value;
}

/** Records a choice as a fork, unless its test can already go both ways. Gives `value`, the values of that test. */
export function noteChoice(node: Choice, value: Cell, test: Test, path: Path): Cell {
  const goesBothWays = value === UNKNOWN || (mayGive(value.values, test, true) && mayGive(value.values, test, false));
  if (value !== TRUE_OR_FALSE && !goesBothWays)
    path.solver.forks.push({ kind: "choice", node, reach: path.reach, value, test });
  return value;
}

function read(use: Identifier, path: Path): Cell {
  const { binding } = use;
  if (!binding) return UNKNOWN;
  if (binding.kind === "global") return constantCell(use);
  path.solver.noteRead(binding, path.reach);
  return noteValue(use, path.read(use, binding), path);
}

/** Stores a value into a name, a member or a pattern. Gives that value. */
export function assignTo(target: Node, value: Cell, path: Path): Cell {
  if (target.type === "Identifier") {
    if (target.binding) path.write(target.binding, value);
  } else if (target.type === "AssignmentPattern") {
    const given = path.solver.derive(value, REACHED, (values) => filter(values, "defined", true));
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
  const location = isMember ? locate(left, path) : undefined;
  path.solver.noteMakers(left, path.reach);
  const old = binding && operator !== "=" ? path.read(left as Identifier, binding) : (location ?? UNKNOWN);
  const store = (value: Cell) => {
    if (location) path.solver.flow(value, location, path.reach);
    return isMember ? value : assignTo(left, value, path);
  };
  if (operator === "=") return store(evaluate(right, path));
  if (operator === "&&=" || operator === "||=" || operator === "??=")
    return shortCircuit(node, old, () => store(evaluate(right, path)), path);
  return store(binary(operator.slice(0, -1) as acorn.BinaryOperator, old, evaluate(right, path), path));
}

/** Walks the operands of a member, and gives its location if it has one. */
function locate(node: NodeOf<"MemberExpression">, path: Path): Cell | undefined {
  const object = evaluateLink(node.object, node.optional, path);
  if (node.computed) run(node.property, path);
  // A nullish object throws, which ends the path. But a store throws only after its value is evaluated, and inside an
  // optional chain a path that ends would be taken for a result of `undefined`.
  if (!object.values.anyTruthy && path.chains === 0 && !isTarget(node))
    path.reach = path.where(object, "non-nullish", true);
  return path.solver.locationAt(node);
}

function member(node: NodeOf<"MemberExpression">, path: Path): Cell {
  const location = locate(node, path);
  if (!location && !path.solver.premises.missing?.has(node)) return UNKNOWN;
  const { kind } = memberUse(node);
  if (location && (kind === "write" || kind === "delete")) path.solver.flow(UNKNOWN, location, path.reach);
  // Only the first link of an optional chain is known to end it.
  if (kind !== "read" || node.parent?.type === "MemberExpression") return UNKNOWN;
  return location ? noteValue(node, location, path) : path.solver.valuesOfMember(node);
}

function operation({ operator, left, right }: NodeOf<"BinaryExpression">, path: Path): Cell {
  const { solver } = path;
  const value = binary(operator, evaluate(left, path), evaluate(right, path), path);
  const mayMatch =
    solver.premises.operands && [left, right].map((each) => solver.mayMatch(each)).find(({ isEmpty }) => isEmpty);
  if (!mayMatch) return value;
  const unequal = setOf(operator === "!==");
  return solver.derive(value, mayMatch, (values, reached) => (isEmpty(reached) ? unequal : union(values, unequal)));
}

function binary(operator: acorn.BinaryOperator, left: Cell, right: Cell, { solver }: Path): Cell {
  if (isAny(left.values) || isAny(right.values)) return COMPARISONS.has(operator) ? TRUE_OR_FALSE : UNKNOWN;
  return solver.derive(left, right, (a, b) => binaryOn(operator, a, b));
}

function shortCircuit(
  node: NodeOf<"LogicalExpression" | "AssignmentExpression">,
  left: Cell,
  walkRight: () => Cell,
  path: Path,
): Cell {
  const test = node.operator.startsWith("?") ? "non-nullish" : "truthy";
  const goesOn = node.operator.startsWith("&");
  if (node.type === "LogicalExpression") noteChoice(node, left, test, path);
  return path.branch(left, test, (passes) =>
    passes === goesOn ? walkRight() : path.solver.derive(left, REACHED, (values) => filter(values, test, passes)),
  );
}

function chain({ expression }: NodeOf<"ChainExpression">, path: Path): Cell {
  const start = path.reach;
  path.chains++;
  evaluate(expression, path);
  path.chains--;
  const end = path.reach;
  path.reach = start;
  return end === start ? UNKNOWN : path.solver.derive(end, REACHED, (reached) => (isEmpty(reached) ? UNDEFINED : ANY));
}

/** Walks the object of a member or the callee of a call. Before a `?.`, the path goes on only if it is not nullish. */
function evaluateLink(node: Node, isOptional: boolean, path: Path): Cell {
  const value = evaluate(node, path);
  if (isOptional) path.reach = path.where(value, "non-nullish", true);
  return value;
}

function call(node: NodeOf<"CallExpression">, path: Path): Cell {
  const { solver } = path;
  const subject = node.callee.type === "MemberExpression" ? node.callee.object : node.callee;
  const isDirect = subject === node.callee;
  const isPlain = isDirect
    ? !node.optional
    : node.callee.type === "MemberExpression" && propertyName(node.callee) === "call";
  const isSeen = isPlain && !isKeptCall(node);
  const callee = isSeen ? calleeAt(subject, path) : undefined;
  const name = isSeen && isDirect ? bindingOf(subject) : undefined;
  const imported = name?.kind === "import" && name;
  if (!callee && !imported) {
    evaluateCallee(node, path);
    for (const argument of node.arguments) run(argument, path);
    return UNKNOWN;
  }
  const args = evaluateArguments(node.arguments, path);
  if (callee) solver.call(callee, isDirect ? args : { listed: args.listed.slice(1), others: args.others }, path.reach);
  const results = imported ? solver.callImport(imported, args, path.reach) : callee?.results;
  // Whoever gets hold of a function can give it a `call` of its own. And a call that is annotated as pure would
  // be dropped with its effects, which no minifier does while its result is used.
  return results && isDirect && !isAnnotatedPure(node) ? results : UNKNOWN;
}

// A constructor can be had from its instances, unless the premises say that nobody takes it from there:
//   new new Shape(1).constructor(2);
function construct(node: NodeOf<"NewExpression">, path: Path): Cell {
  const { solver } = path;
  const callee = solver.premises.locationAt && calleeAt(node.callee, path);
  const isKnown = callee && bodyOf(callee.fn).thisUses.some((use) => solver.locationAt(parentOf(use)));
  if (!isKnown) evaluateCallee(node, path);
  const args = evaluateArguments(node.arguments, path);
  if (isKnown) solver.call(callee, args, path.reach);
  return UNKNOWN;
}

// A call that is annotated as pure may be dropped with the lookup of its callee, and then the code behind it runs:
//   var React;  const Unused = /* @__PURE__ */ React.createContext();  start();
function evaluateCallee(node: Invocation, path: Path): void {
  const { reach } = path;
  evaluateLink(node.callee, node.type === "CallExpression" && node.optional, path);
  if (path.reach !== reach && isAnnotatedPure(node)) path.reach = reach;
}

function calleeAt(node: Node, { solver }: Path): SolverCallee | undefined {
  if (isFunction(node)) return solver.callee(node);
  return node.type === "Identifier" && node.binding ? solver.variable(node.binding).callee : undefined;
}

function evaluateArguments(args: readonly Node[], path: Path): Arguments {
  const listed = args.map((argument) => evaluate(argument, path));
  const spread = args.findIndex(({ type }) => type === "SpreadElement");
  return spread < 0 ? { listed, others: NO_VALUE } : { listed: listed.slice(0, spread), others: UNKNOWN };
}
