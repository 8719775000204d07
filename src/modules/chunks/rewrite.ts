// One chunk's turn in the link: the settings for its rewrite, and what is read off the result. It does no I/O.
import type { Context } from "../../inliner/context.js";
import { keyOfImport, type LinkSettings } from "../../inliner/link.js";
import { Tokens } from "../../inliner/packages/tokens.js";
import { passedToImport } from "../../inliner/propagation/link.js";
import { premisesFromLink } from "../../inliner/propagation/premises.js";
import { solve } from "../../inliner/propagation/solver/solve.js";
import type { Solver } from "../../inliner/propagation/solver/solver.js";
import { STUB_PREFIX } from "../../inliner/stubs/plan.js";
import type { InlineOptions, InlineResult } from "../../types.js";
import { findImportUses } from "./import-uses.js";
import type { LinkedRewrite, LinkPlan } from "./link.js";
import { resolveStubs, withStubs } from "./stubs.js";

/**
 * `rewrite` is given the chunk with any stubs, and options to pass on to `inline`. Its text may hold stubs until the
 * edits of the link are made. `linked` is absent where it has failed, or the chunk is tied to no other.
 */
export function rewriteUnderPlan<Outcome extends Pick<InlineResult, "inlined" | "kept">>(
  code: string,
  plan: LinkPlan,
  rewrite: (text: string, options: Pick<InlineOptions, "link" | "readResult">) => Outcome,
): Outcome & { linked?: LinkedRewrite | undefined } {
  const link = linkSettingsOf(plan);
  if (!plan.exports && plan.specifiers.length === 0) return rewrite(code, { link });
  const read: { isDone: boolean; linked?: LinkedRewrite | undefined } = { isDone: false };
  const readResult = (context: Context) => Object.assign(read, { linked: readRewrite(context, plan), isDone: true });
  const outcome = rewrite(plan.exports ? withStubs(code, plan.exports) : code, { link, readResult });
  const { isDone, linked } = read;
  if (!isDone) return outcome;
  if (!linked) return rewriteUnderPlan(code, { ...plan, exports: undefined }, rewrite);
  const isOwn = ({ name }: { name: string }) => !name.includes(STUB_PREFIX);
  return { ...outcome, linked, inlined: outcome.inlined.filter(isOwn), kept: outcome.kept.filter(isOwn) };
}

function linkSettingsOf({ mayRunEarly, imports, exports, tokens }: LinkPlan): LinkSettings {
  const constants = imports.map(
    ({ export: { helper, values }, ...name }) => [keyOfImport(name), { helper, values }] as const,
  );
  return { mayRunEarly, constants: Object.fromEntries(constants), callers: exports?.callers ?? [], tokens };
}

/** Absent where the stubs of the rewritten text cannot be resolved. */
function readRewrite(context: Context, plan: LinkPlan): LinkedRewrite | undefined {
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
    (binding) => passedToImport(binding, (solved ??= solve(facts, premisesFromLink(context)))),
  );
  return { uses, resolution, tokens: context.wholeProgram?.usesFacts ? new Tokens(context).summary.keys : undefined };
}
