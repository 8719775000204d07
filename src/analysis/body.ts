// Summarises a function, or any other code that is about to move: its free variables, its locals, and whatever else
// ties it to its place.
import {
  hasInitializer,
  isFunction,
  isLoop,
  isTarget,
  type Expression,
  type FunctionNode,
  type Identifier,
  type Node,
  type NodeOf,
  type Reader,
} from "../syntax/tree/nodes.js";
import { pushChildren } from "../syntax/tree/walk.js";
import { holdsArguments, type Binding } from "./binding.js";

export class Body {
  /** Its free variables: the outer bindings that it references. */
  free: readonly Binding[] = [];
  /** What it declares outside nested functions, with its parameters and its own name. */
  locals: readonly Binding[] = [];
  /** The locals that a nested function references. */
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
  /** The tool, if any, for whose sake some part of this code must not move. */
  immovableFor: Reader | undefined = undefined;
  hasTaggedTemplate = false;
  hasLoop = false;
  hasUsing = false;
  suspends = false;
  /** The number of its nodes: `size` counts nested functions, and `ownSize` does not. */
  size = 0;
  ownSize = 0;
  /** The cached result of `heightOf`. */
  height: number | undefined = undefined;
}

const RESERVED_NAMES = new Set(
  "await yield let static async implements interface package private protected public eval arguments".split(" "),
);

export function isReservedName(name: string): boolean {
  return RESERVED_NAMES.has(name);
}

declare module "acorn" {
  interface Node {
    /** On a function: its cached summary, which is valid while the function's `editedAt` is the same. */
    scanned?: { editedAt: number | undefined; body: Body };
  }
}

/** Summarises the code inside a function, or any other node as a whole. */
export function bodyOf(root: Node): Body {
  if (!isFunction(root)) return scan(root);
  const cached = root.scanned;
  if (cached && cached.editedAt === root.editedAt) return cached.body;
  const body = scan(root);
  root.scanned = { editedAt: root.editedAt, body };
  return body;
}

/** The expressions that a function returns. */
export function resultsOf(fn: FunctionNode): readonly Expression[] {
  if (fn.body.type !== "BlockStatement") return [fn.body];
  return bodyOf(fn).returns.flatMap(({ argument }) => argument ?? []);
}

function scan(root: Node): Body {
  const body = new Body();
  const names: Identifier[] = [];
  const closures: Body[] = [];
  // The name of a declaration belongs to the scope around it.
  const ownName = root.type === "FunctionDeclaration" ? root.id : undefined;
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    const { type, protection } = node;
    if (node !== root && isClosure(node)) {
      closures.push(absorb(body, node));
      if (type === "FunctionDeclaration" && node.id) names.push(node.id);
      continue;
    }
    if (protection?.isImmovable) noteImmovable(body, protection.reader);
    if (type === "Identifier") {
      if (node !== ownName) names.push(node);
    } else {
      note(body, node);
      pushChildren(node, stack);
    }
    body.ownSize++;
  }
  body.size += body.ownSize;
  classifyBindings(body, root, names, closures);
  return body;
}

/** Whether a node is code that runs on its own: a function, a static block or the initial value of a field. */
function isClosure(node: Node): boolean {
  const isFieldValue = node.parent?.type === "PropertyDefinition" && node.parent.value === node;
  return isFunction(node) || node.type === "StaticBlock" || isFieldValue;
}

/** Splits the referenced bindings into locals and free variables. */
function classifyBindings(body: Body, root: Node, names: readonly Identifier[], closures: readonly Body[]): void {
  const locals = new Set<Binding>();
  const free = new Set<Binding>();
  for (const name of names) {
    noteIdentifier(body, name);
    if (name.role === "declare" && name.binding) locals.add(name.binding);
  }
  for (const { binding } of names) if (binding && !locals.has(binding)) free.add(binding);
  for (const closure of closures) {
    for (const binding of closure.free) (locals.has(binding) ? body.captured : free).add(binding);
  }
  const ownArguments = [...free].find(({ kind, scope }) => kind === "arguments" && scope === root);
  body.locals = [...locals];
  body.free = [...free].filter((each) => each !== ownArguments);
  body.argumentsBinding = ownArguments ?? body.locals.find(holdsArguments);
}

/** Adds the summary of a nested function to that of the code around it, and returns the nested one. */
function absorb(body: Body, closure: Node): Body {
  const inner = bodyOf(closure);
  const sharesThis = closure.type === "ArrowFunctionExpression" && closure.parent?.type !== "PropertyDefinition";
  if (sharesThis) {
    for (const use of inner.thisUses) body.thisUses.push(use);
    body.usesSuperOrNewTarget ||= inner.usesSuperOrNewTarget;
  }
  body.dependsOnMode ||= inner.dependsOnMode || closure.type !== "ArrowFunctionExpression";
  body.usesPrivateName ||= inner.usesPrivateName;
  body.usesReservedName ||= inner.usesReservedName;
  body.hasTaggedTemplate ||= inner.hasTaggedTemplate;
  // A tool's comment inside a nested function moves along with the code that it applies to, so it is no obstacle.
  if (inner.immovableFor && (inner.immovableFor !== "tool-comment" || closure.protection))
    noteImmovable(body, inner.immovableFor);
  body.size += inner.size;
  return inner;
}

function note(body: Body, node: Node): void {
  switch (node.type) {
    case "MemberExpression":
      body.usesPrivateName ||= node.property.type === "PrivateIdentifier";
      body.dependsOnMode ||= isTarget(node);
      return;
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
  const { binding, role, name } = identifier;
  // Strict code may read `eval` and `arguments`, but neither declare nor write them.
  body.usesReservedName ||= RESERVED_NAMES.has(name) && (role !== "read" || (name !== "eval" && name !== "arguments"));
  if (!binding) body.labels.push(identifier);
  if (role !== "write") return;
  // Strict code throws where sloppy code makes a global, or ignores a write to a function's own name.
  body.dependsOnMode ||= binding?.kind === "global" || binding?.kind === "self" || binding?.hiddenUse !== undefined;
}

/** Records why the body cannot move. Any other reason replaces `tool-comment`, since a marker can override that one. */
function noteImmovable(body: Body, reader: Reader): void {
  if (body.immovableFor === undefined || body.immovableFor === "tool-comment") body.immovableFor = reader;
}
