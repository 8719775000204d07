// The work on one file, from its bytes to the bytes that replace it. It writes nothing.
import fs from "node:fs";
import path from "node:path";
import { inline } from "../inline.js";
import { hasDefines, mayReadDefines } from "../inliner/defines/read.js";
import { getOrInsert } from "../syntax/collections.js";
import { SourceError } from "../syntax/errors.js";
import { sourceTypeOf } from "../syntax/language.js";
import { parse } from "../syntax/parse.js";
import type { InlineOptions, InlineResult } from "../types.js";
import { causeOf, fileError, fileWarning, quoter, type Diagnostic } from "./diagnostic.js";
import { encode } from "./files/encoding.js";
import { realPathOf, statOf } from "./files/paths.js";
import { decodeCode, MAX_FILE_BYTES, readCode, tooLarge, type Code } from "./input/read-code.js";
import type { Plans } from "./minifiers/tune.js";
import { portableSizeOf, sizeOf } from "./output/measure.js";
import type { MappedCode } from "./source-maps/file-maps.js";
import { findInputMap, type InputMap } from "./source-maps/input-map.js";
import { Obstacle, type RewriteTask, type RewrittenFile } from "./task.js";
import type { FileResult, MinifierName, Size } from "./types.js";

export async function rewriteFile(task: RewriteTask): Promise<RewrittenFile> {
  if (task.size > MAX_FILE_BYTES) return skipped(task, tooLarge(task.name));
  let bytes: Buffer;
  try {
    bytes = task.bytes ? Buffer.from(task.bytes) : fs.readFileSync(task.source);
  } catch (error) {
    const unreadable = fileError(task.name, "unreadable", `Cannot read this file: ${causeOf(error)}.`);
    return { ...skipped(task, unreadable), isFatal: true };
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
  readonly #inputMap: InputMap | undefined;
  readonly #quote: ReturnType<typeof quoter>;

  constructor(
    private readonly task: RewriteTask,
    bytes: Buffer,
  ) {
    this.#input = decodeCode(bytes);
    this.#inputMap = task.bytes && !this.#input.url ? undefined : findInputMap(task.source, this.#input.url);
    this.#quote = quoter(this.#input.text);
    this.#result = { path: task.name, status: "unchanged", inlined: [], kept: [], warnings: [] };
    if (task.warning) this.#result.warnings.push(task.warning);
  }

  async rewrite(): Promise<RewrittenFile> {
    const file = this.#inputMap?.file;
    const inputMap = file && statOf(file) ? { file: realPathOf(file), isHidden: !this.#input.url } : undefined;
    try {
      return { result: this.#result, inputMap, ...((await this.#change()) ?? (await this.#copy())) };
    } catch (error) {
      if (!(error instanceof Obstacle)) throw error;
      return { inputMap, ...(await this.#leave(error)) };
    }
  }

  /** The new bytes and their map, unless the file stays as it is. */
  async #change(): Promise<Pick<RewrittenFile, "code" | "map"> | undefined> {
    const { name, settings } = this.task;
    const [result, input] = [this.#result, this.#input];
    const sourceMap = settings.maps !== undefined || (settings.keepsMaps && this.#inputMap !== undefined);
    // The file may be a bundle. Under `minify` a minifier gets it first, so its modules can no longer be told.
    const hasModules = settings.inline.wholeProgram && !settings.finished;
    const origins = hasModules
      ? new (await import("./origins.js")).BundleOrigins(name, input.code, { root: settings.cwd })
      : undefined;
    const options = { ...this.task.options, filename: name, sourceMap, origins };
    const { code, map, inlined, kept, warnings } = await (settings.finished
      ? this.#minify(options, settings.finished.minifiers)
      : this.#inline(options));
    Object.assign(result, { inlined, kept });
    for (const warning of warnings)
      result.warnings.push({ severity: "warning", ...warning, file: name, sourceLine: this.#quote(warning.position) });
    if (settings.measure && !result.sizes) {
      const before = await this.#measure(input.code);
      result.sizes = { before, after: code === input.code ? before : await this.#measure(code) };
    }
    if (code === input.code) return undefined;

    const mapped: MappedCode = map
      ? (await import("./source-maps/file-maps.js")).attachMap(code, map, this.task, input)
      : { text: code };
    if (await this.#isGainUndoneBy(mapped)) return void (await this.#undo());
    result.status = "rewritten";
    if (mapped.warning) result.warnings.push(mapped.warning);
    if (this.#inputMap && !map) result.droppedMap = true;
    if (settings.diff) result.diff = (await import("./output/diff.js")).unifiedDiff(name, input.text, code);
    return { code: encode(mapped.text, input.encoding), map: mapped.map };
  }

  /** Under `minify` no file grows, and the comment that holds a map can outweigh a gain. */
  async #isGainUndoneBy({ text }: MappedCode): Promise<boolean> {
    const { settings, options } = this.task;
    if (!settings.finished || settings.maps || hasDefines(options) || !this.#input.url) return false;
    const [was, now] = [await this.#weigh(this.#input.text), await this.#weigh(text)];
    return now.raw > was.raw || now.compressed > was.compressed;
  }

  /** The map that goes with a file which stays as it is. */
  async #copy(): Promise<Pick<RewrittenFile, "map">> {
    const { source, destination, settings } = this.task;
    if (!this.#inputMap?.file || destination === source || !(settings.keepsMaps || settings.maps)) return {};
    return { map: (await import("./source-maps/file-maps.js")).mapOfCopy(this.task, this.#inputMap) };
  }

  /** Leaving a file is an error where other files count on its rewrite, or where it would miss a define. */
  async #leave({ code, message, hint }: Obstacle): Promise<RewrittenFile> {
    const { name, linked, options } = this.task;
    if (linked?.isBound || mayReadDefines(this.#input.code, options)) {
      const error = fileError(name, code, `This file has to be rewritten, but ${message}.`, hint);
      return { ...skipped(this.task, error), isFatal: true };
    }
    await this.#undo();
    this.#result.warnings.push(fileWarning(name, code, `Left as it is, since ${message}.`, hint));
    return { result: this.#result, ...(await this.#copy()) };
  }

  /** Takes the decisions and the gain out of the result, for a file that stays as it is after all. */
  async #undo(): Promise<void> {
    const result = this.#result;
    const before = result.sizes?.before ?? (this.task.settings.measure && (await this.#measure(this.#input.code)));
    Object.assign(result, { inlined: [] }, before && { sizes: { before, after: before } });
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

  async #minify(inline: InlineOptions & { filename: string }, minifiers: MinifierName[]): Promise<InlineResult> {
    const { code, encoding } = this.#input;
    if (encoding.charset === "latin1") throw new Obstacle("minifier-failed", "it is not UTF-8", "Save it as UTF-8.");
    const { shrink } = await import("./finished/shrink.js");
    const weigh = (text: string) => this.#weigh(text);
    const { maps, ...shrunk } = await shrink(code, { inline, minifiers, cwd: this.task.settings.cwd, weigh });
    if (!inline.sourceMap || shrunk.code === code) return { ...shrunk, map: null };
    const { composeSteps } = await import("./source-maps/compose-maps.js");
    return { ...shrunk, map: composeSteps(maps, inline.filename, code) };
  }

  #syntaxHint(): string {
    return this.#input.text.includes("\0")
      ? "This looks like binary data, or UTF-16 without a mark. Save it as UTF-8."
      : "Fix the syntax, skip the file with --ignore, or pass it through with --keep-going.";
  }

  async #inline(options: InlineOptions): Promise<InlineResult> {
    const { name, settings } = this.task;
    const { code } = this.#input;
    const { minifier, compression = "gzip" } = settings.measure ?? {};
    const linked = await this.#linkedWork();
    const plain = (): InlineResult => linked?.resultOf(options) ?? inline(code, options);
    // An audit adds code, which tuning would take out again.
    if (!minifier || options.audit) return plain();

    const { loadMinifier } = await import("./minifiers/minifiers.js");
    const { tune } = await import("./minifiers/tune.js");
    const minify = await loadMinifier(minifier, settings.cwd);
    const input = { filename: name, isModule: isModule(code, options) };
    const minified = new Map<string, Promise<Buffer>>();
    const bytesOf = (each: string) =>
      getOrInsert(minified, each, async () => Buffer.from((await minify(each, input)).code));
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

  /** For a file that was linked with others: ways to get its result, and the alternatives that `--minifier` tries. */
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

  /** The size for reports. */
  #measure(text: string): Promise<Size> {
    return sizeOf(encode(text, this.#input.encoding), this.task.settings.measure?.compression ?? "gzip");
  }

  /** The size by which one output is chosen over another. */
  #weigh(text: string): Promise<Size> {
    return portableSizeOf(encode(text, this.#input.encoding), this.task.settings.measure?.compression ?? "gzip");
  }
}

function isModule(code: string, { filename = "", sourceType = sourceTypeOf(filename) }: InlineOptions): boolean {
  if (sourceType) return sourceType === "module";
  return parse(code, { filename, isModule: undefined, markerComment: undefined }).isModule;
}

export function skipped({ name }: RewriteTask, error: Diagnostic): RewrittenFile {
  return { result: { path: name, status: "skipped", inlined: [], kept: [], warnings: [] }, error };
}
