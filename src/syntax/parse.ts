import { parseWithAcorn } from "./acorn-parser.js";
import { Annotator } from "./annotations.js";
import { SourceError } from "./errors.js";
import { MAX_INPUT_DEPTH } from "./limits.js";
import { LineTable } from "./position.js";
import { SourceText } from "./source-text.js";
import { isListOwner, statementsIn, type Node, type Program, type Span } from "./tree.js";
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
  /** The file has syntax from ES2015 or later, so `let` asks no more of an engine than the file did. */
  hasLet: boolean;
}

type ParseFailure = SyntaxError & { pos: number };

export function parse(text: string, options: ParseOptions): ParsedFile {
  const { program, comments, isModule } = parseAsEither(text, options);
  program.start = 0;
  program.end = text.length;
  const file = { source: new SourceText(text, comments), program, isModule, hasLet: false };
  link(file, options);
  return file;
}

/** A text is a module if it can only be read as one. The likelier reading is tried first. */
function parseAsEither(text: string, { filename, isModule }: ParseOptions) {
  const looksLikeModule = isModule ?? /^(?:import|export)[ {*]/m.test(text);
  const failures: ParseFailure[] = [];
  for (const asModule of isModule === undefined ? [looksLikeModule, !looksLikeModule] : [isModule]) {
    try {
      const parsed = parseWithAcorn(text, asModule);
      const isOnlyGuess = asModule && isModule === undefined && failures.length === 0;
      if (isOnlyGuess && !parsed.program.body.some(isModuleSyntax)) return parseScriptOr(text, parsed);
      return { ...parsed, isModule: asModule };
    } catch (error) {
      if (!isParseFailure(error)) throw error;
      failures.push(error);
    }
  }
  const furthest = failures.reduce((best, failure) => (failure.pos > best.pos ? failure : best));
  if (furthest.message.startsWith("Not enough stack space")) throw tooDeep(text, filename, furthest.pos);
  const reason = furthest.message.replace(/ \(\d+:\d+\)$/, "");
  throw new SourceError("syntax", reason, filename, new LineTable(text).positionAt(furthest.pos));
}

function parseScriptOr(text: string, asModule: ReturnType<typeof parseWithAcorn>) {
  try {
    return { ...parseWithAcorn(text, false), isModule: false };
  } catch {
    return { ...asModule, isModule: true };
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
  for (let node = stack.pop(); node; node = stack.pop()) {
    const depth = depths.pop() ?? 0;
    if (node.type === "Identifier") continue;
    if (depth > MAX_INPUT_DEPTH) throw tooDeep(source.text, filename, node.start);
    annotator.offer(node);
    if (isListOwner(node)) rank(statementsIn(node));
    else if (node.type === "VariableDeclaration") rank(node.declarations);
    else if (node.type === "TemplateLiteral") node.quasis.forEach(noteVerbatim);
    else if (node.type === "Literal" && typeof node.value === "string") noteVerbatim(node);
    else if ("key" in node && node.key.type === "Literal") noteVerbatim(node.key);
    file.hasLet ||= isSinceES2015(node);
    const firstChild = stack.length;
    pushChildren(node, stack);
    for (let at = firstChild; at < stack.length; at++) {
      (stack[at] as Node).parent = node;
      depths.push(depth + 1);
    }
  }
  source.verbatim.sort((a, b) => a.start - b.start);
}

function rank(list: Node[]): void {
  list.forEach((item, index) => (item.rank = index));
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
