// The hooks that Rollup, Rolldown and Vite share.
import path from "node:path";
import { isObject } from "../../project/json.js";
import type { SourceType } from "../../types.js";
import type { Chunk, Shipping } from "../build/chunk.js";
import { isPageOfProgram, needsReading, rewriteModule, withoutQuery } from "../build/modules.js";
import { isFederation, type ProgramFacts } from "../build/program.js";
import type { Reporter } from "../build/reporter.js";
import type { ChunkResult, OutputResult, Rewriter } from "../build/rewriter.js";
import { tooOld } from "../build/versions.js";
import { describeWarning, PLUGIN_NAME } from "../build/warnings.js";
import { WarmUp } from "../threads/warm-up.js";
import { Batch } from "./batch.js";
import { NotedModules } from "./notes.js";
import { manglesAllNames, oxcShipping } from "./oxc.js";
import { programFactsOf } from "./program.js";
import type { HookContext, OutputOptions, RenderedChunk, RenderMeta, RollupPlugin } from "./types.js";

/** The arguments of `renderChunk`, apart from the code. */
export type Rendering = [chunk: RenderedChunk, output: OutputOptions, meta: RenderMeta];

/** What Vite adds to the bundler that it runs. */
export interface BundlerAdapter<Context> {
  /** The package that exports Rolldown's minifier. */
  oxcPackage: string;
  /** Whether it knows when the last output is done. Otherwise each output gets a line of its own. */
  tellsResult: boolean;
  root(): string | undefined;
  /** Whether a minifier other than Rolldown's will change the names of functions. */
  dropsNames(context: Context): boolean;
  /** Adds the adapter's own steps to those of Rolldown, if that is the bundler. */
  shipping(context: Context, rendering: Rendering, rolldown: Shipping | undefined): Shipping | undefined;
  /** Adds what it knows of a whole program. */
  program(context: Context, facts: ProgramFacts): ProgramFacts;
}

interface RollupChunk extends Chunk {
  meta: RenderMeta;
}

interface Output {
  batch: Batch<RollupChunk, ChunkResult>;
  results: OutputResult[];
}

const SOURCE_TYPE_OF_FORMAT: Record<string, SourceType> = { es: "module", cjs: "commonjs" };

export function rollupHooks<Context extends HookContext>(
  rewriter: Rewriter,
  reporter: Reporter,
  adapter: BundlerAdapter<Context>,
): RollupPlugin<Context> {
  const outputs = new Map<string, Output>();
  const modules = new NotedModules();
  let warmUp = new WarmUp();
  let cwd: string | undefined;
  let codegen: unknown;
  // Once set it stays, since one plugin may serve several builds at a time.
  let ignoresAnnotations = false;
  let isFederated = false;
  let isTooOld = false;
  const root = (): string => adapter.root() ?? cwd ?? process.cwd();

  async function chunkOf(context: Context, code: string, rendering: Rendering): Promise<RollupChunk> {
    const [rendered, output, meta] = rendering;
    const { format, sourcemap, minify } = output;
    const rolldown = context.meta.rolldownVersion
      ? oxcShipping(output, codegen, adapter.oxcPackage, root())
      : undefined;
    const keepsWrapper = format === "iife" || format === "umd";
    return {
      code,
      filename: rendered.fileName,
      name: rendered.name,
      sourceType: SOURCE_TYPE_OF_FORMAT[format] ?? "script",
      sourceMap: Boolean(sourcemap),
      dropsNames: manglesAllNames(minify) || adapter.dropsNames(context),
      constraints: { ignoresAnnotations, keepsWrapper, surroundings: await surroundingsOf(rendered, output) },
      shipping: adapter.shipping(context, rendering, rolldown),
      meta,
    };
  }

  function programOf(context: Context, output: OutputOptions, chunks: RollupChunk[]): ProgramFacts {
    const all = Object.values(chunks[0]?.meta.chunks ?? {});
    const facts = adapter.program(context, programFactsOf(context, output, all));
    // Another plugin may hold a chunk back until the others are done.
    const cause = isFederated ? "federated" : chunks.length < all.length ? "unknown-importer" : facts.cause;
    return { ...facts, cause };
  }

  return {
    name: PLUGIN_NAME,
    options: {
      order: "post",
      handler(options) {
        const { treeshake } = options;
        ignoresAnnotations ||= treeshake === false || (isObject(treeshake) && treeshake["annotations"] === false);
        cwd = options.cwd;
      },
    },
    outputOptions: {
      order: "post",
      handler: ({ minify }) => void (codegen = isObject(minify) ? minify["codegen"] : undefined),
    },
    buildStart: {
      handler({ plugins = [] }) {
        isFederated ||= plugins.some(({ name = "" }) => isFederation(name));
        const warning = versionWarning(this);
        if (warning) this.warn(warning);
        isTooOld = warning !== undefined;
        warmUp = new WarmUp();
        modules.startBuild();
        rewriter.startBuild();
      },
    },
    transform: {
      order: "pre",
      handler(code, id, meta) {
        if (isTooOld) return undefined;
        warmUp.noteModule(withoutQuery(id), () => code);
        const isRead =
          (needsReading(code, rewriter.inlining) && !isImportedAsData(this, id, meta)) ||
          isPageOfProgram(id, rewriter.inlining);
        modules.add(id, isRead);
        if (!isRead) return undefined;
        return rewriteModule(code, id, rewriter.inlining, ignoresAnnotations).then(({ rewritten, warnings, notes }) => {
          for (const warning of warnings) this.warn(describeWarning(warning, id));
          return { ...rewritten, meta: { [PLUGIN_NAME]: notes } };
        });
      },
    },
    renderStart: {
      handler(output) {
        if (versionWarning(this)) return;
        const notes = modules.notesIn(this);
        const results: OutputResult[] = [];
        const batch = new Batch<RollupChunk, ChunkResult>(async (chunks) => {
          const program = rewriter.inlining.wholeProgram ? programOf(this, output, chunks) : undefined;
          const result = await rewriter.rewrite(chunks, notes, [output.minify, codegen], program);
          results.push(result);
          return result.chunks;
        });
        outputs.set(keyOf(output), { batch, results });
      },
    },
    renderChunk: {
      async handler(code, ...rendering) {
        const [{ fileName }, output, meta] = rendering;
        const batch = outputs.get(keyOf(output))?.batch;
        const result = await batch?.add(await chunkOf(this, code, rendering), Object.keys(meta.chunks).length);
        for (const warning of result?.warnings ?? []) this.warn(describeWarning(warning, fileName));
        return result?.rewritten && { ...result.rewritten };
      },
    },
    generateBundle: {
      order: "post",
      async handler(output, bundle) {
        const names = new Map(Object.values(bundle).map((file) => [file.preliminaryFileName, file.fileName]));
        const folder = path.resolve(cwd ?? "", output.dir ?? path.dirname(output.file ?? ""));
        const fileOf = ({ filename }: Chunk): string | undefined => {
          const name = names.get(filename);
          return name && path.join(folder, name);
        };
        const results = outputs.get(keyOf(output))?.results.splice(0) ?? [];
        results.forEach((result, index) => reporter.add(`${keyOf(output)} ${index}`, result, root(), fileOf));
        if (!adapter.tellsResult) await reporter.tell(this, root());
      },
    },
  };
}

function versionWarning({ meta }: HookContext): string | undefined {
  return meta.rolldownVersion ? tooOld("Rolldown", meta.rolldownVersion) : tooOld("Rollup", meta.rollupVersion);
}

/** Tells the outputs of a build apart, which are rendered side by side. */
function keyOf({ dir, file, format, entryFileNames, sourcemap, minify }: OutputOptions): string {
  return JSON.stringify([dir, file, format, entryFileNames, sourcemap, minify]);
}

// The text of such a file is its value:
//   import sample from "./sample.js" with { type: "text" };
function isImportedAsData(context: HookContext, id: string, meta: object | undefined): boolean {
  const moduleType = meta && "moduleType" in meta ? String(meta.moduleType) : "js";
  return !/^[jt]sx?$/.test(moduleType) || context.getModuleInfo(id)?.attributes?.["type"] !== undefined;
}

async function surroundingsOf(chunk: RenderedChunk, { postBanner, postFooter }: OutputOptions): Promise<string> {
  const addons = [postBanner, postFooter].map((addon): unknown => (typeof addon === "function" ? addon(chunk) : addon));
  return (await Promise.all(addons)).join("\n");
}
