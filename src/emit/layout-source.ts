// Lays out a node from the source that has edits below it. The text between its children is copied, except for its
// _holes_, the spans of removed children. A replacement is printed in the _slot_ of the node that it has replaced.
import { guardBefore } from "../syntax/guard-semicolons.js";
import { firstEndingAfter, type SourceText } from "../syntax/text/source-text.js";
import { isStatement, keyName, slotOf, spanOf } from "../syntax/tree/nodes.js";
import type { Declaration, Hole, Node, NodeOf, Span } from "../syntax/tree/nodes.js";
import { childrenOf } from "../syntax/tree/walk.js";
import { opensTypeArguments } from "./angle-brackets.js";
import { isDisplaced, isUntouched, wouldBeDirective } from "./parentheses.js";
import { copy, startLine, type Part, type PrintContext } from "./parts.js";

/** `extent` is the span to print: the node's own, or a wider one that includes its annotation. */
export function layOutSource(node: Node, extent: Span, context: PrintContext): Part[] {
  if (node.type === "Identifier") return [(output) => output.write(node.name, node.start)];
  if (node.type === "Property" && node.shorthand) return layOutShorthand(node);
  if (node.type === "VariableDeclaration" && node.holes) return layOutDeclaration(node, extent, context.source);

  const holes = holesOf(node);
  const parts: Part[] = [];
  let written = extent.start;
  let copiedUpTo = written;
  let previous: Span | undefined;
  let indent = "";
  for (const child of childrenOf(node)) {
    const followsArrow = node.lacksArrow && "body" in node && node.body === child;
    if (!followsArrow && isPlainCopy(child, context.source)) {
      copiedUpTo = child.end;
      continue;
    }
    const slot = child.slot ?? child;
    // Where several statements or list items have replaced one, they share its slot.
    if (slot !== previous) {
      // The guard semicolon of the replaced statement is dropped. The new statement gets its own if needed.
      const guard = child.slot && isStatement(child) ? guardBefore(slot.start, context.source) : undefined;
      const end = guard !== undefined && guard >= Math.max(written, copiedUpTo) ? guard : slot.start;
      parts.push(...gap({ start: written, end }, holes, extent, context.source));
      if (child.slot) parts.push((output) => (indent = output.indent));
    } else if (!isStatement(child)) parts.push(", ");
    else if (context.source.startsLine(guardBefore(slot.start, context.source) ?? slot.start))
      parts.push((output) => startLine(child, indent, context, output));
    else parts.push(" ");
    if (followsArrow) parts.push("=> ");
    parts.push(...withParenthesesOfList(child, node, context.source));
    written = slot.end;
    previous = slot;
  }
  parts.push(...gap({ start: written, end: extent.end }, holes, extent, context.source));
  return parts;
}

/** Adds parentheses around the parameters that have replaced the bare `x` in `x => …`. */
function withParenthesesOfList(child: Node, parent: Node, source: SourceText): Part[] {
  const { slot } = child;
  if (!slot || parent.type !== "ArrowFunctionExpression" || child === parent.body) return [child];
  if (!source.text.startsWith("=>", source.skipTrivia(slot.end))) return [child];
  return [child === parent.params[0] ? "(" : "", child, child === parent.params.at(-1) ? ")" : ""];
}

/** Whether a child can be copied with its parent's text: it is unedited, and needs no parentheses or semicolon. */
function isPlainCopy(child: Node, source: SourceText): boolean {
  if (!isUntouched(child) || child.slot || child.leading || child.trailing) return false;
  if (child.type === "PropertyDefinition") return source.text[child.end - 1] === ";";
  if (!isStatement(child)) return child.type !== "AssignmentExpression" && !opensTypeArguments(child, source);
  return child.type === "FunctionDeclaration" || (source.text[child.end - 1] === ";" && !wouldBeDirective(child));
}

/** A node's holes in source order. A slot is no hole while another of the statements that share it is left. */
function holesOf(node: Node): Hole[] {
  if (!node.holes) return [];
  const filled = new Set(childrenOf(node).map((child) => child.slot));
  return [...new Set(node.holes)].filter((hole) => !filled.has(hole)).sort((a, b) => a.start - b.start);
}

/** Copies the text between two children. It skips the holes there, each with the white space on one of its sides. */
function gap(span: Span, holes: readonly Hole[], extent: Span, source: SourceText): Part[] {
  const parts: Part[] = [];
  let written = span.start;
  for (let index = firstEndingAfter(holes, span.start); (holes[index]?.start ?? Infinity) < span.end; index++) {
    const first = index;
    const run = spanOf(holes[index] as Span);
    while ((holes[index + 1]?.start ?? Infinity) <= Math.min(source.skipSpace(run.end), span.end - 1)) {
      run.end = Math.max(run.end, (holes[++index] as Span).end);
    }
    const comments = holes.slice(first, index + 1).flatMap((hole) => hole.comments ?? []);
    if (comments.length > 0) {
      parts.push(copy(written, run.start), (output) => output.comments(comments));
      written = run.end;
      continue;
    }
    if (source.text.startsWith("=>", source.skipTrivia(run.end))) {
      // The bare `x` in `x => …` has been removed, which leaves `() => …`.
      parts.push(copy(written, run.start), "()");
      written = run.end;
      continue;
    }
    const before = { start: Math.max(source.skipSpaceBack(run.start), written), end: run.start };
    const after = { start: run.end, end: Math.min(source.skipSpace(run.end), span.end) };
    parts.push(copy(written, before.start), { copy: spaceToKeep(before, after, extent, source) });
    written = after.end;
  }
  parts.push(copy(written, span.end));
  return parts;
}

/** Picks which of the two stretches of white space around a hole is kept. */
function spaceToKeep(before: Span, after: Span, extent: Span, source: SourceText): Span {
  const [linesBefore, linesAfter] = [source.lineBreaksIn(before), source.lineBreaksIn(after)];
  if (source.commentAt(before.start - 1))
    return (linesBefore > linesAfter && !closesAt(after, extent, source)) || linesAfter === 0 ? before : after;
  if (before.start === 0) return before;
  const isFirst = /[{([]/.test(source.text.charAt(before.start - 1));
  if (closesAt(after, extent, source)) return isFirst ? { start: after.end, end: after.end } : after;
  if (isFirst || linesBefore > linesAfter) return before;
  return linesAfter > 0 || after.end > after.start ? after : before;
}

function closesAt({ end }: Span, extent: Span, { text }: SourceText): boolean {
  return end >= extent.end || /[})\]]/.test(text.charAt(end));
}

function layOutShorthand(property: NodeOf<"Property">): Part[] {
  const { key, value } = property;
  const name = keyName(key, false);
  const variable = value.type === "AssignmentPattern" ? value.left : value;
  if (variable.type === "Identifier" && variable.name === name && !value.casts) return [value];
  // Written in full, `__proto__: value` would set the prototype.
  const isSpecial = name === "__proto__" && property.parent?.type === "ObjectExpression";
  return [isSpecial ? `["__proto__"]` : copy(key.start, key.end), ": ", value];
}

/**
 * Lays out a declaration that has lost declarators. Each of the others keeps the comments before it and after its
 * comma.
 */
function layOutDeclaration(declaration: Declaration, extent: Span, source: SourceText): Part[] {
  const all = [...declaration.declarations.map(slotOf), ...(declaration.holes ?? [])].sort((a, b) => a.start - b.start);
  const afterComma = (slot: Span) => {
    const end = source.skipTrivia(slot.end) + 1;
    return source.commentTrailing(end)?.end ?? end;
  };
  const parts: Part[] = [];
  let previous: Span | undefined;
  for (const declarator of declaration.declarations) {
    const slot = slotOf(declarator);
    const start = isDisplaced(declarator) ? slot.start : declarator.start;
    const neighbour = all[firstEndingAfter(all, slot.start) - 1];
    if (!neighbour) parts.push(copy(extent.start, start));
    else if (!previous) {
      const lead = source.skipSpace(afterComma(neighbour));
      parts.push(copy(extent.start, declaration.start + declaration.kind.length), " ", copy(lead, start));
    } else {
      const comma = source.skipTrivia(previous.end) + 1;
      const comment = source.commentTrailing(comma);
      parts.push(copy(previous.end, comment?.start ?? comma), comment ? (output) => output.comment(comment) : "");
      parts.push(copy(afterComma(neighbour), start));
    }
    parts.push(declarator);
    previous = slot;
  }
  parts.push(copy(all.at(-1)?.end ?? extent.end, extent.end));
  return parts;
}
