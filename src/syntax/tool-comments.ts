// Recognises the comments that instruct another tool (coverage, lint, formatter, translators, documentation), and tells
// which code each applies to.
import type { SourceText } from "./text/source-text.js";
import type { Span } from "./tree/nodes.js";

export type Instruction =
  /** Applies to the next node, the next line or its own line. `lines` is the 3 in `c8 ignore next 3`, or 0. */
  | { subject: "next-node" | "next-line" | "own-line"; lines: number }
  /** Opens or closes a range in which some rules of a tool are off. An empty `rules` means all of them. */
  | { subject: "range"; tool: string; rules: string[]; opens: boolean };

const COVERAGE = "(?:istanbul|c8|v8|node:coverage|deno-coverage)";
const anyOf = (...patterns: string[]) => patterns.join("|");

/**
 * Matches only at the start of a comment, so that prose which mentions an instruction is not taken for one. The first
 * alternative that matches decides.
 */
const INSTRUCTION = new RegExp(
  String.raw`/[/*][\s*]*(?:@preserve\s+)?(?:` +
    anyOf(
      String.raw`(?<nextLine>${anyOf(
        String.raw`[\w-]+[-: ] ?disable[- ]next-line`,
        String.raw`@ts-(?:ignore|expect-error)|\$Flow[A-Z]|noinspection\s|nosemgrep|codeql\[`,
        String.raw`(?:biome|deno-lint)-ignore(?!-)`,
      )})`,
      String.raw`(?<ownLine>[\w-]+[-:] ?disable-line|jshint ignore:line|jscs:ignore|NOSONAR|lgtm ?\[)`,
      String.raw`(?<opens>${anyOf(
        String.raw`(?:eslint|oxlint|tslint|jscs|cspell|Stryker|node:coverage)[-: ] ?disable\b`,
        String.raw`[\w:-]+[- ]ignore[- :](?:start|file|all)\b|@ts-nocheck`,
      )})`,
      String.raw`(?<closes>${anyOf(
        String.raw`(?:eslint|oxlint|tslint|jscs|cspell|Stryker|node:coverage)[-: ] ?(?:enable|restore)\b`,
        String.raw`[\w:-]+[- ]ignore[- :](?:stop|end)\b`,
      )})`,
      String.raw`${COVERAGE}(?:\s+|-)ignore\b(?:\s+next\s+(?<lines>\d+))?`,
      String.raw`(?:prettier|dprint|oxfmt|deno-fmt|istanbul)-ignore\b`,
      String.raw`(?:[Tt]ranslators?|TRANSLATORS?|L10N|l10n|I18N|i18n)\s*:|i18n(?:-[\w-]+|\s*\*/)`,
      String.raw`(?:GraphQL|html|HTML|css|CSS|sql|SQL|glsl)\s*\*/|language=`,
    ) +
    ")",
  "y",
);

export function instructionAt(text: string, { start, end }: Span): Instruction | undefined {
  INSTRUCTION.lastIndex = start;
  const match = INSTRUCTION.exec(text);
  if (!match?.groups || INSTRUCTION.lastIndex > end) return undefined;
  const { nextLine, ownLine, opens, closes, lines = "0" } = match.groups;
  const keyword = opens ?? closes;
  if (keyword === undefined)
    return { subject: nextLine ? "next-line" : ownLine ? "own-line" : "next-node", lines: Number(lines) };
  const [list = ""] = text.slice(INSTRUCTION.lastIndex, end).split(/\s--|\*\//);
  const rules = /^(?:es|ox)lint/.test(keyword) ? (list.match(/[^\s,]+/g) ?? []) : [];
  return { subject: "range", tool: keyword.replace(/(?<=.)[- :].*/, ""), rules, opens: opens !== undefined };
}

/** A pragma applies to the whole file or to a range, not to the next statement. It stays where it is. */
const PRAGMA =
  /^\/\/\/|^#!|[@#] *source(?:Mapping)?URL|@(?:file|module|packageDocumentation|flow|jsx|ts-check|typedef|callback|import)|^\/\*\s*(?:globals?|eslint(?:-env)?)\s|#(?:end)?region/;

export function isPragma(comment: string): boolean {
  return PRAGMA.test(comment) || instructionIn(comment)?.subject === "range";
}

export function isDocumentation(comment: string): boolean {
  return /^\/\*\*[^*/]/.test(comment) || hasDocTag(comment);
}

/**
 * Whether a comment has a tag that TypeScript or a documentation tool reads. TypeScript finds `@internal` in a comment
 * of any kind, and all these tags across empty lines.
 */
export function hasDocTag(comment: string): boolean {
  if (comment.startsWith("/**") && /@(?:param|returns?|type|template|this|satisfies|overload)\b/.test(comment))
    return true;
  return /(?<![\w`])@(?:internal|deprecated|alpha|beta|experimental|public|private|hidden|ignore)(?![\w/-])/.test(
    comment,
  );
}

/** Whether a comment instructs a tool about whatever follows it, so that it must not come to precede other code. */
export function instructsAboutNext(comment: string): boolean {
  const subject = instructionIn(comment)?.subject;
  return subject ? subject === "next-node" || subject === "next-line" : hasDocTag(comment) && !PRAGMA.test(comment);
}

/** Whether a comment instructs a tool about the code on its own line, as `eslint-disable-line` does. */
export function instructsAboutLine(comment: string): boolean {
  return instructionIn(comment)?.subject === "own-line";
}

export function instructionIn(comment: string): Instruction | undefined {
  return instructionAt(comment, { start: 0, end: comment.length });
}

/** Widens the span of a statement back to the first of the comments before it that passes `test`. */
export function withCommentsBefore(statement: Span, source: SourceText, test: (comment: string) => boolean): Span {
  const comments = source.commentsBefore(statement.start);
  const first = comments.findIndex((comment) => test(source.slice(comment)) && !source.endsOtherLine(comment));
  // A pragma must stay in place, so the span cannot reach across one.
  const staysNarrow = first < 0 || comments.slice(first).some((comment) => isPragma(source.slice(comment)));
  return staysNarrow ? statement : { start: (comments[first] as Span).start, end: statement.end };
}
