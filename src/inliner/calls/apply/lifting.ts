// Lifts a call out of its statement, step by step, so that the statements of a body can stand in front.
import type { BinaryOperator } from "acorn";
import * as build from "../../../syntax/tree/build.js";
import { nearestStatement, statementAround } from "../../../syntax/tree/nodes.js";
import type { Expression, NodeOf, Statement } from "../../../syntax/tree/nodes.js";
import { splitBefore } from "../../editor/declarations.js";
import { place } from "../../editor/place.js";
import { copyFor, declare, store } from "../../editor/values.js";
import type { RewriteContext } from "../../rewrite.js";
import { branchesWithoutVariable, valueUseOf, type Conditional, type Step } from "../plan/lifting.js";

export function takeStep(step: Step, context: RewriteContext): void {
  switch (step.kind) {
    case "add-body":
      return addBody(step.body, context);
    case "split":
      return splitBefore(step.declarator, context.editor);
    case "peel":
      return peel(step.sequence, step.count, context);
    case "branch":
      return branchesWithoutVariable(step.node)
        ? branch(step.node, context)
        : branchThroughVariable(step.node, context);
    case "save":
      return void save(step.operand, "operand", context);
    case "save-text":
      return void save(step.operand, "text", context, build.template);
    case "save-items":
      return void save(step.operand, "items", context, (value) =>
        build.array([build.make("SpreadElement", value.start, { argument: value })], value.start),
      );
    case "save-target":
      return saveTarget(step.assignment, context);
    case "save-method":
      return saveMethod(step.call, context);
  }
}

/** Turns the expression body of an arrow function into `{ return body; }`. */
export function addBody(body: Expression, { editor }: RewriteContext): void {
  editor.replace(body, build.block([build.returning(body, body.start)], body.start));
}

/** Turns the first `count` parts of a sequence into statements before it. */
function peel(sequence: NodeOf<"SequenceExpression">, count: number, context: RewriteContext): void {
  const { expressions } = sequence;
  context.editor.insertBefore(statementAround(sequence), expressions.slice(0, count).map(build.statement));
  const rest = expressions.slice(count);
  const first = rest[0] as Expression;
  place(sequence, rest[1] ? build.make("SequenceExpression", first.start, { expressions: rest }) : first, context);
}

/** Turns `a && b` or `a ? b : c` into an `if`, where its value is dropped or returned. */
function branch(node: Conditional, { editor }: RewriteContext): void {
  const finish = (value: Expression): Statement =>
    valueUseOf(node) === "return" ? build.returning(value, value.start) : build.statement(value);
  const statement =
    node.type === "ConditionalExpression"
      ? build.branch(node.test, finish(node.consequent), finish(node.alternate))
      : build.branch(node.operator === "&&" ? node.left : build.negate(node.left), finish(node.right));
  editor.splice(nearestStatement(node), [statement]);
}

/** Turns `a && b` or `a ? b : c` into an `if` that stores the value in a new variable. */
function branchThroughVariable(node: Conditional, context: RewriteContext): void {
  const variable = context.editor.variable("value");
  const read = () => variable.createReference(node.start, "follows-declaration");
  const keep = (value: Expression) => build.statement(store(variable, value, context));
  let statements: Statement[];
  if (node.type === "ConditionalExpression") {
    const choice = build.branch(node.test, keep(node.consequent), keep(node.alternate));
    statements = [declare(variable, undefined, node.start, context), choice];
  } else {
    const isNull = build.binary(read(), "===", build.literal(null, node.start));
    const tests = {
      "&&": read(),
      "||": build.negate(read()),
      "??": build.logical(isNull, "||", build.binary(read(), "===", build.voidZero(node.start))),
    };
    statements = [
      declare(variable, node.left, node.start, context, true),
      build.branch(tests[node.operator], keep(node.right)),
    ];
  }
  context.editor.insertBefore(statementAround(node), statements);
  place(node, read(), context);
}

/**
 * Evaluates an operand into a new variable before its statement. Gives a function that makes reads of that variable.
 */
function save(
  operand: Expression,
  name: string,
  context: RewriteContext,
  wrap = (value: Expression) => value,
): () => Expression {
  const variable = context.editor.variable(name);
  const statement = statementAround(operand);
  context.editor.swap(operand, variable.createReference(operand.start, "follows-declaration"));
  context.editor.insertBefore(statement, [declare(variable, wrap(operand), operand.start, context)]);
  return () => variable.createReference(operand.start, "follows-declaration");
}

/** Turns `total += value` into `total = operand + value`, with the old total saved in `operand`. */
function saveTarget(assignment: NodeOf<"AssignmentExpression">, context: RewriteContext): void {
  const { left, operator, right } = assignment;
  const before = copyFor(left, left as Expression, context);
  const value = build.binary(before, operator.slice(0, -1) as BinaryOperator, right);
  place(assignment, build.assign(left, value), context);
  save(before, "operand", context);
}

/**
 * Saves a method and its object, and calls it through `Reflect.apply`. `method.call(object)` would go wrong if the
 * method had a `call` of its own, or were no function.
 */
function saveMethod(call: NodeOf<"CallExpression">, context: RewriteContext): void {
  const member = call.callee as NodeOf<"MemberExpression">;
  const object = save(member.object as Expression, "object", context);
  const method = save(member, "method", context);
  const { facts } = context;
  const [root = "", ...path] = facts.hasLet ? ["Reflect", "apply"] : ["Function", "prototype", "call", "call"];
  const helper = context.editor.builtIn(root);
  const callee = path.reduce<Expression>(build.member, helper.createReference(call.start, "unproved"));
  const args = [method(), object(), ...(facts.hasLet ? [build.array(call.arguments, call.start)] : call.arguments)];
  context.editor.replace(call, build.make("CallExpression", call.start, { callee, arguments: args, optional: false }));
}
