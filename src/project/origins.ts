// Finds the modules of a bundled text: from the bundler's own list, a source map, or the comments that head them.
import path from "node:path";
import { TraceMap, traceSegment } from "@jridgewell/trace-mapping";
import { getOrInsert } from "../syntax/collections.js";
import type { ModuleOrigins, SourceModule, SourcePlace } from "../syntax/text/origins.js";
import { LineTable, type Position } from "../syntax/text/position.js";
import { spanAt } from "../syntax/text/source-text.js";
import type { Span } from "../syntax/tree/nodes.js";
import { relativePath, statOf } from "./files/paths.js";
import { manifestIn, readTextOrEmpty } from "./files/read.js";
import { SourceWords } from "./source-words.js";

/** `id` is the path of the module, which a bundler may have given a prefix or a query. */
export type ModuleSpan = Span & { id: string };

/** What is known of where a text comes from, as plain data. */
export interface OriginHints {
  /** The folder that paths are shown from, and that those in a bundler's comments start from. */
  root: string;
  /** In the order of the text. */
  modules?: ModuleSpan[] | undefined;
  /** The text's source map, and the folder that its sources start from. */
  map?: { json: string; folder: string } | undefined;
}

/** Finds the text of each module in a chunk, for a bundler that lists them. */
export function spansOfModules(code: string, modules: Record<string, { code: string | null }>): ModuleSpan[] {
  let from = 0;
  return Object.entries(modules).flatMap(([id, { code: text }]) => {
    const span = text ? spanOf(text, code, from) : undefined;
    from = span?.end ?? from;
    return span ? { id, ...span } : [];
  });
}

/** Finds a module's text in a chunk: line by line, where it was indented or had a placeholder filled in. */
function spanOf(text: string, code: string, from: number): Span | undefined {
  const exact = code.indexOf(text, from);
  if (exact >= 0) return { start: exact, end: exact + text.length };
  let span: Span | undefined;
  for (const line of text.match(/\S.*/g) ?? []) {
    const position = span?.end ?? from;
    const gap = code.slice(position, position + line.length + MAX_GAP).indexOf(line);
    if (gap >= 0) span = { start: span?.start ?? position + gap, end: position + gap + line.length };
  }
  return span;
}

/** How much other text may stand before a line of a module. */
const MAX_GAP = 4000;

/** Rollup and Rolldown name a chunk `index-!~{000}~.js` until it has its hash. A message calls it `index-*.js`. */
export function withoutHashPlaceholders(filename: string): string {
  return filename.replace(/!~\{[\w$]+\}~/g, "*");
}

/** The origins of one bundled text. No file is read and no map decoded until it is needed. */
export class BundleOrigins implements ModuleOrigins {
  readonly filename: string;
  readonly lines: LineTable;
  readonly #modules = new Map<string, SourceModule>();
  readonly #sources = new Map<string, SourceWords | undefined>();
  #spans: ModuleSpan[] | undefined;
  #map: TraceMap | undefined;

  constructor(
    filename: string,
    readonly code: string,
    private readonly hints: OriginHints,
  ) {
    this.filename = withoutHashPlaceholders(filename);
    this.lines = new LineTable(code);
  }

  moduleAt(offset: number): SourceModule {
    return this.#moduleOf(this.#spanAt(offset)?.id ?? this.#mapped(offset)?.id ?? this.filename);
  }

  placeOf(offset: number): SourcePlace {
    const mapped = this.#mapped(offset);
    const module = mapped ? this.#moduleOf(mapped.id) : this.moduleAt(offset);
    if (!mapped && !this.#spanAt(offset)) return { ...module, position: this.lines.positionAt(offset) };
    if (mapped?.name) return { ...module, position: mapped.position, name: mapped.name };
    const found = this.#sourceOf(module)?.find(this.code, offset, mapped?.position);
    return { ...module, position: mapped?.position, ...found };
  }

  /** Whether a module is a file, and not one that the bundler has made up. */
  exists(module: SourceModule): boolean {
    return this.#sourceOf(module) !== undefined;
  }

  #sourceOf({ file }: SourceModule): SourceWords | undefined {
    return getOrInsert(this.#sources, file, () => {
      const absolute = path.resolve(this.hints.root, file);
      const isSource = file !== this.filename && statOf(absolute)?.isFile();
      return isSource ? new SourceWords(readTextOrEmpty(absolute)) : undefined;
    });
  }

  #spanAt(offset: number): ModuleSpan | undefined {
    return spanAt((this.#spans ??= this.hints.modules ?? spansInComments(this.code, this.hints.root)), offset);
  }

  #mapped(offset: number): { id: string; position: Position; name: string | undefined } | undefined {
    if (!this.hints.map) return undefined;
    const map = (this.#map ??= new TraceMap(this.hints.map.json));
    const { line, column } = this.lines.positionAt(offset);
    const [start, source = -1, sourceLine = 0, sourceColumn = 0, name = -1] =
      traceSegment(map, line - 1, column - 1) ?? [];
    const url = map.resolvedSources[source];
    if (url === undefined) return undefined;
    return {
      id: path.resolve(this.hints.map.folder, resourceOf(url)),
      position: { line: sourceLine + 1, column: sourceColumn + 1 },
      name: start === column - 1 ? map.names[name] : undefined,
    };
  }

  #moduleOf(id: string): SourceModule {
    return getOrInsert(this.#modules, id, () => {
      const file = path.resolve(this.hints.root, id.replace(/^\0|\?.*/gs, ""));
      return { file: relativePath(this.hints.root, file), package: packageOf(file) };
    });
  }
}

/**
 * webpack names a source by its type, loaders and layer too: `webpack://app/javascript/esm|loader.js!./src/a.js|layer`.
 */
function resourceOf(source: string): string {
  return source
    .replace(/^webpack:\/\/[^/]*\//, "")
    .replace(/^.*!|^javascript\/\w+\|/g, "")
    .replace(/\|.*/, "");
}

/** The heading of a module by Rolldown, esbuild, webpack or Rspack, or else the end of one by the last two. */
const HEADING = /^(?:(?: {2})?\/\/(?:#region)? |;\/\/ (?:CONCATENATED MODULE: )?)(\S*\.\w+)$|^(?:\/\*\*\*|\}\)?,$)/gm;

function spansInComments(code: string, root: string): ModuleSpan[] {
  const spans: ModuleSpan[] = [];
  let endsWithWrapper = false;
  for (const { 0: comment, 1: id, index } of code.matchAll(HEADING)) {
    const isHeading = id !== undefined && (id.includes("/") || statOf(path.resolve(root, id)) !== undefined);
    const last = spans.at(-1);
    if (last && (isHeading || (!id && endsWithWrapper))) last.end = Math.min(last.end, index);
    if (!isHeading) continue;
    endsWithWrapper = comment.startsWith(";");
    // A comment that only looks like a heading must not move the code after it to another file.
    if (id.includes("node_modules/") || statOf(path.resolve(root, id)))
      spans.push({ id, start: index, end: code.length });
  }
  return spans;
}

const IN_PACKAGE = /^((?:.*\/)?node_modules\/((?:@[^/]+\/)?[^/]+))\/(.*)$/;

/** `file` has forward slashes. */
export function packageNameIn(file: string): string | undefined {
  return IN_PACKAGE.exec(file)?.[2];
}

function packageOf(file: string): SourceModule["package"] {
  const [, folder, name, inner] = IN_PACKAGE.exec(file.replaceAll(path.sep, "/")) ?? [];
  if (!folder || !name || !inner) return undefined;
  const manifest = manifestIn(folder);
  // A package that is installed under an alias has no version by that name.
  return { name, version: manifest["name"] === name ? (manifest["version"] as string) : undefined, file: inner };
}
