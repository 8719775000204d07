// One round of rewriting with guests in the text. It leaves the draft alone until it is known to have worked.
import type { Binding } from "../../analysis/binding.js";
import { callOf } from "../../analysis/calls.js";
import { definitionOf } from "../../analysis/definitions.js";
import { proveInitialization } from "../../analysis/initialization.js";
import type { Draft } from "../../draft.js";
import type { Done } from "../../findings.js";
import { planCopy } from "../../inliner/calls/plan/copies.js";
import { growthOfCalls } from "../../inliner/calls/plan/cost.js";
import type { Context } from "../../inliner/context.js";
import { rewrite } from "../../inliner/driver.js";
import { Editor } from "../../inliner/editor/editor.js";
import type { Change, Log } from "../../inliner/log.js";
import { isRefusal, type ReasonCode } from "../../inliner/reasons.js";
import { logFor, print, read, type RoundOptions } from "../../round.js";
import { isFunction, type Annotation, type Identifier, type Node } from "../../syntax/tree/nodes.js";
import type { Invitation } from "../brief.js";
import type { Site } from "../summary/sites.js";
import { partsAfter } from "./edits.js";
import { seat, type Guest } from "./seating.js";

/** A guest as the rules for one file see it. */
interface Seated {
  guest: Guest;
  binding: Binding;
  declarator: Node;
  /** Where its name stands in the text. */
  start: number;
  /** The site that each use of the variable stands for. */
  sites: Map<Identifier, Site>;
}

export class Attempt {
  readonly #seating: ReturnType<typeof seat>;
  readonly #parts: ReturnType<typeof partsAfter>;
  readonly #context: Context;
  readonly #log: Log;
  readonly #seated: Seated[];

  constructor(
    private readonly draft: Draft,
    guests: readonly Guest[],
    { facts }: Context,
    private readonly options: RoundOptions,
  ) {
    this.#seating = seat(guests, facts);
    this.#parts = partsAfter(this.#seating.edits, draft.edition.text.length);
    this.#context = read(draft.edition.revise(this.#parts).text, options);
    this.#log = logFor(this.#context.facts, options);
    const { bindings, program } = this.#context.facts;
    const topLevel = new Map(bindings.filter(({ scope }) => scope === program).map((each) => [each.name, each]));
    this.#seated = [...this.#seating.names].map(([guest, name]) => {
      const binding = topLevel.get(name) as Binding;
      const declarator = binding.declarations[0]?.parent as Node;
      const uses = binding.reads.toSorted((a, b) => a.start - b.start);
      const sites = new Map(uses.map((use, index) => [use, guest.sites[index] as Site]));
      return { guest, binding, declarator, start: declarator.start, sites };
    });
  }

  /** Gives the sites that have to do without their guest. */
  run(): Map<Site, ReasonCode> {
    const objections = new Map<Site, ReasonCode>();
    const context = this.#context;
    proveInitialization(context.facts, () => undefined);
    for (const seated of this.#seated) {
      seated.declarator.annotations = annotationsOf(seated.guest.invitation);
      for (const [use, site] of seated.sites) {
        const objection = whyNotCopied(use, seated, context);
        if (objection) objections.set(site, objection);
      }
    }
    if (objections.size > 0) return objections;

    rewrite(context, [], this.#log);
    for (const { binding, declarator, sites } of this.#seated) {
      if (!declarator.parent?.parent) continue;
      // Under --no-remove and --marked-only, an unused variable stays.
      if (binding.reads.length === 0) new Editor(context.facts, context.comment).removeDeclaration(declarator);
      const reason = this.#log.refusals.get(binding)?.reason ?? "not-smaller";
      const byStart = new Map([...sites].map(([use, site]) => [use.start, site]));
      for (const use of binding.reads) {
        const site = byStart.get(use.start);
        for (const each of site ? [site] : sites.values()) objections.set(each, reason);
      }
    }
    return objections;
  }

  /** Gives the local names of the imports that were added. */
  commit(): string[] {
    const byPlace = new Map(this.#seated.map((seated) => [seated.start, seated]));
    const changes = this.#log.changes.flatMap((change): Done[] => asReported(change, byPlace.get(change.at)));
    this.draft.revise(this.#parts);
    this.draft.revise(print(this.#context.facts, this.options), changes);
    return this.#seating.imported;
  }
}

function annotationsOf({ terms, offer }: Invitation): Set<Annotation> {
  const annotations = new Set<Annotation>();
  if (terms.kind === "marked" || terms.kind === "reads") annotations.add("inline");
  if (offer.isAnnotatedPure) annotations.add("no-side-effects");
  return annotations;
}

/** The rules for one file would judge the cost by that file alone, and let a marker vouch for an early use. */
function whyNotCopied(use: Identifier, { binding, guest }: Seated, context: Context): ReasonCode | undefined {
  // In a cycle a function can be called before the imports of its module have run, and must then throw as it did.
  if (!use.isSet) return "before-definition";
  const { terms } = guest.invitation;
  const [fn, call] = [definitionOf(binding)?.value, callOf(use)];
  if (!fn || !isFunction(fn) || terms.kind === "only-use") return undefined;
  if (!call) return "used-as-value";
  if (terms.kind === "tiny" && growthOfCalls(fn)(call) > terms.allowance) return "not-smaller";
  const opening = planCopy(fn, call, terms.kind !== "tiny", context);
  return isRefusal(opening) ? opening : undefined;
}

function asReported(change: Change, seated: Seated | undefined): Done[] {
  if (!seated) return [change];
  const { value, from } = seated.guest.invitation;
  return change.form === "removed" ? [] : [{ ...change, name: value.name, valueAt: change.at, from }];
}
