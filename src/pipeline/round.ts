// A _round_ parses a text, analyses the tree, rewrites it to a fixed point, and prints it as pieces of text.
import { analyse } from "../analysis/analyse.js";
import type { Facts } from "../analysis/facts.js";
import { hasModuleSyntax } from "../analysis/source-type.js";
import { publish } from "../emit/channels.js";
import { NOWHERE, type Piece } from "../emit/pieces.js";
import { printExcerpt, printProgram } from "../emit/print.js";
import { styleOf } from "../emit/style.js";
import type { Context, InlinerSettings } from "../inliner/context.js";
import type { Define } from "../inliner/defines/read.js";
import { contextOf, rewrite } from "../inliner/driver.js";
import { assumeLinked } from "../inliner/link.js";
import { Log } from "../inliner/log.js";
import { parse, type ParsedFile } from "../syntax/parse.js";
import type { InlineOptions, SourceType } from "../types.js";

const MAX_EXCERPT_LENGTH = 1200;

export interface RoundOptions {
  filename: string;
  sourceType: SourceType | undefined;
  settings: InlinerSettings;
  defines: readonly Define[];
  excerpts: boolean;
  /** Adds facts from other files to those of the analysis. */
  inform?: (facts: Facts) => void;
  annotate?: InlineOptions["annotate"];
  onRoundRequest?: InlineOptions["onRoundRequest"];
}

export interface Round {
  log: Log;
  /** Absent where nothing has changed. */
  pieces: Piece[] | undefined;
  /** Why the result has to be parsed and rewritten again. Empty if it need not be. */
  roundCauses: ReadonlySet<string>;
}

/** Rewrites and prints what `read` has given. */
export function runRound(context: Context, options: RoundOptions): Round {
  const log = logFor(context.facts, options);
  const { hasChanged, roundCauses } = rewrite(context, options.defines, log);
  return { log, roundCauses, pieces: hasChanged ? print(context.facts, options) : undefined };
}

/** Parses and analyses a text. This is the first half of a round. */
export function read(text: string, options: RoundOptions): Context {
  return analyseFor(parseFor(text, options), options);
}

export function parseFor(text: string, { filename, sourceType, settings }: RoundOptions): ParsedFile {
  return parse(text, { filename, isModule: sourceType && sourceType === "module", markerComment: settings.comment });
}

export function analyseFor(file: ParsedFile, options: RoundOptions): Context {
  const { filename, sourceType, settings, annotate, inform } = options;
  annotate?.(file);
  const facts = analyse(file, { ...settings, filename, sourceType });
  inform?.(facts);
  if (settings.link) assumeLinked(facts, settings.link);
  return contextOf(facts, settings);
}

export function logFor({ source }: Facts, { excerpts }: RoundOptions): Log {
  if (!excerpts) return new Log();
  const printContext = { source, style: styleOf(source) };
  return new Log((nodes) => printExcerpt(nodes, printContext, MAX_EXCERPT_LENGTH));
}

export function print(facts: Facts, options: RoundOptions): Piece[] {
  const { filename, sourceType } = options;
  const { source, program } = facts;
  const style = styleOf(source);
  const pieces = printProgram(program, { source, style });
  const analyseAfresh = (text: string) => read(text, { ...options, sourceType: facts.sourceType }).facts;
  publish("printed", { filename, facts, parts: pieces, analyseAfresh });
  // A file that is a module only by its syntax must not turn into a script when the last of that syntax goes.
  if (facts.sourceType === "module" && !sourceType && !hasModuleSyntax(program)) {
    pieces.push({ start: NOWHERE, end: NOWHERE, text: `${style.newline}export {};${style.newline}` });
  }
  return pieces;
}
