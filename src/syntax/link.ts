// The one walk after parsing. It gives each node its parent, its rank in its list and its annotations. On the way it
// lists the rare nodes that analysis needs, which saves further walks.
import { Annotator, inheritAnnotations } from "./annotations.js";
import { tooDeep } from "./errors.js";
import { detachGuards } from "./guard-semicolons.js";
import { MAX_INPUT_DEPTH } from "./limits.js";
import { hasPlaceholder } from "./text/placeholders.js";
import type { SourceText } from "./text/source-text.js";
import { propertyName, rankAll, type Node, type NodeOf, type Program, type Span } from "./tree/nodes.js";
import { pushChildren } from "./tree/walk.js";

/** The places where a value may be turned into a string. They are searched for functions whose source text is read. */
export interface Conversions {
  /** The operands of `+` and the substitutions of templates, except literals and the results of binary operators. */
  concatenated: Node[];
  /** The members called `toString`, `join` or `concat`. */
  stringMethods: NodeOf<"MemberExpression">[];
}

export interface ParseNotes extends Conversions {
  /** The file has syntax from ES2015 or later. `import` and `export` do not count, since a bundler removes them. */
  hasES2015: boolean;
  /** The calls and declarations that have an annotation. */
  annotated: Node[];
  /** The depth of the deepest node. */
  depth: number;
  /** The `with` statements and asm.js modules. */
  withAndAsmNodes: Node[];
  /** Each `await`, `for await` and `await using`. */
  awaits: Node[];
  /** Each `import()` and `import.meta`. */
  importKeywords: Node[];
  /** The strings and templates that a deployment may change. */
  placeholders: Node[];
}

export function linkNodes(program: Program, source: SourceText, filename: string, markerComment?: string): ParseNotes {
  const notes: ParseNotes = {
    hasES2015: false,
    annotated: [],
    depth: 0,
    withAndAsmNodes: [],
    awaits: [],
    concatenated: [],
    stringMethods: [],
    importKeywords: [],
    placeholders: [],
  };
  const annotator = new Annotator(source, markerComment);
  const stack: Node[] = [program];
  const depths = [0];

  for (let node = stack.pop(); node; node = stack.pop()) {
    const depth = depths.pop() ?? 0;
    const { type, start } = node;
    annotator.attach(node);
    if (node.annotations) notes.annotated.push(node);
    if (type === "Identifier" || type === "Literal") source.leafStarts.push(start);
    if (type === "Identifier") continue;
    if (depth > notes.depth) notes.depth = depth;
    if (depth > MAX_INPUT_DEPTH) throw tooDeep(source.text, filename, node.start);
    note(node, notes, source);
    noteConversion(node, notes);
    const firstChild = stack.length;
    pushChildren(node, stack);
    for (let at = firstChild; at < stack.length; at++) {
      (stack[at] as Node).parent = node;
      depths.push(depth + 1);
    }
  }
  source.strayAnnotations = annotator.strays();
  source.verbatim.sort((a, b) => a.start - b.start);
  return notes;
}

function note(node: Node, notes: ParseNotes, source: SourceText): void {
  notes.hasES2015 ||= SINCE_ES2015.has(node.type);
  switch (node.type) {
    case "Literal":
      if (typeof node.value === "string") noteVerbatim(node, source);
      if (hasPlaceholder(node.value)) notes.placeholders.push(node);
      return;
    case "BlockStatement":
    case "Program":
    case "StaticBlock":
      detachGuards(node.body, source);
      return rankAll(node.body);
    case "SwitchCase":
      detachGuards(node.consequent, source);
      return rankAll(node.consequent);
    case "ExpressionStatement":
      if (node.directive === "use asm" && node.parent?.parent) notes.withAndAsmNodes.push(node.parent.parent);
      return;
    case "VariableDeclaration":
      notes.hasES2015 ||= node.kind !== "var";
      if (node.kind === "await using") notes.awaits.push(node);
      inheritAnnotations(node);
      return rankAll(node.declarations);
    case "Property":
    case "MethodDefinition":
    case "PropertyDefinition":
      if (node.key.type === "Literal") noteVerbatim(node.key, source);
      return;
    case "ImportExpression":
    case "MetaProperty":
      if (node.type === "ImportExpression" || node.meta.name === "import") notes.importKeywords.push(node);
      return;
    case "WithStatement":
      notes.withAndAsmNodes.push(node);
      return;
    case "AwaitExpression":
    case "ForOfStatement":
      if (node.type === "AwaitExpression" || node.await) notes.awaits.push(node);
      return;
    case "TemplateLiteral":
      for (const part of node.quasis) noteVerbatim(part, source);
      if (node.quasis.some(({ value }) => hasPlaceholder(value.cooked))) notes.placeholders.push(node);
  }
}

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

export function noteConversion(node: Node, notes: Conversions): void {
  switch (node.type) {
    case "MemberExpression":
      if (isStringMethod(propertyName(node))) notes.stringMethods.push(node);
      return;
    case "AssignmentExpression":
    case "BinaryExpression":
      if (node.operator === "+") noteConcatenated(node.left, notes);
      if (node.operator === "+" || node.operator === "+=") noteConcatenated(node.right, notes);
      return;
    case "TemplateLiteral":
      if (node.parent?.type !== "TaggedTemplateExpression" || node.parent.tag.type === "MemberExpression")
        for (const part of node.expressions) noteConcatenated(part, notes);
  }
}

function isStringMethod(name: string | undefined): boolean {
  return name === "toString" || name === "join" || name === "concat";
}

function noteConcatenated(operand: Node, { concatenated }: Conversions): void {
  if (operand.type !== "Literal" && operand.type !== "BinaryExpression") concatenated.push(operand);
}

/** A line break in a string is part of its value, so the next line must keep its indentation. */
function noteVerbatim(span: Span, source: SourceText): void {
  if (source.slice(span).includes("\n")) source.verbatim.push(span);
}
