// Counts the uses of each export. An export is _exposed_ if it may have uses that cannot be counted.
import { WHOLE } from "../../analysis/module-entries.js";
import type { ReasonCode } from "../../inliner/reasons.js";
import { addNew, getOrInsert } from "../../syntax/collections.js";
import { isValue, type ImportUse, type Value } from "../summary/summary.js";
import type { Links } from "./links.js";
import type { Module } from "./module.js";
import { valueAt, type ExportResolver } from "./origins.js";

/** Why an export may have users that cannot be counted. */
export interface ExportExposure {
  reason: Extract<ReasonCode, "exported" | "entry-export" | "whole-module" | "computed-import" | "unknown-importer">;
  culprit?: Culprit;
}

/** The file that is the cause of an exposure, with an offset in it where there is one. */
export type Culprit = { name: string; at?: number };

interface Tally {
  /** How many imports and re-exports name the export. Each would fail without it, even if it is never read. */
  references: number;
  reads: number;
  calls: number;
  exposure: ExportExposure | undefined;
}

/** How code outside the project's modules can reach them. */
export interface Boundary {
  /** The entry points. Absent where the user has named none, so that any module may be one. */
  entries: readonly Module[] | undefined;
  /** The modules that a declaration file refers to. `by` is the name of that file. */
  declared: readonly { module: Module; by: string }[];
  /** A file that may import anything, and was not read. */
  unknownImporter: string | undefined;
}

export class Usage {
  readonly #tallies = new Map<Module, Map<string, Tally>>();
  /** What each module has added to the tallies. */
  readonly #contributions = new Map<Module, (Omit<Tally, "exposure"> & { tally: Tally })[]>();
  readonly #exposed = new Set<Module>();
  /** Set where every export of the project is exposed. */
  #exposureOfAll: ExportExposure | undefined;

  constructor(
    private readonly links: Links,
    private readonly origins: ExportResolver,
    { entries, declared, unknownImporter }: Boundary,
  ) {
    if (!entries) this.#exposureOfAll = { reason: "exported" };
    for (const module of entries ?? []) this.#expose(module, WHOLE, { reason: "entry-export" });
    for (const { module, by } of declared)
      this.#expose(module, WHOLE, { reason: "unknown-importer", culprit: { name: by } });
    for (const module of links.modules) this.count(module);
    if (unknownImporter !== undefined)
      this.#exposureOfAll ??= { reason: "unknown-importer", culprit: { name: unknownImporter } };
  }

  /** Counts the uses in a module's summary, in place of those in its last one. */
  count(module: Module): void {
    for (const { tally, references, reads, calls } of this.#contributions.get(module) ?? [])
      addTo(tally, -references, -reads, -calls);
    this.#contributions.set(module, []);
    const { name, summary } = module;
    if (summary.computedLoadAt !== undefined) {
      this.#exposureOfAll ??= { reason: "computed-import", culprit: { name, at: summary.computedLoadAt } };
    }
    // The framework that reads a directive such as `"use client"` uses the exports without importing them.
    if (summary.isIsolated) this.#expose(module, WHOLE, { reason: "whole-module", culprit: { name } });
    for (const { specifier } of summary.loads) this.#countLoad(module, specifier);
    for (const use of summary.uses) this.#countUse(module, use);
    for (const entry of summary.exports.values()) {
      const target = isValue(entry) ? undefined : this.links.peerOf(module, entry.specifier);
      if (target && entry.name === WHOLE) this.#expose(target, WHOLE, { reason: "whole-module", culprit: { name } });
      else if (target) this.#countReference(module, target, entry.name);
    }
  }

  exposureOf(module: Module, names: readonly string[]): ExportExposure | undefined {
    return names.map((name) => this.#tallyOf(module, name).exposure).find(Boolean) ?? this.#exposureOfAll;
  }

  /** How often other modules read and call an export, under any of its names. */
  usesOf(module: Module, { exportedAs }: Value): { reads: number; calls: number } {
    const tallies = exportedAs.map((name) => this.#tallyOf(module, name));
    const sum = (field: "reads" | "calls") => tallies.reduce((total, tally) => total + tally[field], 0);
    return { reads: sum("reads"), calls: sum("calls") };
  }

  isUnused(module: Module, name: string): boolean {
    const { references, reads, exposure } = this.#tallyOf(module, name);
    return references === 0 && reads === 0 && !exposure && !this.#exposureOfAll;
  }

  #countLoad(importer: Module, specifier: string): void {
    const target = this.links.targetOf(importer, specifier);
    if (target.kind === "outside" || this.links.peerOf(importer, specifier)) return;
    const culprit = { name: importer.name };
    if (target.kind === "module") return this.#expose(target.module, WHOLE, { reason: "whole-module", culprit });
    const exposure: ExportExposure = { reason: "unknown-importer", culprit };
    if (target.modules === this.links.modules) this.#exposureOfAll ??= exposure;
    else for (const module of target.modules) this.#expose(module, WHOLE, exposure);
  }

  #countUse(importer: Module, { specifier, name, at, reads, calls, hasUnseenUses, isMethod }: ImportUse): void {
    const target = this.links.peerOf(importer, specifier);
    if (!target) return;
    const exposure: ExportExposure = { reason: "whole-module", culprit: { name: importer.name, at } };
    const origin = this.origins.originOf(target, name);
    // A function that is called as a member gets the whole module as `this`:
    //   export function describe() { return this.NAME; }    shapes.describe();
    if (isMethod && !valueAt(origin)?.ignoresThis) this.#expose(target, WHOLE, exposure);
    if (!origin) return this.#expose(target, name, exposure);
    this.#countReference(importer, target, name);
    // Uses that cannot be counted are added as two, so that the export never seems to be used once.
    this.#contribute(importer, this.#tallyOf(origin.module, origin.name), 0, reads + (hasUnseenUses ? 2 : 0), calls);
  }

  #countReference(importer: Module, target: Module, name: string): void {
    for (const provider of this.origins.providersOf(target, name).modules)
      this.#contribute(importer, this.#tallyOf(provider, name), 1, 0, 0);
  }

  #contribute(importer: Module, tally: Tally, references: number, reads: number, calls: number): void {
    addTo(tally, references, reads, calls);
    this.#contributions.get(importer)?.push({ tally, references, reads, calls });
  }

  /**
   * Marks an export as exposed, or with `WHOLE` all of a module's, and follows re-exports to mark their targets too.
   */
  #expose(start: Module, startName: string, exposure: ExportExposure): void {
    if (this.#exposureOfAll?.reason === "exported") return;
    const pending: [Module | undefined, string][] = [[start, startName]];
    const visitedStars = new Set<Module>();
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [module, name] = next;
      if (!module || (name === WHOLE && !addNew(this.#exposed, module))) continue;
      if (name === WHOLE) {
        for (const each of this.#withStars(module, visitedStars)) {
          for (const own of each.summary.exports.keys())
            if (each === module || own !== "default") pending.push([each, own]);
        }
        continue;
      }
      for (const provider of this.origins.providersOf(module, name).modules) {
        const tally = this.#tallyOf(provider, name);
        const entry = provider.summary.exports.get(name);
        if (tally.exposure) continue;
        tally.exposure = exposure;
        if (entry && !isValue(entry)) pending.push([this.links.peerOf(provider, entry.specifier), entry.name]);
      }
    }
  }

  /** A module, and those that it reaches through `export *` and that are not in `visited` yet. */
  #withStars(module: Module, visited: Set<Module>): Module[] {
    const modules = [module];
    for (const barrel of modules) {
      for (const specifier of barrel.summary.stars) {
        const target = this.links.peerOf(barrel, specifier);
        if (target && addNew(visited, target)) modules.push(target);
      }
    }
    return modules;
  }

  #tallyOf(module: Module, name: string): Tally {
    const tallies = getOrInsert(this.#tallies, module, () => new Map());
    return getOrInsert(tallies, name, () => ({ references: 0, reads: 0, calls: 0, exposure: undefined }));
  }
}

function addTo(tally: Tally, references: number, reads: number, calls: number): void {
  tally.references += references;
  tally.reads += reads;
  tally.calls += calls;
}
