// Turns an edited tree back into text. What no edit has touched is copied byte for byte.
import type { StrayAnnotation } from "../syntax/text/source-text.js";
import { contains, isLoopHead, isStatement, lastPartOf, type Node } from "../syntax/tree/nodes.js";
import { withCasts } from "./layout-casts.js";
import { layOutNew } from "./layout-new.js";
import { layOutSource } from "./layout-source.js";
import { Output } from "./output.js";
import { isDisplaced, isUntouched, needsParentheses, wouldBeDirective } from "./parentheses.js";
import { copy, type Part, type PrintContext } from "./parts.js";
import { textOf, type Piece } from "./pieces.js";

/**
 * The part of a node that directly follows an annotation before it. The key of a member or the target of an assignment
 * never becomes a call, whatever happens to the value.
 */
function headOf(node: Node): Node {
  const store = node.type === "ExpressionStatement" ? node.expression : undefined;
  if (store?.type === "AssignmentExpression" && !store.slot && !store.left.slot) return store.left;
  return "computed" in node && "key" in node && !("shorthand" in node && node.shorthand) ? node.key : node;
}

export function printProgram(program: Node, context: PrintContext): Piece[] {
  // A stray annotation must not come to precede a call, so it is dropped if the node behind it has changed.
  const isDisturbed = ({ node }: StrayAnnotation) =>
    !isUntouched(headOf(node)) || isDisplaced(node) || !contains(program, node);
  const disturbed = new Set(context.source.strayAnnotations.filter(isDisturbed).map(({ comment }) => comment));
  context.source.replaceText([...disturbed].map(({ start, end }) => ({ start, end, text: "" })));
  const output = new Output(context.source, context.style, true);
  print([program], context, output, Infinity);
  output.appendLostLicences();
  return output.pieces.filter((piece) => piece.text !== "");
}

/** Prints some statements in their present state, for a report. */
export function printExcerpt(nodes: readonly Node[], context: PrintContext, maxLength: number): string {
  const output = new Output(context.source, context.style, false);
  for (const node of nodes) {
    if (output.length > 0) output.newline("");
    output.shift = { from: context.source.indentAt(node.start), to: "" };
    print([node], context, output, maxLength);
  }
  const text = textOf(output.pieces, context.source.text);
  return text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
}

function print(stack: Part[], context: PrintContext, output: Output, maxLength: number): void {
  for (let part = stack.pop(); part !== undefined && output.length <= maxLength; part = stack.pop()) {
    if (typeof part === "string") output.write(part);
    else if (typeof part === "function") part(output);
    else if ("copy" in part) output.copy(part.copy);
    else {
      const parts = layOut(part, context, output);
      for (let index = parts.length - 1; index >= 0; index--) stack.push(parts[index] as Part);
    }
  }
}

function layOut(node: Node, context: PrintContext, output: Output): Part[] {
  const { indent, shift } = output;
  for (const comment of node.leading ?? []) {
    output.comment(comment);
    output.newline(indent);
  }
  let parts = layOutItself(node, context, output);
  if (output.shift !== shift) parts.push(() => (output.shift = shift));
  if (node.casts && isDisplaced(node)) parts = withCasts(parts, node, context.source);
  if (needsParentheses(node, context.source)) parts = ["(", ...parts, ")"];
  else if (wouldTakeElse(node)) parts = ["{ ", ...parts, " }"];
  for (const comment of node.trailing ?? []) {
    const space = context.source.startsLine(comment.start) ? context.style.newline + indent : " ";
    parts.push(space, () => output.comment(comment));
  }
  return parts;
}

function layOutItself(node: Node, context: PrintContext, output: Output): Part[] {
  const { source } = context;
  if (node.type === "ExpressionStatement" && wouldBeDirective(node)) return ["(", node.expression, ");"];
  if (node.isNew) return layOutNew(node, output.indent, context);
  const hasMoved = isDisplaced(node);
  // A moved declaration takes its annotation along. A moved expression leaves its parentheses behind.
  const extent = hasMoved && (isStatement(node) || node.type === "VariableDeclarator") ? (node.outer ?? node) : node;
  if (hasMoved) output.shift = { from: source.indentAt(extent.start), to: output.indent };
  const parts = isUntouched(node) ? [copy(extent.start, extent.end)] : layOutSource(node, extent, context);
  if (node.keyword) parts.unshift((output) => output.write(`${node.keyword} `, node.start));
  if (lacksSemicolon(node, source.text)) {
    const isUnchanged = isUntouched(node) && !hasMoved;
    parts.push(hasMoved && context.style.semicolons ? ";" : () => output.deferSemicolon(node, isUnchanged));
  }
  return parts;
}

const ENDS_WITH_SEMICOLON =
  /^(?:(?:Expression|Return|Throw|Break|Continue|Debugger|DoWhile)Statement|(?:Variable|Import|Export\w+)Declaration)$/;

/** Whether a statement or a class field relies on automatic semicolon insertion. */
function lacksSemicolon(node: Node, text: string): boolean {
  if (node.type === "PropertyDefinition") return text[node.end - 1] !== ";";
  if (!isStatement(node) || text[node.end - 1] === ";" || isLoopHead(node)) return false;
  let last: Node = node;
  for (let part = lastPartOf(last); part; part = lastPartOf(last)) {
    // An edited statement prints its nested statement separately, and that one handles its own semicolon.
    if (!isUntouched(node)) return false;
    last = part;
  }
  return last.type === "OpaqueDeclaration" ? text[last.end - 1] !== "}" : ENDS_WITH_SEMICOLON.test(last.type);
}

/** Whether a branch needs braces to keep an inner `if` from taking the `else`: `if (a) { if (b) c(); } else d();`. */
function wouldTakeElse(node: Node): boolean {
  const { parent } = node;
  if (parent?.type !== "IfStatement" || parent.consequent !== node || !parent.alternate) return false;
  for (let at: Node | undefined = node; at; at = lastPartOf(at)) {
    if (at.type === "IfStatement" && !at.alternate) return true;
  }
  return false;
}
