import type { ParseNotes } from "../../syntax/link.js";
import type { Facts } from "../facts.js";
import { watchBundlerPaths } from "./bundlers.js";
import { markCommonJsExports } from "./commonjs.js";
import { markCompletionValue } from "./completion.js";
import { keepSpecifiersDynamic } from "./dynamic-specifiers.js";
import { protectFunctionTexts } from "./function-text.js";
import { usesReact } from "./hooks.js";
import { markDirectives, markRefs } from "./jsx.js";
import { markMocks } from "./mocks.js";
import { markPlaceholders } from "./placeholders.js";
import { markCountedFrames } from "./stack.js";
import { markRunes } from "./svelte.js";
import { markToolComments } from "./tool-comments.js";

export interface ToolPatternOptions {
  filename: string;
  /** The dotted paths that the `define` option replaces. */
  definedPaths: readonly (readonly string[])[];
}

/** Marks all code that another tool matches. Each search starts from a few names or nodes, to save a full walk. */
export function findToolPatterns(facts: Facts, notes: ParseNotes, options: ToolPatternOptions): void {
  const { toolPatterns } = facts;
  if (!toolPatterns.isChunk) {
    watchBundlerPaths(facts);
    keepSpecifiersDynamic(facts, notes);
    markRunes(facts, options.filename);
    markMocks(facts);
    toolPatterns.hasHooks = usesReact(facts);
  }
  // Defines are applied once, before all else. So no edit may form a defined path, which a second run would replace.
  for (const path of options.definedPaths) toolPatterns.watch(path, "bundler");
  markRefs(facts);
  markDirectives(facts);
  markCountedFrames(facts);
  markPlaceholders(facts, notes);
  markCompletionValue(facts);
  markCommonJsExports(facts);
  protectFunctionTexts(facts, notes);
  if (!toolPatterns.isChunk) markToolComments(facts);
}
