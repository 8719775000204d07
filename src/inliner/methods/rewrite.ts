// In a whole program, removes the methods that nothing can reach, and inlines those that one call reaches.
import { definitionOf } from "../../analysis/definitions.js";
import { reachableFrom } from "../../syntax/collections.js";
import { contains } from "../../syntax/tree/nodes.js";
import { addProbe } from "../audit.js";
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
      if (plan?.kind === "alone") markAlone(context);
      else if (plan && (plan.kind === "kept" || plan.names.length > 0))
        follow(plan, new Inventory(context, "edit"), context);
    },
    // What other rewrites have removed may have held the last use of a name. That is worth about 0.1% of a chunk, for
    // which no build should wait.
    afterDrain(context) {
      if (!context.isChunk) markAlone(context);
    },
  };
}

function mark({ isEntry, environment }: PlanOf<"alone">, isFirst: boolean, context: RewriteContext): void {
  const inventory = new Inventory(context);
  if (inventory.methods.size === 0) return;
  const shared = [...vocabularyOf(environment.unparsed.join("\n"))];
  const texts = [
    {
      summary: summariseInventory(inventory, { isEntry, isAlone: true, targets: [], shared }),
      origins: context.origins,
    },
  ];
  const { plans, warnings } = planMethods(texts, environment, trustOptionsOf(context));
  if (isFirst) context.log.notices.push(...warnings.map(({ warning }) => warning));
  for (const plan of plans) if (plan.kind === "marked") follow(plan, inventory, context);
}

function follow(plan: PlanOf<"marked" | "kept">, inventory: Inventory, context: RewriteContext): void {
  const methods = [...inventory.methods.values()];
  if (plan.kind === "kept") return methods.forEach((method) => decide(method, plan.reason, inventory, context));
  if (methods.map(({ name }) => name).join() !== plan.names.join()) return;
  const unused = methods.filter((_, index) => plan.verdicts[index] === "unused");
  if (context.wholeProgram?.audit) for (const method of unused) audit(method, context);
  else remove(new Set(unused), inventory, context);
  methods.forEach((method, index) => decide(method, plan.verdicts[index], inventory, context));
}

function audit({ name, owner, key, code }: MethodSite, context: RewriteContext): void {
  const className = bindingOfOwner(owner)?.name;
  const subject = `\`${className ? `${className}.` : ""}${name}\``;
  addProbe(code.body, { subject, at: key.start, option: `--keep-method ${name}` }, context);
}

/** Removes methods, and the declarations that only they use. A plan lists no declarations, as a build may add some. */
function remove(unused: ReadonlySet<MethodSite>, inventory: Inventory, context: RewriteContext): void {
  const { editor, log, facts } = context;
  const { methods, units } = inventory;
  const roots = [...methods].flatMap(([index, method]) => (unused.has(method) ? [] : index));
  const live = reachableFrom([0, ...roots], (index) => units[index]?.references.map(({ unit }) => unit) ?? []);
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
function decide(method: MethodSite, verdict: Verdict, inventory: Inventory, context: RewriteContext): void {
  const { name, key, code, node } = method;
  if (!verdict || verdict === "unused" || !contains(context.facts.program, node)) return;
  if (verdict === "one-call" && context.wholeProgram?.audit) return;
  const subject = subjectOfMethod(name, key, code);
  const loads = inventory.properties.loads.get(name) ?? [];
  const plan = verdict === "one-call" ? planInliningByName(method, loads, context) : verdict;
  if (isRefusal(plan)) context.log.refuse(node, subject, plan, false);
  else inlineMethod(plan, subject, context);
}
