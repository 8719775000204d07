// The side effects of code, and whether two pieces of code may be reordered. It is conservative: reading a property may
// run a getter, and an operator may run `valueOf`.
import type * as acorn from "acorn";
import { isFunction, statementAround, wholePathFrom, withExport } from "../syntax/tree/nodes.js";
import type { FunctionNode, Identifier, Node } from "../syntax/tree/nodes.js";
import { pushChildren } from "../syntax/tree/walk.js";
import { enclosingFunctionOf, isWrittenByClosure, ownerOf, type Binding } from "./binding.js";
import { builtInPath, isFixedMember, isPatched } from "./built-ins.js";
import { variableScopeOf } from "./declarations.js";
import { isConstant, knownValueOf } from "./definitions.js";
import { constantOf, isNullish, isPlainPrimitive } from "./values.js";

/** Runs unknown code, which may do anything except touch variables that are out of its reach. */
export const RUNS_CODE = 1;
/** May throw, jump away or never finish. */
const EXITS = 2;
/** `await` or `yield`. */
const SUSPENDS = 4;
export const WRITES = 8;
/** Reads a variable that may change. */
export const READS = 16;
/** Reads a variable that a call can change. */
const READS_EXPOSED = 32;
/** Reads a variable that can change while the reading function is suspended. */
const READS_OUTER = 64;
/** Reads a built-in only to call it on the spot. */
const READS_CALLEE = 128;
/** Makes a call or a store that may replace a built-in. */
const PATCHES = 256;

export const INTERRUPTS = RUNS_CODE | EXITS | SUSPENDS;
export const OBSERVABLE = INTERRUPTS | WRITES;

export class Effects {
  flags = 0;
  /** The variables that are read or written, and which of the two. Constants are left out. */
  readonly #variables = new Map<Binding, number>();
  /** The code was too large to analyse, so it may have any effect. */
  isUnbounded = false;

  /** Adds what a node does when it runs, giving up after `budget` nodes. */
  include(root: Node, budget = Infinity): this {
    const stack = [root];
    let left = budget;
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (left-- === 0) {
        this.isUnbounded = true;
        return this.add(OBSERVABLE | READS | READS_EXPOSED | PATCHES);
      }
      const own = ownEffect(node);
      if (own & RUNS_CODE && !runsCodeOnlyImplicitly(node)) this.flags |= PATCHES;
      this.add(own, node.type === "Identifier" ? node.binding : undefined);
      pushEvaluatedChildren(node, stack);
    }
    return this;
  }

  add(flags: number, binding?: Binding): this {
    this.flags |= flags;
    if (!binding || !(flags & (READS | WRITES))) return this;
    this.#variables.set(binding, (this.#variables.get(binding) ?? 0) | flags);
    return this;
  }

  merge(other: Effects): this {
    other.#variables.forEach((flags, binding) => this.add(flags, binding));
    this.isUnbounded ||= other.isUnbounded;
    return this.add(other.flags);
  }

  /** Whether the code has no side effect and reads nothing that can change, so that it may run at any time. */
  get isInert(): boolean {
    return this.flags === 0;
  }

  get mustRun(): boolean {
    return (this.flags & OBSERVABLE) !== 0;
  }

  commutesWith(other: Effects): boolean {
    if (this.isInert || other.isInert) return true;
    if (this.isUnbounded || other.isUnbounded || interferesWith(this, other) || interferesWith(other, this))
      return false;
    if (!((this.flags | other.flags) & WRITES)) return true;
    const [own, theirs] = [this.#variables, other.#variables];
    const [fewer, more] = own.size < theirs.size ? [own, theirs] : [theirs, own];
    for (const [binding, flags] of fewer) {
      const others = more.get(binding);
      if (others !== undefined && (flags | others) & WRITES) return false;
    }
    return true;
  }
}

function interferesWith({ flags: a }: Effects, { flags: b }: Effects): boolean {
  if (a & INTERRUPTS && b & OBSERVABLE) return true;
  if ((a & RUNS_CODE && b & READS_EXPOSED) || (a & PATCHES && b & READS_CALLEE)) return true;
  return Boolean(a & SUSPENDS && b & (READS_EXPOSED | READS_OUTER));
}

export function effectsOf(node: Node): Effects {
  return new Effects().include(node);
}

/** The effects of a call whose callee `fn` is known. */
export function effectsOfCall(call: acorn.CallExpression, fn: FunctionNode): Effects {
  const effects = effectsOf(call);
  const patches = (node: Node) => (ownEffect(node) & RUNS_CODE) !== 0 && !runsCodeOnlyImplicitly(node);
  if (![...call.arguments, ...fn.params, fn.body].some((part) => runsAny(part, patches))) effects.flags &= ~PATCHES;
  return effects;
}

const CONVERTING_BUILT_IN = /^(?:console|Math|Boolean|Number|String|parseInt|parseFloat|\w*Error)\b/;

/** Whether a node can run unknown code only through a getter, a `valueOf` or an iterator. */
function runsCodeOnlyImplicitly(node: Node): boolean {
  if (node.runsUnseenCode) return false;
  if (node.type === "Identifier" || node.type === "MemberExpression") return !isPatched(node);
  if (node.type === "ForOfStatement") return !node.await;
  if ("callee" in node) return CONVERTING_BUILT_IN.test(builtInPath(node.callee) ?? "");
  return /^(?:(?:Unary|Binary|Update|Assignment)Expression|TemplateLiteral|Property|ForIn\w+|\w+(?:Pattern|Element))$/.test(
    node.type,
  );
}

/** Whether `test` holds for any node that is evaluated along with `root`, which leaves out nested functions. */
export function runsAny(root: Node, test: (node: Node) => boolean): boolean {
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (test(node)) return true;
    pushEvaluatedChildren(node, stack);
  }
  return false;
}

export function hasEffect(root: Node, flags: number): boolean {
  return runsAny(root, (node) => (ownEffect(node) & flags) !== 0);
}

function pushEvaluatedChildren(node: Node, stack: Node[]): void {
  if (node.type === "PropertyDefinition") {
    if (node.computed) stack.push(node.key);
  } else if (!isFunction(node) && node.type !== "StaticBlock") pushChildren(node, stack);
}

/** What a node does itself, leaving its children aside. */
export function ownEffect(node: Node): number {
  if (node.runsUnseenCode) return RUNS_CODE;
  switch (node.type) {
    case "Identifier":
      if (!node.binding) return 0;
      if (node.role === "declare") return declarationEffect(node.binding);
      return node.role === "write" ? writeEffect(node, node.binding) : readEffect(node, node.binding);
    case "MemberExpression":
      return builtInPath(node) ? 0 : RUNS_CODE;
    case "UnaryExpression":
      if (node.operator === "delete") return RUNS_CODE;
      return "+-~".includes(node.operator) && !constantOf(node) ? coercion(node.argument) : 0;
    case "BinaryExpression":
      return binaryEffect(node);
    case "AssignmentExpression":
      return ["=", "&&=", "||=", "??="].includes(node.operator) ? 0 : RUNS_CODE;
    case "TemplateLiteral":
      return node.expressions.some((part) => coercion(part)) ? RUNS_CODE : 0;
    case "Property":
    case "MethodDefinition":
      return keyEffect(node);
    case "PropertyDefinition":
      return keyEffect(node) | (node.static && node.value && !isLiteralOrFunction(node.value) ? RUNS_CODE : 0);
    case "ClassDeclaration":
    case "ClassExpression":
      return !node.superClass || isValidSuperClass(node.superClass) ? 0 : RUNS_CODE;
    case "FunctionDeclaration":
      // Reaching a sloppy function in a block assigns it to a `var`.
      return node.id?.binding?.hiddenUse && withExport(node).parent !== variableScopeOf(node) ? RUNS_CODE : 0;
    case "ThisExpression":
      return mayPrecedeSuperCall(node) ? EXITS : 0;
    case "VariableDeclaration":
      return node.kind.endsWith("using") ? RUNS_CODE | SUSPENDS : 0;
    case "AwaitExpression":
    case "YieldExpression":
    case "ForOfStatement":
      return node.type === "ForOfStatement" && !node.await ? RUNS_CODE : RUNS_CODE | SUSPENDS;
    default:
      return WITHOUT_EFFECT.has(node.type) ? 0 : EXITING.has(node.type) ? EXITS : RUNS_CODE;
  }
}

const WITHOUT_EFFECT = new Set<Node["type"]>([
  "ArrayExpression",
  "ArrowFunctionExpression",
  "BlockStatement",
  "CatchClause",
  "ChainExpression",
  "ClassBody",
  "ConditionalExpression",
  "EmptyStatement",
  "ExportAllDeclaration",
  "ExportDefaultDeclaration",
  "ExportNamedDeclaration",
  "ExportSpecifier",
  "ExpressionStatement",
  "FunctionExpression",
  "IfStatement",
  "ImportDeclaration",
  "ImportDefaultSpecifier",
  "ImportNamespaceSpecifier",
  "ImportSpecifier",
  "LabeledStatement",
  "Literal",
  "LogicalExpression",
  "MetaProperty",
  "ObjectExpression",
  "OpaqueDeclaration",
  "SequenceExpression",
  "SwitchCase",
  "SwitchStatement",
  "TryStatement",
  "VariableDeclarator",
]);

const EXITING = new Set<Node["type"]>([
  "BreakStatement",
  "ContinueStatement",
  "DebuggerStatement",
  "DoWhileStatement",
  "ForStatement",
  "ReturnStatement",
  "ThrowStatement",
  "WhileStatement",
]);

/** The effect of converting the value of a node to a primitive. */
export function coercion(node: Node): number {
  return isPlainPrimitive(node) ? 0 : RUNS_CODE;
}

export function keyEffect(node: acorn.Property | acorn.AssignmentProperty | acorn.ClassBody["body"][number]): number {
  if (!("computed" in node) || !node.computed) return 0;
  // A static member that turns out to be called "prototype" throws.
  if ("static" in node && node.static) return RUNS_CODE;
  return isFixedMember(node.key) ? 0 : coercion(node.key);
}

function binaryEffect(node: acorn.BinaryExpression): number {
  const { operator, left, right } = node;
  if (operator === "===" || operator === "!==") return 0;
  if (operator === "in" || operator === "instanceof") return RUNS_CODE;
  if ((operator === "==" || operator === "!=") && (isNullish(right) || isNullish(left))) return 0;
  return (coercion(right) || coercion(left)) && !constantOf(node) ? RUNS_CODE : 0;
}

function isLiteralOrFunction(node: Node): boolean {
  return node.type === "Literal" || isFunction(node);
}

function isValidSuperClass(superClass: Node): boolean {
  const value = knownValueOf(superClass);
  if (value) return value.type === "ClassDeclaration" || value.type === "ClassExpression";
  return /^(?:\w*Error|Array|Map|Set|Object)$/.test(builtInPath(superClass) ?? "");
}

/** The function, class member or program that gives `this`, `super` and `new.target` their meaning at a node. */
export function thisOwnerOf(node: Node): Node {
  let enclosing = enclosingFunctionOf(node);
  while (enclosing.type === "ArrowFunctionExpression") enclosing = enclosingFunctionOf(enclosing);
  return enclosing;
}

function mayPrecedeSuperCall(node: Node): boolean {
  const method = thisOwnerOf(node).parent;
  if (method?.type !== "MethodDefinition" || method.kind !== "constructor") return false;
  const owner = method.parent?.parent;
  return Boolean(owner && "superClass" in owner && owner.superClass);
}

/** The effect of initialising a variable. It counts as a write only if some code could observe the variable before. */
function declarationEffect(binding: Binding): number {
  if (binding.kind === "import" || binding.kind === "self") return 0;
  const isSetAgain = binding.kind !== "let" && binding.kind !== "const" && !isConstant(binding);
  return binding.hasEarlyUse || isSetAgain || mayBeExportedUninitialized(binding) ? WRITES : 0;
}

// Importers see whether the declaration was reached:
//   try { probe(); var available = true; } catch {}  export { available };
function mayBeExportedUninitialized({ isExported, kind, declarations, scope }: Binding): boolean {
  return isExported && kind === "var" && declarations.some((name) => statementAround(name).parent !== scope);
}

function writeEffect(use: Identifier, binding: Binding): number {
  if (binding.kind === "global" || binding.hiddenUse) return RUNS_CODE | WRITES;
  const isWritable = binding.kind !== "const" && binding.kind !== "using" && binding.kind !== "import";
  const mayThrow = !isWritable || binding.kind === "self" || mayBeInDeadZone(use, binding);
  // `x ||= y` and `x += y` read as well.
  return WRITES | readEffect(use, binding) | (mayThrow ? EXITS : 0);
}

export function readEffect(use: Identifier, binding: Binding): number {
  if (binding.isBuiltIn) return builtInEffect(use, binding);
  // A global may be a getter, which `typeof` runs too.
  if (binding.kind === "global") return RUNS_CODE;
  if (binding.hiddenUse && binding.hiddenUse !== "script-global") return RUNS_CODE | READS | READS_EXPOSED;
  if (use.isInitialized && isConstant(binding)) return 0;
  const flags = READS | (mayBeInDeadZone(use, binding) ? EXITS : 0);
  if (binding.hiddenUse || binding.kind === "import" || binding.isAliased || isWrittenByClosure(binding)) {
    return flags | READS_EXPOSED;
  }
  const owner = ownerOf(binding);
  if (enclosingFunctionOf(use) === owner) return flags;
  // The function that owns the variable can write it only once it resumes, and any call can resume a generator.
  return flags | READS_OUTER | (isFunction(owner) && owner.generator ? READS_EXPOSED : 0);
}

// Any code may replace a built-in, so a read that saves one moves neither past a call nor into a closure:
//   const realNow = Date.now;  freezeClock();  realNow();
function builtInEffect(use: Identifier, binding: Binding): number {
  if (isConstant(binding) || isFixedMember(use.parent)) return 0;
  const path = wholePathFrom(use);
  return path.parent && "callee" in path.parent && path.parent.callee === path ? READS_CALLEE : READS | READS_EXPOSED;
}

export function mayBeInDeadZone(use: Identifier, binding: Binding): boolean {
  return !use.isInitialized && binding.kind !== "var";
}
