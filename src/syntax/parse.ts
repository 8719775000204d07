// From text to a linked tree. Picks the parser by the language, and finds out whether the text is a module.
import { isValidJavaScript, parseWithAcorn } from "./acorn/parser.js";
import { SourceError, tooDeep } from "./errors.js";
import { languageOf, type Language } from "./language.js";
import { linkNodes, type ParseNotes } from "./link.js";
import { hintFor } from "./text/hints.js";
import { LineTable } from "./text/position.js";
import { SourceText } from "./text/source-text.js";
import { isModuleSyntax, type Program } from "./tree/nodes.js";
import type { Dialect } from "./typescript/dialect.js";
import { parseWithOxc } from "./typescript/parser.js";

export interface ParseOptions {
  filename: string;
  /** `undefined` lets the text decide. */
  isModule: boolean | undefined;
  markerComment: string | undefined;
}

export interface ParsedFile {
  source: SourceText;
  program: Program;
  isModule: boolean;
  /** Present for TypeScript and JSX. */
  dialect: Dialect | undefined;
  notes: ParseNotes;
}

const LOOKS_LIKE_MODULE = /^(?:import|export)[ {*]/m;

type ParseFailure = SyntaxError & { pos: number };

type Parsed = ReturnType<typeof parseWithAcorn> & { dialect?: Dialect; isModule: boolean };

export function parse(text: string, options: ParseOptions): ParsedFile {
  const { program, comments, isModule, dialect } = parseOrThrow(text, options);
  program.start = 0;
  program.end = text.length;
  const source = new SourceText(text, comments, dialect?.isTyped);
  const notes = linkNodes(program, source, options.filename, options.markerComment);
  return { source, program, isModule, dialect, notes };
}

/** Throws the `SourceError` that `parse` would, and is quicker where the text is plain JavaScript. */
export function checkSyntax(text: string, options: ParseOptions & { isModule: boolean }): void {
  if (!isValidJavaScript(text, options.isModule)) parse(text, options);
}

function parseOrThrow(text: string, { filename, isModule }: ParseOptions): Parsed {
  const language = languageOf(filename);
  let parsed = parseAsEither(text, filename, language, isModule);
  if (isParseFailure(parsed) && language === "js" && text[parsed.pos] === "<") {
    const asJsx = parseAsEither(text, filename, "jsx", isModule);
    if (isParseFailure(asJsx) ? asJsx.pos > parsed.pos : asJsx.dialect?.elements.length) parsed = asJsx;
  }
  if (!isParseFailure(parsed)) return parsed;
  if (parsed.message.startsWith("Not enough stack space")) throw tooDeep(text, filename, parsed.pos);
  const reason = parsed.message.replace(/ \(\d+:\d+\)$/, "");
  const position = new LineTable(text).positionAt(parsed.pos);
  throw new SourceError("syntax", reason, filename, position, hintFor(text, parsed.pos, language));
}

/**
 * Parses as a module or as a script. A text is a module if it has `import` or `export`, or parses only as one. If both
 * ways fail, the error that lies further on is given.
 */
function parseAsEither(
  text: string,
  filename: string,
  language: Language,
  isModule: boolean | undefined,
): Parsed | ParseFailure {
  const first = parseAs(text, filename, language, isModule ?? LOOKS_LIKE_MODULE.test(text));
  if (isModule !== undefined) return first;
  if (!isParseFailure(first)) {
    const hasModuleSyntax = first.program.body.some(isModuleSyntax);
    if (hasModuleSyntax === first.isModule) return first;
    const second = parseAs(text, filename, language, hasModuleSyntax);
    return isParseFailure(second) ? first : second;
  }
  const second = parseAs(text, filename, language, !LOOKS_LIKE_MODULE.test(text));
  return isParseFailure(second) && second.pos <= first.pos ? first : second;
}

function parseAs(text: string, filename: string, language: Language, isModule: boolean): Parsed | ParseFailure {
  try {
    const tree = language === "js" ? parseWithAcorn(text, isModule) : parseWithOxc(text, filename, language, isModule);
    return { ...tree, isModule };
  } catch (error) {
    if (!isParseFailure(error)) throw error;
    return error;
  }
}

function isParseFailure(error: unknown): error is ParseFailure {
  return typeof error === "object" && error !== null && "pos" in error;
}
