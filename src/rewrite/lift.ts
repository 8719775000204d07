// Takes the steps that make room for statements in front of a call.
import type { BinaryOperator } from "acorn";
import { globalNamed } from "../analysis/facts.js";
import { branchesFreely, positionOf, type Conditional, type Step } from "../inliner/lifting.js";
import * as build from "../syntax/build.js";
import { nearestStatement, statementAround, type Expression, type NodeOf, type Statement } from "../syntax/tree.js";
import { splitBefore } from "./declarations.js";
import type { Workshop } from "./workshop.js";

export function takeStep(step: Step, shop: Workshop): void {
  switch (step.kind) {
    case "add-body":
      return addBody(step.body, shop);
    case "split":
      return splitBefore(step.declarator, shop.editor);
    case "peel":
      return peel(step.sequence, step.count, shop);
    case "branch":
      return branchesFreely(step.node) ? branch(step.node, shop) : branchThroughVariable(step.node, shop);
    case "save":
      return void save(step.operand, "operand", shop);
    case "save-text":
      return void save(step.operand, "text", shop, (value) => build.template(value));
    case "save-items":
      return void save(step.operand, "items", shop, (value) =>
        build.array([build.make("SpreadElement", value.start, { argument: value })], value.start),
      );
    case "save-target":
      return saveTarget(step.assignment, shop);
    case "save-method":
      return saveMethod(step.call, shop);
  }
}

export function addBody(body: Expression, { editor }: Workshop): void {
  editor.replace(body, build.block([build.returning(body, body.start)], body.start));
}

function peel(sequence: NodeOf<"SequenceExpression">, count: number, shop: Workshop): void {
  const { expressions } = sequence;
  shop.editor.insertBefore(statementAround(sequence), expressions.slice(0, count).map(build.statement));
  const rest = expressions.slice(count);
  const last = rest.pop() as Expression;
  shop.place(
    sequence,
    rest[0] ? build.make("SequenceExpression", rest[0].start, { expressions: [...rest, last] }) : last,
  );
}

function branch(node: Conditional, { editor }: Workshop): void {
  const finish = (value: Expression): Statement =>
    positionOf(node) === "return" ? build.returning(value, value.start) : build.statement(value);
  const statement =
    node.type === "ConditionalExpression"
      ? build.branch(node.test, finish(node.consequent), finish(node.alternate))
      : build.branch(node.operator === "&&" ? node.left : build.negate(node.left), finish(node.right));
  editor.splice(nearestStatement(node), [statement]);
}

function branchThroughVariable(node: Conditional, shop: Workshop): void {
  const variable = shop.editor.variable("value");
  const mention = () => variable.mention(node.start);
  const store = (value: Expression) => build.statement(shop.store(variable, value));
  let statements: Statement[];
  if (node.type === "ConditionalExpression") {
    const choice = build.branch(node.test, store(node.consequent), store(node.alternate));
    statements = [shop.declare(variable, undefined, node.start), choice];
  } else {
    const isNull = build.binary(mention(), "===", build.literal(null, node.start));
    const tests = {
      "&&": mention(),
      "||": build.negate(mention()),
      "??": build.logical(isNull, "||", build.binary(mention(), "===", build.voidZero(node.start))),
    };
    statements = [
      shop.declare(variable, node.left, node.start, true),
      build.branch(tests[node.operator], store(node.right)),
    ];
  }
  shop.editor.insertBefore(statementAround(node), statements);
  shop.editor.replace(node, mention());
}

function save(
  operand: Expression,
  name: string,
  shop: Workshop,
  wrap = (value: Expression) => value,
): () => Expression {
  const variable = shop.editor.variable(name);
  const anchor = statementAround(operand);
  shop.editor.swap(operand, variable.mention(operand.start));
  shop.editor.insertBefore(anchor, [shop.declare(variable, wrap(operand), operand.start)]);
  return () => variable.mention(operand.start);
}

function saveTarget(assignment: NodeOf<"AssignmentExpression">, shop: Workshop): void {
  const { left, operator, right } = assignment;
  const before = shop.copy(left as Expression, left);
  const value = build.binary(before, operator.slice(0, -1) as BinaryOperator, right);
  shop.place(assignment, build.assign(left, value));
  save(before, "operand", shop);
}

/** Not `method.call(object)`, since the method may have a `call` of its own, or not be a function. */
function saveMethod(call: NodeOf<"CallExpression">, shop: Workshop): void {
  const member = call.callee as NodeOf<"MemberExpression">;
  const object = save(member.object as Expression, "object", shop);
  const method = save(member, "method", shop);
  const { facts } = shop.context;
  const [root = "", ...path] = facts.hasLet ? ["Reflect", "apply"] : ["Function", "prototype", "call", "call"];
  const helper = Object.assign(globalNamed(facts, root), { isBuiltIn: true });
  const callee = path.reduce<Expression>(build.member, helper.mention(call.start));
  const args = [method(), object(), ...(facts.hasLet ? [build.array(call.arguments, call.start)] : call.arguments)];
  shop.editor.replace(call, build.make("CallExpression", call.start, { callee, arguments: args, optional: false }));
}
