// The comments that instruct a tool (coverage, lint, formatter, translators, documentation), by what they speak of.
import type { SourceText } from "./text/source-text.js";
import type { Span } from "./tree/nodes.js";

export type Instruction =
  /** About the code that starts behind it, on the next line, or on its own. `c8 ignore next 3` counts lines. */
  | { subject: "next-node" | "next-line" | "own-line"; lines: number }
  /** It switches some rules of a tool off or on again. Without rules, all are meant. */
  | { subject: "range"; tool: string; rules: string[]; opens: boolean };

const COVERAGE = "(?:istanbul|c8|v8|node:coverage|deno-coverage)";
const anyOf = (...patterns: string[]) => patterns.join("|");

/** The first that matches counts. Only the start of a comment does, so that one which talks of them is none. */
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

/** Comments that speak of the file, or of code other than the next statement. */
const PRAGMA =
  /^\/\/\/|^#!|[@#] *source(?:Mapping)?URL|@(?:file|module|packageDocumentation|flow|jsx|ts-check|typedef|callback|import)|^\/\*\s*(?:globals?|eslint(?:-env)?)\s|#(?:end)?region/;

export function isPragma(comment: string): boolean {
  return PRAGMA.test(comment) || instructionIn(comment)?.subject === "range";
}

export function isDocumentation(comment: string): boolean {
  return /^\/\*\*[^*/]/.test(comment) || hasDocTag(comment);
}

/** The compiler finds `@internal` in a comment of any kind, and each of these behind empty lines too. */
export function hasDocTag(comment: string): boolean {
  if (comment.startsWith("/**") && /@(?:param|returns?|type|template|this|satisfies|overload)\b/.test(comment))
    return true;
  return /(?<![\w`])@(?:internal|deprecated|alpha|beta|experimental|public|private|hidden|ignore)(?![\w/-])/.test(
    comment,
  );
}

/** Whether a comment tells a tool something about the code behind it, and would tell it the same about any other. */
export function instructsAboutNext(comment: string): boolean {
  const subject = instructionIn(comment)?.subject;
  return subject ? subject === "next-node" || subject === "next-line" : hasDocTag(comment) && !PRAGMA.test(comment);
}

/** The same for the code on its own line. */
export function instructsAboutLine(comment: string): boolean {
  return instructionIn(comment)?.subject === "own-line";
}

export function instructionIn(comment: string): Instruction | undefined {
  return instructionAt(comment, { start: 0, end: comment.length });
}

/** The span of a statement from the first comment before it that passes a test. */
export function withCommentsBefore(statement: Span, source: SourceText, test: (comment: string) => boolean): Span {
  const comments = source.commentsBefore(statement.start);
  const first = comments.findIndex((comment) => test(source.slice(comment)) && !source.endsOtherLine(comment));
  // What speaks of the file cannot go, so nothing above it can.
  const isHeld = first < 0 || comments.slice(first).some((comment) => isPragma(source.slice(comment)));
  return isHeld ? statement : { start: (comments[first] as Span).start, end: statement.end };
}
