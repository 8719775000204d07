// What the plugins use of Rollup, Rolldown and Vite. It is spelled out, as a user has the types of only one of them.

export interface HookContext {
  meta: { rollupVersion: string; rolldownVersion?: string };
  info(message: string): void;
  warn(message: string): void;
  getModuleIds(): Iterable<string>;
  getModuleInfo(
    id: string,
  ): { meta: Record<string, unknown>; attributes?: Record<string, string>; exports: string[] | null } | null;
}

export interface OutputOptions {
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

export interface RenderedChunk {
  fileName: string;
  name: string;
  isEntry: boolean;
  facadeModuleId: string | null;
  exports: string[];
  imports: string[];
}

export interface RenderMeta {
  chunks: Record<string, RenderedChunk>;
}

export type Bundle = Record<string, { fileName: string; preliminaryFileName?: string }>;

interface Hook<Context, Parameters extends unknown[], Result = void> {
  order?: "pre" | "post";
  handler(this: Context, ...parameters: Parameters): Result;
}

type Replacement = Promise<{ code?: string; map?: string | undefined } | undefined>;

export interface RollupPlugin<Context = HookContext> {
  name: string;
  options: Hook<unknown, [options: { treeshake?: unknown; cwd?: string }], undefined>;
  outputOptions: Hook<unknown, [output: { format?: string | undefined; minify?: unknown }], undefined>;
  buildStart: Hook<Context, [options: { plugins?: readonly { name?: string | undefined }[] }]>;
  transform: Hook<Context, [code: string, id: string, meta?: object], Replacement | undefined>;
  renderStart: Hook<Context, [output: OutputOptions]>;
  renderChunk: Hook<
    Context,
    [code: string, chunk: RenderedChunk, output: OutputOptions, meta: RenderMeta],
    Promise<{ code: string; map: string | undefined } | undefined>
  >;
  generateBundle: Hook<Context, [output: OutputOptions, bundle: Bundle], Promise<void>>;
}
