// Makes new nodes. Building does not change the tree: a node that is passed in keeps its parent until an edit inserts
// the new node. `at` is the offset in the source to which the source map leads from the new node.
import type * as acorn from "acorn";
import { operandsOf } from "./nodes.js";
import type { Declaration, Declarator, Expression, Identifier, Node, NodeOf, Statement } from "./nodes.js";

type Fields<Type extends Node["type"]> = Omit<NodeOf<Type>, "type" | "start" | "end" | "parent">;

export function make<Type extends Node["type"]>(type: Type, at: number, fields: Fields<Type>): NodeOf<Type> {
  return Object.assign({ type, start: at, end: at, parent: null, isNew: true }, fields) as unknown as NodeOf<Type>;
}

/** A name that is no variable: a label, a key or a property. */
export function name(text: string, at: number): Identifier {
  return make("Identifier", at, { name: text });
}

export function literal(value: string | number | boolean | null, at: number, raw?: string): acorn.Literal {
  return make("Literal", at, { value, raw });
}

export function unary(operator: acorn.UnaryOperator, argument: Expression, at = argument.start): Expression {
  return make("UnaryExpression", at, { operator, argument, prefix: true });
}

export function voidZero(at: number): Expression {
  return unary("void", literal(0, at));
}

export function binary(left: Expression, operator: acorn.BinaryOperator, right: Expression): Expression {
  return make("BinaryExpression", left.start, { left, operator, right });
}

export function logical(left: Expression, operator: acorn.LogicalOperator, right: Expression): Expression {
  return make("LogicalExpression", left.start, { left, operator, right });
}

export function conditional(test: Expression, consequent: Expression, alternate: Expression): Expression {
  return make("ConditionalExpression", test.start, { test, consequent, alternate });
}

export function assign(left: acorn.Pattern, right: Expression): Expression {
  return make("AssignmentExpression", left.start, { left, operator: "=", right });
}

export function member(object: Expression, property: string): acorn.MemberExpression {
  const fields = { object, property: name(property, object.start), computed: false, optional: false };
  return make("MemberExpression", object.start, fields);
}

export function array(elements: acorn.ArrayExpression["elements"], at: number): Expression {
  return make("ArrayExpression", at, { elements });
}

export function property(key: Expression, value: Expression, computed = false): acorn.Property {
  return make("Property", key.start, {
    key,
    value,
    computed,
    kind: "init",
    method: false,
    shorthand: false,
  }) as acorn.Property;
}

export function object(properties: acorn.ObjectExpression["properties"], at: number): Expression {
  return make("ObjectExpression", at, { properties });
}

/** `(() => {…})()`, or the same with a `function`. */
export function immediateCall(statements: Statement[], isArrow: boolean, at: number): Expression {
  const fields = {
    id: null,
    params: [],
    body: block(statements, at),
    async: false,
    generator: false,
    expression: false,
  };
  const callee = isArrow ? make("ArrowFunctionExpression", at, fields) : make("FunctionExpression", at, fields);
  return make("CallExpression", at, { callee, arguments: [], optional: false });
}

/** `${value}` */
export function template(value: Expression): Expression {
  const empty = (tail: boolean) => make("TemplateElement", value.start, { tail, value: { raw: "", cooked: "" } });
  return make("TemplateLiteral", value.start, { quasis: [empty(false), empty(true)], expressions: [value] });
}

/** `before[0], before[1], …, last`, or just `last` where `before` is empty. */
export function sequence(before: readonly Expression[], last: Expression): Expression {
  if (!before[0]) return last;
  const expressions = [...before, last].flatMap(operandsOf);
  return make("SequenceExpression", before[0].start, { expressions });
}

/** A comma expression of them all, or `void 0` where there is none. */
export function joined(expressions: readonly Expression[], at: number): Expression {
  return sequence(expressions.slice(0, -1), expressions.at(-1) ?? voidZero(at));
}

/** Negates an expression of which only the truth matters, so that `!x` may become `x`. */
export function negate(test: Expression): Expression {
  if (test.type === "UnaryExpression" && test.operator === "!") return test.argument;
  if (test.type === "BinaryExpression" && test.left.type !== "PrivateIdentifier" && !test.protection) {
    const opposite = OPPOSITES[test.operator];
    if (opposite) return binary(test.left, opposite, test.right);
  }
  return unary("!", test);
}

const OPPOSITES: Partial<Record<string, acorn.BinaryOperator>> = { "==": "!=", "!=": "==", "===": "!==", "!==": "===" };

export function statement(expression: Expression): Statement {
  return make("ExpressionStatement", expression.start, { expression });
}

export function directive(text: string, at: number): Statement {
  return make("ExpressionStatement", at, { expression: literal(text, at, `"${text}"`), directive: text });
}

export function block(body: Statement[], at: number): acorn.BlockStatement {
  return make("BlockStatement", at, { body: body as acorn.Statement[] });
}

export function returning(argument: Expression | undefined, at: number): acorn.ReturnStatement {
  return make("ReturnStatement", at, { argument });
}

export function branch(test: Expression, consequent: Statement, alternate?: Statement): Statement {
  const arms = { consequent: consequent as acorn.Statement, alternate: alternate as acorn.Statement | undefined };
  return make("IfStatement", test.start, { test, ...arms });
}

export function withoutElse({ test, consequent }: NodeOf<"IfStatement">): Statement {
  return branch(test, consequent);
}

export function declarator(id: acorn.Pattern, init?: Expression): Declarator {
  return make("VariableDeclarator", id.start, { id, init });
}

export function declaration(kind: Declaration["kind"], declarations: Declarator[]): Declaration {
  return make("VariableDeclaration", declarations[0]?.start ?? 0, { kind, declarations });
}

/** `var id = init;` */
export function variable(id: acorn.Pattern, init?: Expression): Declaration {
  return declaration("var", [declarator(id, init)]);
}
