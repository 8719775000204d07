// Inlines a call as one expression, with any variables declared before its statement.
import { enclosingFunctionOf, type Binding } from "../../../analysis/binding.js";
import { isValueUsed } from "../../../analysis/calls.js";
import { flowOf, statementsOf, type Flow } from "../../../analysis/control-flow.js";
import { sideEffectsOf } from "../../../analysis/purity.js";
import * as build from "../../../syntax/tree/build.js";
import { isFunction, statementAround } from "../../../syntax/tree/nodes.js";
import type { Expression, FunctionNode, Identifier, Node } from "../../../syntax/tree/nodes.js";
import { place } from "../../editor/place.js";
import { store } from "../../editor/values.js";
import type { RewriteContext } from "../../rewrite.js";
import type { BoundCall } from "../plan/call-site.js";
import type { ExpressionInlining } from "../plan/inlining.js";
import { bindInputs, undefinedResultOf } from "./arguments.js";
import { addBody } from "./lifting.js";

/** Inlines a call as one expression. Gives the resulting statements, for the report. */
export function inlineAsExpression(inlining: ExpressionInlining, context: RewriteContext): Node[] {
  const { fn, call, reset } = inlining;
  const locals = new Set(inlining.locals);
  const before = bindInputs(inlining, context).map((step) => {
    if ("effect" in step) return step.effect;
    const { binding, start } = step.target as Identifier;
    locals.add(binding as Binding);
    return build.assign((binding as Binding).createReference(start, "follows-declaration"), step.value);
  });
  before.push(...reset.map((local) => store(local, build.voidZero(call.start), context)));
  const flow = flowOfInlined(fn);
  const value = isValueUsed(call)
    ? valueOf(flow, inlining, before)
    : build.joined([...before, ...expressionsOfFlow(flow)], call.start);
  const declarations = locals.size > 0 ? [declareBefore(call, locals, context)] : [];
  const statement = statementAround(call);
  place(call, value, context);
  return [...declarations, statement];
}

/** The control flow of a body, found again after the arguments have been substituted into it. */
export function flowOfInlined(fn: FunctionNode): Flow {
  const flow = flowOf(statementsOf(fn));
  if (!flow) throw new Error("The arguments have changed the flow of the body");
  return flow;
}

function declareBefore(call: Node, locals: Set<Binding>, context: RewriteContext): Node {
  const caller = enclosingFunctionOf(call);
  if (isFunction(caller) && caller.body.type !== "BlockStatement") addBody(caller.body as Expression, context);
  const declarators = [...locals].map((local) => build.declarator(local.createDeclaration(call.start)));
  const declaration = build.declaration(context.facts.hasLet ? "let" : "var", declarators);
  context.editor.insertBefore(statementAround(call), [declaration]);
  return declaration;
}

/** An expression that runs `before`, then a body, and gives its result. */
export function valueOf({ steps, end }: Flow, bound: BoundCall, before: readonly Expression[] = []): Expression {
  const effects = [...before, ...steps.flatMap(expressionsOf)];
  if (end?.type !== "Branch") return build.sequence(effects, end?.argument ?? undefinedResultOf(bound));
  const [consequent, alternate] = [valueOf(end.consequent, bound), valueOf(end.alternate, bound)];
  return build.sequence(effects, build.conditional(end.node.test, consequent, alternate));
}

/** The expressions that run a body whose result is not used. */
function expressionsOfFlow({ steps, end }: Flow): Expression[] {
  const effects = steps.flatMap(expressionsOf);
  if (end?.type !== "Branch") return [...effects, ...(end?.argument ? sideEffectsOf(end.argument) : [])];
  return [...effects, ...choice(end.node.test, expressionsOfFlow(end.consequent), expressionsOfFlow(end.alternate))];
}

/** The expressions that run a statement. A declaration becomes the assignments in it. */
function expressionsOf(statement: Node): Expression[] {
  switch (statement.type) {
    case "ExpressionStatement":
      return [statement.expression];
    case "BlockStatement":
      return statement.body.flatMap(expressionsOf);
    case "IfStatement": {
      const { test, consequent, alternate } = statement;
      return choice(test, expressionsOf(consequent), alternate ? expressionsOf(alternate) : []);
    }
    case "VariableDeclaration":
      return statement.declarations.flatMap(({ id, init }) => {
        if (id.type !== "Identifier" || !id.binding || (!init && statement.kind === "var")) return [];
        const target = id.binding.createReference(id.start, "follows-declaration");
        return build.assign(target, init ?? build.voidZero(id.start));
      });
    default:
      return [];
  }
}

/** An `if` as `&&`, `||` or `?:`, or just the effects of its test where both branches are empty. */
function choice(test: Expression, consequent: Expression[], alternate: Expression[]): Expression[] {
  const [yes, no] = [build.joined(consequent, test.start), build.joined(alternate, test.start)];
  if (consequent.length === 0) return alternate.length === 0 ? sideEffectsOf(test) : [build.logical(test, "||", no)];
  return [alternate.length === 0 ? build.logical(test, "&&", yes) : build.conditional(test, yes, no)];
}
