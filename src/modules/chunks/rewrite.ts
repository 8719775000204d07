// One chunk's turn in the link: the settings for its rewrite, and what is read off the result. It does no I/O.
import type { Context } from "../../inliner/context.js";
import { keyOfImport, type LinkSettings } from "../../inliner/link.js";
import { Tokens } from "../../inliner/packages/tokens.js";
import { passedToImport } from "../../inliner/propagation/link.js";
import { premisesFromLink } from "../../inliner/propagation/premises.js";
import { solve } from "../../inliner/propagation/solver/solve.js";
import type { Solver } from "../../inliner/propagation/solver/solver.js";
import { findImportUses } from "./import-uses.js";
import type { LinkedRewrite, LinkPlan } from "./link.js";
import { resolveStubs } from "./stubs.js";

export function linkSettingsOf({ mayRunEarly, imports, exports, tokens }: LinkPlan): LinkSettings {
  const constants = imports.map(
    ({ export: { helper, values }, ...name }) => [keyOfImport(name), { helper, values }] as const,
  );
  return { mayRunEarly, constants: Object.fromEntries(constants), callers: exports?.callers ?? [], tokens };
}

/** `read` analyses the rewritten text. Absent where its stubs cannot be resolved. */
export function readRewrite(read: () => Context, plan: LinkPlan): LinkedRewrite | undefined {
  if (!plan.exports && plan.specifiers.length === 0)
    return { uses: { clauses: [], sites: [], others: [], suffix: "" }, resolution: undefined };
  const context = read();
  const { facts } = context;
  const resolution = plan.exports && resolveStubs(facts, plan.exports);
  if (plan.exports && !resolution) return undefined;
  const known = new Map(plan.imports.map((each) => [keyOfImport(each), each.export]));
  let solved: Solver | undefined;
  const uses = findImportUses(
    facts,
    new Set(plan.specifiers),
    (imported) => known.get(keyOfImport(imported)),
    resolution?.start ?? Infinity,
    (binding) => passedToImport(binding, (solved ??= solve(facts, premisesFromLink(context)).solver)),
  );
  return { uses, resolution, tokens: context.wholeProgram?.usesFacts ? new Tokens(context).summary.keys : undefined };
}
