import type { ParseNotes } from "../../syntax/link.js";
import type { Facts } from "../facts.js";
import { watchBundlerPaths } from "./bundlers.js";
import { markCommonJsExports } from "./commonjs.js";
import { markCompletionValue } from "./completion.js";
import { sealFunctionTexts } from "./function-text.js";
import { keepNamesHidden } from "./hidden-names.js";
import { usesReact } from "./hooks.js";
import { markDirectives, markRefs } from "./jsx.js";
import { markMocks } from "./mocks.js";
import { markPlaceholders } from "./placeholders.js";
import { markCountedFrames } from "./stack.js";
import { markRunes } from "./svelte.js";
import { markToolComments } from "./tool-comments.js";

export interface SpellingOptions {
  filename: string;
  /** The dotted paths that the `define` option replaces. */
  definedPaths: readonly (readonly string[])[];
}

/**
 * Marks all code in a file that another tool matches. Each search starts from a few names or nodes, without a full
 * walk.
 */
export function findSpellings(facts: Facts, notes: ParseNotes, { filename, definedPaths }: SpellingOptions): void {
  const { spellings, dialect } = facts;
  if (!spellings.isChunk) {
    watchBundlerPaths(facts);
    keepNamesHidden(facts, notes);
    markRunes(facts, filename);
    markMocks(facts);
    spellings.hasHooks = usesReact(facts);
  }
  // Defines are applied once, before all else. So no edit may form a defined path, which a second run would replace.
  for (const path of definedPaths) spellings.watch(path, "bundler");
  spellings.hasElements = Boolean(dialect?.elements.length);
  markRefs(facts);
  markDirectives(facts);
  markCountedFrames(facts);
  markPlaceholders(facts, notes);
  markCompletionValue(facts);
  markCommonJsExports(facts);
  sealFunctionTexts(facts, notes);
  if (!spellings.isChunk) markToolComments(facts);
}
