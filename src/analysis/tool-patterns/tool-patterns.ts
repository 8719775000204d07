// Tool patterns are code that another tool, such as a bundler or Node's lexer of exports, matches by its text and not
// by its meaning. The patterns in the input are marked once, as a `Protection` on their nodes, which moves with them.
// Whether an edit would create a new pattern is decided from the current tree.
import { append } from "../../syntax/collections.js";
import { closest, type Node, type Protection, type Reader, type Span } from "../../syntax/tree/nodes.js";
import { firstOperandOf } from "../../syntax/tree/precedence.js";
import { findNode } from "../../syntax/tree/walk.js";
import { bindingsNamedIn, type Binding } from "../binding.js";

/** A path that a search has taken, as a linked list from the last value back to the first. */
export interface Trail {
  value: Node;
  from: Trail | undefined;
}

/** A dotted path that a tool matches. A last name of `*` stands for any member. */
export interface WatchedPath {
  names: readonly string[];
  reader: Reader;
  /** The binding that the first name must refer to, where the name alone is not enough. */
  binding?: Binding;
}

export class ToolPatterns {
  /** The watched paths, by their first name. */
  readonly paths = new Map<string, WatchedPath[]>();
  /** Present where Node may search the file for exports: the names that are assigned on the exports object. */
  exportNames: Set<string> | undefined = undefined;
  /** The spans between the comments that switch rules of a tool off or on, each with the rules that are off in it. */
  readonly ranges: (Span & { rulesOff: string })[] = [];
  /** The code that is read-only just for being turned into a string, with the path from the conversion to it. */
  readonly stringified = new Map<Node, Trail>();
  /** The calls that must stay, because code that reads the stack may count their frames. */
  countedCalls: readonly Node[] = [];
  hasHooks = false;
  hasReadOnlyCode = false;
  hasImmovableCode = false;
  hasNeededCode = false;

  /** `isChunk`: the text is a bundler's output, which no bundler or compiler will read again. */
  constructor(readonly isChunk: boolean) {}

  watch(names: readonly string[], reader: Reader, binding?: Binding): void {
    const [first = ""] = names;
    append(this.paths, first, { names, reader, binding });
  }

  mark(node: Node, reader: Reader, demands: Omit<Protection, "reader"> = {}): void {
    node.protection = { reader, ...node.protection, ...demands };
    this.stringified.delete(node);
    this.hasReadOnlyCode ||= demands.isReadOnly === true;
    this.hasNeededCode ||= demands.isNeeded === true;
    if (!demands.isImmovable) return;
    this.hasImmovableCode = true;
    // An earlier search may have cached summaries of the functions around the node, which are now stale.
    forgetScans(node);
  }

  /** Forbids any change inside a node, and the renaming of the variables that it references. */
  markReadOnly(root: Node, reader: Reader, demands: Omit<Protection, "reader"> = {}): void {
    const isOpen = (node: Node) => !node.protection?.isReadOnly;
    if (isOpen(root)) for (const binding of bindingsNamedIn(root, isOpen)) binding.nameReader ??= reader;
    this.mark(root, reader, { ...demands, isReadOnly: true });
  }

  /** Undoes `markReadOnly` on a node that only `reader` has marked. Returns the variables that may now be renamed. */
  unmarkReadOnly(root: Node, reader: Reader): Binding[] {
    root.protection = undefined;
    this.stringified.delete(root);
    forgetScans(root);
    const named = new Set(bindingsNamedIn(root).filter(({ nameReader }) => nameReader === reader));
    const freed = [...named].filter(({ declarations, uses }) => ![...declarations, ...uses].some(isInReadOnlyCode));
    for (const binding of freed) binding.nameReader = undefined;
    return freed;
  }
}

function forgetScans(node: Node): void {
  for (let at: Node | null = node; at; at = at.parent) if (at.scanned) at.scanned = undefined;
}

function isInReadOnlyCode(node: Node): boolean {
  return closest(node, ({ protection }) => protection?.isReadOnly === true) !== undefined;
}

/** The tool, if any, that needs some part of this code to stay in the file. */
export function readerNeeding(code: Node): Reader | undefined {
  return findNode(code, ({ protection }) => protection?.isNeeded === true)?.protection?.reader;
}

/** The operand that an expression starts with. A tool that matches a path looks into no comma and no `++`. */
export function firstPartOf(node: Node): Node | undefined {
  return node.type === "SequenceExpression" || node.type === "UpdateExpression" ? undefined : firstOperandOf(node);
}

/** The node, its first part, the first part of that, and so on. */
export function leftEdgeOf(node: Node): Node[] {
  const edge = [node];
  for (let part = firstPartOf(node); part; part = firstPartOf(part)) edge.push(part);
  return edge;
}

/** The name of a variable, or the last name of a member. */
export function lastNameOf(node: Node): string | undefined {
  const name = node.type === "MemberExpression" && !node.computed ? node.property : node;
  return name.type === "Identifier" ? name.name : undefined;
}

/** A value, and the branches that it may evaluate to: `a` and `b` of `flag ? a : b`. */
export function outcomesOf(value: Node): Node[] {
  const outcomes = [value];
  for (const node of outcomes) {
    if (outcomes.length > MAX_EVALUATED_DEPTH) break;
    if (node.type === "ConditionalExpression") outcomes.push(node.consequent, node.alternate);
    else if (node.type === "LogicalExpression") outcomes.push(node.left, node.right);
  }
  return outcomes;
}

/** No tool evaluates an expression that is deeper than this. */
const MAX_EVALUATED_DEPTH = 50;

/** The largest expression around a node that a tool could work out once it knows the node, such as `"./" + name`. */
export function evaluatedAround(node: Node): Node {
  let at = node;
  for (let depth = 0; at.parent && depth < MAX_EVALUATED_DEPTH && isEvaluatedFrom(at.parent, at); depth++)
    at = at.parent;
  return at;
}

const STRING_METHODS = new Set([
  "concat",
  "join",
  "raw",
  "replace",
  "slice",
  "split",
  "substr",
  "substring",
  "toString",
]);

/** Whether a tool could evaluate `node` from its `part`. It may also see through a literal: `{ id: "fsevents" }.id`. */
function isEvaluatedFrom(node: Node, part: Node): boolean {
  if (node.type === "MemberExpression") return node.object === part;
  if (node.type === "Property") return node.value === part && node.parent?.type === "ObjectExpression";
  return node.type === "ObjectExpression" || node.type === "SpreadElement" || combinesValues(node);
}

/** Whether an expression is an operator or a method of strings, whose value follows from those of its parts. */
export function combinesValues(node: Node): boolean {
  switch (node.type) {
    case "ArrayExpression":
    case "BinaryExpression":
    case "ConditionalExpression":
    case "LogicalExpression":
    case "SequenceExpression":
    case "TemplateLiteral":
    case "UnaryExpression":
      return true;
    case "MemberExpression":
      return STRING_METHODS.has(lastNameOf(node) ?? "");
    case "CallExpression":
      return node.callee.type === "MemberExpression" && combinesValues(node.callee);
    case "TaggedTemplateExpression":
      return lastNameOf(node.tag) === "raw";
    default:
      return false;
  }
}
