// Walks a tree without recursion, since real code holds sums and `else if` chains that are thousands of levels deep. A
// property's name (`a.name`, `{ name: 1 }`) is not visited: it counts as part of its parent's text.
import { isFunction, type Node } from "./nodes.js";

const FUNCTION = ["id", "params", "body"];
const CLASS = ["id", "superClass", "body"];
const OPERANDS = ["left", "right"];
const ARGUMENT = ["argument"];
const BODY = ["body"];
const CALL = ["callee", "arguments"];
const BRANCH = ["test", "consequent", "alternate"];
const KEYED = ["key", "value"];
const NONE: string[] = [];

/** The fields that hold children, in source order. */
const CHILD_KEYS = new Map<string, readonly string[]>(
  Object.entries({
    ArrayExpression: ["elements"],
    ArrayPattern: ["elements"],
    ArrowFunctionExpression: ["params", "body"],
    AssignmentExpression: OPERANDS,
    AssignmentPattern: OPERANDS,
    AwaitExpression: ARGUMENT,
    BinaryExpression: OPERANDS,
    BlockStatement: BODY,
    BreakStatement: ["label"],
    CallExpression: CALL,
    CatchClause: ["param", "body"],
    ChainExpression: ["expression"],
    ClassBody: BODY,
    ClassDeclaration: CLASS,
    ClassExpression: CLASS,
    ConditionalExpression: BRANCH,
    ContinueStatement: ["label"],
    DoWhileStatement: ["body", "test"],
    ExportDefaultDeclaration: ["declaration"],
    ExportNamedDeclaration: ["declaration", "specifiers"],
    ExportSpecifier: ["local"],
    ExpressionStatement: ["expression"],
    ForInStatement: ["left", "right", "body"],
    ForOfStatement: ["left", "right", "body"],
    ForStatement: ["init", "test", "update", "body"],
    FunctionDeclaration: FUNCTION,
    FunctionExpression: FUNCTION,
    IfStatement: BRANCH,
    ImportDeclaration: ["specifiers"],
    ImportDefaultSpecifier: ["local"],
    ImportExpression: ["source", "options"],
    ImportNamespaceSpecifier: ["local"],
    ImportSpecifier: ["local"],
    JSXElement: ["tag", "parts"],
    LabeledStatement: ["label", "body"],
    LogicalExpression: OPERANDS,
    MemberExpression: ["object", "property"],
    MethodDefinition: KEYED,
    NewExpression: CALL,
    ObjectExpression: ["properties"],
    ObjectPattern: ["properties"],
    Program: BODY,
    Property: KEYED,
    PropertyDefinition: KEYED,
    RestElement: ARGUMENT,
    ReturnStatement: ARGUMENT,
    SequenceExpression: ["expressions"],
    SpreadElement: ARGUMENT,
    StaticBlock: BODY,
    SwitchCase: ["test", "consequent"],
    SwitchStatement: ["discriminant", "cases"],
    TaggedTemplateExpression: ["tag", "quasi"],
    TemplateLiteral: ["expressions"],
    ThrowStatement: ARGUMENT,
    TryStatement: ["block", "handler", "finalizer"],
    UnaryExpression: ARGUMENT,
    UpdateExpression: ARGUMENT,
    VariableDeclaration: ["declarations"],
    VariableDeclarator: ["id", "init"],
    WhileStatement: ["test", "body"],
    WithStatement: ["object", "body"],
    YieldExpression: ARGUMENT,
  }),
);
const OBJECT_ONLY = ["object"];
const VALUE_ONLY = ["value"];

type NodeTest = (node: Node) => boolean;
type Fields = Record<string, Node | (Node | null)[] | null | undefined>;

/** A node seen as its fields, for code that treats all kinds of node alike. */
export function fieldsOf(node: Node): Fields {
  return node as unknown as Fields;
}

export function childKeys(node: Node): readonly string[] {
  if (node.type === "Identifier") return NONE;
  if (node.type === "MemberExpression" && !node.computed) return OBJECT_ONLY;
  const keys = CHILD_KEYS.get(node.type) ?? NONE;
  return keys === KEYED && !fieldsOf(node).computed ? VALUE_ONLY : keys;
}

/** Pushes the children last to first, so that they come off the stack in source order. */
export function pushChildren(node: Node, stack: Node[]): void {
  const keys = childKeys(node);
  for (let index = keys.length - 1; index >= 0; index--) {
    const value = fieldsOf(node)[keys[index] as string];
    if (Array.isArray(value)) pushAll(value, stack);
    else if (value) stack.push(value);
  }
}

function pushAll(list: readonly (Node | null)[], stack: Node[]): void {
  for (let at = list.length - 1; at >= 0; at--) {
    const item = list[at];
    if (item) stack.push(item);
  }
}

/** Like `pushChildren`, but skips the children that an edit has moved to another parent. */
export function pushOwnChildren(node: Node, stack: Node[]): void {
  for (const child of childrenOf(node).reverse()) if (child.parent === node) stack.push(child);
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  pushChildren(node, children);
  return children.reverse();
}

/** Visits parents before their children. The children of a node for which `visit` gives `false` are skipped. */
export function walk(root: Node, visit: (node: Node) => boolean): void {
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) if (visit(node)) pushChildren(node, stack);
}

/** The nodes of a subtree, parents first. The children of a node that fails `enter` are left out. */
export function nodesIn(root: Node, enter: NodeTest = () => true): Node[] {
  const nodes: Node[] = [];
  walk(root, (node) => nodes.push(node) > 0 && enter(node));
  return nodes;
}

/** The number of nodes in a subtree, or `limit` if that is lower. */
export function countNodes(root: Node, limit: number, { entersFunctions }: { entersFunctions: boolean }): number {
  const stack: Node[] = [];
  pushChildren(root, stack);
  let count = 1;
  for (let node = stack.pop(); node && count < limit; node = stack.pop(), count++)
    if (entersFunctions || !isFunction(node)) pushChildren(node, stack);
  return count;
}

/** The first node of a subtree that passes `test`. The children of a node that fails `enter` are skipped. */
export function findNode(root: Node, test: NodeTest, enter: NodeTest = () => true): Node | undefined {
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (test(node)) return node;
    if (enter(node)) pushChildren(node, stack);
  }
  return undefined;
}

export function some(root: Node, test: NodeTest, enter?: NodeTest): boolean {
  return findNode(root, test, enter) !== undefined;
}
