// Decides whether the code behind an import may be brought into the importer, and whether that pays.
import { isBuiltin } from "node:module";
import type { InlinerSettings } from "../../inliner/context.js";
import type { ReasonCode } from "../../inliner/reasons.js";
import type { PlannedImport, SiteSelection } from "../plan.js";
import { isImport, type Dependency, type ImportCandidate, type ImportUse, type Value } from "../summary/summary.js";
import { moduleRulesOf } from "../summary/type-rules.js";
import type { Graph } from "./graph.js";
import type { Module } from "./module.js";
import { valueAt } from "./origins.js";

/** Decides for the imports of one module. */
export class ImportPlanner {
  #specifiers: Map<Module, string> | undefined;

  constructor(
    private readonly importer: Module,
    private readonly graph: Graph,
    private readonly settings: InlinerSettings,
  ) {}

  /** Gives a plan, a reason for declining, or nothing where the import is never read or its definition is unknown. */
  decide(use: ImportUse): PlannedImport | ReasonCode | undefined {
    const origin = this.graph.originOf(this.importer, use);
    const value = valueAt(origin);
    if (!origin || !value || use.reads === 0) return undefined;
    const { module: exporter } = origin;
    const { candidate, name, kind, ignoresThis } = value;
    if (origin.isIsolated || this.importer.summary.isIsolated) return "module-boundary";
    if (typeof candidate === "string") return candidate;
    if (this.graph.mayLoseEffectsOnceUnused(exporter)) return "module-boundary";
    const selection = this.#whyValueMayDiffer(use, exporter) ?? this.#selectionFor(use, exporter, value, candidate);
    if (typeof selection === "string") return selection;
    if (!moduleRulesOf(this.importer.summary).accepts(candidate, exporter.summary.typing)) return "module-boundary";
    const dependencySpecifiers = candidate.dependencies.map((dependency) =>
      this.#specifierFor(dependency, exporter, use),
    );
    if (!dependencySpecifiers.every((each) => each !== undefined)) return "module-location";
    const { specifier } = use;
    return {
      specifier,
      name: use.name,
      value: { name, kind, ignoresThis },
      from: exporter.name,
      candidate,
      selection,
      dependencySpecifiers,
    };
  }

  /** Why the importer might see another value than the one that the exporter defines. */
  #whyValueMayDiffer({ specifier, name }: ImportUse, exporter: Module): ReasonCode | undefined {
    const { links, order, usage } = this.graph;
    // Outside a cycle a module has run to its end before its importer starts. Within one, this read throws:
    //   import "./plugin.js";  export const RETRIES = 3;    plugin.js: import { RETRIES } from "./main.js";  log(RETRIES);
    if (order.shareCycle(this.importer, links.peerOf(this.importer, specifier) as Module)) return "import-cycle";
    if (exporter.summary.sourceType === "module") return undefined;
    // Code that a CommonJS file calls while it loads may require it, and see what it has set so far:
    //   hooks.run();  exports.LIMIT = 3;    elsewhere: hooks.add(() => require("./limits.js").LIMIT);
    if (order.mayBeRequiredLazily(exporter) && !exporter.summary.isSetAtOnce) return "import-cycle";
    // Whoever holds the exports object can change it:
    //   Object.assign(require("./clock.js"), { ZONE: "south" });
    return usage.exposureOf(exporter, [name])?.reason;
  }

  /** Picks the uses at which copying pays, or is asked for by a marker. */
  #selectionFor(
    use: ImportUse,
    exporter: Module,
    value: Value,
    candidate: ImportCandidate,
  ): SiteSelection | ReasonCode {
    const { markedOnly, policy } = this.settings;
    const { usage } = this.graph;
    if (value.isMarked && candidate.kind === "primitive") return { kind: "reads" };
    if (value.isMarked && candidate.kind === "function" && use.calls > 0) return { kind: "marked" };
    if (use.hasMarkedCall && candidate.kind === "function") return { kind: "marked-calls" };
    if (markedOnly) return "not-smaller";

    const { reads, calls } = usage.usesOf(exporter, value);
    const exposure = usage.exposureOf(exporter, value.exportedAs);
    const allReads = reads + value.ownReads;
    if (allReads === 1 && !exposure) return { kind: "only-use" };
    const reasonToStay = exposure?.reason ?? "multiple-uses";
    if (candidate.kind === "primitive") {
      if ((policy.everything ? use.reads : allReads) <= candidate.maxCopies) return { kind: "reads" };
      return use.isCompared ? { kind: "comparisons" } : reasonToStay;
    }
    if (candidate.kind === "unique") return value.isMarked || use.hasMarkedCall ? "recursive" : reasonToStay;
    if (!candidate.tiny || use.calls === 0) return reasonToStay;
    // A bundler drops the declaration once all its uses are gone, so each copy may grow its call by a share of that
    // saving.
    const copies = policy.everything ? use.calls : calls === allReads ? calls : Infinity;
    const allowance = (candidate.tiny.weight - 1) / copies;
    return candidate.tiny.growth <= allowance ? { kind: "tiny", allowance } : reasonToStay;
  }

  // The specifier by which the importer can import a dependency of the copied code. The new import is placed right
  // after that of the exporter, which has loaded the dependency already, so no module runs earlier than before.
  #specifierFor({ specifier }: Dependency, exporter: Module, use: ImportUse): string | undefined {
    const { links, order } = this.graph;
    const target = specifier === undefined ? undefined : links.targetOf(exporter, specifier);
    if (specifier !== undefined && target?.kind === "outside") {
      const isSamePackage = !specifier.startsWith(".") && links.importsSamePackage(this.importer, exporter, specifier);
      const meansTheSame = isSamePackage && links.targetOf(this.importer, specifier).kind === "outside";
      return isBuiltin(specifier) || meansTheSame ? specifier : undefined;
    }
    const module = specifier === undefined ? exporter : links.peerOf(exporter, specifier);
    // Two functions in a cycle may call each other, and would then be inlined in turn without end.
    if (!module || (specifier !== undefined && order.shareCycle(exporter, module))) return undefined;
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
