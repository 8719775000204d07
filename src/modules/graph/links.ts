// The edges of the module graph: which module each specifier loads, and which specifier a new import should have. None
// of this changes during a run.
import path from "node:path";
import { firstIndexWhere, getOrInsert } from "../../syntax/collections.js";
import { isImport } from "../summary/summary.js";
import { moduleRulesOf } from "../summary/type-rules.js";
import { stemOf, type Manifest } from "./folders.js";
import type { LoadTarget, Module } from "./module.js";
import { Resolver } from "./resolver.js";

export class Links {
  readonly #resolver: Resolver;
  readonly #byPath: Map<string, Module>;
  readonly #sorted: Module[];
  readonly #targets = new Map<Module, Map<string, LoadTarget>>();

  constructor(readonly modules: readonly Module[]) {
    this.#byPath = new Map(modules.map((module) => [module.path, module]));
    this.#sorted = modules.toSorted((a, b) => (a.path < b.path ? -1 : 1));
    this.#resolver = new Resolver(new Map(modules.map((module) => [module.path, module.destination])));
    for (const module of modules) {
      for (const { specifier, hasAttributes } of module.summary.loads) {
        const target = this.targetOf(module, specifier);
        if (!hasAttributes || target.kind !== "module") continue;
        this.#targets.get(module)?.set(specifier, { kind: "opaque", modules: [target.module] });
      }
    }
  }

  targetOf(importer: Module, specifier: string): LoadTarget {
    const targets = getOrInsert(this.#targets, importer, () => new Map());
    return getOrInsert(targets, specifier, () => this.#targetFor(importer, specifier));
  }

  /** The module that a specifier loads from a file that is no module of the project, such as a declaration file. */
  fileFor(importer: string, specifier: string): Module | undefined {
    const resolution = this.#resolver.resolve({ path: importer, isCommonJs: false }, specifier);
    return resolution.kind === "file" ? this.#byPath.get(resolution.path) : undefined;
  }

  /**
   * The module that a specifier loads, if it and the importer are both ES modules or both CommonJS. Only then do no
   * interop rules stand between an import and its export.
   */
  peerOf(importer: Module, specifier: string): Module | undefined {
    const target = this.targetOf(importer, specifier);
    return target.kind === "module" && target.module.summary.sourceType === importer.summary.sourceType
      ? target.module
      : undefined;
  }

  // Whether an import of a package gives the same in two modules. For one thing, bundlers read
  // `import first from "commonjs-package"` one way in a .mjs file, and another in a .js file.
  importsSamePackage(a: Module, b: Module, specifier: string): boolean {
    const isStrict = (module: Module) => /\.m[jt]s$/i.test(module.path);
    if (isStrict(a) !== isStrict(b) || this.manifestOf(a) !== this.manifestOf(b)) return false;
    return this.#resolver.findsSamePackage(path.dirname(a.path), path.dirname(b.path), specifier);
  }

  /** The nearest package.json. Two modules of one package get the same object. */
  manifestOf(module: Module): Manifest | undefined {
    return this.#resolver.folders.manifestFor(path.dirname(module.path));
  }

  /**
   * A relative specifier by which `importer` can import `module`. `model` is an existing specifier of the importer,
   * which shows what extension a TypeScript file is given there.
   */
  specifierFor(importer: Module, module: Module, model: string): string | undefined {
    const route = path.relative(path.dirname(importer.path), module.path);
    const staysInPlace = route === path.relative(path.dirname(importer.destination), module.destination);
    if (!staysInPlace || this.manifestOf(importer) !== this.manifestOf(module) || /[%?#]/.test(route)) return undefined;
    const file = route.replaceAll(path.sep, "/").replace(/^(?!\.\.\/)/, "./");
    const specifier = moduleRulesOf(module.summary).isCompiled ? withExtensionLike(model, file) : file;
    return specifier !== undefined && this.peerOf(importer, specifier) === module ? specifier : undefined;
  }

  #targetFor(importer: Module, specifier: string): LoadTarget {
    const { summary } = importer;
    const isCommonJs = summary.sourceType !== "module" && !moduleRulesOf(summary).isCompiled;
    const resolution = this.#resolver.resolve({ path: importer.path, isCommonJs }, specifier);
    switch (resolution.kind) {
      case "outside":
        return resolution;
      case "file":
        return { kind: "module", module: this.#byPath.get(resolution.path) as Module };
      case "doubtful":
        return { kind: "opaque", modules: resolution.prefixes.flatMap((prefix) => this.#startingWith(prefix)) };
      case "missing": {
        const modules = resolution.prefixes.flatMap((prefix) => this.#startingWith(prefix));
        // A `require` or `import()` may be meant to fail. But the target of an `import` must exist, so it is yet to be
        // generated, and may then use any module.
        const mustExist = importer.summary.loads.some((load) => load.specifier === specifier && isImport(load));
        return { kind: "opaque", modules: mustExist && modules.length === 0 ? this.modules : modules };
      }
      case "anything":
        return { kind: "opaque", modules: this.modules };
    }
  }

  #startingWith(prefix: string): Module[] {
    const start = firstIndexWhere(this.#sorted, (module) => module.path >= prefix);
    const end = firstIndexWhere(this.#sorted, (module) => module.path >= prefix && !module.path.startsWith(prefix));
    return this.#sorted.slice(start, end);
  }
}

/**
 * Whether `./a`, `./a.js` or `./a.ts` is right depends on the compiler's settings, which only a relative import shows.
 */
function withExtensionLike(model: string, file: string): string | undefined {
  if (!model.startsWith(".")) return undefined;
  if (/\.(?:[cm]?ts|tsx)$/.test(model)) return file;
  if (/\.[cm]?js$/.test(model) || /\.[cm]ts$/.test(file))
    return file.endsWith("x") ? undefined : file.replace(/ts$/, "js");
  return model.endsWith(".jsx") ? undefined : stemOf(file);
}
