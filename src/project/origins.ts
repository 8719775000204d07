// Finds the modules of a bundled text: from the bundler's own list, a source map, or the comments that head them.
import fs from "node:fs";
import path from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import type { Origins, SourceModule, SourcePlace } from "../syntax/text/origins.js";
import { LineTable, type Position } from "../syntax/text/position.js";
import { firstEndingAfter } from "../syntax/text/source-text.js";
import type { Span } from "../syntax/tree/nodes.js";
import { relativePath, statOf } from "./files/paths.js";
import { readUnread } from "./input/unread.js";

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

/** Finds the text of each module in a chunk, for a bundler that lists them. A module that a plugin changed is left out. */
export function spansOfModules(code: string, modules: Record<string, { code: string | null }>): ModuleSpan[] {
  let from = 0;
  return Object.entries(modules).flatMap(([id, module]) => {
    const start = module.code ? code.indexOf(module.code, from) : -1;
    return module.code && start >= 0 ? { id, start, end: (from = start + module.code.length) } : [];
  });
}

/** Nothing is read or decoded until it is asked for. */
export class BundleOrigins implements Origins {
  readonly #lines: LineTable;
  readonly #modules = new Map<string, SourceModule>();
  readonly #sourceLines = new Map<string, string[]>();
  #spans: ModuleSpan[] | undefined;
  #map: TraceMap | undefined;

  constructor(
    private readonly filename: string,
    private readonly code: string,
    private readonly hints: OriginHints,
  ) {
    this.#lines = new LineTable(code);
  }

  moduleAt(offset: number): SourceModule {
    const id = this.#spanAt(offset)?.id ?? this.#mapped(offset)?.id;
    return id === undefined ? this.#moduleOf(this.filename) : this.#moduleOf(id);
  }

  placeOf(offset: number): SourcePlace {
    const mapped = this.#mapped(offset);
    if (mapped) return { ...this.#moduleOf(mapped.id), position: mapped.position };
    const module = this.moduleAt(offset);
    return {
      ...module,
      position: this.#spanAt(offset) ? this.#search(module, offset) : this.#lines.positionAt(offset),
    };
  }

  #spanAt(offset: number): ModuleSpan | undefined {
    const spans = (this.#spans ??= this.hints.modules ?? spansInComments(this.code, this.hints.root));
    const span = spans[firstEndingAfter(spans, offset)];
    return span && span.start <= offset ? span : undefined;
  }

  #mapped(offset: number): { id: string; position: Position } | undefined {
    if (!this.hints.map) return undefined;
    const { line, column } = this.#lines.positionAt(offset);
    const found = originalPositionFor((this.#map ??= new TraceMap(this.hints.map.json)), { line, column: column - 1 });
    if (found.source === null) return undefined;
    const id = path.resolve(this.hints.map.folder, resourceOf(found.source));
    return { id, position: { line: found.line, column: found.column + 1 } };
  }

  #moduleOf(id: string): SourceModule {
    let module = this.#modules.get(id);
    if (!module) {
      const { root } = this.hints;
      const file = path.resolve(root, id.replace(/^\0|\?.*/gs, ""));
      this.#modules.set(id, (module = { file: relativePath(root, file), package: packageOf(file) }));
    }
    return module;
  }

  /** Without a map, the line is that which has the word at the offset, and most of the words around it. */
  #search({ file }: SourceModule, offset: number): Position | undefined {
    let lines = this.#sourceLines.get(file);
    if (!lines) this.#sourceLines.set(file, (lines = readUnread(path.resolve(this.hints.root, file)).split("\n")));
    const start = this.code.lastIndexOf("\n", offset) + 1;
    const [word = ""] = wordsIn(this.code.slice(offset, offset + CONTEXT));
    const [own = [], ...following] = this.code
      .slice(start, offset + CONTEXT)
      .split("\n", 3)
      .map(wordsIn);
    let best: { position: Position; score: number } | undefined;
    for (const [index, line] of lines.entries()) {
      if (!line.includes(word) || /^\s*(?:\/\/|\/?\*)/.test(line)) continue;
      const [words, next] = [wordsIn(line), wordsIn(lines.slice(index + 1, index + 4).join(" "))];
      const score = 2 * likeness(own, words) + likeness(following.flat(), next);
      if (!best || score > best.score) best = { position: { line: index + 1, column: line.indexOf(word) + 1 }, score };
    }
    return best?.position;
  }
}

/** webpack names a source by its type, loaders and layer too: `webpack://app/javascript/esm|loader.js!./src/a.js|layer`. */
function resourceOf(source: string): string {
  return source
    .replace(/^webpack:\/\/[^/]*\//, "")
    .replace(/^.*!|^javascript\/\w+\|/g, "")
    .replace(/\|.*/, "");
}

/** How many characters after an offset are compared with the source. */
const CONTEXT = 300;

/** Without the suffix by which a bundler tells namesakes apart. */
function wordsIn(text: string): string[] {
  return text.match(/[A-Za-z_]+/g) ?? [];
}

/** The share of their words that two lists have in common. */
function likeness(some: readonly string[], others: readonly string[]): number {
  const all = new Set([...some, ...others]).size;
  return all && (new Set(some).size + new Set(others).size - all) / all;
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

const IN_PACKAGE = /^(.*\/node_modules\/((?:@[^/]+\/)?[^/]+))\/(.*)$/;

function packageOf(file: string): SourceModule["package"] {
  const [, folder, name, inner] = IN_PACKAGE.exec(file.replaceAll(path.sep, "/")) ?? [];
  return folder && name && inner ? { name, version: versionIn(folder, name), file: inner } : undefined;
}

/** A package that is installed under an alias has no version by that name. */
function versionIn(folder: string, name: string): string | undefined {
  try {
    const manifest = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8")) as Record<string, string>;
    return manifest["name"] === name ? manifest["version"] : undefined;
  } catch {
    return undefined;
  }
}
