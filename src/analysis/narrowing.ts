// TypeScript narrows a variable's type by the tests and assignments before each use, within one function. Code that
// changes functions meets other narrowing, so this finds where there may be any.
import { isCast, type TypeText } from "../syntax/dialect.js";
import { contains, isFunction, parentOf, type FunctionNode, type Identifier, type Node } from "../syntax/tree.js";
import { hostOf, type Binding } from "./binding.js";
import { bodyOf } from "./body.js";

const NONE = 0;
/** An argument of a call that could be an assertion. */
const WEAK = 1;
const STRONG = 2;

// With the test at the call in force, the comparison in the body is an error:
//   function report() { if (mode === "fast") log(); }  if (mode === "slow") report();
export function meetsOtherNarrowing(fn: FunctionNode, site: Node): boolean {
  const hosts = hostsInForceAt(site, fn.type !== "FunctionDeclaration");
  for (const binding of bodyOf(fn).free) {
    if (binding.kind === "function" || binding.isBuiltIn) continue;
    let inside = NONE;
    let outside = declarationNarrows(binding, site, hosts) ? STRONG : undefined;
    for (const use of binding.uses) {
      if (contains(fn, use)) inside = Math.max(inside, narrowingAt(use));
      else if (hosts.has(hostOf(use))) outside = Math.max(outside ?? NONE, narrowingAt(use));
    }
    if (outside !== undefined && Math.max(inside, outside) === STRONG) return true;
  }
  return false;
}

/** Narrowing reaches into a function expression, but not into a declaration or a class's methods. */
function hostsInForceAt(site: Node, takesAll: boolean): Set<Node> {
  const hosts = new Set<Node>();
  for (let host = hostOf(site); !hosts.has(host); host = hostOf(host)) {
    hosts.add(host);
    if (!takesAll && (host.type === "FunctionDeclaration" || host.parent?.parent?.parent?.type === "ClassDeclaration"))
      break;
  }
  return hosts;
}

/** An initial value narrows a union, and a variable without one must not seem to be read too early. */
function declarationNarrows({ declarations: [id], kind }: Binding, site: Node, hosts: Set<Node>): boolean {
  const declarer = id?.parent;
  if (!id || !declarer || kind === "import" || !hosts.has(hostOf(id))) return false;
  if (kind === "parameter") return declarer.type === "AssignmentPattern" && !isNeverUnion(id.declaredType);
  if (id.start > site.start && hostOf(id) === hostOf(site)) return true;
  if (declarer.type !== "VariableDeclarator") return false;
  const { init } = declarer;
  if (id.declaredType) return !init || !isNeverUnion(id.declaredType);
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
  let path = use;
  while (
    (path.parent?.type === "MemberExpression" && path.parent.object === path) ||
    path.parent?.type === "ChainExpression"
  ) {
    path = path.parent;
  }
  const parent = parentOf(path);
  switch (parent.type) {
    case "AssignmentExpression":
      return parent.left === path && ["=", "&&=", "||=", "??="].includes(parent.operator) ? STRONG : NONE;
    case "BinaryExpression":
      return /^(?:[=!]==?|in|instanceof)$/.test(parent.operator) ? STRONG : NONE;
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

/** Whether a value decides a branch. */
export function isTested(node: Node): boolean {
  const parent = parentOf(node);
  if (parent.type === "LogicalExpression") return parent.left === node || isTested(parent);
  if (parent.type === "UnaryExpression") return parent.operator === "!";
  if (parent.type === "SwitchStatement") return true;
  return !isFunction(parent) && "test" in parent && parent.test === node;
}
