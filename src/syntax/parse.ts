import { parseWithAcorn } from "./acorn-parser.js";
import { Annotator } from "./annotations.js";
import type { Dialect } from "./dialect.js";
import { SourceError } from "./errors.js";
import { languageOf, type Language } from "./language.js";
import { MAX_INPUT_DEPTH } from "./limits.js";
import { parseWithOxc } from "./oxc-parser.js";
import { LineTable } from "./position.js";
import { NODES_PER_MILESTONE, SourceText } from "./source-text.js";
import { hintFor } from "./syntax-hints.js";
import { rankAll, isListOwner, statementsIn, type Node, type Program, type Span } from "./tree.js";
import { pushChildren } from "./walk.js";

export interface ParseOptions {
  filename: string;
  /** Left open, the text decides. */
  isModule: boolean | undefined;
  markerComment: string | undefined;
}

export interface ParsedFile {
  source: SourceText;
  program: Program;
  isModule: boolean;
  /** Present for TypeScript and JSX. */
  dialect: Dialect | undefined;
  /** The file has syntax from ES2015 or later, so `let` asks no more of an engine than the file did. */
  hasLet: boolean;
}

const LOOKS_LIKE_MODULE = /^(?:import|export)[ {*]/m;

type ParseFailure = SyntaxError & { pos: number };

type Reading = ReturnType<typeof parseWithAcorn> & { dialect?: Dialect; isModule: boolean };

export function parse(text: string, options: ParseOptions): ParsedFile {
  const { program, comments, isModule, dialect } = read(text, options);
  program.start = 0;
  program.end = text.length;
  const file = {
    source: new SourceText(text, comments, dialect?.isTyped),
    program,
    isModule,
    dialect,
    hasLet: dialect?.isTyped === true || options.filename.endsWith(".mjs"),
  };
  link(file, options);
  return file;
}

function read(text: string, { filename, isModule }: ParseOptions): Reading {
  const language = languageOf(filename);
  let reading = readAsEither(text, language, isModule);
  if (isParseFailure(reading) && language === "js" && text[reading.pos] === "<") {
    const asJsx = readAsEither(text, "jsx", isModule);
    if (isParseFailure(asJsx) ? asJsx.pos > reading.pos : asJsx.dialect?.elements.length) reading = asJsx;
  }
  if (!isParseFailure(reading)) return reading;
  if (reading.message.startsWith("Not enough stack space")) throw tooDeep(text, filename, reading.pos);
  const reason = reading.message.replace(/ \(\d+:\d+\)$/, "");
  const position = new LineTable(text).positionAt(reading.pos);
  throw new SourceError("syntax", reason, filename, position, hintFor(text, reading.pos, language));
}

/** A text is a module if it has `import` or `export`, or can only be read as one. The likelier reading is tried first. */
function readAsEither(text: string, language: Language, isModule: boolean | undefined): Reading | ParseFailure {
  const first = readAs(text, language, isModule ?? LOOKS_LIKE_MODULE.test(text));
  if (isModule !== undefined) return first;
  if (!isParseFailure(first)) {
    const hasModuleSyntax = first.program.body.some(isModuleSyntax);
    if (hasModuleSyntax === first.isModule) return first;
    const second = readAs(text, language, hasModuleSyntax);
    return isParseFailure(second) ? first : second;
  }
  const second = readAs(text, language, !LOOKS_LIKE_MODULE.test(text));
  return isParseFailure(second) && second.pos <= first.pos ? first : second;
}

function readAs(text: string, language: Language, isModule: boolean): Reading | ParseFailure {
  try {
    return {
      ...(language === "js" ? parseWithAcorn(text, isModule) : parseWithOxc(text, language, isModule)),
      isModule,
    };
  } catch (error) {
    if (!isParseFailure(error)) throw error;
    return error;
  }
}

function isModuleSyntax(statement: Node): boolean {
  return statement.type === "ImportDeclaration" || statement.type.startsWith("Export");
}

function isParseFailure(error: unknown): error is ParseFailure {
  return typeof error === "object" && error !== null && "pos" in error;
}

export function tooDeep(text: string, filename: string, offset: number): SourceError {
  return new SourceError(
    "too-deep",
    `The code is nested too deeply: the nesting limit is ${MAX_INPUT_DEPTH} levels, or what the stack holds`,
    filename,
    new LineTable(text).positionAt(offset),
    "Split the expression, or leave the file out.",
  );
}

/** Gives each node its parent, its rank and its annotations, and notes what the file as a whole is like. */
function link(file: ParsedFile, { filename, markerComment }: ParseOptions): void {
  const { source } = file;
  const annotator = new Annotator(source, markerComment);
  const noteVerbatim = (span: Span) => source.slice(span).includes("\n") && source.verbatim.push(span);
  const stack: Node[] = [file.program];
  const depths = [0];
  let count = 0;
  for (let node = stack.pop(); node; node = stack.pop()) {
    const depth = depths.pop() ?? 0;
    if (++count % NODES_PER_MILESTONE === 0) source.milestones.push({ start: node.start, end: node.start });
    annotator.offer(node);
    if (node.type === "Identifier") continue;
    if (depth > MAX_INPUT_DEPTH) throw tooDeep(source.text, filename, node.start);
    if (isListOwner(node)) rankAll(statementsIn(node));
    else if (node.type === "VariableDeclaration") rankAll(node.declarations);
    else if (node.type === "TemplateLiteral") node.quasis.forEach(noteVerbatim);
    else if (node.type === "Literal" && typeof node.value === "string") noteVerbatim(node);
    else if ("key" in node && node.key.type === "Literal") noteVerbatim(node.key);
    file.hasLet ||= isSinceES2015(node);
    if (node.rank !== undefined) leaveSemicolonToNext(node, source);
    const firstChild = stack.length;
    pushChildren(node, stack);
    for (let at = firstChild; at < stack.length; at++) {
      (stack[at] as Node).parent = node;
      depths.push(depth + 1);
    }
  }
  source.strayAnnotations = annotator.strays();
  source.verbatim.sort((a, b) => a.start - b.start);
}

/** `import` and `export` are not among them: a bundler takes those out of code that is ES5 otherwise. */
const SINCE_ES2015 = new Set<Node["type"]>([
  "ArrayPattern",
  "ArrowFunctionExpression",
  "AssignmentPattern",
  "AwaitExpression",
  "ClassBody",
  "ForOfStatement",
  "ObjectPattern",
  "RestElement",
  "SpreadElement",
  "TemplateLiteral",
  "YieldExpression",
]);

function isSinceES2015(node: Node): boolean {
  if (node.type === "VariableDeclaration") return node.kind !== "var";
  return SINCE_ES2015.has(node.type);
}

/** In code without semicolons, the one in `;[1, 2].forEach(log)` ends the statement before, but reads as part of this. */
function leaveSemicolonToNext(statement: Node, source: SourceText): void {
  const { type, end, parent } = statement;
  if (source.text[end - 1] !== ";" || !source.startsLine(end - 1) || parent?.type === "SwitchCase") return;
  if (type === "VariableDeclaration" || (type === "ExpressionStatement" && statement.directive === undefined)) {
    statement.end = source.skipSpaceBack(source.commentsBefore(end - 1)[0]?.start ?? end - 1);
    if (statement.outer) statement.outer = { start: statement.outer.start, end: statement.end };
  }
}
