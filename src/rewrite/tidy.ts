// Tidies up after other rewrites.
import { holdsStatements } from "../analysis/flow.js";
import { residueOf } from "../analysis/purity.js";
import { mattersThoughDead, planArithmetic } from "../inliner/folding.js";
import * as build from "../syntax/build.js";
import type { Expression, ListOwner, Node, NodeOf, Statement } from "../syntax/tree.js";
import { isLexicalDeclaration, isListOwner, listAround, statementsIn } from "../syntax/tree.js";
import { some } from "../syntax/walk.js";
import type { Workshop } from "./workshop.js";

/** For a node with an edit below it. Children come before their parents. */
export function tidy(node: Node, shop: Workshop): void {
  switch (node.type) {
    case "BinaryExpression":
    case "UnaryExpression":
    case "TemplateLiteral": {
      const folded =
        node.parent?.type === "TaggedTemplateExpression" ? undefined : planArithmetic(node, shop.context.facts);
      return folded && shop.place(node, folded);
    }
    case "ExpressionStatement": {
      const effects = effectsOfStatement(node.expression);
      if (effects[0] !== node.expression) shop.editor.splice(node, effects.map(build.statement));
      return;
    }
    case "IfStatement":
      return tidyBranches(node, shop);
    default:
      if (isListOwner(node)) dropUnreachable(node, shop);
      if (node.type === "BlockStatement" && node.isNew && listAround(node) && !node.body.some(isLexicalDeclaration)) {
        shop.editor.splice(node, [...node.body]);
      }
  }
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

function tidyBranches(node: NodeOf<"IfStatement">, { editor }: Workshop): void {
  const { test, consequent, alternate } = node;
  const isEmptied = (arm: Node) => arm.type === "BlockStatement" && arm.body.length === 0 && arm.editedAt !== undefined;
  if (alternate && isEmptied(alternate) && !isEmptied(consequent)) editor.replace(node, withoutElse(node));
  else if (!isEmptied(consequent)) return;
  else if (alternate && !isEmptied(alternate)) editor.replace(node, build.branch(build.negate(test), alternate));
  else editor.splice(node, residueOf(test).map(build.statement));
}

export function withoutElse({ test, consequent }: NodeOf<"IfStatement">): Statement {
  return build.branch(test, consequent);
}

/** What follows a jump that an edit has laid bare. Declarations stay, since their names are seen before them. */
function dropUnreachable(owner: ListOwner, { editor }: Workshop): void {
  const statements = statementsIn(owner);
  const isJump = ({ type, slot }: Node) =>
    slot !== undefined && /^(?:Return|Throw|Break|Continue)Statement$/.test(type);
  const index = statements.findIndex(isJump);
  for (const statement of index < 0 ? [] : statements.slice(index + 1)) {
    const declares = isLexicalDeclaration(statement) || some(statement, isHoisted, holdsStatements);
    if (!declares && !mattersThoughDead(statement)) editor.splice(statement, []);
  }
}

function isHoisted(node: Node): boolean {
  return node.type === "FunctionDeclaration" || (node.type === "VariableDeclaration" && node.kind === "var");
}
