// Turns an edited tree back into text. What no edit has touched is copied byte for byte.
import type { StrayAnnotation } from "../syntax/text/source-text.js";
import { contains, isStatement, lastPartOf, type Node } from "../syntax/tree/nodes.js";
import { withCasts } from "./layout-casts.js";
import { isLoopHead, layOutNew } from "./layout-new.js";
import { layOutSource } from "./layout-source.js";
import { Output } from "./output.js";
import { isDisplaced, isUntouched, needsParentheses, wouldBeDirective } from "./parentheses.js";
import { copy, type Page, type Part } from "./parts.js";
import { textOf, type Piece } from "./pieces.js";

/** The key of a member and the target of a store are no call, whatever becomes of the value. */
function headOf(node: Node): Node {
  const store = node.type === "ExpressionStatement" ? node.expression : undefined;
  if (store?.type === "AssignmentExpression" && !store.slot && !store.left.slot) return store.left;
  return "computed" in node && "key" in node && !("shorthand" in node && node.shorthand) ? node.key : node;
}

export function printProgram(program: Node, page: Page): Piece[] {
  // An annotation that meant nothing must not come to stand before a call.
  const isDisturbed = ({ node }: StrayAnnotation) =>
    !isUntouched(headOf(node)) || isDisplaced(node) || !contains(program, node);
  const disturbed = new Set(page.source.strayAnnotations.filter(isDisturbed).map(({ comment }) => comment));
  page.source.respell([...disturbed].map(({ start, end }) => ({ start, end, text: "" })));
  const output = new Output(page.source, page.style, true);
  print([program], page, output, Infinity);
  output.appendLostLicences();
  return output.pieces.filter((piece) => piece.text !== "");
}

/** Some statements as they now stand, for a reader. */
export function printExcerpt(nodes: readonly Node[], page: Page, maxLength: number): string {
  const output = new Output(page.source, page.style, false);
  for (const node of nodes) {
    if (output.length > 0) output.newline("");
    output.shift = { from: page.source.indentAt(node.start), to: "" };
    print([node], page, output, maxLength);
  }
  const text = textOf(output.pieces, page.source.text);
  return text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
}

function print(stack: Part[], page: Page, output: Output, maxLength: number): void {
  for (let part = stack.pop(); part !== undefined && output.length <= maxLength; part = stack.pop()) {
    if (typeof part === "string") output.write(part);
    else if (typeof part === "function") part(output);
    else if ("copy" in part) output.copy(part.copy);
    else {
      const parts = layOut(part, page, output);
      for (let index = parts.length - 1; index >= 0; index--) stack.push(parts[index] as Part);
    }
  }
}

function layOut(node: Node, page: Page, output: Output): Part[] {
  const { indent, shift } = output;
  for (const comment of node.leading ?? []) {
    output.comment(comment);
    output.newline(indent);
  }
  let parts = layOutItself(node, page, output);
  if (output.shift !== shift) parts.push(() => (output.shift = shift));
  if (node.casts && isDisplaced(node)) parts = withCasts(parts, node, page.source);
  if (needsParentheses(node, page.source)) parts = ["(", ...parts, ")"];
  else if (wouldTakeElse(node)) parts = ["{ ", ...parts, " }"];
  for (const comment of node.trailing ?? []) {
    parts.push(page.source.startsLine(comment.start) ? page.style.newline + indent : " ", () =>
      output.comment(comment),
    );
  }
  return parts;
}

function layOutItself(node: Node, page: Page, output: Output): Part[] {
  const { source } = page;
  if (node.type === "ExpressionStatement" && wouldBeDirective(node)) return ["(", node.expression, ");"];
  if (node.isNew) return layOutNew(node, output.indent, page);
  const hasMoved = isDisplaced(node);
  // A declaration takes its annotation along. An expression leaves its parentheses behind.
  const extent = hasMoved && (isStatement(node) || node.type === "VariableDeclarator") ? (node.outer ?? node) : node;
  if (hasMoved) output.shift = { from: source.indentAt(extent.start), to: output.indent };
  const parts = isUntouched(node) ? [copy(extent.start, extent.end)] : layOutSource(node, extent, page);
  if (node.keyword) parts.unshift((output) => output.write(`${node.keyword} `, node.start));
  if (lacksSemicolon(node, source.text)) {
    const isAsItWas = isUntouched(node) && !hasMoved;
    parts.push(hasMoved && page.style.semicolons ? ";" : () => output.leaveOpen(node, isAsItWas));
  }
  return parts;
}

const ENDS_WITH_SEMICOLON =
  /^(?:(?:Expression|Return|Throw|Break|Continue|Debugger|DoWhile)Statement|(?:Variable|Import|Export\w+)Declaration)$/;

function lacksSemicolon(node: Node, text: string): boolean {
  if (node.type === "PropertyDefinition") return text[node.end - 1] !== ";";
  if (!isStatement(node) || text[node.end - 1] === ";" || isLoopHead(node)) return false;
  let last: Node = node;
  for (let part = lastPartOf(last); part; part = lastPartOf(last)) {
    // The parts of an edited statement are printed one by one, and each sees to its own end.
    if (!isUntouched(node)) return false;
    last = part;
  }
  return last.type === "OpaqueDeclaration" ? text[last.end - 1] !== "}" : ENDS_WITH_SEMICOLON.test(last.type);
}

/** `if (a) { if (b) c(); } else d();` */
function wouldTakeElse(node: Node): boolean {
  const { parent } = node;
  if (parent?.type !== "IfStatement" || parent.consequent !== node || !parent.alternate) return false;
  for (let at: Node | undefined = node; at; at = lastPartOf(at)) {
    if (at.type === "IfStatement" && !at.alternate) return true;
  }
  return false;
}
