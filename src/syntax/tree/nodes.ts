// The tree is acorn's ESTree with a few more fields. Every node keeps its span in the source text, also after it has
// moved. The fields below record just enough about each edit for the printer to copy all other text as it is.
import type * as acorn from "acorn";
import { firstIndexWhere } from "../collections.js";
import { hasPlaceholder } from "../text/placeholders.js";

export type Node = acorn.AnyNode;
export type NodeOf<Type extends Node["type"]> = Extract<Node, { type: Type }>;
export type Expression = acorn.Expression;
export type Statement = acorn.Statement | acorn.ModuleDeclaration;
export type Identifier = acorn.Identifier;
export type Program = acorn.Program;
export type Declarator = acorn.VariableDeclarator;
export type Declaration = acorn.VariableDeclaration;
export type FunctionNode = NodeOf<"FunctionDeclaration" | "FunctionExpression" | "ArrowFunctionExpression">;
export type CallNode = acorn.CallExpression;
export type Invocation = NodeOf<"CallExpression" | "NewExpression">;
export type ClassNode = NodeOf<"ClassDeclaration" | "ClassExpression">;
export type ListOwner = NodeOf<"Program" | "BlockStatement" | "StaticBlock" | "SwitchCase">;

export interface Span {
  start: number;
  end: number;
}

/** The span in a node's text of a child that has been removed. The printer skips it. */
export interface Hole extends Span {
  /** The comments of the removed child that are printed in its place. */
  comments?: Span[];
}

/** What a comment in front of a declaration or a call says about it. */
export type Annotation = "inline" | "noinline" | "pure" | "no-side-effects" | "define";

/** A tool or program that matches code by its text, not its meaning. It is also the reason code for such code. */
export type Reader =
  | "commonjs-exports"
  | "bundler"
  | "framework"
  | "function-text"
  | "placeholder"
  | "script-result"
  | "stack"
  | "tool-comment"
  | "types";

/** Marks a node that must not be replaced, since a `Reader` matches it, as a bundler does `require("./a")`. */
export interface Protection {
  reader: Reader;
  /** The node must not be removed, even where it never runs. */
  isNeeded?: boolean;
  /** Neither the node nor any code that contains it may move. */
  isImmovable?: boolean;
  /** Nothing inside the node may change. */
  isReadOnly?: boolean;
}

declare module "acorn" {
  interface Node {
    protection?: Protection;
    /** The node is a value that the `define` option has put in. */
    isDefined?: boolean;
    /** `null` on the root, and on a node that is not in the tree. */
    parent: AnyNode | null;
    /** The node's span together with its parentheses, or a declaration's together with its annotation. */
    outer?: Span;
    annotations?: ReadonlySet<Annotation>;
    /** Sort key of a statement or declarator in its list. Unlike an index, it stays valid when others are inserted. */
    rank?: number;
    /** A rewrite has built the node, so it has no text to copy. Its `start` only serves the source map. */
    isNew?: boolean;
    /** The span in the parent's text of the node that this one has replaced. Absent until the node moves. */
    slot?: Span;
    /** The spans of the children that have been removed. */
    holes?: Hole[];
    /** The children that an edit has moved elsewhere, each with the span that it had here. */
    departed?: (Span & { node: AnyNode })[];
    /** Comments from removed code, which are now printed before this statement or at the end of its line. */
    leading?: Span[];
    trailing?: Span[];
    /** A keyword to print before the node's text, such as the `function` of a former method. */
    keyword?: string;
    /** The node is an arrow that was written as a `function`, so its text has no `=>`. */
    lacksArrow?: boolean;
    /** The number of the latest edit at or below this node. */
    editedAt?: number;
  }
}

export function isFunction(node: Node): node is FunctionNode {
  const { type } = node;
  return type === "FunctionDeclaration" || type === "FunctionExpression" || type === "ArrowFunctionExpression";
}

export function isClass(node: Node): node is ClassNode {
  return node.type === "ClassDeclaration" || node.type === "ClassExpression";
}

export function isInvocation(node: Node | null | undefined): node is Invocation {
  return node?.type === "CallExpression" || node?.type === "NewExpression";
}

export function isLoop(node: Node): boolean {
  switch (node.type) {
    case "ForStatement":
    case "ForInStatement":
    case "ForOfStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return true;
    default:
      return false;
  }
}

export function isStatement(node: Node): node is Statement {
  return node.type.endsWith("Statement") || node.type.endsWith("Declaration");
}

export function isModuleSyntax(statement: Node): boolean {
  return statement.type === "ImportDeclaration" || statement.type.startsWith("Export");
}

export function isListOwner(node: Node): node is ListOwner {
  const { type } = node;
  return type === "BlockStatement" || type === "Program" || type === "SwitchCase" || type === "StaticBlock";
}

export function isDirective(node: Node): node is acorn.ExpressionStatement & { directive: string } {
  return node.type === "ExpressionStatement" && node.directive !== undefined;
}

/** A function or class without a name of its own, which takes one from the place where it stands. */
export function isAnonymous(node: Node): boolean {
  if (node.type === "ArrowFunctionExpression") return true;
  return (node.type === "FunctionExpression" || node.type === "ClassExpression") && !node.id;
}

/** Whether a statement declares a name for the block around it. */
export function isLexicalDeclaration(node: Node): boolean {
  if (node.type === "VariableDeclaration") return node.kind !== "var";
  if (node.type === "LabeledStatement") return isLexicalDeclaration(node.body);
  return node.type.endsWith("Declaration");
}

/** `import type`, `export type`, or one such specifier. */
export function isTypeOnly(node: Node): boolean {
  return ("importKind" in node && node.importKind === "type") || ("exportKind" in node && node.exportKind === "type");
}

/** The assignment with `=` that a node is a side of. */
export function plainStoreOf({ parent }: Node): acorn.AssignmentExpression | undefined {
  return parent?.type === "AssignmentExpression" && parent.operator === "=" ? parent : undefined;
}

/** The value that a declarator, an assignment or a default gives to a name or a pattern. */
export function valueGivenTo(target: Node): Node | undefined {
  const { parent } = target;
  if (parent?.type === "VariableDeclarator") return parent.id === target ? (parent.init ?? undefined) : undefined;
  const isStore = parent?.type === "AssignmentExpression" || parent?.type === "AssignmentPattern";
  return isStore && parent.left === target ? parent.right : undefined;
}

/** The name, member or pattern that a declarator, an assignment or a default gives a value to. */
export function targetGiven(value: Node): Node | undefined {
  const { parent } = value;
  const target = parent?.type === "VariableDeclarator" ? parent.id : parent && "left" in parent && parent.left;
  return target && valueGivenTo(target) === value ? target : undefined;
}

/** Whether an identifier is the tag in `<Tag />`, where no other expression can stand. */
export function isTag(use: Node): boolean {
  return use.parent?.type === "JSXElement" && use.parent.tag === use;
}

export function isCallee(node: Node): boolean {
  const { parent } = node;
  if (parent?.type === "CallExpression") return parent.callee === node;
  return parent?.type === "TaggedTemplateExpression" && parent.tag === node;
}

/** Whether an identifier or a member expression is stored into. */
export function isTarget(node: Node): boolean {
  const { parent } = node;
  switch (parent?.type) {
    case "AssignmentExpression":
    case "AssignmentPattern":
    case "ForInStatement":
    case "ForOfStatement":
      return parent.left === node;
    case "UpdateExpression":
    case "ArrayPattern":
    case "RestElement":
      return true;
    case "Property":
      return parent.value === node && parent.parent?.type === "ObjectPattern";
    default:
      return false;
  }
}

/** The operand that gives a comma expression its value. Any other expression is returned as it is. */
export function lastOperandOf<Value extends Node>(value: Value): Value | Expression {
  const node: Node = value;
  return node.type === "SequenceExpression" ? (node.expressions.at(-1) as Expression) : value;
}

/** The operands of a comma expression. Any other expression is its own only operand. */
export function operandsOf<Value extends Node>(value: Value): (Value | Expression)[] {
  const node: Node = value;
  return node.type === "SequenceExpression" ? node.expressions : [value];
}

/** The longest member chain that starts with a node: `a.b.c` for its `a` or its `a.b`. */
export function wholePathFrom(start: Node): Node {
  let path = start;
  while (path.parent?.type === "MemberExpression" && path.parent.object === path) path = path.parent;
  return path;
}

export function isOperandOf(node: Node, operator: acorn.UnaryOperator): boolean {
  return node.parent?.type === "UnaryExpression" && node.parent.operator === operator;
}

/** The name in `a.name` or `a["name"]`. */
export function propertyName(node: acorn.MemberExpression): string | undefined {
  return keyName(node.property, node.computed);
}

export function keyName(key: Node, isComputed: boolean): string | undefined {
  if (key.type === "Identifier") return isComputed ? undefined : key.name;
  const isPlain = key.type === "Literal" && (typeof key.value === "string" || typeof key.value === "number");
  return isPlain && !hasPlaceholder(key.value) ? String(key.value) : undefined;
}

export function statementsIn(owner: ListOwner): Statement[] {
  return owner.type === "SwitchCase" ? owner.consequent : owner.body;
}

/** The list that a statement stands in, if it stands in one. */
export function listAround(statement: Node): Statement[] | undefined {
  const { parent } = statement;
  if (!parent || !isListOwner(parent) || (parent.type === "SwitchCase" && parent.test === statement)) return undefined;
  return statementsIn(parent);
}

/** The list that a statement or a declarator stands in. Its items have a `rank`. */
export function rankedListAround(node: Node): readonly Node[] | undefined {
  return node.parent?.type === "VariableDeclaration" ? node.parent.declarations : listAround(node);
}

/** The index of a statement or declarator in its list, found by a binary search on `rank`. */
export function indexIn(list: readonly Node[], item: Node): number {
  const rank = item.rank ?? 0;
  const index = firstIndexWhere(list, (each) => (each.rank ?? 0) >= rank);
  return list[index] === item ? index : list.indexOf(item);
}

/** The part of its parent's text that a node fills. */
export function slotOf(node: Node): Span {
  return node.slot ?? node.outer ?? { start: node.start, end: node.end };
}

export function parentOf(node: Node): Node {
  if (!node.parent) throw new Error(`A ${node.type} is not in the tree`);
  return node.parent;
}

/** The node itself, or its nearest ancestor, that passes a test. */
export function closest(node: Node | null, test: (node: Node) => boolean): Node | undefined {
  for (let at = node; at; at = at.parent) if (test(at)) return at;
  return undefined;
}

/** The node, its parent, and so on up to the root. */
export function pathToRoot(node: Node | null): Node[] {
  const path: Node[] = [];
  for (let at = node; at; at = at.parent) path.push(at);
  return path;
}

export function contains(ancestor: Node, node: Node): boolean {
  for (let at: Node | null = node; at; at = at.parent) if (at === ancestor) return true;
  return false;
}

/** The child of `ancestor` that is or holds `node`. */
export function childToward(ancestor: Node, node: Node): Node | undefined {
  return closest(node, ({ parent }) => parent === ancestor);
}

/** The statement with the `export` in front of it, if it has one. */
export function withExport(statement: Node): Node {
  const { parent } = statement;
  return parent?.type === "ExportNamedDeclaration" || parent?.type === "ExportDefaultDeclaration" ? parent : statement;
}

/** The statement that holds a node and stands in a list, or as a branch or a loop's body. */
export function statementAround(node: Node): Node {
  let at = node;
  while (at.parent && (!isStatement(at) || isPartOfStatement(at))) at = at.parent;
  return at;
}

function isPartOfStatement(statement: Node): boolean {
  const { type } = parentOf(statement);
  return type === "LabeledStatement" || type.startsWith("Export") || isLoopHead(statement);
}

/** Whether a declaration stands in the parentheses of a `for`, where it has no semicolon of its own. */
export function isLoopHead(declaration: Node): boolean {
  const { parent } = declaration;
  return parent !== null && isLoop(parent) && "body" in parent && parent.body !== declaration;
}

/** The nested statement with which a statement's text ends, such as the body of a loop. */
export function lastPartOf(statement: Node): Node | undefined {
  switch (statement.type) {
    case "IfStatement":
      return statement.alternate ?? statement.consequent;
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return statement.declaration && isStatement(statement.declaration) ? statement.declaration : undefined;
    case "ForStatement":
    case "ForInStatement":
    case "ForOfStatement":
    case "WhileStatement":
    case "WithStatement":
    case "LabeledStatement":
      return statement.body;
    default:
      return undefined;
  }
}

export function nearestStatement(node: Node): Node {
  let at = node;
  while (at.parent && !isStatement(at)) at = at.parent;
  return at;
}

/** Whether a loop is like `for (var key = 0 in table)`, which sloppy code allows. */
export function hasInitializer({ left }: acorn.ForInStatement | acorn.ForOfStatement): boolean {
  return left.type === "VariableDeclaration" && Boolean(left.declarations[0]?.init);
}

export function isInWith(use: Node): boolean {
  return closest(use, (at) => at.parent?.type === "WithStatement" && at.parent.body === at) !== undefined;
}

export function isNamed(node: Node, name: string): boolean {
  return node.type === "Identifier" && node.name === name;
}

export function isEmptyObject(node: Node | undefined): boolean {
  return node?.type === "ObjectExpression" && node.properties.length === 0;
}

export function isSpread(node: Node | null): boolean {
  return node?.type === "SpreadElement";
}

export function spanOf({ start, end }: Span): Span {
  return { start, end };
}

export function rankAll(list: readonly Node[]): void {
  list.forEach((node, index) => (node.rank = index));
}
