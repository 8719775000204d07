// Links the chunks of one output, on the lines of ThinLTO: each is summarised, the summaries are linked, and each chunk
// is rewritten once under a plan. Importers go first, so that a chunk's plan holds what they still need of it.
import type { ImportedName } from "../../inliner/link.js";
import type { TokenSummary } from "../../inliner/packages/token-summary.js";
import { append } from "../../syntax/collections.js";
import { componentsOf } from "../graph/components.js";
import { graphOf, type LinkedChunk, type Locator, type Vertex } from "./graph.js";
import { importEdits } from "./import-edits.js";
import type { ImportUses, RootUse, TextEdit } from "./import-uses.js";
import { Requests } from "./requests.js";
import type { ChunkResolution, ExportPlan, Reply } from "./stubs.js";
import type { Export } from "./summary.js";
import { LinkedTokens } from "./tokens.js";

/** What the link tells one chunk. */
export interface LinkPlan {
  /** Its exports may be used before it has run, since it is in an import cycle or one leads to it. */
  mayRunEarly: boolean;
  /** The specifiers by which it imports other chunks. */
  specifiers: string[];
  /** The names that it imports and that never change, with what else is known of them. */
  imports: (ImportedName & { export: Export })[];
  /** Absent where its exports stay as they are. */
  exports: ExportPlan | undefined;
  tokens?: TokenSummary | undefined;
}

/** What is known of a chunk once it has been rewritten under its plan. */
export interface LinkedRewrite {
  uses: ImportUses;
  /** Absent where it has kept all of its exports. */
  resolution: ChunkResolution | undefined;
  /** The keys of the tokens of packages that it may hand out. */
  tokens?: readonly string[] | undefined;
}

export interface LinkResult {
  /** By chunk, the edits that finish its rewritten text. */
  edits: TextEdit[][];
  /** The indexes of the chunks whose new texts rely on one another, and so must be taken or left together. */
  groups: number[][];
}

/**
 * `rewrite` gives nothing for a chunk whose imports and exports have to stay as they are. `locate` gives the filename
 * of the chunk that a specifier names.
 */
export async function linkChunks(
  chunks: readonly LinkedChunk[],
  locate: Locator,
  rewrite: (index: number, plan: LinkPlan) => Promise<LinkedRewrite | undefined>,
): Promise<LinkResult> {
  const vertices = graphOf(chunks, locate);
  const tokens = new LinkedTokens(vertices, locate);
  const replies = new Map<RootUse, Reply>();
  const rewrites = new Map<Vertex, LinkedRewrite | undefined>();
  const visit = async (vertex: Vertex): Promise<void> => {
    const requests = new Requests(vertex);
    const result = await rewrite(vertex.index, { ...planFor(vertex, requests), tokens: tokens.around(vertex) });
    tokens.noteRewrite(vertex, result?.tokens);
    rewrites.set(vertex, result);
    for (const [site, reply] of requests.repliesIn(result?.resolution)) replies.set(site, reply);
    // The helper of a site that stays is needed after all. Its chunk comes later, if it is another.
    for (const { site, importer } of vertex.sites) if (!replies.has(site)) noteUse(importer, site.root.interop);
    passOnUses(vertex, result?.uses);
  };
  const visits = new Map<Vertex, Promise<unknown>>();
  for (const component of componentsOf(vertices, (each) => each.importers)) {
    const importers = component.flatMap((each) => [...each.importers]);
    const isCycle = component.length > 1 || importers.includes(component[0] as Vertex);
    const mayRunEarly = isCycle || importers.some((each) => each.mayRunEarly);
    const ready = Promise.all(importers.map((each) => visits.get(each)));
    for (const vertex of component) {
      vertex.mayRunEarly ||= mayRunEarly;
      vertex.isNamespaceSeen ||= isCycle;
      visits.set(
        vertex,
        ready.then(() => visit(vertex)),
      );
    }
  }
  await Promise.all(visits.values());

  const isTied = (exporter: Vertex) => rewrites.get(exporter)?.resolution !== undefined;
  const neighboursOf = (each: Vertex) => [
    ...(isTied(each) ? each.importers : []),
    ...[...each.dependencies.values()].filter(isTied),
  ];
  return {
    edits: vertices.map((each) => editsOf(rewrites.get(each), replies)),
    groups: componentsOf(vertices, neighboursOf).map((group) => group.map(({ index }) => index)),
  };
}

function noteUse(importer: Vertex, imported: ImportUses["others"][number] | undefined): void {
  const used = imported && importer.dependencies.get(imported.specifier)?.used;
  if (used) append(used, imported.name, imported.passed);
}

/** Tells the chunks that one imports what it needs of them. */
function passOnUses(importer: Vertex, uses: ImportUses | undefined): void {
  const { chunk, dependencies } = importer;
  const all = () =>
    chunk.summary.imports.flatMap(({ specifier, names = [] }) => names.map((name) => ({ specifier, name })));
  for (const imported of uses?.others ?? all()) noteUse(importer, imported);
  for (const site of uses?.sites ?? []) {
    const { specifier, interop } = site.root;
    const exporter = dependencies.get(specifier) as Vertex;
    const owner = interop ? (dependencies.get(interop.specifier) as Vertex) : exporter;
    // A new import of the helper's chunk might change the order in which chunks run.
    if (owner === exporter || exporter.specifiers.has(owner)) exporter.sites.push({ site, importer });
    else for (const imported of [site.root, interop]) noteUse(importer, imported);
  }
}

function editsOf(rewrite: LinkedRewrite | undefined, replies: ReadonlyMap<RootUse, Reply>): TextEdit[] {
  return rewrite ? [...(rewrite.resolution?.edits ?? []), ...importEdits(rewrite.uses, replies)] : [];
}

function planFor(vertex: Vertex, requests: Requests): LinkPlan {
  const { chunk, dependencies, mayRunEarly } = vertex;
  const imports = chunk.summary.imports.flatMap(({ specifier, names = [] }) =>
    names.flatMap((name) => {
      const known = dependencies.get(specifier)?.exports.get(name);
      return known?.isConstant ? { specifier, name, export: known } : [];
    }),
  );
  return {
    mayRunEarly,
    specifiers: [...dependencies.keys()],
    imports: [...imports, ...requests.helperImports],
    exports: requests.plan,
  };
}
