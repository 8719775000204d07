// A comment that instructs a tool (a _hint_) applies to whatever code is at its place, so no code may move away from
// there or to there:
//   /* istanbul ignore next */ function trace(order) { debug(order); }    // translators: a verb ⏎ return __("Open");
import { firstEndingAfter, firstOverlapping, spanAt, type SourceText } from "../../syntax/text/source-text.js";
import { hasDocTag, instructionAt, type Instruction } from "../../syntax/tool-comments.js";
import { slotOf, type Node, type Span } from "../../syntax/tree/nodes.js";
import { childrenOf, walk } from "../../syntax/tree/walk.js";
import type { Facts } from "../facts.js";

type Switch = Extract<Instruction, { subject: "range" }>;

export function markToolComments(facts: Facts): void {
  const { source } = facts;
  const subjects: Subjects = { lines: [], starts: new Set(), tagged: new Set() };
  const switches = new Map<Span, Switch>();
  const comments = source.comments.filter((comment) => {
    const instruction = instructionAt(source.text, comment);
    if (!instruction) return noteDocTag(comment, subjects, source);
    if (instruction.subject === "range") switches.set(comment, instruction);
    else noteSubject(comment, instruction, subjects, source);
    return true;
  });
  if (comments.length > 0) markSubjects(comments, subjects, facts);
  if (switches.size > 0) markRanges(switches, facts);
}

export function isHinted({ protection }: Node): boolean {
  return protection?.reader === "tool-comment";
}

/** The rules that comments have switched off at an offset. Code keeps its offsets wherever it moves. */
export function rulesOffAt(offset: number, { toolPatterns: { ranges } }: Facts): string {
  return spanAt(ranges, offset)?.rulesOff ?? "";
}

interface Subjects {
  lines: Span[];
  /** The offsets of the tokens that follow a hint about the next node. */
  starts: Set<number>;
  /** The offsets of the tokens that follow a comment with a doc tag. */
  tagged: Set<number>;
}

function noteDocTag(comment: Span, { tagged }: Subjects, source: SourceText): boolean {
  if (!source.slice(comment).includes("@")) return false;
  const next = source.skipTrivia(comment.end);
  const mayLoseTag = /^(?:export\s+(?:const|let|var)\b|(?:let|var)\s+[\w$]+;)/.test(source.text.slice(next, next + 80));
  if (!mayLoseTag || !hasDocTag(source.slice(comment))) return false;
  tagged.add(next);
  return true;
}

function noteSubject(
  comment: Span,
  { subject, lines }: Exclude<Instruction, Switch>,
  subjects: Subjects,
  source: SourceText,
): void {
  const lineEnd = (offset: number) => (source.text.indexOf("\n", offset) + 1 || source.text.length + 1) - 1;
  if (subject === "own-line" || source.endsOtherLine(comment))
    subjects.lines.push({ start: source.text.lastIndexOf("\n", comment.start) + 1, end: comment.end });
  if (subject === "own-line") return;
  // In JSX a comment stands in braces.
  const isInBraces = source.text[comment.start - 1] === "{" && source.text[comment.end] === "}";
  const next = source.skipTrivia(comment.end + Number(isInBraces));
  if (subject === "next-node") subjects.starts.add(next);
  let end = subject === "next-line" || lines > 0 ? lineEnd(next) : comment.end;
  for (let count = 1; count < lines && end < source.text.length; count++) end = lineEnd(end + 1);
  subjects.lines.push({ start: comment.start, end });
}

/** Marks the nodes that hints apply to. The walk enters only the nodes that contain or follow a hint. */
function markSubjects(comments: readonly Span[], subjects: Subjects, { program, source, toolPatterns }: Facts): void {
  const lines = merged(subjects.lines);
  const reach = merged([...lines, ...comments.map(({ start, end }) => ({ start, end: source.skipTrivia(end) + 1 }))]);
  walk(program, (node) => {
    const slot = slotOf(node);
    if (node === program || !firstOverlapping(reach, slot)) return node === program;
    const [first, last] = [spanAt(lines, slot.start), spanAt(lines, slot.end - 1)];
    const start = source.skipTrivia(slot.start);
    const isSubject =
      subjects.starts.has(start) ||
      subjects.starts.has(node.start) ||
      (subjects.tagged.has(start) && mayLoseItsTag(node)) ||
      (first !== undefined && first === last);
    if (isSubject) toolPatterns.mark(node, "tool-comment", { isImmovable: true, isReadOnly: true });
    else if (first ?? last) toolPatterns.mark(node, "tool-comment", { isImmovable: true });
    return !isSubject;
  });
}

// The tag would stay with the first variable if the statement were split, and stay behind if a store became the
// declaration:
//   /** @internal */ export const first = 1, second = compute();    /** @internal */ export let mode;  mode = read();
function mayLoseItsTag(node: Node): boolean {
  const declaration = node.type === "ExportNamedDeclaration" ? node.declaration : node;
  if (declaration?.type !== "VariableDeclaration") return false;
  const [first, second] = declaration.declarations;
  const isExported = declaration !== node || (first?.id.type === "Identifier" && first.id.binding?.isExported === true);
  return isExported && (second !== undefined || !first?.init);
}

function merged(spans: readonly Span[]): Span[] {
  const result: Span[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else result.push({ start, end });
  }
  return result;
}

// Code that contains a comment which switches rules off or on must not move. Nor may it be removed, if the switch still
// applies after it:
//   function unused() { /* c8 ignore start */ }  debug();  /* c8 ignore stop */
function markRanges(switches: ReadonlyMap<Span, Switch>, facts: Facts): void {
  const { program, toolPatterns } = facts;
  const off = new Set<string>();
  for (const [{ end: start }, { tool, rules, opens }] of switches) {
    const names = (rules.length > 0 ? rules : [""]).map((rule) => `${tool} ${rule}`);
    if (opens) for (const name of names) off.add(name);
    else
      for (const name of off)
        if (rules.length > 0 ? names.includes(name) : name.startsWith(`${tool} `)) off.delete(name);
    const last = toolPatterns.ranges.at(-1);
    if (last) last.end = start;
    // With `Infinity` for an end, V8 would store the offsets of all spans as doubles.
    toolPatterns.ranges.push({ start, end: program.end + 1, rulesOff: [...off].sort().join() });
  }
  const comments = [...switches.keys()];
  const countIn = ({ start, end }: Span) => firstEndingAfter(comments, end) - firstEndingAfter(comments, start);
  walk(program, (node) => {
    if (node === program) return true;
    if (countIn(node) === 0) return false;
    const isNeeded = rulesOffAt(node.start, facts) !== rulesOffAt(node.end - 1, facts);
    if (isNeeded) toolPatterns.mark(node, "tool-comment", { isImmovable: true, isNeeded });
    else if (countIn(node) > childrenOf(node).reduce((sum, child) => sum + countIn(child), 0))
      toolPatterns.mark(node, "tool-comment", { isImmovable: true });
    return true;
  });
}
