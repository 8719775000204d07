// What a function, or any other code that is about to move, needs from the place where it stands.
import {
  hasInitializer,
  isFunction,
  isLoop,
  isTarget,
  type Identifier,
  type Node,
  type NodeOf,
} from "../syntax/tree.js";
import { pushChildren } from "../syntax/walk.js";
import type { Binding } from "./binding.js";

export class Body {
  /** The outer bindings that it mentions. */
  readonly free = new Set<Binding>();
  /** What it declares outside nested functions, with its parameters and its own name. */
  readonly locals = new Set<Binding>();
  /** The locals that a nested function mentions. */
  readonly captured = new Set<Binding>();
  readonly thisUses: Node[] = [];
  readonly returns: NodeOf<"ReturnStatement">[] = [];
  /** The labels, where they are declared and where they are jumped to. */
  readonly labels: Identifier[] = [];
  argumentsBinding: Binding | undefined = undefined;
  usesSuperOrNewTarget = false;
  usesPrivateName = false;
  /** It has a name such as `await`, `yield` or `let`, which is a keyword in other places. */
  usesReservedName = false;
  /** It would behave differently, or not parse, in the other of strict and sloppy mode. */
  dependsOnMode = false;
  hasTaggedTemplate = false;
  hasLoop = false;
  hasUsing = false;
  suspends = false;
  /** In nodes, with and without nested functions. */
  size = 0;
  ownSize = 0;
  height = 0;
}

const RESERVED_NAMES = new Set(
  "await yield let static async implements interface package private protected public eval".split(" "),
);

export function isReservedName(name: string): boolean {
  return RESERVED_NAMES.has(name);
}

declare module "acorn" {
  interface Node {
    /** What was last found out about a function, and the edit after which that was. */
    scanned?: { editedAt: number | undefined; body: Body };
  }
}

/** For a function, the facts about the code in it. For another node, about the node itself. */
export function bodyOf(root: Node): Body {
  if (!isFunction(root)) return scan(root);
  const cached = root.scanned;
  if (cached && cached.editedAt === root.editedAt) return cached.body;
  const body = scan(root);
  root.scanned = { editedAt: root.editedAt, body };
  return body;
}

function scan(root: Node): Body {
  const body = new Body();
  const usedByClosures = new Set<Binding>();
  const stack = [root];
  const depths = [0];
  for (let node = stack.pop(); node; node = stack.pop()) {
    const depth = depths.pop() ?? 0;
    if (node !== root && isClosure(node)) {
      absorb(body, node, depth, usedByClosures);
      continue;
    }
    body.ownSize++;
    body.height = Math.max(body.height, depth);
    // The name of a declaration belongs to the scope around it.
    if (node.parent !== root || root.type !== "FunctionDeclaration" || root.id !== node) note(body, node);
    pushChildren(node, stack);
    while (depths.length < stack.length) depths.push(depth + nestingOf(stack[depths.length] as Node));
  }
  body.size += body.ownSize;
  for (const binding of usedByClosures) (body.locals.has(binding) ? body.captured : body.free).add(binding);
  for (const binding of body.free) {
    if (binding.kind === "arguments" && binding.scope === root) body.argumentsBinding = binding;
    if (body.locals.has(binding) || binding === body.argumentsBinding) body.free.delete(binding);
  }
  return body;
}

function isClosure(node: Node): boolean {
  if (isFunction(node) || node.type === "StaticBlock") return true;
  return node.parent?.type === "PropertyDefinition" && node.parent.value === node;
}

/** Parsers read `a + b + c` and `else if` without growing their stack by much, so these count for little. */
function nestingOf(node: Node): number {
  return continuesChain(node) ? 1 / 12 : 1;
}

function continuesChain(node: Node): boolean {
  const { parent } = node;
  if (parent?.type === "IfStatement") return node.type === "IfStatement" && parent.alternate === node;
  return (parent?.type === "BinaryExpression" || parent?.type === "LogicalExpression") && parent.left === node;
}

function absorb(body: Body, closure: Node, depth: number, usedByClosures: Set<Binding>): void {
  const inner = bodyOf(closure);
  for (const binding of inner.free) usedByClosures.add(binding);
  if (closure.type === "FunctionDeclaration" && closure.id) note(body, closure.id);
  const sharesThis = closure.type === "ArrowFunctionExpression" && closure.parent?.type !== "PropertyDefinition";
  if (sharesThis) {
    for (const use of inner.thisUses) body.thisUses.push(use);
    body.usesSuperOrNewTarget ||= inner.usesSuperOrNewTarget;
  }
  body.dependsOnMode ||= inner.dependsOnMode || closure.type !== "ArrowFunctionExpression";
  body.usesPrivateName ||= inner.usesPrivateName;
  body.usesReservedName ||= inner.usesReservedName;
  body.hasTaggedTemplate ||= inner.hasTaggedTemplate;
  body.size += inner.size;
  body.height = Math.max(body.height, depth + inner.height);
}

function note(body: Body, node: Node): void {
  switch (node.type) {
    case "Identifier":
      return noteIdentifier(body, node);
    case "ThisExpression":
      body.thisUses.push(node);
      return;
    case "Super":
    case "MetaProperty":
      body.usesSuperOrNewTarget ||= node.type === "Super" || node.meta.name === "new";
      return;
    case "PrivateIdentifier":
      body.usesPrivateName = true;
      return;
    case "MemberExpression":
      body.usesPrivateName ||= node.property.type === "PrivateIdentifier";
      body.dependsOnMode ||= isTarget(node);
      return;
    case "UnaryExpression":
      body.dependsOnMode ||= node.operator === "delete";
      return;
    case "Literal":
    case "Property":
      body.dependsOnMode ||= isLegacyOctal(node.type === "Literal" ? node : node.key);
      return;
    case "ReturnStatement":
      body.returns.push(node);
      return;
    case "TaggedTemplateExpression":
      body.hasTaggedTemplate = true;
      return;
    case "AwaitExpression":
    case "YieldExpression":
      body.suspends = true;
      return;
    case "ForInStatement":
      body.hasLoop = true;
      body.dependsOnMode ||= hasInitializer(node);
      return;
    case "VariableDeclaration":
      body.hasUsing ||= node.kind.endsWith("using");
      return;
    default:
      body.hasLoop ||= isLoop(node);
  }
}

export function isLegacyOctal(node: Node): boolean {
  return node.type === "Literal" && /^0\d|^["'].*\\(?:0\d|[1-9])/s.test(node.raw ?? "");
}

function noteIdentifier(body: Body, identifier: Identifier): void {
  const { binding, role } = identifier;
  body.usesReservedName ||= RESERVED_NAMES.has(identifier.name) && (identifier.name !== "eval" || role !== "read");
  if (!binding) body.labels.push(identifier);
  else if (role === "declare") body.locals.add(binding);
  else body.free.add(binding);
  // Strict code throws where sloppy code makes a global, or ignores a write to a function's own name.
  const mayFailSilently = binding?.kind === "global" || binding?.kind === "self" || binding?.pin !== undefined;
  body.dependsOnMode ||= role === "write" && (mayFailSilently || identifier.name === "arguments");
}

/** How deeply a node is nested, counted as `Body.height` is. */
export function depthOf(node: Node): number {
  let depth = 0;
  for (let at = node; at.parent; at = at.parent) depth += nestingOf(at);
  return depth;
}
