// What is marked in a module is inlined before bundling, while the comments are still there.
import { holdsMarkerWord } from "../../inliner/marker-words.js";
import type { InliningOptions } from "../../options.js";
import { isCodeFile } from "../../syntax/language.js";
import type { Warning } from "../../types.js";
import type { Edited } from "../maps.js";
import { noinlineMethodsIn, noinlineNamesIn } from "../tasks/noinline.js";
import { mayHoldMarkingTag, namesAfterTypeTags } from "../tasks/type-tags.js";
import { UNTOUCHED } from "../tasks/types.js";
import { pool } from "../threads/pool.js";
import { warningsOf } from "./warnings.js";

/** What the chunks need to know of a module. It is stored with the module, since a bundler's cache skips plugins. */
export interface ModuleNotes {
  noinline: string[];
  afterTypeTags: string[];
  /** Under `wholeProgram`, the methods that are marked to stay, and the text of a module that is a page. */
  methods: string[];
  pages: string[];
  /** The messages, so that a chunk does not repeat them. */
  warnings: string[];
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
  return holdsMarkerWord(code, options) || mayHoldDefine || mayHoldMarkingTag(code);
}

/** Whether `rewriteModule` has anything to do. */
export function needsReading(code: string, options: InliningOptions): boolean {
  return ["__NOINLINE__", "@noinline", "@inline"].some((word) => code.includes(word)) || mayHoldMarkers(code, options);
}

/** Vite bundles the module scripts of a page, and leaves its other scripts and its handlers where they are. */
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
  const outcome = isMarked ? await pool.run({ code, options, constraints: { ignoresAnnotations } }) : UNTOUCHED;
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

/** The notes of all modules as one, whatever order they were built in. */
export function joinNotes(notes: readonly ModuleNotes[]): ModuleNotes {
  return {
    noinline: [...new Set(notes.flatMap(({ noinline }) => noinline))].sort(),
    // A bundler's cache may hold the notes of an earlier version.
    afterTypeTags: [...new Set(notes.flatMap(({ afterTypeTags = [] }) => afterTypeTags))].sort(),
    methods: [...new Set(notes.flatMap(({ methods }) => methods))].sort(),
    pages: notes.flatMap(({ pages }) => pages).sort(),
    warnings: notes.flatMap(({ warnings }) => warnings),
    inlined: notes.reduce((count, { inlined }) => count + inlined, 0),
  };
}

export function withoutQuery(id: string): string {
  return id.replace(/\?.*/s, "");
}
