// Decides whether the statements of a body can be written as one expression, with commas, `&&` and `?:`.
import type { Flow } from "../../../analysis/control-flow.js";
import type { Node } from "../../../syntax/tree/nodes.js";

const MAX_DEPTH = 20;

/**
 * With `hoistsLocals`, variables are declared before the expression, so a declaration counts as the assignments in it.
 */
export function isExpressible(flow: Flow, hoistsLocals: boolean): boolean {
  return (
    flow.steps.every((step) => isExpressibleStatement(step, hoistsLocals, 0)) && hasExpressibleEnd(flow, hoistsLocals)
  );
}

/** Whether the branches that end a body can be written as one expression, whatever comes before them. */
export function hasExpressibleEnd({ end }: Flow, hoistsLocals: boolean): boolean {
  if (end?.type !== "Branch") return true;
  return isExpressible(end.consequent, hoistsLocals) && isExpressible(end.alternate, hoistsLocals);
}

function isExpressibleStatement(statement: Node, hoistsLocals: boolean, depth: number): boolean {
  const passes = (inner: Node) => isExpressibleStatement(inner, hoistsLocals, depth + 1);
  if (depth > MAX_DEPTH) return false;
  switch (statement.type) {
    case "ExpressionStatement":
    case "EmptyStatement":
      return true;
    case "BlockStatement":
      return statement.body.every(passes);
    case "IfStatement":
      return passes(statement.consequent) && (!statement.alternate || passes(statement.alternate));
    case "VariableDeclaration":
      return hoistsLocals && statement.declarations.every(({ id }) => id.type === "Identifier");
    default:
      return false;
  }
}
