// Which modules may run before which: cycles, and the order in which to work on the files.
import { reachableFrom } from "../../syntax/collections.js";
import { isImport } from "../summary/summary.js";
import { componentsOf } from "./components.js";
import type { Links } from "./links.js";
import type { Module } from "./module.js";

/** Stands for code that is not known, which may load any module. */
const UNKNOWN = Symbol("unknown code");
type Vertex = Module | typeof UNKNOWN;

export class LoadOrder {
  /**
   * The modules by their depth in the graph. Each is in a later wave than all that it loads, unless they share a cycle.
   */
  readonly waves: Module[][] = [];
  readonly #components = new Map<Vertex, Vertex[]>();
  readonly #inCycle = new Set<Vertex>();
  /** The modules that a `require` in a function may run, at any time. */
  readonly #lazy: Set<Vertex>;
  /** The modules in a cycle, and all that those load, directly or not. */
  readonly #belowCycle: Set<Vertex>;
  /** The same, following only `import` and `export … from`. */
  readonly #importedByCycle: Set<Module>;

  constructor(private readonly links: Links) {
    const depths = new Map<Vertex, number>();
    for (const component of componentsOf<Vertex>(links.modules, (vertex) => this.#loadedBy(vertex))) {
      let depth = 0;
      for (const vertex of component) this.#components.set(vertex, component);
      for (const vertex of component) {
        for (const loaded of this.#loadedBy(vertex)) {
          if (this.#components.get(loaded) === component) this.#inCycle.add(vertex);
          else depth = Math.max(depth, (depths.get(loaded) ?? 0) + 1);
        }
      }
      for (const vertex of component) {
        depths.set(vertex, depth);
        if (vertex !== UNKNOWN) (this.waves[depth] ??= []).push(vertex);
      }
    }
    const withAllLoaded = (starts: Iterable<Vertex>) => reachableFrom(starts, (vertex) => this.#loadedBy(vertex));
    this.#lazy = withAllLoaded(links.modules.flatMap((module) => [...this.#loadedBy(module, true)]));
    this.#belowCycle = withAllLoaded(this.#inCycle);
    const inCycle = links.modules.filter((module) => this.#inCycle.has(module));
    this.#importedByCycle = reachableFrom(inCycle, (module) => this.#importedBy(module));
  }

  shareCycle(a: Module, b: Module): boolean {
    return this.#inCycle.has(a) && this.#components.get(a) === this.#components.get(b);
  }

  // Whether code in a cycle may read a module's exports. Such code can run before its own imports have, and then finds
  // an export initialised only because some other import has loaded the module:
  //   index.js: import "./limit.js";  import "./user.js";  export * from "./limit.js";
  //   user.js: import { LIMIT } from "./index.js";  log(LIMIT);
  mayBeReadEarly(module: Module): boolean {
    return this.#belowCycle.has(module);
  }

  // Whether code in a cycle may call a function that a module declares, before that module has run:
  //   index.js: export * from "./user.js";  export * from "./log.js";    user.js: import { log } from "./index.js";  log();
  mayRunEarly(module: Module): boolean {
    return this.#importedByCycle.has(module);
  }

  mayBeRequiredLazily(module: Module): boolean {
    return this.#lazy.has(module);
  }

  /** Only static imports count: any other way of loading a module runs it before handing out its exports. */
  *#importedBy(module: Module): Generator<Module> {
    for (const { specifier } of module.summary.loads.filter(isImport)) {
      const target = this.links.targetOf(module, specifier);
      if (target.kind === "module") yield target.module;
    }
  }

  *#loadedBy(vertex: Vertex, onlyLazily = false): Generator<Vertex> {
    if (vertex === UNKNOWN) return yield* this.links.modules;
    if (vertex.summary.mayRunAnyFile) yield UNKNOWN;
    for (const { specifier, how } of vertex.summary.loads) {
      if (how === "later" || (onlyLazily && how !== "lazy")) continue;
      const target = this.links.targetOf(vertex, specifier);
      if (target.kind !== "outside") yield target.kind === "module" ? target.module : UNKNOWN;
    }
  }
}
