// TypeScript narrows a variable's type by the tests and assignments before each use, within one function. Code that
// moves to another function is narrowed differently, so this file finds where narrowing may apply.
import { enclosingFunctionOf, isWrittenByClosure, type Binding } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { isInLoop } from "../../analysis/definitions.js";
import { thisOwnerOf } from "../../analysis/effects.js";
import { dominates } from "../../analysis/flow/timeline.js";
import { addNew } from "../../syntax/collections.js";
import { contains, isFunction, isTarget, parentOf, wholePathFrom } from "../../syntax/tree/nodes.js";
import type { FunctionNode, Node } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import { isCast, type TypeText } from "../../syntax/typescript/dialect.js";

/** A test or an assignment `narrows`. An argument of a call that could be an assertion `may-narrow`. */
type Narrowing = "narrows" | "may-narrow" | undefined;

// Once inlined, the comparison in the body is narrowed by the test around the call, and becomes an error:
//   function report() { if (mode === "fast") log(); }  if (mode === "slow") report();
export function seesOtherNarrowing(fn: FunctionNode, site: Node): boolean {
  const functions = functionsInForceAt(site);
  const body = bodyOf(fn);
  const losesOuter = fn.type !== "FunctionDeclaration" && !functions.has(enclosingFunctionOf(fn));
  const place = { fn, site, functions, losesOuter };
  // Fields, and variables that a closure writes, are narrowed only within one function.
  const local = { fn, site, functions: new Set([enclosingFunctionOf(site)]), losesOuter: false };
  for (const binding of body.free) {
    if (binding.kind === "function" || binding.isBuiltIn) continue;
    if (mayBeUnassigned(binding, site)) return true;
    const own = isWrittenByClosure(binding) ? local : place;
    const uses = binding.uses.filter((use) => own === place || !contains(fn, use) || enclosingFunctionOf(use) === fn);
    if (narrowingsInterfere(uses, declarationNarrows(binding, own.functions), own)) return true;
  }
  if (fn.type !== "ArrowFunctionExpression" || body.thisUses.length === 0) return false;
  const owner = thisOwnerOf(fn);
  // In a constructor, the compiler tracks which fields are not assigned yet.
  if (!isFunction(owner) || (owner.parent?.type === "MethodDefinition" && owner.parent.kind === "constructor"))
    return true;
  const usesOf = (field: string | undefined) => bodyOf(owner).thisUses.filter((use) => fieldOf(use) === field);
  return [...new Set(body.thisUses.map(fieldOf))].some((field) => narrowingsInterfere(usesOf(field), false, local));
}

function fieldOf({ parent }: Node): string | undefined {
  return parent?.type === "MemberExpression" && "name" in parent.property ? parent.property.name : undefined;
}

interface Place {
  fn: FunctionNode;
  site: Node;
  /** The functions whose narrowing is in force at the site. */
  functions: Set<Node>;
  /** Narrowing from around the function applied to it, and does not apply at the site. */
  losesOuter: boolean;
}

/**
 * Whether narrowing of one variable before the site could affect its uses in the function, or narrowing in the function
 * those after the site.
 */
function narrowingsInterfere(
  uses: readonly Node[],
  startsNarrowed: boolean,
  { fn, site, functions, losesOuter }: Place,
): boolean {
  const inside = uses.filter((use) => contains(fn, use));
  const outside = uses.filter((use) => !contains(fn, use) && !contains(site, use));
  if (losesOuter && outside.some(narrowingAt)) return true;
  const inForce = outside.filter((use) => functions.has(enclosingFunctionOf(use)));
  const mayRepeat = isInLoop(site) || site.editedAt !== undefined || enclosingFunctionOf(site).editedAt !== undefined;
  const before = inForce.filter((use) => mayRepeat || use.start < site.start);
  const after = inForce.filter((use) => mayRepeat || use.start > site.start);
  const isNarrowedBefore = startsNarrowed || before.some(narrowingAt);
  if (isNarrowedBefore && inside.some(dependsOnNarrowing)) return true;
  const mayLeave = some(fn, ({ type }) => type === "ThrowStatement");
  const outlasts = (use: Node) =>
    narrowingAt(use) === "may-narrow" || (narrows(use) && (mayLeave || isTarget(pathFrom(use))));
  return inside.some(outlasts) && after.some(dependsOnNarrowing);
}

/** Whether a narrower type could matter at a use: it is tested there, or another type is inferred from it. */
function dependsOnNarrowing(use: Node): boolean {
  const path = pathFrom(use);
  if (isTarget(path)) return path !== use;
  return narrows(use) || isInferredFrom(path);
}

/** Whether a variable or a result takes its type from a value. */
export function isInferredFrom(value: Node): boolean {
  let at = value;
  while (!isCast(at) && /^(?:Property|(?:Object|Array|Conditional|Logical)Expression)$/.test(parentOf(at).type))
    at = parentOf(at);
  const parent = parentOf(at);
  if (isCast(at)) return false;
  if (parent.type === "VariableDeclarator") return !parent.id.declaredType;
  return (parent.type === "ReturnStatement" || isFunction(parent)) && !enclosingFunctionOf(at).signature?.returnType;
}

/**
 * The functions whose narrowing applies at a site. It reaches into a function expression, but not a declaration or a
 * method.
 */
function functionsInForceAt(site: Node): Set<Node> {
  const functions = new Set<Node>();
  for (let at = enclosingFunctionOf(site); addNew(functions, at); at = enclosingFunctionOf(at))
    if (at.type === "FunctionDeclaration" || at.parent?.parent?.parent?.type === "ClassDeclaration") break;
  return functions;
}

/** Whether the compiler would report a variable as used before it is assigned, if `site` read it. */
function mayBeUnassigned({ declarations: [id], kind }: Binding, site: Node): boolean {
  const declarer = id?.parent;
  if (!id || !declarer || kind === "import" || kind === "parameter") return false;
  if (enclosingFunctionOf(id) !== enclosingFunctionOf(site)) return false;
  return declarer.type === "VariableDeclarator" ? !declarer.init || !dominates(declarer, site) : id.start > site.start;
}

/** Whether a variable starts out narrowed, as a union is by its initial value. */
function declarationNarrows({ declarations: [id], kind }: Binding, functions: Set<Node>): boolean {
  const declarer = id?.parent;
  if (!id || !declarer || kind === "import" || !functions.has(enclosingFunctionOf(id))) return false;
  if (kind === "parameter") return declarer.type === "AssignmentPattern" && !isNeverUnion(id.declaredType);
  if (declarer.type !== "VariableDeclarator") return false;
  const { init } = declarer;
  if (id.declaredType) return Boolean(init) && !isNeverUnion(id.declaredType);
  if (kind === "const") return false;
  if (!init) return true;
  if (init.type === "Literal") return typeof init.value === "boolean" || init.value === null;
  return !isCast(init) && !/^(?:Call|New|Binary|Object)Expression$|^TemplateLiteral$/.test(init.type);
}

export function isNeverUnion(type: TypeText | undefined): boolean {
  return /^TS(?:(?:Number|String|BigInt|Symbol|Any|Unknown|Object)Keyword|ArrayType|TupleType|TypeLiteral|FunctionType)$/.test(
    type?.kind ?? "",
  );
}

export function narrows(use: Node): boolean {
  return narrowingAt(use) === "narrows";
}

export function isNarrowed({ uses }: Binding): boolean {
  return uses.some(narrowingAt);
}

function narrowingAt(use: Node): Narrowing {
  const path = pathFrom(use);
  const parent = parentOf(path);
  switch (parent.type) {
    case "AssignmentExpression":
      return parent.left === path && ["=", "&&=", "||=", "??="].includes(parent.operator) ? "narrows" : undefined;
    case "BinaryExpression":
      return isNarrowingComparison(parent) ? "narrows" : undefined;
    case "CallExpression":
      if (path === use && parent.callee === path) return undefined;
      return isTested(parent) ? "narrows" : parent.parent?.type === "ExpressionStatement" ? "may-narrow" : undefined;
    case "VariableDeclarator":
      return parent.id.type === "Identifier" ? undefined : "may-narrow";
    case "UnaryExpression":
      return parent.operator === "typeof" || parent.operator === "!" ? "narrows" : undefined;
    default: {
      const isAssigned = use.type === "Identifier" && use.role === "write" && parent.type !== "UpdateExpression";
      return isTested(path) || isAssigned ? "narrows" : undefined;
    }
  }
}

/** Whether a node is a comparison that narrows its operands. */
export function isNarrowingComparison(node: Node): boolean {
  return node.type === "BinaryExpression" && /^(?:[=!]==?|in|instanceof)$/.test(node.operator);
}

/** Whether a value decides a branch. */
export function isTested(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type === "LogicalExpression") return parent.left === node || isTested(parent);
  if (parent.type === "UnaryExpression") return parent.operator === "!";
  if (parent.type === "SwitchStatement") return true;
  return !isFunction(parent) && "test" in parent && parent.test === node;
}

/** The `a.b.c` that starts with a use. */
function pathFrom(use: Node): Node {
  const path = wholePathFrom(use);
  return path.parent?.type === "ChainExpression" ? pathFrom(path.parent) : path;
}
