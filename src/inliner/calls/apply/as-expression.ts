// Writes the statements of a body as one expression. A declaration becomes the assignments in it.
import type { Flow } from "../../../analysis/control-flow.js";
import { sideEffectsOf } from "../../../analysis/purity.js";
import * as build from "../../../syntax/tree/build.js";
import type { Expression, Node } from "../../../syntax/tree/nodes.js";

/** An expression that runs a body and gives its result. `nothing` makes the result of a path that returns no value. */
export function valueOf(
  { steps, end }: Flow,
  nothing: () => Expression,
  before: readonly Expression[] = [],
): Expression {
  const effects = [...before, ...steps.flatMap(expressionsOf)];
  if (end?.type !== "Branch") return build.sequence(effects, end?.argument ?? nothing());
  return build.sequence(
    effects,
    build.conditional(end.node.test, valueOf(end.consequent, nothing), valueOf(end.alternate, nothing)),
  );
}

/** The expressions that run a body whose result is not used. */
export function expressionsOfFlow({ steps, end }: Flow): Expression[] {
  const effects = steps.flatMap(expressionsOf);
  if (end?.type !== "Branch") return [...effects, ...(end?.argument ? sideEffectsOf(end.argument) : [])];
  return [...effects, ...choice(end.node.test, expressionsOfFlow(end.consequent), expressionsOfFlow(end.alternate))];
}

function expressionsOf(statement: Node): Expression[] {
  switch (statement.type) {
    case "ExpressionStatement":
      return [statement.expression];
    case "BlockStatement":
      return statement.body.flatMap(expressionsOf);
    case "IfStatement":
      return choice(
        statement.test,
        expressionsOf(statement.consequent),
        statement.alternate ? expressionsOf(statement.alternate) : [],
      );
    case "VariableDeclaration":
      return statement.declarations.flatMap(({ id, init }) => {
        if (id.type !== "Identifier" || !id.binding || (!init && statement.kind === "var")) return [];
        return build.assign(
          id.binding.createReference(id.start, "follows-declaration"),
          init ?? build.voidZero(id.start),
        );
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
