// In a whole program, removes the methods that nothing can reach, and inlines those that one call reaches.
import { definitionOf } from "../../analysis/definitions.js";
import { contains, type Node } from "../../syntax/tree/nodes.js";
import { addProbeToFunction } from "../audit.js";
import { isRefusal } from "../reasons.js";
import type { Rewrite, RewriteContext } from "../rewrite.js";
import { inlineMethod, removeMethod, subjectOfMethod } from "./apply.js";
import { planInliningByName } from "./inlining.js";
import type { MethodPlan, Verdict } from "./plan.js";
import { planMethods, vocabularyOf } from "./program.js";
import { Inventory } from "./summary/inventory.js";
import { summariseInventory } from "./summary/summarise.js";
import { bindingOfOwner, type MethodSite } from "./summary/units.js";
import { trustOptionsOf } from "./trust.js";

type PlanOf<Kind> = Extract<MethodPlan, { kind: Kind }>;

export function methods(): Rewrite {
  let markedAt = -1;
  const markAlone = (context: RewriteContext) => {
    const plan = context.wholeProgram?.plan;
    if (plan?.kind !== "alone" || markedAt === context.editor.clock) return;
    const isFirst = markedAt < 0;
    markedAt = context.editor.clock;
    mark(plan, isFirst, context);
  };
  return {
    start(context) {
      const plan = context.wholeProgram?.plan;
      if (plan?.kind === "kept") keepAll(plan, context);
      else if (plan?.kind !== "marked") markAlone(context);
      else if (plan.names.length > 0) follow(plan, new Inventory(context), context);
    },
    // What other rewrites have removed may have held the last use of a name. That is worth about 0.1% of a chunk, for
    // which no build should wait.
    finish(context) {
      if (!context.isChunk) markAlone(context);
    },
  };
}

function mark({ isEntry, environment }: PlanOf<"alone">, isFirst: boolean, context: RewriteContext): void {
  const inventory = new Inventory(context);
  if (inventory.methods.size === 0) return;
  const shared = [...vocabularyOf(environment.unparsed.join("\n"))];
  const texts = [
    { summary: summariseInventory(inventory, { isEntry, targets: [], shared }), origins: context.origins },
  ];
  const { plans, warnings } = planMethods(texts, environment, trustOptionsOf(context));
  if (isFirst) context.log.notices.push(...warnings.map(({ warning }) => warning));
  for (const plan of plans) if (plan.kind === "marked") follow(plan, inventory, context);
}

function keepAll({ reason }: PlanOf<"kept">, context: RewriteContext): void {
  const inventory = new Inventory(context);
  for (const index of inventory.methods.keys()) decide(index, reason, inventory, context);
}

function follow(plan: PlanOf<"marked">, inventory: Inventory, context: RewriteContext): void {
  const { methods } = inventory;
  if ([...methods.values()].map(({ name }) => name).join() !== plan.names.join()) return;
  const verdicts = new Map([...methods.keys()].map((index, place) => [index, plan.verdicts[place]]));
  const unused = [...verdicts.keys()].filter((index) => verdicts.get(index) === "unused");
  if (context.wholeProgram?.audit) for (const index of unused) audit(methods.get(index) as MethodSite, context);
  else remove(new Set(unused), inventory, context);
  for (const [index, verdict] of verdicts) decide(index, verdict, inventory, context);
}

function audit({ name, owner, key, code }: MethodSite, context: RewriteContext): void {
  const className = bindingOfOwner(owner)?.name;
  const subject = `\`${className ? `${className}.` : ""}${name}\``;
  addProbeToFunction(code, { subject, at: key.start, option: `--keep-method ${name}` }, context);
}

/** A plan names only methods, since a build may add declarations. Which of those go follows from it. */
function remove(unused: ReadonlySet<number>, inventory: Inventory, context: RewriteContext): void {
  const { editor, log, facts } = context;
  const { methods, units } = inventory;
  const live = new Set([0, ...[...methods.keys()].filter((index) => !unused.has(index))]);
  for (const index of live) for (const { unit } of units[index]?.references ?? []) live.add(unit);
  const declarations = new Map([...inventory.declarations].map(([binding, index]) => [index, binding]));
  // Outer units come first, and take the inner ones along.
  for (const [index, node] of inventory.nodes.entries()) {
    if (live.has(index) || !contains(facts.program, node)) continue;
    const [method, binding] = [methods.get(index), declarations.get(index)];
    const definition = binding && definitionOf(binding);
    if (method) removeMethod(node, subjectOfMethod(method.name, method.key, method.code), context);
    else if (definition) log.recordFor(definition, "removed", () => (editor.removeDeclaration(node), []));
  }
}

/** Inlines a live method, or logs why it stays. */
function decide(index: number, verdict: Verdict, inventory: Inventory, context: RewriteContext): void {
  const { name, key, code, owner, side } = inventory.methods.get(index) as MethodSite;
  const node = inventory.nodes[index] as Node;
  if (!verdict || verdict === "unused" || !contains(context.facts.program, node)) return;
  if (verdict === "one-call" && context.wholeProgram?.audit) return;
  const subject = subjectOfMethod(name, key, code);
  const loads = inventory.properties.loads.get(name) ?? [];
  const plan = verdict === "one-call" ? planInliningByName(node, { owner, side }, loads, context) : verdict;
  if (isRefusal(plan)) context.log.refuse(node, subject, plan, false);
  else inlineMethod(plan, subject, context);
}
