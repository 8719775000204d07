import { Edition } from "./emit/pieces.js";
import { sourceMapOf } from "./emit/source-map.js";
import { Findings } from "./findings.js";
import { readDefines } from "./inliner/defines.js";
import { POLICIES } from "./inliner/policy.js";
import { runRound, type Round, type RoundOptions } from "./round.js";
import { SourceError } from "./syntax/errors.js";
import { sourceTypeOf } from "./syntax/language.js";
import { tooDeep } from "./syntax/parse.js";
import type { InlineOptions, InlineResult, Warning } from "./types.js";

/** Real code is done after two or three. */
const MAX_ROUNDS = 20;

/** Rewrites one source text. Throws a `SourceError` for bad syntax and an `OptionError` for a bad option. */
export function inline(source: string, options: InlineOptions = {}): InlineResult {
  const roundOptions = resolve(options);
  const { filename } = roundOptions;
  const finish = (edition: Edition, found: Omit<InlineResult, "code" | "map">): InlineResult => ({
    code: edition.text,
    map: options.sourceMap ? sourceMapOf(edition.pieces, source, filename) : null,
    ...found,
  });

  const findings = new Findings(source);
  let edition = Edition.of(source);
  // Each round parses what the one before has written, so the last one checks the output.
  for (let count = 1; ; count++) {
    let round: Round;
    try {
      round = runRound(edition.text, count === 1 ? roundOptions : { ...roundOptions, defines: [] });
    } catch (error) {
      if (isStackOverflow(error)) throw tooDeep(source, filename, 0);
      if (error instanceof SourceError && (count === 1 || error.code === "too-deep")) throw error;
      return finish(Edition.of(source), { inlined: [], kept: [], warnings: [internalError(error)] });
    }
    if (!round.pieces || count === MAX_ROUNDS) return finish(edition, findings.conclude(round.log, edition));
    findings.add(round.log, edition);
    edition = edition.revise(round.pieces);
  }
}

function resolve(options: InlineOptions): RoundOptions {
  const { filename = "<input>", keepNames = true, prefix = "__INLINE__", remove = true, markedOnly = false } = options;
  const policy = POLICIES[options.policy ?? (options.all ? "all" : "default")];
  return {
    filename,
    sourceType: options.sourceType ?? sourceTypeOf(filename),
    settings: { policy, keepNames, prefix, comment: options.comment, label: options.label, remove, markedOnly },
    defines: readDefines(options.define ?? {}),
    excerpts: options.excerpts ?? false,
  };
}

function isStackOverflow(error: unknown): boolean {
  return String(error).startsWith("RangeError: Maximum call stack");
}

function internalError(error: unknown): Warning {
  return {
    code: "internal-error",
    message: `The file is left unchanged, because rewriting it failed: ${error instanceof Error ? error.message : error}`,
    hint: "This is a bug in inline-once. Please report it, with the file if you can.",
    position: { line: 1, column: 1 },
  };
}
