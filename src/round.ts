// One round: text to tree, tree to facts, rewrites, and back to pieces of text.
import { analyse } from "./analysis/facts.js";
import { hasModuleSyntax } from "./analysis/source-type.js";
import { NOWHERE, type Piece } from "./emit/pieces.js";
import { printExcerpt, printProgram } from "./emit/print.js";
import { styleOf } from "./emit/style.js";
import type { Settings } from "./inliner/context.js";
import type { Define } from "./inliner/defines.js";
import { Log } from "./rewrite/log.js";
import { rewrite } from "./rewrite/rewrite.js";
import { parse } from "./syntax/parse.js";
import type { SourceType } from "./types.js";

const MAX_EXCERPT_LENGTH = 1200;

export interface RoundOptions {
  filename: string;
  sourceType: SourceType | undefined;
  settings: Settings;
  defines: readonly Define[];
  excerpts: boolean;
}

export interface Round {
  log: Log;
  /** Absent where nothing has changed. */
  pieces: Piece[] | undefined;
}

export function runRound(text: string, { filename, sourceType, settings, defines, excerpts }: RoundOptions): Round {
  const isModule = sourceType && sourceType === "module";
  const file = parse(text, { filename, isModule, markerComment: settings.comment });
  const facts = analyse(file, sourceType);
  const page = { source: file.source, style: styleOf(file.source) };
  const log = new Log(excerpts ? (nodes) => printExcerpt(nodes, page, MAX_EXCERPT_LENGTH) : undefined);
  const hasChanged = rewrite({ ...settings, facts, hostSizes: new Map() }, defines, log);
  if (!hasChanged) return { log, pieces: undefined };
  const pieces = printProgram(file.program, page);
  // A file that is a module only by what is in it must not turn into a script.
  if (file.isModule && !sourceType && !hasModuleSyntax(file.program)) {
    pieces.push({ start: NOWHERE, end: NOWHERE, text: `${page.style.newline}export {};${page.style.newline}` });
  }
  return { log, pieces };
}
