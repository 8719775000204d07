// Decides what can be removed from the statements and operations that other rewrites have left.
import { holdsStatements } from "../../analysis/control-flow.js";
import { sideEffectsOf } from "../../analysis/purity.js";
import * as build from "../../syntax/tree/build.js";
import { isDirective, isLexicalDeclaration, listAround, statementsIn } from "../../syntax/tree/nodes.js";
import type { Expression, ListOwner, Node, NodeOf, Statement } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import type { Context } from "../context.js";
import { mattersThoughDead } from "../folding/plan.js";
import { wouldLoseHint } from "../gate.js";

/** The side effects that replace an expression statement. Absent if the statement stays as it is. */
export function planEffects(statement: NodeOf<"ExpressionStatement">, context: Context): Statement[] | undefined {
  if (setsMode(statement)) return undefined;
  const effects = effectsOfStatement(statement.expression);
  const stays = effects[0] === statement.expression || wouldLoseHint(statement, context, effects);
  return stays ? undefined : effects.map(build.statement);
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

/** The statements that replace an `if` of which edits have emptied a branch. */
export function planBranchRemoval(choice: NodeOf<"IfStatement">, context: Context): Statement[] | undefined {
  const { test, consequent, alternate } = choice;
  if (!isEmptiedByEdit(consequent)) {
    const mayGo = alternate && isEmptiedByEdit(alternate) && !wouldLoseHint(choice, context, [test, consequent]);
    return mayGo ? [build.withoutElse(choice)] : undefined;
  }
  if (alternate && !isEmptiedByEdit(alternate))
    return wouldLoseHint(choice, context, [test, alternate])
      ? undefined
      : [build.branch(build.negate(test), alternate)];
  const effects = sideEffectsOf(test);
  return wouldLoseHint(choice, context, effects) ? undefined : effects.map(build.statement);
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
