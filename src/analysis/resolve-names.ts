// Gives each identifier its binding. eslint-scope says which scope declares what. Its objects are large, so each scope
// is turned into bindings as soon as it ends, and is then let go.
import { Referencer, ScopeManager, type Scope } from "eslint-scope";
import type * as ESTree from "estree";
import {
  isFunction,
  isLexicalDeclaration,
  isTarget,
  lastPartOf,
  parentOf,
  withExport,
  type Identifier,
  type Node,
  type Program,
} from "../syntax/tree/nodes.js";
import { childKeys, pushChildren } from "../syntax/tree/walk.js";
import { Binding } from "./binding.js";
import { declarerOf, locate } from "./declarations.js";

export interface ResolvedNames {
  /** Those of outer scopes first. */
  bindings: Binding[];
  globals: Map<string, Binding>;
}

export function resolveNames(program: Program, isModule: boolean): ResolvedNames {
  // CommonJS resolves as a script does. That its top level is private is settled afterwards.
  const resolver = new Resolver(new Scopes({ ecmaVersion: 2026, sourceType: isModule ? "module" : "script" }));
  resolver.visit(program as unknown as ESTree.Program);
  const globals = new Map<string, Binding>();
  for (const use of resolver.scopes.uses) {
    if (!globals.has(use.name)) globals.set(use.name, new Binding(use.name, "global", program));
    addUse(globals.get(use.name) as Binding, use);
  }
  const bindings: Binding[] = [];
  for (const ofScope of resolver.scopes.bindings) for (const binding of ofScope) binding.order = bindings.push(binding);
  return { bindings, globals };
}

const NO_INDEX = { get: () => undefined, set: () => undefined };

class Scopes extends ScopeManager {
  /** The identifiers that no scope has claimed yet. */
  readonly uses: Identifier[] = [];
  /** For each scope, in the order in which they open. */
  readonly bindings: Binding[][] = [];
  readonly #open: { firstUse: number; index: number }[] = [];
  // Never asked here, and as weak maps they make each garbage collection slow.
  readonly __declaredVariables = NO_INDEX;
  readonly __nodeToScope = NO_INDEX;
  __currentScope: Scope | null = null;

  /** eslint-scope calls this for each scope that it opens. */
  __nestScope(scope: Scope): Scope {
    this.#open.push({ firstUse: this.uses.length, index: this.bindings.push([]) - 1 });
    this.scopes.pop();
    scope.upper?.childScopes.pop();
    return (this.__currentScope = scope);
  }

  close(scope: Scope): void {
    const { uses } = this;
    const opened = this.#open.pop();
    if (!opened) throw new Error("eslint-scope has opened a scope unseen");
    const { firstUse, index } = opened;
    this.__currentScope = scope.upper;
    for (const { identifier, init } of scope.references) if (!init) uses.push(identifier as Identifier);
    // The name of a class declaration is declared inside the class as well, but one binding stands for both.
    if (scope.variables.length === 0 || scope.block.type === "ClassDeclaration") return;

    const block = scope.block as Node;
    const bindings: Binding[] = [];
    for (const { name, identifiers } of scope.variables) {
      if (identifiers.length > 0) bindings.push(declare(name, identifiers as Identifier[], block));
    }
    const bodyStart = scope.type === "function" && isFunction(block) ? block.body.start : 0;
    const hasArguments = scope.type === "function" && block.type !== "ArrowFunctionExpression";
    let ownArguments: Binding | undefined;
    let kept = firstUse;
    for (let at = firstUse; at < uses.length; at++) {
      const use = uses[at] as Identifier;
      const declaration = scope.set.get(use.name)?.identifiers[0] as Identifier | undefined;
      const binding = declaration && !isHiddenFromParameters(declaration, use, bodyStart) && declaration.binding;
      if (binding) addUse(binding, use);
      else if (hasArguments && use.name === "arguments") addUse((ownArguments ??= argumentsOf(block)), use);
      else uses[kept++] = use;
    }
    uses.length = kept;
    this.bindings[index] = ownArguments ? [ownArguments, ...bindings] : bindings.slice();
  }
}

// A default value does not see what the body declares:
//   const size = 1;  function grow(by = size) { var size; }
function isHiddenFromParameters(declaration: Identifier, use: Identifier, bodyStart: number): boolean {
  return use.start < bodyStart && declaration.start >= bodyStart;
}

const PLAIN_NAME = { topLevel: true, rest: false, assignments: [] };

/** Walks the nodes that declare nothing in a loop, which is faster, and takes sums and `else if` chains of any length. */
class Resolver extends Referencer {
  readonly #pending: Node[] = [];

  constructor(readonly scopes: Scopes) {
    super({ fallback: (node) => [...childKeys(node as Node)] }, scopes);
  }

  override visit(root: ESTree.Node | null | undefined): void {
    const pending = this.#pending;
    const floor = pending.length;
    if (root) pending.push(root as Node);
    while (pending.length > floor) {
      const node = pending.pop() as Node;
      if (node.type === "Identifier") this.scopes.uses.push(node);
      else if (mayDeclareOrSpell(node)) super.visit(node as ESTree.Node);
      else pushChildren(node, pending);
    }
  }

  /** Of a variable that is just a name, only the name is wanted: neither a definition nor a reference for its value. */
  override VariableDeclaration(declaration: ESTree.VariableDeclaration): void {
    if (!declaration.declarations.every(({ id }) => id.type === "Identifier"))
      return super.VariableDeclaration(declaration);
    const scope = this.scopes.__currentScope as Scope;
    for (const { id, init } of declaration.declarations) {
      define(declaration.kind === "var" ? scope.variableScope : scope, id);
      this.visit(init);
    }
  }

  /** Most patterns are just a name, and need no visitor of their own. */
  override visitPattern(...[pattern, options, callback]: Parameters<Referencer["visitPattern"]>): void {
    if (!callback || pattern?.type !== "Identifier") super.visitPattern(pattern, options, callback);
    else callback(pattern, PLAIN_NAME);
  }

  /** A name with a default value is a use already. */
  override referencingDefaultValue(): void {}

  override close(node: ESTree.Node): void {
    const { scopes } = this;
    while (scopes.__currentScope?.block === node) scopes.close(scopes.__currentScope);
  }
}

function define(scope: Scope, name: ESTree.Pattern): void {
  (scope as Scope & { __define(name: ESTree.Pattern): void }).__define(name);
}

/** Whether a node opens a scope, declares a name, or has a name that is no variable. */
function mayDeclareOrSpell(node: Node): boolean {
  switch (node.type) {
    case "MemberExpression":
    case "Literal":
    case "CallExpression":
    case "BinaryExpression":
    case "ExpressionStatement":
      return false;
    case "BlockStatement":
      return node.body.some(mayDeclareInBlock);
    case "ForStatement":
      return Boolean(node.init && isLexicalDeclaration(node.init));
    case "VariableDeclaration":
    case "FunctionDeclaration":
    case "FunctionExpression":
    case "ArrowFunctionExpression":
    case "BreakStatement":
    case "ContinueStatement":
    case "LabeledStatement":
    case "ForInStatement":
    case "ForOfStatement":
    case "SwitchStatement":
    case "CatchClause":
    case "ClassDeclaration":
    case "ClassExpression":
    case "StaticBlock":
    case "ImportDeclaration":
    case "ExportNamedDeclaration":
    case "Program":
      return true;
    default:
      return false;
  }
}

// Sloppy code may declare a function without a block of its own:
//   { for (;;) if (ready) function start() {} }
function mayDeclareInBlock(statement: Node): boolean {
  let at: Node | undefined = statement;
  for (; at && !isLexicalDeclaration(at); at = at.type === "DoWhileStatement" ? at.body : lastPartOf(at))
    if (at.type === "IfStatement" && at.alternate && mayDeclareInBlock(at.consequent)) return true;
  return at !== undefined;
}

function declare(name: string, identifiers: readonly Identifier[], block: Node): Binding {
  const binding = new Binding(name, "var", block);
  for (const identifier of identifiers) binding.add(identifier, "declare");
  locate(binding);
  binding.bearsName = binding.kind === "function" || binding.kind === "class" || binding.kind === "self";
  binding.isExported = block.type === "Program" && identifiers.some(isExportedByDeclaration);
  binding.hasEarlyUse = true;
  return binding;
}

function argumentsOf(fn: Node): Binding {
  const binding = new Binding("arguments", "arguments", fn);
  binding.hasEarlyUse = true;
  return binding;
}

function addUse(binding: Binding, identifier: Identifier): void {
  if (identifier.binding) return;
  if (identifier.parent?.type === "ExportSpecifier") binding.isExported = true;
  else binding.add(identifier, isTarget(identifier) ? "write" : "read");
}

function isExportedByDeclaration(identifier: Identifier): boolean {
  const declarer = declarerOf(identifier);
  if (declarer?.type === "VariableDeclarator") return withExport(parentOf(declarer)) !== declarer.parent;
  const isItsName = declarer?.type.endsWith("Declaration") && "id" in declarer && declarer.id === identifier;
  return Boolean(declarer && isItsName && withExport(declarer) !== declarer);
}
