// TypeScript narrows a variable's type by the tests and assignments before each use, within one function. Code that
// changes functions comes under other narrowing, so this finds where there may be any.
import { enclosingFunctionOf, isWrittenByClosure, type Binding } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { isInLoop } from "../../analysis/definitions.js";
import { thisOwnerOf } from "../../analysis/effects.js";
import { standsAfter } from "../../analysis/flow/timeline.js";
import { contains, isFunction, isTarget, parentOf } from "../../syntax/tree/nodes.js";
import type { FunctionNode, Identifier, Node } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import { isCast, type TypeText } from "../../syntax/typescript/dialect.js";

const NONE = 0;
/** An argument of a call that could be an assertion. */
const WEAK = 1;
const STRONG = 2;

// With the test at the call in force, the comparison in the body is an error:
//   function report() { if (mode === "fast") log(); }  if (mode === "slow") report();
export function seesOtherNarrowing(fn: FunctionNode, site: Node): boolean {
  const functions = functionsInForceAt(site);
  const body = bodyOf(fn);
  const place = {
    fn,
    site,
    functions,
    losesOuter: fn.type !== "FunctionDeclaration" && !functions.has(enclosingFunctionOf(fn)),
  };
  for (const binding of body.free) {
    if (binding.kind === "function" || binding.isBuiltIn) continue;
    if (mayBeUnassigned(binding, site)) return true;
    // What any call may change is narrowed only within one function.
    const own = isWrittenByClosure(binding)
      ? { ...place, functions: new Set([enclosingFunctionOf(site)]), losesOuter: false }
      : place;
    const uses =
      own === place
        ? binding.uses
        : binding.uses.filter((use) => !contains(fn, use) || enclosingFunctionOf(use) === fn);
    if (clash(uses, declarationNarrows(binding, own.functions), own)) return true;
  }
  if (fn.type !== "ArrowFunctionExpression" || body.thisUses.length === 0) return false;
  const owner = thisOwnerOf(fn);
  // A constructor knows which fields it has not set yet.
  if (!isFunction(owner) || (owner.parent?.type === "MethodDefinition" && owner.parent.kind === "constructor"))
    return true;
  const all = bodyOf(owner).thisUses;
  const fieldsUsed = new Set(body.thisUses.map(fieldOf));
  const own = { ...place, functions: new Set([enclosingFunctionOf(site)]), losesOuter: false };
  return [...fieldsUsed].some((field) =>
    clash(
      all.filter((use) => fieldOf(use) === field),
      false,
      own,
    ),
  );
}

function fieldOf({ parent }: Node): string | undefined {
  return parent?.type === "MemberExpression" && "name" in parent.property ? parent.property.name : undefined;
}

interface Place {
  fn: FunctionNode;
  site: Node;
  /** The functions whose narrowing is in force at the site. */
  functions: Set<Node>;
  /** The function had narrowing from around it that does not reach the site. */
  losesOuter: boolean;
}

/** Whether the uses of one variable before the site can upset those in the function, or these the ones after it. */
function clash(uses: readonly Node[], startsNarrowed: boolean, { fn, site, functions, losesOuter }: Place): boolean {
  const inside = uses.filter((use) => contains(fn, use));
  const outside = uses.filter((use) => !contains(fn, use) && !contains(site, use));
  if (losesOuter && outside.some((use) => narrowingAt(use) !== NONE)) return true;
  const inForce = outside.filter((use) => functions.has(enclosingFunctionOf(use)));
  const mayRepeat = isInLoop(site) || site.editedAt !== undefined || enclosingFunctionOf(site).editedAt !== undefined;
  const before = inForce.filter((use) => mayRepeat || use.start < site.start);
  const after = inForce.filter((use) => mayRepeat || use.start > site.start);
  const isNarrowedBefore = startsNarrowed || before.some((use) => narrowingAt(use) !== NONE);
  if (isNarrowedBefore && inside.some(dependsOnNarrowing)) return true;
  const mayLeave = some(fn, ({ type }) => type === "ThrowStatement");
  const outlasts = (use: Node) =>
    narrowingAt(use) === WEAK || (narrowingAt(use) === STRONG && (mayLeave || isTarget(pathFrom(use))));
  return inside.some(outlasts) && after.some(dependsOnNarrowing);
}

/** A narrower type does harm only where it is tested, or where it becomes the type of something else. */
function dependsOnNarrowing(use: Node): boolean {
  const path = pathFrom(use);
  if (isTarget(path)) return path !== use;
  return narrowingAt(use) === STRONG || isInferredFrom(path);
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

/** Narrowing reaches into a function expression, but not into a declaration or a class's methods. */
function functionsInForceAt(site: Node): Set<Node> {
  const functions = new Set<Node>();
  for (
    let enclosing = enclosingFunctionOf(site);
    !functions.has(enclosing);
    enclosing = enclosingFunctionOf(enclosing)
  ) {
    functions.add(enclosing);
    if (enclosing.type === "FunctionDeclaration" || enclosing.parent?.parent?.parent?.type === "ClassDeclaration")
      break;
  }
  return functions;
}

/** In its own function, a variable must not seem to be read before it has a value. */
function mayBeUnassigned({ declarations: [id], kind }: Binding, site: Node): boolean {
  const declarer = id?.parent;
  if (
    !id ||
    !declarer ||
    kind === "import" ||
    kind === "parameter" ||
    enclosingFunctionOf(id) !== enclosingFunctionOf(site)
  )
    return false;
  return declarer.type === "VariableDeclarator"
    ? !declarer.init || !standsAfter(declarer, site)
    : id.start > site.start;
}

/** An initial value narrows a union. */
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
  return narrowingAt(use) === STRONG;
}

export function isNarrowed({ reads, writes }: Binding): boolean {
  return [...reads, ...writes].some((use: Identifier) => narrowingAt(use) !== NONE);
}

function narrowingAt(use: Node): number {
  const path = pathFrom(use);
  const parent = parentOf(path);
  switch (parent.type) {
    case "AssignmentExpression":
      return parent.left === path && ["=", "&&=", "||=", "??="].includes(parent.operator) ? STRONG : NONE;
    case "BinaryExpression":
      return isComparison(parent) ? STRONG : NONE;
    case "CallExpression":
      if (path === use && parent.callee === path) return NONE;
      return isTested(parent) ? STRONG : parent.parent?.type === "ExpressionStatement" ? WEAK : NONE;
    case "VariableDeclarator":
      return parent.id.type === "Identifier" ? NONE : WEAK;
    case "UnaryExpression":
      return parent.operator === "typeof" || parent.operator === "!" ? STRONG : NONE;
    default:
      return isTested(path) || (use.type === "Identifier" && use.role === "write" && parent.type !== "UpdateExpression")
        ? STRONG
        : NONE;
  }
}

/** Of a kind that narrows its operands. */
export function isComparison(node: Node): boolean {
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
  let path = use;
  while (
    path.parent?.type === "ChainExpression" ||
    (path.parent?.type === "MemberExpression" && path.parent.object === path)
  ) {
    path = path.parent;
  }
  return path;
}
