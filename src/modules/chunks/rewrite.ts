// One chunk's turn in the link: the settings for its rewrite, and what is read off the result. It does no I/O.
import { proveInitialization } from "../../analysis/flow/initialization.js";
import { roundOptionsOf } from "../../pipeline/round-options.js";
import type { Context } from "../../inliner/context.js";
import { keyOfImport, type LinkSettings } from "../../inliner/link.js";
import { Tokens } from "../../inliner/packages/tokens.js";
import { passedToImport } from "../../inliner/propagation/link.js";
import { premisesFromLink } from "../../inliner/propagation/premises.js";
import { solve } from "../../inliner/propagation/solver/solve.js";
import type { Solver } from "../../inliner/propagation/solver/solver.js";
import { STUB_PREFIX } from "../../inliner/stubs/plan.js";
import { read } from "../../pipeline/round.js";
import type { InlineOptions, InlineResult } from "../../types.js";
import { findImportUses } from "./import-uses.js";
import type { LinkedRewrite, LinkPlan } from "./link.js";
import { resolveStubs, withStubs } from "./stubs.js";

/** How a caller rewrites the texts of one chunk. */
export interface ChunkRewriter<Outcome> {
  /** `text` is the chunk, with any stubs. */
  rewrite(text: string, link: LinkSettings): Outcome;
  /** Gives a function that analyses the rewritten text, or nothing where the rewrite has failed. */
  analyserOf(outcome: Outcome, link: LinkSettings): (() => Context) | undefined;
}

/** Unless the rewrite fails, its text may hold stubs until the edits of the link are made. */
export function rewriteUnderPlan<Outcome extends Pick<InlineResult, "inlined" | "kept">>(
  code: string,
  plan: LinkPlan,
  rewriter: ChunkRewriter<Outcome>,
): Outcome & { linked?: LinkedRewrite | undefined } {
  const link = linkSettingsOf(plan);
  const outcome = rewriter.rewrite(plan.exports ? withStubs(code, plan.exports) : code, link);
  const analyse = rewriter.analyserOf(outcome, link);
  if (!analyse) return outcome;
  const linked = readRewrite(analyse, plan);
  if (!linked) return rewriteUnderPlan(code, { ...plan, exports: undefined }, rewriter);
  const isOwn = ({ name }: { name: string }) => !name.includes(STUB_PREFIX);
  return { ...outcome, linked, inlined: outcome.inlined.filter(isOwn), kept: outcome.kept.filter(isOwn) };
}

/** The facts about a text, with the proofs of initialisation. `origins` are for one that has not been rewritten. */
export function analyseChunk(text: string, options: InlineOptions, origins?: InlineOptions["origins"]): Context {
  const context = read(text, roundOptionsOf(options));
  if (origins) context.origins = origins;
  proveInitialization(context.facts, () => undefined);
  return context;
}

function linkSettingsOf({ mayRunEarly, imports, exports, tokens }: LinkPlan): LinkSettings {
  const constants = imports.map(
    ({ export: { helper, values }, ...name }) => [keyOfImport(name), { helper, values }] as const,
  );
  return { mayRunEarly, constants: Object.fromEntries(constants), callers: exports?.callers ?? [], tokens };
}

/** Absent where the stubs of the rewritten text cannot be resolved. */
function readRewrite(analyse: () => Context, plan: LinkPlan): LinkedRewrite | undefined {
  if (!plan.exports && plan.specifiers.length === 0)
    return { uses: { clauses: [], sites: [], others: [], suffix: "" }, resolution: undefined };
  const context = analyse();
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
