// In a whole program, removes the methods that nothing can reach, and inlines those that one call reaches.
import { isBuiltin } from "node:module";
import { definitionOf } from "../../analysis/definitions.js";
import { contains, type Node } from "../../syntax/tree/nodes.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { inlineMethod, removeMethod, subjectOfMethod } from "./apply.js";
import { markReachable, type Verdict } from "./reachability/mark.js";
import { isReceiverOf } from "./receiver.js";
import { Inventory } from "./summary/inventory.js";
import { summarise } from "./summary/summarise.js";
import type { Surroundings, Target } from "./summary/summary.js";

/** `node:module` can load any package. */
export function locateOutside(specifier: string): Target {
  return isBuiltin(specifier) && !/^(?:node:)?module$/.test(specifier) ? "platform" : "outside";
}

const ALONE: Surroundings = { isEntry: true, locate: locateOutside, isShared: () => false };

export function methods(): Rewrite {
  let markedAt = -1;
  const mark = (context: RewriteContext) => {
    const { wholeProgram, editor } = context;
    if (!wholeProgram || wholeProgram.plan || markedAt === editor.clock) return;
    markedAt = editor.clock;
    const inventory = new Inventory(context);
    const { verdicts, barrier } = markReachable([{ summary: summarise(inventory, ALONE), locate: locateOutside }]);
    apply(inventory, verdicts[0] ?? [], context, barrier?.at);
  };
  return {
    start(context) {
      const plan = context.wholeProgram?.plan;
      if (plan?.text === context.facts.source.text) apply(new Inventory(context), plan.verdicts, context);
      else mark(context);
    },
    // What other rewrites have removed may have been the last to spell a name.
    finish: mark,
  };
}

function apply(inventory: Inventory, verdicts: readonly Verdict[], context: RewriteContext, barrierAt?: number): void {
  const { editor, log, facts } = context;
  const isInTree = (node: Node) => contains(facts.program, node);
  const declarations = new Map([...inventory.declarations].map(([binding, index]) => [index, binding]));
  // Outer units come first, and take the inner ones along.
  for (const [index, node] of inventory.nodes.entries()) {
    if (verdicts[index] !== "unused" || !isInTree(node)) continue;
    const [method, binding] = [inventory.methods.get(index), declarations.get(index)];
    const definition = binding && definitionOf(binding);
    if (method) removeMethod(node, subjectOfMethod(method.name, method.key, method.code), context);
    else if (definition) log.recordFor(definition, "removed", () => (editor.removeDeclaration(node), []));
  }
  for (const [index, { name, key, code, owner, side }] of inventory.methods) {
    const [node, verdict] = [inventory.nodes[index] as Node, verdicts[index]];
    if (!verdict || verdict === "unused" || !isInTree(node)) continue;
    const subject = subjectOfMethod(name, key, code);
    const callee = verdict === "one-call" ? inventory.properties.loads.get(name)?.find(isInTree) : undefined;
    const isKnown = callee?.type === "MemberExpression" && isReceiverOf(callee.object, owner, side);
    const refusal =
      verdict !== "one-call"
        ? verdict
        : isKnown && node.type === "MethodDefinition"
          ? inlineMethod(node, callee, subject, context)
          : "unknown-receiver";
    if (refusal) log.refuse(node, subject, refusal, false, barrierAt);
  }
}
