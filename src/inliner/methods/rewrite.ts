// In a whole program, removes the methods that nothing can reach, and inlines those that one call reaches.
import { definitionOf } from "../../analysis/definitions.js";
import { contains, type Node } from "../../syntax/tree/nodes.js";
import { isRefusal } from "../reasons.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { inlineMethod, removeMethod, subjectOfMethod } from "./apply.js";
import { planInliningByName } from "./inlining.js";
import type { MethodPlan, Verdict } from "./plan.js";
import { vocabularyOf } from "./program.js";
import { markReachable } from "./reachability/mark.js";
import { Inventory } from "./summary/inventory.js";
import { locateOutside } from "./summary/locate.js";
import { summariseInventory } from "./summary/summarise.js";

type PlanOf<Kind> = Extract<MethodPlan, { kind: Kind }>;

export function methods(): Rewrite {
  let markedAt = -1;
  const markAlone = (context: RewriteContext) => {
    const plan = context.wholeProgram?.plan;
    if (plan?.kind !== "alone" || markedAt === context.editor.clock) return;
    markedAt = context.editor.clock;
    mark(plan, context);
  };
  return {
    start(context) {
      const plan = context.wholeProgram?.plan;
      if (plan?.kind === "kept") keepAll(plan, context);
      else if (plan?.kind === "marked") follow(plan, context);
      else markAlone(context);
    },
    // What other rewrites have removed may have been the last to spell a name. That is worth about 0.1% of a chunk,
    // for which no build should wait.
    finish(context) {
      if (!context.isChunk) markAlone(context);
    },
  };
}

function mark({ isEntry, environment }: PlanOf<"alone">, context: RewriteContext): void {
  const inventory = new Inventory(context);
  if (inventory.methods.size === 0) return;
  const shared = vocabularyOf(environment.unread.join("\n"));
  const isShared = (word: string) => shared.has(word);
  const summary = summariseInventory(inventory, { isEntry, locate: locateOutside, isShared });
  const { verdicts, barrier } = markReachable([{ summary, locate: locateOutside }], environment);
  apply(inventory, verdicts[0] ?? [], context, barrier?.at);
}

function keepAll({ reason }: PlanOf<"kept">, context: RewriteContext): void {
  const inventory = new Inventory(context);
  const verdicts = inventory.units.map(() => reason);
  apply(inventory, verdicts, context);
}

/** A plan names only methods, since a build may pin declarations and add others. Which of those live follows from it. */
function follow(plan: PlanOf<"marked">, context: RewriteContext): void {
  if (plan.names.length === 0) return;
  const inventory = new Inventory(context);
  const { methods, units } = inventory;
  if ([...methods.values()].map(({ name }) => name).join() !== plan.names.join()) return;
  const verdicts = new Map([...methods.keys()].map((index, place) => [index, plan.verdicts[place]]));
  const live = new Set([0, ...[...verdicts.keys()].filter((index) => verdicts.get(index) !== "unused")]);
  for (const index of live) for (const mentioned of units[index]?.mentions ?? []) live.add(mentioned);
  const all = units.map((_, index) => (live.has(index) ? verdicts.get(index) : "unused"));
  apply(inventory, all, context);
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
    const loads = inventory.properties.loads.get(name) ?? [];
    const plan = verdict === "one-call" ? planInliningByName(node, { owner, side }, loads, context) : verdict;
    if (isRefusal(plan)) log.refuse(node, subject, plan, false, barrierAt);
    else inlineMethod(plan, subject, context);
  }
}
