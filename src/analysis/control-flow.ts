// Analyses the paths by which a function body reaches its `return` statements.
import { returning } from "../syntax/tree/build.js";
import {
  closest,
  isDirective,
  isFunction,
  isLexicalDeclaration,
  isLoop,
  isStatement,
  listAround,
  type FunctionNode,
  type Node,
  type NodeOf,
  type Statement,
} from "../syntax/tree/nodes.js";
import { some } from "../syntax/tree/walk.js";
import { ownEffect } from "./effects.js";
import { readerNeeding } from "./tool-patterns/tool-patterns.js";

/**
 * A function body restructured so that every `return` is in tail position: some statements, and then a `return`, an
 * `if` with a flow in each branch, or nothing. The code after a guard clause becomes the guard's other branch.
 */
export interface Flow {
  steps: Statement[];
  end: NodeOf<"ReturnStatement"> | Branch | undefined;
}

export interface Branch {
  type: "Branch";
  node: NodeOf<"IfStatement">;
  consequent: Flow;
  alternate: Flow;
}

const MAX_BRANCH_DEPTH = 40;

/** The statements of a body, with its function declarations first, where they take effect. */
export function statementsOf(fn: FunctionNode): Statement[] {
  if (fn.body.type !== "BlockStatement") return [returning(fn.body, fn.body.start)];
  const statements = fn.body.body.filter((each) => !isDirective(each) && each.type !== "EmptyStatement");
  const firstReturn = statements.findIndex(hasReturn);
  const isLate = (each: Statement, index: number) => each.type === "FunctionDeclaration" && index > firstReturn;
  if (firstReturn < 0 || !statements.some(isLate)) return statements;
  return [...statements.filter(isLate), ...statements.filter((each, index) => !isLate(each, index))];
}

export function hasReturn(statement: Node): boolean {
  if (statement.type === "ExpressionStatement" || statement.type === "VariableDeclaration") return false;
  return some(statement, (node) => node.type === "ReturnStatement", holdsStatements);
}

/** Whether a node can contain statements of the same function. A walk that skips expressions enters only such nodes. */
export function holdsStatements(node: Node): boolean {
  return (isStatement(node) && !isFunction(node)) || node.type === "SwitchCase" || node.type === "CatchClause";
}

/**
 * Restructures statements as a `Flow`. Fails if a `return` is in a loop, `switch` or `try`, or if code would have to be
 * duplicated.
 */
export function flowOf(statements: readonly Statement[], depth = 0): Flow | undefined {
  const index = statements.findIndex(hasReturn);
  if (index < 0) return { steps: [...statements], end: undefined };
  const steps = statements.slice(0, index);
  const rest = statements.slice(index + 1);
  let exit = statements[index] as Statement;
  if (exit.type === "LabeledStatement" && exit.body.type === "ReturnStatement") exit = exit.body;
  if (exit.type === "ReturnStatement")
    return rest.some((each) => declaresAnything(each) || readerNeeding(each)) ? undefined : { steps, end: exit };
  if (depth === MAX_BRANCH_DEPTH) return undefined;
  if (exit.type === "BlockStatement") {
    return exit.body.some(isLexicalDeclaration) ? undefined : flowOf([...steps, ...exit.body, ...rest], depth + 1);
  }
  if (exit.type !== "IfStatement" || !canNest(rest)) return undefined;

  const arms = [exit.consequent, exit.alternate].map((arm) => (arm ? [arm] : []));
  const open = arms.filter((arm) => arm.every(canComplete));
  if (rest.length > 0 && (open.length !== 1 || open[0]?.some(declaresFixedName))) return undefined;
  const [consequent, alternate] = arms.map((arm) => {
    const own = arm[0]?.type === "BlockStatement" ? arm[0].body : arm;
    return flowOf(open.includes(arm) ? [...own, ...rest] : own, depth + 1);
  });
  return consequent && alternate && { steps, end: { type: "Branch", node: exit, consequent, alternate } };
}

// The code after an `if` moves into its open branch, where a name that cannot be changed may shadow one that it uses:
//   if (flag) { class Set {} } else return;  new Set();
function declaresFixedName(block: Node): boolean {
  const listed = block.fixedNames ? [...block.fixedNames.values()].flat() : [];
  return listed.some((each) => each.isDeclaredIn(block) && each.mayHaveFixedName);
}

function declaresAnything(statement: Node): boolean {
  return some(statement, (node) => node.type.endsWith("Declaration"), holdsStatements);
}

// What follows a guard clause goes into a block, where code before the guard can no longer see its names:
//   const read = () => late; if (skip) return read; const late = 1;
function canNest(rest: readonly Statement[]): boolean {
  const members = new Set<Node>(rest);
  const isOutside = (use: Node) => !closest(use, (at) => members.has(at));
  const isUsedOutside = (node: Node) =>
    node.type === "Identifier" && node.role === "declare" && node.binding?.uses.some(isOutside) === true;
  const isPartOfName = (node: Node) => node.type !== "ClassBody" && !isFunction(node);
  return rest.every((statement) => {
    if (statement.type === "FunctionDeclaration") return false;
    return !isLexicalDeclaration(statement) || !some(statement, isUsedOutside, isPartOfName);
  });
}

/** Whether a statement may complete normally, so that the next one is reached. In doubt, it may. */
export function canComplete(statement: Node, depth = 0): boolean {
  const completes = (inner: Node) => canComplete(inner, depth + 1);
  if (depth > MAX_BRANCH_DEPTH) return true;
  switch (statement.type) {
    case "ReturnStatement":
    case "ThrowStatement":
    case "BreakStatement":
    case "ContinueStatement":
      return false;
    case "BlockStatement":
      return statement.body.every(completes);
    case "IfStatement":
      return !statement.alternate || completes(statement.consequent) || completes(statement.alternate);
    case "TryStatement":
      return completes(statement.block) || Boolean(statement.handler && completes(statement.handler.body));
    case "LabeledStatement":
      return statement.body.type !== "ReturnStatement";
    case "SwitchStatement": {
      const { cases } = statement;
      const fallsOut = cases.every((each) => each.test) || (cases.at(-1)?.consequent.every(completes) ?? true);
      return fallsOut || some(statement, (node) => node.type === "BreakStatement", holdsStatements);
    }
    default:
      return true;
  }
}

/**
 * What can replace a `return` at `statement` to reach the end of the block `body` with nothing run on the way: falling
 * through, a plain `break`, or a labelled one.
 */
export function exitKindOf(statement: Node, body: Node): "falls" | "break" | "label" {
  if (isLastIn(statement, body)) return "falls";
  const breakable = closest(statement.parent, (at) => at === body || at.type === "SwitchStatement" || isLoop(at));
  return breakable && breakable !== body && isLastIn(breakable, body) ? "break" : "label";
}

/** Whether a statement is in tail position in `body`: nothing else runs once it completes. */
export function isLastIn(statement: Node, body: Node): boolean {
  for (let at = statement; at !== body; at = at.parent) {
    if (!at.parent) return false;
    const list = listAround(at);
    if (list && list.findLast((each) => each === at || !doesNothingWhenReached(each)) !== at) return false;
    if (at.parent.type === "SwitchStatement" && at.parent.cases.at(-1) !== at) return false;
    // A `return` in `finally` cancels a pending error or return, which falling through would not.
    if (at.parent.type === "TryStatement" && at.parent.finalizer === at) return false;
    if (!list && !COMPLETES_WITH_CHILD.has(at.parent.type)) return false;
  }
  return true;
}

const COMPLETES_WITH_CHILD = new Set([
  "IfStatement",
  "TryStatement",
  "CatchClause",
  "SwitchStatement",
  "LabeledStatement",
]);

// In sloppy code, reaching a function in a block assigns it to a `var`:
//   { work(); function late() {} }
function doesNothingWhenReached(statement: Node): boolean {
  return statement.type === "FunctionDeclaration" && ownEffect(statement) === 0;
}
