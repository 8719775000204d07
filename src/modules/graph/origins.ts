// Follows an export through renames and `export *` to the module that defines it.
import { WHOLE, type Reference } from "../../analysis/module-entries.js";
import { append, getOrInsert } from "../../syntax/collections.js";
import { isValue, type Value } from "../summary/summary.js";
import type { Links } from "./links.js";
import type { Module } from "./module.js";

export interface ResolvedExport {
  module: Module;
  /** The name under which that module exports it. */
  name: string;
  /** The export comes from or passes through a module whose summary says `isIsolated`. */
  isIsolated: boolean;
}

/** The origins that are known for one module, keyed by the name of the export. */
type KnownOrigins = Map<string, ResolvedExport | undefined>;

/** The modules that may supply one exported name, directly or through `export *`. */
interface Providers {
  /** The modules that export the name explicitly. */
  modules: Module[];
  /** An `export *` from an unknown module may supply it too. */
  isOpen: boolean;
  isIsolated: boolean;
}

/** What the `export *` statements of one module lead to. */
interface Stars {
  /** For each name, the targets that export it explicitly. */
  byName: Map<string, Module[]>;
  /** The targets that have an `export *` themselves. */
  nested: Module[];
  isOpen: boolean;
}

/** Caches its results. That is safe, since rewrites add no export, and remove only those that no module names. */
export class ExportResolver {
  readonly #origins = new Map<Module, KnownOrigins>();
  readonly #stars = new Map<Module, Stars>();

  constructor(private readonly links: Links) {}

  /** Gives nothing where the name is missing, ambiguous or a namespace, or comes from an unknown module. */
  originOf(start: Module, startName: string): ResolvedExport | undefined {
    const trail: { known: KnownOrigins; name: string; isIsolated: boolean }[] = [];
    let origin: ResolvedExport | undefined;
    for (let module: Module | undefined = start, name = startName; module && name !== WHOLE;) {
      const known: KnownOrigins = getOrInsert(this.#origins, module, () => new Map());
      origin = known.get(name);
      if (known.has(name)) break;
      // Recorded before the search goes on, so that a cycle of re-exports ends it.
      known.set(name, undefined);
      const { modules, isOpen, isIsolated }: Providers = this.providersOf(module, name);
      trail.push({ known, name, isIsolated });
      const provider = modules.length === 1 && !isOpen ? modules[0] : undefined;
      const entry: Value | Reference | undefined = provider?.summary.exports.get(name);
      if (!provider || !entry) break;
      if (isValue(entry)) {
        origin = { module: provider, name, isIsolated };
        break;
      }
      [module, name] = [this.links.peerOf(provider, entry.specifier), entry.name];
    }
    for (const { known, name, isIsolated } of trail.reverse()) {
      if (origin && isIsolated) origin = { ...origin, isIsolated };
      known.set(name, origin);
    }
    return origin;
  }

  providersOf(module: Module, name: string): Providers {
    const providers: Providers = { modules: [], isOpen: false, isIsolated: module.summary.isIsolated };
    if (module.summary.exports.has(name)) providers.modules.push(module);
    const barrels = new Set(providers.modules.length > 0 || name === "default" ? [] : [module]);
    for (const barrel of barrels) {
      const { byName, nested, isOpen } = getOrInsert(this.#stars, barrel, () => this.#starsOf(barrel));
      providers.isOpen ||= isOpen;
      for (const each of byName.get(name) ?? []) {
        if (each.summary.exports.has(name) && !providers.modules.includes(each)) providers.modules.push(each);
      }
      // A module's explicit export hides those of its own `export *`.
      for (const each of nested) if (!each.summary.exports.has(name)) barrels.add(each);
    }
    providers.isIsolated ||= [...barrels, ...providers.modules].some(({ summary }) => summary.isIsolated);
    return providers;
  }

  #starsOf(barrel: Module): Stars {
    const stars: Stars = { byName: new Map(), nested: [], isOpen: false };
    for (const specifier of barrel.summary.stars) {
      const module = this.links.peerOf(barrel, specifier);
      if (!module) stars.isOpen = true;
      else if (module.summary.stars.length > 0) stars.nested.push(module);
      for (const name of module?.summary.exports.keys() ?? []) append(stars.byName, name, module as Module);
    }
    return stars;
  }
}

export function valueAt(origin: ResolvedExport | undefined): Value | undefined {
  const entry = origin?.module.summary.exports.get(origin.name);
  return entry && isValue(entry) ? entry : undefined;
}
