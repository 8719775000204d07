// Tidies up after other rewrites.
import { holdsStatements } from "../../analysis/flow.js";
import { residueOf } from "../../analysis/purity.js";
import * as build from "../../syntax/tree/build.js";
import {
  isDirective,
  isLexicalDeclaration,
  isListOwner,
  listAround,
  statementsIn,
  type Expression,
  type ListOwner,
  type Node,
  type NodeOf,
} from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import { place } from "../editor/place.js";
import { mattersThoughDead, planArithmetic } from "../folding/plan.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";

export const cleanup: Rewrite = { exit: tidy };

function tidy(node: Node, context: RewriteContext): void {
  switch (node.type) {
    case "BinaryExpression":
    case "UnaryExpression":
    case "TemplateLiteral": {
      const folded = node.parent?.type === "TaggedTemplateExpression" ? undefined : planArithmetic(node, context);
      return folded && place(node, folded, context);
    }
    case "ExpressionStatement": {
      if (setsMode(node)) return;
      const effects = effectsOfStatement(node.expression);
      if (effects[0] !== node.expression) context.editor.splice(node, effects.map(build.statement));
      return;
    }
    case "IfStatement":
      return tidyBranches(node, context);
    default:
      if (isListOwner(node)) dropUnreachable(node, context);
      if (node.type === "BlockStatement" && node.isNew && listAround(node) && !node.body.some(isLexicalDeclaration)) {
        unwrap(node, context);
      }
  }
}

// An opened module stays strict by a new directive, which has no effect of its own:
//   (() => { "use strict"; frozen.size = 1; })();
function setsMode(statement: Node): boolean {
  return isDirective(statement);
}

/** A store that leaves the block may now stand beside the declaration of its variable, and join it. */
function unwrap(block: NodeOf<"BlockStatement">, { editor }: RewriteContext): void {
  for (const statement of block.body) {
    const store = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    const target = store?.type === "AssignmentExpression" ? store.left : undefined;
    if (target?.type === "Identifier" && target.binding) editor.touched.add(target.binding);
  }
  editor.splice(block, [...block.body]);
}

/** A sequence that has lost nothing stays as it was written. */
function effectsOfStatement(expression: Expression): Expression[] {
  const effects = residueOf(expression);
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

function tidyBranches(node: NodeOf<"IfStatement">, { editor }: RewriteContext): void {
  const { test, consequent, alternate } = node;
  const isEmptied = (arm: Node) => arm.type === "BlockStatement" && arm.body.length === 0 && arm.editedAt !== undefined;
  if (alternate && isEmptied(alternate) && !isEmptied(consequent)) editor.replace(node, build.withoutElse(node));
  else if (!isEmptied(consequent)) return;
  else if (alternate && !isEmptied(alternate)) editor.replace(node, build.branch(build.negate(test), alternate));
  else editor.splice(node, residueOf(test).map(build.statement));
}

/** What follows a jump that an edit has laid bare. Declarations stay, since their names are seen before them. */
function dropUnreachable(owner: ListOwner, context: RewriteContext): void {
  const statements = statementsIn(owner);
  const isJump = ({ type, slot }: Node) =>
    slot !== undefined && /^(?:Return|Throw|Break|Continue)Statement$/.test(type);
  const index = statements.findIndex(isJump);
  for (const statement of index < 0 ? [] : statements.slice(index + 1)) {
    const declares = isLexicalDeclaration(statement) || some(statement, isHoisted, holdsStatements);
    if (!declares && !mattersThoughDead(statement, context)) context.editor.splice(statement, []);
  }
}

function isHoisted(node: Node): boolean {
  return node.type === "FunctionDeclaration" || (node.type === "VariableDeclaration" && node.kind === "var");
}
