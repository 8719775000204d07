// Cleans up after other rewrites: folds constant operations, and removes empty branches, unreachable code and needless
// blocks.
import { bindingOf } from "../../analysis/binding.js";
import { isListOwner, type Node, type NodeOf } from "../../syntax/tree/nodes.js";
import { place } from "../editor/place.js";
import { planArithmetic } from "../folding/plan.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { isNeedlessBlock, planBranchRemoval, planEffects, planUnreachable } from "./plan.js";

export const cleanup: Rewrite = { cleanUp };

function cleanUp(node: Node, context: RewriteContext): void {
  switch (node.type) {
    case "BinaryExpression":
    case "UnaryExpression":
    case "TemplateLiteral": {
      const folded = planArithmetic(node, context);
      return folded && place(node, folded, context);
    }
    case "ExpressionStatement":
    case "IfStatement": {
      const statements = node.type === "IfStatement" ? planBranchRemoval(node, context) : planEffects(node, context);
      return statements && context.editor.splice(node, statements);
    }
    default:
      if (isListOwner(node)) for (const dead of planUnreachable(node, context)) context.editor.splice(dead, []);
      if (node.type === "BlockStatement" && isNeedlessBlock(node)) unwrap(node, context);
  }
}

/**
 * Replaces a block by its statements. A store in it may now follow the declaration of its variable, which is tried
 * again.
 */
function unwrap(block: NodeOf<"BlockStatement">, { editor }: RewriteContext): void {
  for (const statement of block.body) {
    const store = statement.type === "ExpressionStatement" ? statement.expression : undefined;
    const target = store?.type === "AssignmentExpression" && bindingOf(store.left);
    if (target) editor.touched.add(target);
  }
  editor.splice(block, [...block.body]);
}
