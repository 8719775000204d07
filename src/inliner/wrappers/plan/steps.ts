// A list of statements as the steps that are sure to run, one after the other, unless one of them leaves the list.
import type { Binding } from "../../../analysis/binding.js";
import { isHinted } from "../../../analysis/spellings/tool-comments.js";
import { constantOf, truthOf } from "../../../analysis/values.js";
import { isLexicalDeclaration, type Node } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { planPruning } from "../../folding/plan.js";

/** Each step is a declarator, an expression whose value is not used, or another statement. */
export function stepsOf(nodes: readonly Node[], context: Context): Node[] {
  const steps: Node[] = [];
  const stack = nodes.toReversed();
  for (let node = stack.pop(); node; node = stack.pop()) {
    const parts = partsOf(node, context);
    if (!parts) steps.push(node);
    else for (const part of parts.toReversed()) stack.push(part);
  }
  return steps;
}

function partsOf(node: Node, context: Context): readonly Node[] | undefined {
  switch (node.type) {
    case "BlockStatement":
      return node.body.some(isLexicalDeclaration) ? undefined : node.body;
    case "ExportNamedDeclaration":
      return node.declaration ? [node.declaration] : [];
    case "VariableDeclaration":
      return node.kind.endsWith("using") ? undefined : node.declarations;
    case "ExpressionStatement":
      return [node.expression];
    case "SequenceExpression":
      return node.expressions;
    case "ConditionalExpression":
    case "IfStatement":
    case "LogicalExpression": {
      const test = node.type === "LogicalExpression" ? node.left : node.test;
      const isDecided = (test.type === "Identifier" ? truthOf(test) : constantOf(test)) !== undefined;
      // What replaces a choice takes over its hint, and could then not be pruned in its turn.
      const pruning = isDecided && !isHinted(node) ? planPruning(node, context) : undefined;
      if (!pruning || (pruning.live && isLexicalDeclaration(pruning.live))) return undefined;
      if (pruning.hoisted.some(mayGainRival)) return undefined;
      return pruning.live ? [pruning.live] : [];
    }
    default:
      return undefined;
  }
}

// Whether a function in a dead block can go depends on the other names in its scope, and an inlined module brings its own:
//   var tools = require_tools();  if (true) require_setup(); else { function format() {} }
function mayGainRival({ kind }: Binding): boolean {
  return kind !== "var";
}
