// What the plugins use of Rollup, Rolldown and Vite. The types are repeated here, as a user has the types of only one
// of them.
import type { ListedChunk } from "../build/importers.js";

export interface HookContext {
  meta: { rollupVersion: string; rolldownVersion?: string };
  info(message: string): void;
  warn(message: string): void;
  error(message: string): never;
  getModuleIds(): Iterable<string>;
  getModuleInfo(
    id: string,
  ): { meta: Record<string, unknown>; attributes?: Record<string, string>; exports: string[] | null } | null;
}

export interface ListedPlugin {
  name?: string | undefined;
  api?: unknown;
}

export interface RollupInputOptions {
  input: unknown;
  plugins?: readonly ListedPlugin[];
  /** Only Rollup gives this. */
  treeshake?: unknown;
  /** Only Rolldown gives this. */
  cwd?: string | undefined;
}

export interface OutputOptions {
  plugins?: readonly ListedPlugin[];
  preserveModules?: boolean;
  dir?: string | undefined;
  file?: string | undefined;
  format: string;
  entryFileNames: unknown;
  sourcemap: unknown;
  /** The settings of Rolldown's own minifier, with their defaults filled in. */
  minify?: unknown;
  /** Functions of the chunk, for what Rolldown adds after it has minified. */
  postBanner?: unknown;
  postFooter?: unknown;
}

export interface RenderedChunk extends ListedChunk {
  name: string;
  modules: Record<string, { code: string | null }>;
}

export type Bundle = Record<
  string,
  { fileName: string; preliminaryFileName?: string; code?: string; isEntry?: boolean; imports?: string[] }
>;

/** The arguments of `renderChunk`, apart from the code. */
export type Rendering = [chunk: RenderedChunk, output: OutputOptions, meta: { chunks: Record<string, RenderedChunk> }];

interface Hook<Context, Parameters extends unknown[], Result = void> {
  order?: "pre" | "post";
  handler(this: Context, ...parameters: Parameters): Result;
}

export type RenderResult = Promise<{ code: string; map: string | undefined } | undefined>;

/** A hook that gets options as the user wrote them, and may give back a changed copy. */
interface OptionsHook<Options> {
  order: "post";
  handler<Given extends Options>(this: Pick<HookContext, "meta">, options: Given): Given | undefined;
}

export interface RollupPlugin<Context = HookContext> {
  name: string;
  options: OptionsHook<{ treeshake?: unknown; plugins?: unknown }>;
  outputOptions: OptionsHook<{ minify?: unknown; plugins?: unknown }>;
  renderStart: Hook<Context, [output: OutputOptions, input: RollupInputOptions]>;
  renderChunk: Hook<Context, [code: string, ...Rendering], RenderResult>;
  generateBundle: Hook<Context, [output: OutputOptions, bundle: Bundle], Promise<void>>;
}
