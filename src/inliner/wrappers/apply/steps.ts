import * as build from "../../../syntax/tree/build.js";
import { isFunction, isListOwner, parentOf, type Node, type Statement } from "../../../syntax/tree/nodes.js";
import { splitBefore } from "../../editor/declarations.js";
import { prune } from "../../folding/rewrite.js";
import type { RewriteContext } from "../../rewrite.js";

/**
 * Splits the blocks, sequences and constant branches around a step, until it starts a statement at the top level of its
 * function or file. Returns that statement.
 */
export function startStatementWith(step: Node, context: RewriteContext): Statement {
  const { editor } = context;
  if (step.type === "VariableDeclarator") splitBefore(step, editor);
  for (;;) {
    let statement = step;
    while (!isTopLevel(parentOf(statement))) statement = parentOf(statement);
    const inner = statement !== step && statement.type === "ExpressionStatement" ? statement.expression : statement;
    if (inner === step) return statement as Statement;
    switch (inner.type) {
      case "BlockStatement":
        editor.splice(statement, [...inner.body]);
        break;
      case "SequenceExpression":
        editor.splice(statement, inner.expressions.map(build.statement));
        break;
      case "ConditionalExpression":
      case "IfStatement":
      case "LogicalExpression":
        if (!prune(inner, context)) throw new Error(`A step is not sure to run in its ${inner.type}`);
        break;
      default:
        return statement as Statement;
    }
  }
}

function isTopLevel(node: Node): boolean {
  return isListOwner(node) && (!node.parent || isFunction(node.parent));
}
