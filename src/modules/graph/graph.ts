// The module graph: all that the summaries of a project say together. It is built at the start of each sweep over the
// files, and updated as each is rewritten.
import { WHOLE, type Reference } from "../../analysis/module-entries.js";
import type { Links } from "./links.js";
import type { Module } from "./module.js";
import { LoadOrder } from "./order.js";
import { ExportResolver, valueAt, type ResolvedExport } from "./origins.js";
import { Usage, type Boundary } from "./usage.js";

/** A rewrite adds an import only of a module that was loaded anyway, so the order and the cycles need no update. */
export class Graph {
  readonly order: LoadOrder;
  readonly usage: Usage;
  readonly hasEntries: boolean;
  readonly #origins: ExportResolver;
  /** The modules that have no effect when they run, nor has any that they load. */
  readonly #inert = new Set<Module>();

  constructor(
    readonly links: Links,
    boundary: Boundary,
  ) {
    this.order = new LoadOrder(links);
    this.#origins = new ExportResolver(links);
    this.usage = new Usage(links, this.#origins, boundary);
    this.hasEntries = boundary.entries !== undefined;
    for (const module of this.order.waves.flat()) this.#checkInert(module);
  }

  /** Takes note of a module's new summary. */
  update(module: Module): void {
    this.usage.count(module);
    this.#checkInert(module);
  }

  originOf(importer: Module, { specifier, name }: Reference): ResolvedExport | undefined {
    const target = this.links.peerOf(importer, specifier);
    return target && this.#origins.originOf(target, name);
  }

  /** Whether it makes no difference when, or whether, the module of a specifier and all that it loads run. */
  loadsNoEffects(importer: Module, specifier: string): boolean {
    const target = this.links.peerOf(importer, specifier);
    return target !== undefined && this.#inert.has(target);
  }

  // Under `sideEffects` in package.json, a bundler skips a module whose exports are unused. Inlining the last use would
  // lose its effects, and those of the files that it loads and that the field lists:
  //   "sideEffects": ["*.css"]    import "./button.css";  export const SIZE = 3;
  mayLoseEffectsOnceUnused(module: Module): boolean {
    const field = this.links.manifestOf(module)?.sideEffects;
    return field === false ? !module.summary.inertGiven : Array.isArray(field) && !this.#inert.has(module);
  }

  #checkInert(module: Module): void {
    const { inertGiven, loads, isIsolated } = module.summary;
    if (!inertGiven || isIsolated || this.order.mayBeReadEarly(module)) return;
    const isUnchanging = (read: Reference) => read.name === WHOLE || valueAt(this.originOf(module, read))?.isConstant;
    const loadsNothing = loads.every(
      ({ specifier, how }) => how === "later" || how === "lazy" || this.loadsNoEffects(module, specifier),
    );
    if (loadsNothing && inertGiven.every(isUnchanging)) this.#inert.add(module);
  }
}
