// One chunk's turn in the link: the settings for its rewrite, and what is read off the result. It does no I/O.
import type { Context } from "../../inliner/context.js";
import { keyOfImport, type LinkSettings } from "../../inliner/link.js";
import { findImportUses } from "./import-uses.js";
import type { LinkedRewrite, LinkPlan } from "./link.js";
import { resolveStubs } from "./stubs.js";

export function linkSettingsOf({ mayRunEarly, imports }: LinkPlan): LinkSettings {
  const constants = imports.map((each) => [keyOfImport(each), { helper: each.export.helper }] as const);
  return { mayRunEarly, constants: Object.fromEntries(constants) };
}

/** `read` analyses the rewritten text. Absent where its stubs cannot be resolved. */
export function readRewrite(read: () => Context, plan: LinkPlan): LinkedRewrite | undefined {
  if (!plan.exports && plan.specifiers.length === 0)
    return { uses: { clauses: [], sites: [], others: [], suffix: "" }, resolution: undefined };
  const { facts } = read();
  const resolution = plan.exports && resolveStubs(facts, plan.exports);
  if (plan.exports && !resolution) return undefined;
  const known = new Map(plan.imports.map((each) => [keyOfImport(each), each.export]));
  const uses = findImportUses(
    facts,
    new Set(plan.specifiers),
    (imported) => known.get(keyOfImport(imported)),
    resolution?.start ?? Infinity,
  );
  return { uses, resolution };
}
