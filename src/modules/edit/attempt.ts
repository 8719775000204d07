// One try at inlining imported definitions: they are spliced into a copy of the file's text, and that is rewritten. The
// draft changes only on `commit`, which is called if every chosen use was inlined.
import type { Binding } from "../../analysis/binding.js";
import { callOf } from "../../analysis/calls.js";
import { definitionOf } from "../../analysis/definitions.js";
import { proveInitialization } from "../../analysis/flow/initialization.js";
import { topLevelBindingsOf } from "../../analysis/module-entries.js";
import type { Piece, Snippet } from "../../emit/pieces.js";
import { planCopy } from "../../inliner/calls/plan/copies.js";
import { growthOfCalls } from "../../inliner/calls/plan/cost.js";
import type { Context } from "../../inliner/context.js";
import { rewrite } from "../../inliner/driver.js";
import { Editor } from "../../inliner/editor/editor.js";
import type { Change, Log } from "../../inliner/log.js";
import { isRefusal, type ReasonCode } from "../../inliner/reasons.js";
import type { Draft } from "../../pipeline/draft.js";
import type { InlinedFinding } from "../../pipeline/findings.js";
import { logFor, print, read, type RoundOptions } from "../../pipeline/round.js";
import { addAnnotations } from "../../syntax/annotations.js";
import { isFunction, type Annotation, type Identifier, type Node } from "../../syntax/tree/nodes.js";
import type { PlannedImport } from "../plan.js";
import type { Site } from "../summary/sites.js";
import { spliceFile } from "./edits.js";
import { Splice, type ImportedDefinition } from "./splice-imports.js";

/** An imported definition once it is a variable of the file. */
interface Spliced {
  definition: ImportedDefinition;
  binding: Binding;
  declarator: Node;
  /** Where its name stands in the text. */
  start: number;
  /** For each use of the variable, the read of the import that it has replaced. */
  sites: Map<Identifier, Site>;
}

export class Attempt {
  readonly #splice: Splice;
  readonly #parts: (Piece | Snippet)[];
  readonly #context: Context;
  readonly #log: Log;
  readonly #spliced: Spliced[];

  constructor(
    private readonly draft: Draft,
    definitions: readonly ImportedDefinition[],
    { facts }: Context,
    private readonly options: RoundOptions,
  ) {
    this.#splice = new Splice(definitions, facts);
    this.#parts = spliceFile(this.#splice.edits, facts, options);
    this.#context = read(draft.mapped.revise(this.#parts).text, options);
    this.#log = logFor(this.#context.facts, options);
    const topLevel = topLevelBindingsOf(this.#context.facts);
    this.#spliced = [...this.#splice.names].map(([definition, name]) => {
      const binding = topLevel.get(name) as Binding;
      const declarator = binding.declarations[0]?.parent as Node;
      const uses = binding.reads.toSorted((a, b) => a.start - b.start);
      const sites = new Map(uses.map((use, index) => [use, definition.sites[index] as Site]));
      return { definition, binding, declarator, start: declarator.start, sites };
    });
  }

  /** Rewrites the copy. Gives the sites where the definition was not inlined, each with the reason. */
  run(): Map<Site, ReasonCode> {
    const refusals = new Map<Site, ReasonCode>();
    const context = this.#context;
    proveInitialization(context.facts);
    for (const spliced of this.#spliced) {
      addAnnotations(spliced.declarator, annotationsOf(spliced.definition.planned));
      for (const [use, site] of spliced.sites) {
        const refusal = whyNotCopied(use, spliced, context);
        if (refusal) refusals.set(site, refusal);
      }
    }
    if (refusals.size > 0) return refusals;

    rewrite(context, [], this.#log);
    for (const { binding, declarator, sites } of this.#spliced) {
      if (!declarator.parent?.parent) continue;
      // Under --no-remove and --marked-only, an unused variable stays.
      if (binding.reads.length === 0) new Editor(context.facts, context.comment).removeDeclaration(declarator);
      const reason = this.#log.refusals.get(binding)?.reason ?? "not-smaller";
      const byStart = new Map([...sites].map(([use, site]) => [use.start, site]));
      for (const use of binding.reads) {
        const site = byStart.get(use.start);
        for (const each of site ? [site] : sites.values()) refusals.set(each, reason);
      }
    }
    return refusals;
  }

  /** Makes the rewritten copy the draft's text. Gives the local names of the imports that were added. */
  commit(): string[] {
    const byPlace = new Map(this.#spliced.map((spliced) => [spliced.start, spliced]));
    const changes = this.#log.changes.flatMap((change): InlinedFinding[] => asReported(change, byPlace.get(change.at)));
    this.draft.revise(this.#parts);
    this.draft.revise(print(this.#context.facts, this.options), changes);
    return this.#splice.imported;
  }
}

function annotationsOf({ selection, candidate }: PlannedImport): Set<Annotation> {
  const annotations = new Set<Annotation>();
  if (selection.kind === "marked" || selection.kind === "reads") annotations.add("inline");
  if (candidate.isAnnotatedPure) annotations.add("no-side-effects");
  return annotations;
}

/**
 * Checks a use before the rewrites run. They would judge the cost by this file alone, and would inline a marked
 * function even where it may not be initialised yet.
 */
function whyNotCopied(use: Identifier, { binding, definition }: Spliced, context: Context): ReasonCode | undefined {
  // In a cycle a function can be called before the imports of its module have run, and must then throw as it did.
  if (!use.isInitialized) return "before-definition";
  const { selection } = definition.planned;
  const [fn, call] = [definitionOf(binding)?.value, callOf(use)];
  if (!fn || !isFunction(fn) || selection.kind === "only-use") return undefined;
  if (!call) return "used-as-value";
  if (selection.kind === "tiny" && growthOfCalls(fn)(call) > selection.allowance) return "not-smaller";
  const inlining = planCopy(fn, call, selection.kind !== "tiny", context);
  return isRefusal(inlining) ? inlining : undefined;
}

function asReported(change: Change, spliced: Spliced | undefined): InlinedFinding[] {
  if (!spliced) return [change];
  const { value, from } = spliced.definition.planned;
  return change.form === "removed" ? [] : [{ ...change, name: value.name, valueAt: change.at, from }];
}
