// Cleans up after other rewrites: folds constant operations, and removes empty branches, unreachable code and needless
// blocks.
import * as build from "../../syntax/tree/build.js";
import { isListOwner, type Node, type NodeOf } from "../../syntax/tree/nodes.js";
import { place } from "../editor/place.js";
import { planArithmetic } from "../folding/plan.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { isNeedlessBlock, planBranchRemoval, planEffects, planUnreachable, type BranchRemoval } from "./plan.js";

export const cleanup: Rewrite = { exit: tidy };

function tidy(node: Node, context: RewriteContext): void {
  switch (node.type) {
    case "BinaryExpression":
    case "UnaryExpression":
    case "TemplateLiteral": {
      const folded = planArithmetic(node, context);
      return folded && place(node, folded, context);
    }
    case "ExpressionStatement": {
      const effects = planEffects(node, context);
      return effects && context.editor.splice(node, effects.map(build.statement));
    }
    case "IfStatement": {
      const removal = planBranchRemoval(node, context);
      return removal && removeBranch(node, removal, context);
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
    const target = store?.type === "AssignmentExpression" ? store.left : undefined;
    if (target?.type === "Identifier" && target.binding) editor.touched.add(target.binding);
  }
  editor.splice(block, [...block.body]);
}

function removeBranch(choice: NodeOf<"IfStatement">, removal: BranchRemoval, { editor }: RewriteContext): void {
  if (removal.emptied === "all") editor.splice(choice, removal.effects.map(build.statement));
  else if (removal.emptied === "alternate") editor.replace(choice, build.withoutElse(choice));
  else editor.replace(choice, build.branch(build.negate(choice.test), removal.alternate));
}
