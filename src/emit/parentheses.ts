// Where an edit has put a node in a new place, decides whether it needs parentheses there.
import type { SourceText } from "../syntax/text/source-text.js";
import {
  isDirective,
  isFunction,
  isInvocation,
  isNamed,
  isStatement,
  listAround,
  slotOf,
  type Node,
} from "../syntax/tree/nodes.js";
import {
  ASSIGNMENT,
  CALL,
  CONDITIONAL,
  firstOperandOf,
  precedenceOf,
  SEQUENCE,
  UNARY,
  UPDATE,
} from "../syntax/tree/precedence.js";
import { some } from "../syntax/tree/walk.js";
import { opensTypeArguments } from "./angle-brackets.js";

/** Whether a node is new or has moved, so that the parentheses around it in the source no longer apply. */
export function isDisplaced(node: Node): boolean {
  return node.slot !== undefined || node.isNew === true || node.parent?.isNew === true;
}

/** Whether a node's text can be copied as it is. */
export function isUntouched(node: Node): boolean {
  if (node.editedAt !== undefined || node.isNew) return false;
  return node.type !== "SpreadElement" || !isDestructuringArgument(node.argument, node);
}

export function needsParentheses(node: Node, source: SourceText): boolean {
  const { parent } = node;
  if (!parent || isStatement(node) || node.type === "VariableDeclarator") return false;
  if (isDestructuringArgument(node, parent) || opensTypeArguments(node, source))
    return isDisplaced(node) || !isInParentheses(node, source);
  if (isDisplaced(node)) {
    if (precedenceWithCasts(node) < lowestPrecedenceAt(node, parent) || mixesNullish(node, parent)) return true;
    if (isHeadOf(node, parent) && !node.casts && fusesWithTail(node, parent, source)) return true;
    if (startsWithLineBreak(node, source)) return true;
  } else if (isInParentheses(node, source) || isUntouched(node)) return false;
  return startsLikeStatement(node, parent, source) || endsNewEarly(node, parent, source) || endsForEarly(node, parent);
}

/** V8 refuses `f([0], [a] = b)`. Inlining may put such a literal before the assignment, so that gets parentheses. */
function isDestructuringArgument(node: Node, parent: Node): boolean {
  if (node.type !== "AssignmentExpression" || !node.left.type.endsWith("Pattern")) return false;
  const list = parent.type === "SpreadElement" ? parent.parent : parent;
  return /^(?:Call|New|Import)Expression$/.test(list?.type ?? "");
}

function isInParentheses({ outer }: Node, source: SourceText): boolean {
  return outer !== undefined && source.text[outer.start] === "(";
}

/** The precedence of a node with its casts. `as` ranks too low on purpose: it reads badly without parentheses. */
function precedenceWithCasts(node: Node): number {
  const last = node.casts?.at(-1);
  if (!last) return precedenceOf(node);
  return last.keyword === "!" ? CALL : CONDITIONAL;
}

/** The lowest precedence that can stand at a node's place without parentheses. */
function lowestPrecedenceAt(node: Node, parent: Node): number {
  switch (parent.type) {
    case "BinaryExpression":
    case "LogicalExpression": {
      const own = precedenceOf(parent);
      if (parent.operator === "**") return parent.left === node ? UPDATE : own;
      return parent.left === node ? own : own + 1;
    }
    case "ConditionalExpression":
      return parent.test === node ? CONDITIONAL + 1 : ASSIGNMENT;
    case "UnaryExpression":
    case "AwaitExpression":
      return UNARY;
    case "MemberExpression":
      return parent.object === node ? CALL : SEQUENCE;
    case "CallExpression":
    case "NewExpression":
      return parent.callee === node ? CALL : ASSIGNMENT;
    case "TaggedTemplateExpression":
    case "ClassDeclaration":
    case "ClassExpression":
      return CALL;
    case "ForOfStatement":
      return ASSIGNMENT;
    case "SwitchCase":
    case "TemplateLiteral":
      return SEQUENCE;
    default:
      return parent.type.endsWith("Statement") ? SEQUENCE : ASSIGNMENT;
  }
}

/** `a ?? b || c` is a syntax error. */
function mixesNullish(node: Node, parent: Node): boolean {
  if (node.type !== "LogicalExpression" || parent.type !== "LogicalExpression") return false;
  return (node.operator === "??") !== (parent.operator === "??");
}

/** Whether a node is the object of a member access, the callee of a call, or the tag of a template. */
function isHeadOf(node: Node, parent: Node): boolean {
  if (parent.type === "MemberExpression") return parent.object === node;
  if (parent.type === "TaggedTemplateExpression") return parent.tag === node;
  return isInvocation(parent) && parent.callee === node;
}

/**
 * Whether an object or a callee needs parentheses although its precedence suffices: `(a?.b).c`, `(1).c`, `(new A).c`,
 * or a call with an annotation, which would otherwise apply to the outer call.
 */
function fusesWithTail(node: Node, parent: Node, source: SourceText): boolean {
  if (/^(?:(?:Chain|Function|Class)Expression|JSXElement)$/.test(node.type)) return true;
  if (node.type === "Literal") return typeof node.value === "number" && parent.type === "MemberExpression";
  if (node.isNew) return false;
  if (node.type === "NewExpression" && node.end === slotOf(node.callee).end) return true;
  return source.commentAt(node.start) !== undefined;
}

/** Whether a node's text starts with an annotation and a line break. After `return`, that would end the statement. */
function startsWithLineBreak(node: Node, source: SourceText): boolean {
  if (node.isNew || !source.commentAt(node.start)) return false;
  return source.lineBreaksIn({ start: node.start, end: source.skipTrivia(node.start) }) > 0;
}

/** Whether a node, or one that its text starts with outside parentheses, passes a test. */
function startsWith(node: Node, source: SourceText, test: (first: Node) => boolean): boolean {
  for (let at: Node | undefined = node; at; at = firstOperandOf(at)) {
    const isEnclosed = at !== node && (isDisplaced(at) ? needsParentheses(at, source) : isInParentheses(at, source));
    if (isEnclosed) return false;
    if (test(at)) return true;
  }
  return false;
}

/** Whether an expression would be misread as a block or a declaration, as `({}).x` and `(function () {})()` would. */
function startsLikeStatement(node: Node, parent: Node, source: SourceText): boolean {
  const isBrace = ({ type }: Node) => type === "ObjectExpression" || type === "ObjectPattern";
  const isKeyword = ({ type }: Node) => type === "FunctionExpression" || type === "ClassExpression";
  switch (parent.type) {
    case "ExpressionStatement":
      return startsWith(node, source, (first) => isBrace(first) || isKeyword(first) || isNamed(first, "let"));
    case "ArrowFunctionExpression":
      return parent.body === node && startsWith(node, source, isBrace);
    case "ExportDefaultDeclaration":
      return startsWith(node, source, isKeyword);
    default:
      return false;
  }
}

/** Whether the callee of a `new` holds a call, whose arguments the `new` would take: `new (make().Class)()`. */
function endsNewEarly(node: Node, parent: Node, source: SourceText): boolean {
  if (parent.type !== "NewExpression" || parent.callee !== node) return false;
  return startsWith(node, source, ({ type }) => type === "CallExpression" || type === "ImportExpression");
}

/** Whether an `in` would make a `for` read as a `for…in`: `for (var found = ("key" in table); ; )`. */
function endsForEarly(node: Node, parent: Node): boolean {
  const head = parent.type === "VariableDeclarator" && parent.init === node ? parent.parent : node;
  const loop = head?.parent;
  const isHead =
    loop?.type === "ForStatement" ? loop.init === head : loop?.type === "ForInStatement" && loop.left === head;
  const isIn = (inner: Node) => inner.type === "BinaryExpression" && inner.operator === "in";
  return isHead && some(node, isIn, (inner) => inner.type !== "BlockStatement");
}

/** A string that has become the first statement of a body would be read as a directive. */
export function wouldBeDirective(statement: Node): boolean {
  if (statement.type !== "ExpressionStatement" || statement.directive !== undefined) return false;
  const { expression, parent } = statement;
  if (expression.type !== "Literal" || typeof expression.value !== "string") return false;
  if (!isDisplaced(expression) && expression.outer) return false;
  const isBody = parent?.type === "Program" || Boolean(parent?.parent && isFunction(parent.parent));
  return isBody && listAround(statement)?.find((each) => !isDirective(each)) === statement;
}
