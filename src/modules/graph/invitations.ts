// Decides whether the code behind an import may be brought into the importer, and whether that pays.
import { isBuiltin } from "node:module";
import type { Settings } from "../../inliner/context.js";
import type { ReasonCode } from "../../inliner/reasons.js";
import type { Invitation, Terms } from "../brief.js";
import { isImport, type Need, type Offer, type Use, type Value } from "../summary/summary.js";
import type { Graph } from "./graph.js";
import type { Module } from "./module.js";
import { valueAt } from "./origins.js";

/** Decides for the imports of one module. */
export class Inviter {
  #specifiers: Map<Module, string> | undefined;

  constructor(
    private readonly importer: Module,
    private readonly graph: Graph,
    private readonly settings: Settings,
  ) {}

  /** Absent where the import leads to nothing that is known. */
  decide(use: Use): Invitation | ReasonCode | undefined {
    const origin = this.graph.originOf(this.importer, use);
    const value = valueAt(origin);
    if (!origin || !value || use.reads === 0) return undefined;
    const { module: home } = origin;
    const { offer, name, kind, ignoresThis } = value;
    if (origin.isSealed || this.importer.summary.isSealed) return "module-boundary";
    if (typeof offer === "string") return offer;
    const terms = this.#whyNotSteady(use, home) ?? this.#termsFor(use, home, value, offer);
    if (typeof terms === "string") return terms;
    if (!this.#speaksLanguageOf(home, offer)) return "module-boundary";
    const routes = offer.needs.map((need) => this.#routeTo(need, home, use));
    if (!routes.every((route) => route !== undefined)) return "module-location";
    const { specifier } = use;
    return { specifier, name: use.name, value: { name, kind, ignoresThis }, from: home.name, offer, terms, routes };
  }

  #whyNotSteady({ specifier, name }: Use, home: Module): ReasonCode | undefined {
    const { links, order, usage } = this.graph;
    // Outside a cycle a module has run to its end before its importer starts. Within one, this read throws:
    //   import "./plugin.js";  export const RETRIES = 3;    plugin.js: import { RETRIES } from "./main.js";  log(RETRIES);
    if (order.shareCycle(this.importer, links.peerOf(this.importer, specifier) as Module)) return "import-cycle";
    if (home.summary.sourceType === "module") return undefined;
    // Code that a CommonJS file calls while it loads may require it, and see what it has set so far:
    //   hooks.run();  exports.LIMIT = 3;    elsewhere: hooks.add(() => require("./limits.js").LIMIT);
    if (order.mayBeRequiredLazily(home) && !home.summary.isSetAtOnce) return "import-cycle";
    // Whoever holds the exports object can change it:
    //   Object.assign(require("./clock.js"), { ZONE: "south" });
    return usage.exposureOf(home, [name])?.reason;
  }

  #termsFor(use: Use, home: Module, value: Value, offer: Offer): Terms | ReasonCode {
    const { markedOnly, policy } = this.settings;
    const { usage } = this.graph;
    if (value.isMarked && offer.kind === "primitive") return { kind: "reads" };
    if (value.isMarked && offer.kind === "function" && use.calls > 0) return { kind: "marked" };
    if (use.hasMarkedCall && offer.kind === "function") return { kind: "marked-calls" };
    if (markedOnly) return "not-smaller";

    const { reads, calls } = usage.usesOf(home, value);
    const exposure = usage.exposureOf(home, value.exportedAs);
    const allReads = reads + value.ownReads;
    if (allReads === 1 && !exposure) return { kind: "only-use" };
    const staying = exposure?.reason ?? "multiple-uses";
    if (offer.kind === "primitive") {
      if ((policy.everything ? use.reads : allReads) <= offer.maxCopies) return { kind: "reads" };
      return use.isCompared ? { kind: "comparisons" } : staying;
    }
    if (offer.kind === "unique") return value.isMarked || use.hasMarkedCall ? "recursive" : staying;
    if (!offer.tiny || use.calls === 0) return staying;
    // A bundler drops the declaration once all its uses are gone, and the copies may share what that saves.
    const sharers = policy.everything ? use.calls : calls === allReads ? calls : Infinity;
    const allowance = (offer.tiny.weight - 1) / sharers;
    return offer.tiny.growth <= allowance ? { kind: "tiny", allowance } : staying;
  }

  // JavaScript cannot hold types, and TypeScript would check code that was never checked:
  //   export const nameOf = (person: { name: string }) => person.name;
  #speaksLanguageOf({ summary }: Module, offer: Offer): boolean {
    return this.importer.summary.isTypeScript ? summary.isTypeScript : !offer.hasTypes;
  }

  // The new import stands right behind the one that brought the offer. That has loaded all that the offer's module
  // loads, so nothing runs earlier for it.
  #routeTo({ specifier }: Need, home: Module, use: Use): string | undefined {
    const { links, order } = this.graph;
    const target = specifier === undefined ? undefined : links.targetOf(home, specifier);
    if (specifier !== undefined && target?.kind === "outside") {
      const isSamePackage = !specifier.startsWith(".") && links.seePackageAlike(this.importer, home, specifier);
      const meansTheSame = isSamePackage && links.targetOf(this.importer, specifier).kind === "outside";
      return isBuiltin(specifier) || meansTheSame ? specifier : undefined;
    }
    const module = specifier === undefined ? home : links.peerOf(home, specifier);
    // Two functions in a cycle may call each other, and would take each other's place without end.
    if (!module || (specifier !== undefined && order.shareCycle(home, module))) return undefined;
    return this.#specifierOf(module) ?? links.specifierFor(this.importer, module, use.specifier);
  }

  #specifierOf(module: Module): string | undefined {
    this.#specifiers ??= new Map(
      this.importer.summary.loads.filter(isImport).flatMap(({ specifier }) => {
        const peer = this.graph.links.peerOf(this.importer, specifier);
        return peer ? [[peer, specifier] as const] : [];
      }),
    );
    return this.#specifiers.get(module);
  }
}
