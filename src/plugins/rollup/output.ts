// The work on one output of Rollup or Rolldown, from `renderStart` to `generateBundle`.
import path from "node:path";
import { spansOfModules } from "../../project/origins.js";
import { getOrInsert } from "../../syntax/collections.js";
import type { SourceType } from "../../types.js";
import { OutcomeCache } from "../build/cache.js";
import type { Chunk } from "../build/chunk.js";
import { serialize } from "../build/hash.js";
import { importersOf } from "../build/importers.js";
import { reletter } from "../build/letters.js";
import { isFederation, type ProgramFacts } from "../build/program.js";
import type { ChunkResult, OutputResult, Rewriter } from "../build/rewriter.js";
import { describeWarning } from "../build/warnings.js";
import { standInFor } from "../tasks/surroundings.js";
import { Batch } from "./batch.js";
import type { Build } from "./build.js";
import type { Host, HostSettings } from "./host.js";
import { manglesAllNames, oxcShipping } from "./oxc.js";
import { hasPublicExports, programFactsOf } from "./program.js";
import type {
  Bundle,
  HookContext,
  OutputOptions,
  RenderedChunk,
  Rendering,
  RenderResult,
  RollupInputOptions,
} from "./types.js";

export function sourceTypeOfFormat(format: string): SourceType {
  return format === "es" ? "module" : format === "cjs" ? "commonjs" : "script";
}

interface OutputSetup<Context> {
  rewriter: Rewriter;
  host: Host<Context>;
  build: Build;
  input: RollupInputOptions;
  output: OutputOptions;
  /** The part of Rolldown's `minify` settings that it leaves out of `output`. */
  codegen: unknown;
  /** Whether the output is reported with the others of its build, when that is closed. */
  waitsForClose: boolean;
}

interface PendingChunk extends Chunk {
  rendered: RenderedChunk;
}

export class RollupOutput<Context extends HookContext> {
  readonly #batch: Batch<PendingChunk, ChunkResult>;
  readonly #settings: HostSettings;
  readonly #root: string;
  /** Identifies the output: it is the same in a rebuild, and differs with other entries or settings. */
  readonly #key: string;
  /** The preliminary names of the chunks that may get other letters. */
  readonly #relettered = new Set<string>();
  #result: OutputResult | undefined;

  constructor(
    context: Context,
    private readonly setup: OutputSetup<Context>,
  ) {
    const { host, input, output, codegen } = setup;
    const { dir, file, format, entryFileNames, sourcemap, minify } = output;
    this.#settings = host.settings?.(context) ?? {};
    this.#root = this.#settings.root ?? input.cwd ?? process.cwd();
    this.#key = serialize([this.#settings, input.input, dir, file, format, entryFileNames, sourcemap, minify, codegen]);
    this.#batch = new Batch((chunks) => this.#rewrite(context, chunks));
  }

  /** Answers only once all chunks of the output have come. */
  async renderChunk(context: Context, code: string, rendering: Rendering): RenderResult {
    const [{ fileName }, , { chunks }] = rendering;
    const chunk = await this.#chunkOf(context, code, rendering);
    const result = await this.#batch.add(fileName, chunk, Object.keys(chunks).length);
    if (result?.error) context.error(describeWarning(result.error, fileName));
    for (const warning of result?.warnings ?? []) context.warn(describeWarning(warning, fileName));
    // Rolldown adds `postBanner` and `postFooter` after it has minified, so the names in their code must stay.
    if (result?.mayChangeLetters && !standInFor(chunk.constraints.surroundings ?? "", String))
      this.#relettered.add(fileName);
    return result?.rewritten;
  }

  changesLettersOf(preliminaryName: string): boolean {
    return this.#relettered.has(preliminaryName);
  }

  /** Gives the minified chunks their letters. The bundler has hashed them by now. */
  async reletter(bundle: Bundle): Promise<void> {
    const cache = this.setup.host.caches.get(this.#key);
    if (!this.#result || !cache) return;
    const files = new Map(Object.values(bundle).map((file) => [file.preliminaryFileName, file]));
    await reletter(this.#result, cache, ({ chunk }) => {
      const file = files.get(chunk.filename);
      if (file?.code === undefined || !this.changesLettersOf(chunk.filename)) return undefined;
      const [code = "", ...comments] = file.code.split(/(?=^\/\/# sourceMappingURL=.*\n?(?![^]))/m);
      return { code, replace: (next) => void (file.code = next + comments.join("")) };
    });
  }

  async report(context: Context, bundle: Bundle): Promise<void> {
    if (!this.#result || this.#settings.isLeftOut) return;
    const { host, build, input, output, waitsForClose } = this.setup;
    const files = new Map(Object.values(bundle).map((file) => [file.preliminaryFileName, file]));
    const folder = path.resolve(input.cwd ?? "", output.dir ?? path.dirname(output.file ?? ""));
    const inFolder = (name: string) => path.join(folder, name);
    const reported = await host.reporter.outputOf(this.#result, this.#key, this.#root, ({ filename }) => {
      const { fileName, code = "", isEntry = false, imports = [] } = files.get(filename) ?? {};
      return fileName === undefined
        ? undefined
        : { path: inFolder(fileName), code, isEntry, imports: imports.map(inFolder) };
    });
    if (!waitsForClose) {
      const error = await host.reporter.report([reported], context);
      return error ? context.error(error) : undefined;
    }
    build.reporter = host.reporter;
    build.unreported.push(reported);
  }

  async #chunkOf(context: Context, code: string, rendering: Rendering): Promise<PendingChunk> {
    const { host, build, output, codegen } = this.setup;
    const { format, sourcemap } = output;
    const [rendered] = rendering;
    const rolldown = context.meta.rolldownVersion
      ? oxcShipping(output, codegen, host.oxcPackage, this.#root)
      : undefined;
    return {
      code,
      filename: rendered.fileName,
      name: rendered.name,
      sourceType: sourceTypeOfFormat(format),
      sourceMap: Boolean(sourcemap),
      dropsNames: manglesAllNames(output) || this.#settings.dropsNames === true,
      constraints: {
        ignoresAnnotations: build.ignoresAnnotations,
        keepsWrapper: format === "iife" || format === "umd",
        surroundings: await surroundingsOf(rendered, output),
      },
      origins: () => ({ root: this.#root, modules: spansOfModules(code, rendered.modules) }),
      markedOnly: this.#settings.isLeftOut,
      shipping: this.#settings.isLeftOut ? undefined : (host.shipping?.(context, rendering, rolldown) ?? rolldown),
      rendered,
    };
  }

  async #rewrite(context: Context, pending: PendingChunk[]): Promise<ChunkResult[]> {
    const { rewriter, host, build, input, output } = this.setup;
    const settings = this.#settings;
    const rendered = pending.map((chunk) => chunk.rendered);
    const facts = programFactsOf(context, output, rendered);
    if (settings.isLibrary) facts.cause = "library";
    // Unless the user vouches for the whole program, an entry with exports may be read by another bundler.
    const isFinal = rewriter.inlining.wholeProgram || settings.isServed;
    const exportsToBundler = !isFinal && rendered.some((chunk) => chunk.isEntry && hasPublicExports(chunk, context));
    const isLibrary = facts.cause === "library" || output.preserveModules === true || exportsToBundler;
    const isFederated = input.plugins?.some(({ name = "" }) => isFederation(name)) === true;
    const cause = isFederated || settings.isFederated ? "federated" : settings.isWorker ? "worker" : facts.cause;
    const program: ProgramFacts | undefined = settings.isLeftOut
      ? undefined
      : { ...facts, cause, peers: host.workers?.code ?? [] };

    const cache = getOrInsert(host.caches, this.#key, () => new OutcomeCache());
    const importers = importersOf(rendered, isFederated, context);
    const chunks = pending.map((chunk) => ({ ...chunk, isLibrary, importers: importers.get(chunk.filename) }));
    this.#result = await rewriter.rewrite({ chunks, notes: build.notesIn(context), program, cache });
    return this.#result.chunks;
  }
}

async function surroundingsOf(chunk: RenderedChunk, { postBanner, postFooter }: OutputOptions): Promise<string> {
  const addons = [postBanner, postFooter].map((addon): unknown => (typeof addon === "function" ? addon(chunk) : addon));
  return (await Promise.all(addons)).join("\n");
}
