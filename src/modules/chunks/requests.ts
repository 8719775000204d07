// Gathers what all importers need of one chunk into the plan for its exports.
import type { ImportedName } from "../../inliner/link.js";
import { passedByEither, type Passed } from "../../inliner/propagation/solver/premises.js";
import { STUB_PREFIX } from "../../inliner/stubs/plan.js";
import type { Vertex } from "./graph.js";
import type { ImportAccess, Root, RootUse } from "./import-uses.js";
import type { ExportPlan, ImportReplacement, Reply, ChunkResolution } from "./stubs.js";
import type { Export } from "./summary.js";

/** The sites with the same root, and each different access of theirs by its key. */
interface Gathered {
  sites: RootUse[];
  accesses: Map<string, ImportAccess> | undefined;
}

const keyOf = ({ path, isMethod }: ImportAccess): string => `${path.join(".")} ${isMethod}`;

export class Requests {
  /** By the text of the root in the exporter. */
  readonly #roots = new Map<string, Gathered>();
  readonly #helpers = new Map<string, ImportedName & { local: string; export: Export }>();
  readonly plan: ExportPlan | undefined;

  /** All importers of the chunk have passed on their uses. */
  constructor(private readonly exporter: Vertex) {
    const { chunk, used, importers, isNamespaceSeen } = exporter;
    const { clause, exports } = chunk.summary;
    if (!clause || isNamespaceSeen || importers.size === 0) return;
    const isKept = ({ name }: Export) =>
      used.has(name) || (chunk.publicExports !== true && chunk.publicExports.includes(name));
    // The order in which the importers have finished must decide nothing.
    const sites = exporter.sites.toSorted((a, b) => a.importer.index - b.importer.index);
    for (const { site, importer } of sites) {
      const exported = exporter.exports.get(site.root.name) as Export;
      // Nothing is gained from the members of an object that has to stay whole.
      if (site.root.isCalled || exported.kind === "primitive" || !isKept(exported))
        this.#gather(this.#rootOf(site.root, importer), site);
    }
    const kept = exports.filter(isKept).map(({ name, local }) => ({ name, local }));
    const callers = this.#callersOf(exports.filter(isKept));
    if (kept.length === exports.length && this.#roots.size + callers.length === 0) return;
    this.plan = {
      clause,
      kept,
      callers,
      requests: [...this.#roots].map(([root, { accesses }]) => ({
        root,
        accesses: accesses && [...accesses.values()],
      })),
      helperImports: this.helperImports.map(({ specifier, name, local }) => ({ specifier, name, local })),
      formerNames: exports.map(({ name }) => name),
    };
  }

  get helperImports() {
    return [...this.#helpers.values()];
  }

  /** Each site with the reply to it, whose replacements are in the order of its own accesses. */
  repliesIn(resolution: ChunkResolution | undefined): [RootUse, Reply][] {
    return [...this.#roots.values()].flatMap(({ sites, accesses = new Map<string, ImportAccess>() }, request) => {
      const reply = resolution?.replies[request];
      if (!reply || "root" in reply) return reply ? sites.map((site): [RootUse, Reply] => [site, reply]) : [];
      const byKey = new Map(
        [...accesses.keys()].map((key, index) => [key, reply.accesses[index] as ImportReplacement]),
      );
      const replacementOf = (access: ImportAccess) => byKey.get(keyOf(access)) as ImportReplacement;
      return sites.map((site): [RootUse, Reply] => [site, { accesses: (site.accesses ?? []).map(replacementOf) }]);
    });
  }

  #callersOf(kept: readonly Export[]): ExportPlan["callers"] {
    const { used, chunk, sites, exports } = this.exporter;
    const otherwiseUsed = [
      ...(chunk.publicExports === true ? [] : chunk.publicExports),
      ...sites.flatMap(({ site: { root } }) => [root.name, root.interop?.name ?? root.name]),
    ];
    const unknown = new Set(otherwiseUsed.map((name) => exports.get(name)?.local));
    // A function may be exported under several names.
    const callers = new Map<string, Passed>();
    for (const { name, local, takesArguments } of kept) {
      for (const passed of takesArguments ? (used.get(name) ?? []) : []) {
        if (passed) callers.set(local, passedByEither(callers.get(local) ?? passed, passed));
        else unknown.add(local);
      }
    }
    return [...callers].flatMap(([local, passed]): ExportPlan["callers"] =>
      unknown.has(local) ? [] : [[local, passed]],
    );
  }

  #gather(root: string, site: RootUse): void {
    const gathered: Gathered = this.#roots.get(root) ?? { sites: [], accesses: new Map() };
    this.#roots.set(root, gathered);
    gathered.sites.push(site);
    if (!site.accesses) gathered.accesses = undefined;
    for (const { path, isMethod } of site.accesses ?? [])
      gathered.accesses?.set(keyOf({ path, isMethod }), { path, isMethod });
  }

  #rootOf({ name, isCalled, interop }: Root, importer: Vertex): string {
    const { exporter } = this;
    const value = `${exporter.exports.get(name)?.local}${isCalled ? "()" : ""}`;
    if (!interop) return value;
    const owner = importer.dependencies.get(interop.specifier) as Vertex;
    const helper = owner.exports.get(interop.name) as Export;
    if (owner === exporter) return `${helper.local}(${value}${interop.flags})`;
    const specifier = exporter.specifiers.get(owner) as string;
    const local = `${STUB_PREFIX}_helper${owner.index}_${interop.name}`;
    this.#helpers.set(local, { specifier, name: interop.name, local, export: helper });
    return `${local}(${value}${interop.flags})`;
  }
}
