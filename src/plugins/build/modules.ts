// Inlines the marked functions of each module before it is bundled, since transpilers and bundlers drop marker
// comments.
import { mayReadDefines, mayStartAtVariable } from "../../inliner/defines/read.js";
import { holdsMarkerWord } from "../../inliner/marker-words.js";
import { isCodeFile } from "../../syntax/language.js";
import type { InliningOptions, Warning } from "../../types.js";
import type { Edited } from "../maps.js";
import { dispatch } from "../tasks/dispatch.js";
import { noinlineMethodsIn, noinlineNamesIn } from "../tasks/noinline.js";
import { mayHoldMarkingTag, namesAfterTypeTags } from "../tasks/type-tags.js";
import { UNTOUCHED } from "../tasks/types.js";
import { warningsOf } from "./warnings.js";

/**
 * What the rewrite of a chunk needs to know of a module. It is stored with the module, since a cached one is not read
 * again.
 */
export interface ModuleNotes {
  /** The names of the declarations that are marked `@__NOINLINE__`. */
  noinline: string[];
  /** The names that follow the `@inline` tag of an erased type, which is no marker. */
  afterTypeTags: string[];
  /** Under `wholeProgram`, the names of the methods that are marked `@__NOINLINE__`. */
  methods: string[];
  /** Under `wholeProgram`, the text of the module if it is an HTML page. */
  pages: string[];
  /** The messages of its warnings, so that the rewrite of a chunk does not repeat them. */
  warnings: string[];
  /** How many functions and variables its markers inlined. */
  inlined: number;
}

export interface ModuleResult {
  rewritten: Edited | undefined;
  warnings: Warning[];
  notes: ModuleNotes;
}

/** Whether a text may hold something that `markedOnly` inlines. */
export function mayHoldMarkers(code: string, options: InliningOptions): boolean {
  const mayHoldDefine = options.define !== undefined && code.includes("@define");
  // Once it is bundled, an imported logger may have another name.
  const drop = [options.drop ?? []].flat().filter((name) => mayStartAtVariable(name.split(".")));
  return holdsMarkerWord(code, options) || mayHoldDefine || mayReadDefines(code, { drop }) || mayHoldMarkingTag(code);
}

/** Whether `rewriteModule` has anything to do. */
export function needsReading(code: string, options: InliningOptions): boolean {
  return ["__NOINLINE__", "@noinline", "@inline"].some((word) => code.includes(word)) || mayHoldMarkers(code, options);
}

/**
 * Whether a module is an HTML page to search for method names. Vite leaves its classic scripts and event handlers
 * unbundled.
 */
export function isPageOfProgram(id: string, { wholeProgram = false }: InliningOptions): boolean {
  return wholeProgram && /\.html?$/i.test(id);
}

export async function rewriteModule(
  code: string,
  id: string,
  inlining: InliningOptions,
  ignoresAnnotations = false,
): Promise<ModuleResult> {
  const filename = withoutQuery(id);
  const options = { ...inlining, filename, markedOnly: true, sourceMap: true };
  const isMarked = isCodeFile(filename) && mayHoldMarkers(code, inlining);
  const outcome = isMarked ? await dispatch({ code, options, constraints: { ignoresAnnotations } }) : UNTOUCHED;
  const warnings = warningsOf(outcome, "The markers in this module were not read");
  const messages = warnings.map(({ message }) => message);
  const methods = inlining.wholeProgram ? noinlineMethodsIn(code) : [];
  const pages = isPageOfProgram(id, inlining) ? [code] : [];
  const notes = {
    noinline: noinlineNamesIn(code),
    afterTypeTags: namesAfterTypeTags(code),
    methods,
    pages,
    warnings: messages,
    inlined: outcome.inlined.length,
  };
  return { rewritten: outcome.rewritten, warnings, notes };
}

/**
 * Merges the notes of modules. What decides a rewrite is sorted, so that the order in which they were built does not
 * matter.
 */
export function joinNotes(notes: readonly ModuleNotes[]): ModuleNotes {
  return {
    noinline: [...new Set(notes.flatMap(({ noinline }) => noinline))].sort(),
    afterTypeTags: [...new Set(notes.flatMap(({ afterTypeTags }) => afterTypeTags))].sort(),
    methods: [...new Set(notes.flatMap(({ methods }) => methods))].sort(),
    pages: notes.flatMap(({ pages }) => pages).sort(),
    warnings: notes.flatMap(({ warnings }) => warnings),
    inlined: notes.reduce((count, { inlined }) => count + inlined, 0),
  };
}

/** The notes that can change what a chunk is rewritten to. They come from comments, which no bundler's hash covers. */
export function fingerprintedNotes({ noinline, afterTypeTags, methods }: ModuleNotes): string[][] {
  return [noinline, afterTypeTags, methods];
}

export function withoutQuery(id: string): string {
  return id.replace(/\?.*/s, "");
}
