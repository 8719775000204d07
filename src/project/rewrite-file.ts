// The work on one file, from its bytes to the bytes that replace it. It writes nothing.
import fs from "node:fs";
import path from "node:path";
import { inline } from "../inline.js";
import { SourceError } from "../syntax/errors.js";
import { sourceTypeOf } from "../syntax/language.js";
import { parse } from "../syntax/parse.js";
import type { InlineOptions, InlineResult, SourceMap, Warning } from "../types.js";
import { causeOf, fileError, fileWarning, quoter, type Diagnostic } from "./diagnostic.js";
import { encode } from "./files/encoding.js";
import { decodeCode, MAX_FILE_BYTES, readCode, tooLarge, type Code } from "./input/read-code.js";
import type { Plans } from "./minifiers/tune.js";
import { portableSizeOf, sizeOf } from "./output/measure.js";
import type { MappedFile } from "./source-maps/file-maps.js";
import { findInputMap, type InputMap } from "./source-maps/input-map.js";
import { appendMapComment, dataUrlOf, urlOfSibling } from "./source-maps/map-comment.js";
import type { RewriteTask, RewrittenFile } from "./task.js";
import type { FileResult, FinishedBuild } from "./types.js";

export async function rewriteFile(task: RewriteTask): Promise<RewrittenFile> {
  if (task.size > MAX_FILE_BYTES) return skipped(task, tooLarge(task.name));
  let bytes: Buffer;
  try {
    bytes = task.bytes ? Buffer.from(task.bytes) : fs.readFileSync(task.source);
  } catch (error) {
    return skipped(task, fileError(task.name, "unreadable", `Cannot read this file: ${causeOf(error)}.`));
  }
  const rewriter = new FileRewriter(task, bytes);
  try {
    return await rewriter.rewrite();
  } catch (error) {
    return skipped(task, rewriter.diagnose(error));
  }
}

class FileRewriter {
  readonly #result: FileResult;
  readonly #input: Code;
  readonly #quote: ReturnType<typeof quoter>;

  constructor(
    private readonly task: RewriteTask,
    bytes: Buffer,
  ) {
    this.#input = decodeCode(bytes);
    this.#quote = quoter(this.#input.text);
    this.#result = { path: task.name, status: "unchanged", inlined: [], kept: [], warnings: [] };
    if (task.warning) this.#result.warnings.push(task.warning);
  }

  async rewrite(): Promise<RewrittenFile> {
    const { source, settings } = this.task;
    if (settings.finished) return this.#minify(settings.finished);
    const result = this.#result;
    const { code, map, inlined, kept, warnings } = await this.#inline();
    Object.assign(result, { inlined, kept });
    result.warnings.push(...this.#located(warnings));
    if (settings.measure && !result.sizes) await this.#measure(code);

    const isChanged = code !== this.#input.code;
    if (!isChanged && settings.maps !== "file") return { result };
    const inputMap = findInputMap(source, this.#input.url);
    if (!isChanged)
      return { result, map: (await import("./source-maps/file-maps.js")).mapOfCopy(this.#mapped(inputMap)) };

    result.status = "rewritten";
    await this.#addDiff(result, code);
    if (inputMap && !map) result.droppedMap = true;
    const output = map ? await this.#attachMap(code, map, inputMap) : { code: encode(code, this.#input.encoding) };
    return { result, ...output, staleMap: inputMap?.file };
  }

  diagnose(error: unknown): Diagnostic {
    const { name } = this.task;
    if (!(error instanceof SourceError)) {
      const message = `inline-once failed on this file: ${causeOf(error)}.`;
      return fileError(name, "internal", message, "Please report this as a bug. --keep-going passes the file through.");
    }
    const position = { line: error.line, column: error.column };
    const hint = error.hint ?? (error.code === "syntax" ? this.#syntaxHint() : undefined);
    return { ...fileError(name, error.code, error.reason, hint), position, sourceLine: this.#quote(position) };
  }

  async #minify(build: FinishedBuild): Promise<RewrittenFile> {
    const { minifyFile } = await import("./finished/minify-file.js");
    const { shrunk, ...rewrite } = await minifyFile(this.task, this.#input, build);
    rewrite.result.warnings.push(...this.#located(shrunk?.warnings ?? []));
    if (shrunk && rewrite.code) await this.#addDiff(rewrite.result, shrunk.code);
    return rewrite;
  }

  #located(warnings: Warning[]): Diagnostic[] {
    const file = this.task.name;
    return warnings.map((warning) => ({
      severity: "warning",
      ...warning,
      file,
      sourceLine: this.#quote(warning.position),
    }));
  }

  async #addDiff(result: FileResult, code: string): Promise<void> {
    const { name, settings } = this.task;
    if (settings.diff) result.diff = (await import("./output/diff.js")).unifiedDiff(name, this.#input.text, code);
  }

  #syntaxHint(): string {
    return this.#input.text.includes("\0")
      ? "This looks like binary data, or UTF-16 without a mark. Save it as UTF-8."
      : "Fix the syntax, skip the file with --ignore, or pass it through with --keep-going.";
  }

  async #inline(): Promise<InlineResult> {
    const { name, settings } = this.task;
    const { code } = this.#input;
    const options: InlineOptions = { ...this.task.options, filename: name, sourceMap: settings.maps !== undefined };
    const { minifier, compression = "gzip" } = settings.measure ?? {};
    const linked = await this.#linkedWork();
    const plain = (): InlineResult => linked?.resultOf(options) ?? inline(code, options);
    if (!minifier) return plain();

    const [{ loadMinifier }, { tune }] = await Promise.all([
      import("./minifiers/minifiers.js"),
      import("./minifiers/tune.js"),
    ]);
    const minify = await loadMinifier(minifier, settings.cwd);
    const input = { filename: name, isModule: isModule(code, options) };
    const minified = new Map<string, Buffer>();
    const bytesOf = async (each: string): Promise<Buffer> => {
      const bytes = minified.get(each) ?? Buffer.from((await minify(each, input)).code);
      minified.set(each, bytes);
      return bytes;
    };
    const weigh = async (each: string) => portableSizeOf(await bytesOf(each), compression);
    const tuned = await tune(code, options, weigh, linked);
    if ("failure" in tuned) {
      const message = `${minifier} cannot read this file: ${tuned.failure}.`;
      const hint = "It was rewritten and measured as it would be without --minifier.";
      this.#result.warnings.push(fileWarning(name, "minifier-failed", message, hint));
      return plain();
    }
    const measure = async (each: string) => sizeOf(await bytesOf(each), compression);
    const sizes = { before: await measure(code), after: await measure(tuned.result.code) };
    Object.assign(this.#result, { plan: tuned.plan, sizes });
    return tuned.result;
  }

  /** For a file that has been linked with others: its result, and the plans that a minifier may choose from. */
  async #linkedWork(): Promise<(Plans & { resultOf: (options: InlineOptions) => InlineResult }) | undefined> {
    const { name, linked, settings } = this.task;
    if (!linked) return undefined;
    const { linkedResult, tunedResults } = await import("../modules/linked.js");
    const originalOf = (file: string): string =>
      file === name ? this.#input.code : readCode(path.resolve(settings.cwd, file)).code;
    return {
      resultOf: (options) => linkedResult(linked, options, originalOf),
      resultsOf: (options) => tunedResults(linked, options, originalOf),
      isBound: linked.isBound,
    };
  }

  async #measure(output: string): Promise<void> {
    const { compression = "gzip" } = this.task.settings.measure ?? {};
    const { code, encoding } = this.#input;
    const before = await sizeOf(encode(code, encoding), compression);
    const after = output === code ? before : await sizeOf(encode(output, encoding), compression);
    this.#result.sizes = { before, after };
  }

  async #attachMap(code: string, map: SourceMap, inputMap?: InputMap): Promise<Pick<RewrittenFile, "code" | "map">> {
    const { destination, settings } = this.task;
    const json = (await import("./source-maps/file-maps.js")).mapOfRewrite(map, this.#mapped(inputMap));
    const withComment = (url: string): Buffer =>
      encode(appendMapComment(code, url, this.#input.text), this.#input.encoding);
    return settings.maps === "inline"
      ? { code: withComment(dataUrlOf(json)) }
      : { code: withComment(urlOfSibling(`${path.basename(destination)}.map`)), map: json };
  }

  #mapped(inputMap: InputMap | undefined): MappedFile {
    const { name, source, destination, settings } = this.task;
    return { name, source, destination, cwd: settings.cwd, inputMap, warnings: this.#result.warnings };
  }
}

function isModule(code: string, { filename = "", sourceType = sourceTypeOf(filename) }: InlineOptions): boolean {
  if (sourceType) return sourceType === "module";
  return parse(code, { filename, isModule: undefined, markerComment: undefined }).isModule;
}

export function skipped({ name }: RewriteTask, error: Diagnostic): RewrittenFile {
  return { result: { path: name, status: "skipped", inlined: [], kept: [], warnings: [] }, error };
}
