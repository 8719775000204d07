// Decides what can be removed from the statements and operations that other rewrites have left.
import { holdsStatements } from "../../analysis/control-flow.js";
import { sideEffectsOf } from "../../analysis/purity.js";
import {
  isDirective,
  isLexicalDeclaration,
  listAround,
  statementsIn,
  type Expression,
  type ListOwner,
  type Node,
  type NodeOf,
  type Statement,
} from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import type { Context } from "../context.js";
import { mattersThoughDead } from "../folding/plan.js";
import { whyNotRebuilt } from "../gate.js";

/** The side effects that replace an expression statement. Absent if the statement stays as it is. */
export function planEffects(statement: NodeOf<"ExpressionStatement">, context: Context): Expression[] | undefined {
  if (setsMode(statement)) return undefined;
  const effects = effectsOfStatement(statement.expression);
  return effects[0] === statement.expression || whyNotRebuilt(statement, effects, context) ? undefined : effects;
}

// A directive looks like a statement without effect, but keeps an inlined module strict:
//   (() => { "use strict"; frozen.size = 1; })();
function setsMode(statement: Node): boolean {
  return isDirective(statement);
}

/** The side effects of a statement's expression. A sequence that would lose no operand is kept as it was written. */
function effectsOfStatement(expression: Expression): Expression[] {
  const effects = sideEffectsOf(expression);
  if (expression.type === "UnaryExpression" && effects[0] === expression.argument && !expression.argument.slot) {
    return [expression];
  }
  const parts = expression.type === "SequenceExpression" && !expression.isNew ? expression.expressions : [];
  return parts.length > 0 &&
    parts.length <= effects.length &&
    parts.every((part) => !part.slot || effects.includes(part))
    ? [expression]
    : effects;
}

export type BranchRemoval =
  | { emptied: "alternate" }
  | { emptied: "consequent"; alternate: Statement }
  | { emptied: "all"; effects: Expression[] };

export function planBranchRemoval(choice: NodeOf<"IfStatement">, context: Context): BranchRemoval | undefined {
  const { test, consequent, alternate } = choice;
  if (!isEmptiedByEdit(consequent)) {
    const mayGo = alternate && isEmptiedByEdit(alternate) && !whyNotRebuilt(choice, [test, consequent], context);
    return mayGo ? { emptied: "alternate" } : undefined;
  }
  if (alternate && !isEmptiedByEdit(alternate))
    return whyNotRebuilt(choice, [test, alternate], context) ? undefined : { emptied: "consequent", alternate };
  const effects = sideEffectsOf(test);
  return whyNotRebuilt(choice, effects, context) ? undefined : { emptied: "all", effects };
}

function isEmptiedByEdit(branch: Node): boolean {
  return branch.type === "BlockStatement" && branch.body.length === 0 && branch.editedAt !== undefined;
}

/**
 * The statements after a jump that an edit has put in this list. Declarations stay, since earlier code may reference
 * them.
 */
export function planUnreachable(owner: ListOwner, context: Context): Node[] {
  const statements = statementsIn(owner);
  const index = statements.findIndex(isMovedJump);
  if (index < 0) return [];
  return statements.slice(index + 1).filter((each) => !declares(each) && !mattersThoughDead(each, context));
}

function isMovedJump({ type, slot }: Node): boolean {
  return slot !== undefined && /^(?:Return|Throw|Break|Continue)Statement$/.test(type);
}

function declares(statement: Node): boolean {
  return isLexicalDeclaration(statement) || some(statement, isHoisted, holdsStatements);
}

function isHoisted(node: Node): boolean {
  return node.type === "FunctionDeclaration" || (node.type === "VariableDeclaration" && node.kind === "var");
}

/** Whether a rewrite has created a block for declarations that have since been removed. */
export function isNeedlessBlock(block: NodeOf<"BlockStatement">): boolean {
  return block.isNew === true && listAround(block) !== undefined && !block.body.some(isLexicalDeclaration);
}
