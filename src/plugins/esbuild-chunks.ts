// esbuild has no hook between bundling and minifying. So each finished file is rewritten, and then minified with the
// build's own options. What esbuild serves comes from before this step.
import path from "node:path";
import type { BuildOptions, Format, PartialMessage, PluginBuild, TransformOptions } from "esbuild";
import { dataUrlOf } from "../project/source-maps/map-comment.js";
import { relativePath } from "../project/files/paths.js";
import { isCodeFile } from "../syntax/language.js";
import type { SourceType } from "../types.js";
import { unframe } from "./esbuild-frame.js";
import { toMessages } from "./esbuild-messages.js";
import { BuildOutput, STANDARD_OUTPUT } from "./esbuild-output.js";
import { chainMaps, shiftLines } from "./maps.js";
import { PLUGIN_NAME, type Rewriter } from "./rewriter.js";

const SOURCE_TYPE_OF_FORMAT: Record<Format, SourceType> = { esm: "module", cjs: "commonjs", iife: "script" };
const FORMAT_OF_PLATFORM = { browser: "iife", node: "cjs", neutral: "esm" } as const;
const EARLIER_STAMP = new RegExp(`^//${PLUGIN_NAME} \\w+\n?`);
const INLINE_MAP = /(?<=^\/\/# sourceMappingURL=)data:[^,]*,(.*)/m;

export function rewriteChunksOf(build: PluginBuild, rewriter: Rewriter): void {
  const options = build.initialOptions;
  if (options.write !== false && !options.outfile && !options.outdir) {
    const text = "Output that esbuild prints cannot be rewritten. Set outfile, outdir or write: false.";
    return build.onStart(() => ({ warnings: [{ text }] }));
  }
  // The stamp shows where the code of a file ends. It also gets into the content hash, which is taken before we act.
  const stamp = `//${PLUGIN_NAME} ${rewriter.fingerprint(minifierOptionsOf(options))}`;
  const footer = options.footer?.["js"]?.replace(EARLIER_STAMP, "");
  options.footer = { ...options.footer, js: footer ? `${stamp}\n${footer}` : stamp };
  // Nothing else lists the files that were written.
  if (options.write !== false) options.metafile = true;

  build.onEnd(async (result) => {
    if (result.errors.length > 0) return undefined;
    const pass = new ChunkPass(build, rewriter, new BuildOutput(result, cwdOf(options)), stamp);
    return { warnings: await pass.rewriteAll() };
  });
}

class ChunkPass {
  constructor(
    private readonly build: PluginBuild,
    private readonly rewriter: Rewriter,
    private readonly output: BuildOutput,
    private readonly stamp: string,
  ) {}

  async rewriteAll(): Promise<PartialMessage[]> {
    const files = this.output.paths.filter((file) => mayBeChunk(file, this.build.initialOptions));
    return (await Promise.all(files.map((file) => this.#rewrite(file)))).flat();
  }

  async #rewrite(file: string): Promise<PartialMessage[]> {
    const options = this.build.initialOptions;
    const framed = unframe(this.output.read(file), options.banner?.["js"], this.stamp);
    if (!framed) return [];
    const { head, body, tail } = framed;
    const [filename, format] = [relativePath(cwdOf(options), file), formatOf(options)];
    const hasMinifiedNames = Boolean(options.minify || options.minifyIdentifiers);
    const { rewritten, warnings } = this.rewriter.chunk({
      code: body,
      filename,
      sourceType: format && SOURCE_TYPE_OF_FORMAT[format],
      sourceMap: Boolean(options.sourcemap),
      dropsNames: hasMinifiedNames && !options.keepNames,
      hasMinifiedNames,
    });
    if (rewritten) {
      const minified = await this.#minify(rewritten.code);
      const code = (minified ?? rewritten).code.replace(/(?<!\n)$/, "\n");
      const steps = [minified?.map, rewritten.map].flatMap((map) => map || []);
      this.output.replace(file, head + code + this.#updateMap(file, head, tail, steps));
    } else {
      this.output.replace(file, head + body + tail);
    }
    return toMessages(warnings, filename, body);
  }

  async #minify(code: string): Promise<{ code: string; map: string } | undefined> {
    const { esbuild, initialOptions } = this.build;
    const options = minifierOptionsOf(initialOptions);
    return options && esbuild.transform(code, { ...options, sourcemap: initialOptions.sourcemap && "external" });
  }

  /** Leads the map of `file`, beside it or in its `tail` or both, on through `steps`. Gives the new tail. */
  #updateMap(file: string, head: string, tail: string, steps: string[]): string {
    if (steps.length === 0) return tail;
    const hasMapFile = this.output.paths.includes(`${file}.map`);
    const old = hasMapFile ? this.output.read(`${file}.map`) : Buffer.from(INLINE_MAP.exec(tail)?.[1] ?? "", "base64");
    // Composing would join the root to each source.
    const { sourceRoot, ...first } = JSON.parse(old.toString()) as { sourceRoot?: string; sourcesContent?: unknown };
    const headLines = head.split("\n").length - 1;
    const chained = shiftLines(chainMaps(...steps, shiftLines(JSON.stringify(first), -headLines)), headLines);
    const composed = JSON.parse(chained) as typeof first;
    const map = JSON.stringify({
      ...composed,
      sourceRoot,
      sourcesContent: first.sourcesContent && composed.sourcesContent,
    });
    if (hasMapFile) this.output.replace(`${file}.map`, map);
    return tail.replace(INLINE_MAP, () => dataUrlOf(map));
  }
}

function mayBeChunk(file: string, options: BuildOptions): boolean {
  const { outfile, outExtension } = options;
  const isOutfile = file === (outfile ? path.resolve(cwdOf(options), outfile) : STANDARD_OUTPUT);
  return isOutfile || isCodeFile(file) || file.endsWith(outExtension?.[".js"] ?? ".js");
}

function cwdOf({ absWorkingDir }: BuildOptions): string {
  return absWorkingDir ?? process.cwd();
}

function formatOf({ format, bundle, platform = "browser" }: BuildOptions): Format | undefined {
  return format ?? (bundle ? FORMAT_OF_PLATFORM[platform] : undefined);
}

/** Gives nothing where the build does not minify. Options that have done their work, such as `define`, are left out. */
function minifierOptionsOf(options: BuildOptions): TransformOptions | undefined {
  const { minify, minifySyntax, minifyWhitespace, minifyIdentifiers, target, supported, charset, lineLimit } = options;
  if (!(minify || minifySyntax || minifyWhitespace || minifyIdentifiers)) return undefined;
  const format = formatOf(options);
  return {
    ...{ minify, minifySyntax, minifyWhitespace, minifyIdentifiers, target, supported, charset, lineLimit },
    // A format lets top-level names be minified. "iife" would wrap the code once more.
    format: format === "iife" ? undefined : format,
    platform: options.platform,
    treeShaking: options.treeShaking,
    ignoreAnnotations: options.ignoreAnnotations,
    legalComments: "inline",
    logLevel: "silent",
  };
}
