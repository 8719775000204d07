// Writes a body as statements, with something else in the place of each `return`.
import { bodyOf } from "../../../analysis/body.js";
import { canComplete, exitKindOf, statementsOf, type Flow } from "../../../analysis/control-flow.js";
import * as build from "../../../syntax/tree/build.js";
import { isLexicalDeclaration } from "../../../syntax/tree/nodes.js";
import type { Expression, FunctionNode, Node, Statement } from "../../../syntax/tree/nodes.js";
import type { Editor } from "../../editor/editor.js";

/** Gives the statements that use the result of the body. `result` is absent where the body returns no value. */
export type Finish = (result: Expression | undefined) => Statement[];

/** Writes a body as nested `if`s in which each `return` ends a branch, so that nothing has to jump. */
export function arrangeFlow({ steps, end }: Flow, finish: Finish): Statement[] {
  if (end?.type !== "Branch")
    return [...steps, ...(end || steps.every((step) => canComplete(step)) ? finish(end?.argument ?? undefined) : [])];
  const { test } = end.node;
  const [consequent, alternate] = [arrangeFlow(end.consequent, finish), arrangeFlow(end.alternate, finish)];
  if (consequent.length === 0 && alternate.length > 0)
    return [...steps, build.branch(build.negate(test), asOne(alternate, test))];
  const otherwise = alternate.length > 0 ? asOne(alternate, test, true) : undefined;
  return [...steps, build.branch(test, asOne(consequent, test), otherwise)];
}

/** The statements as one branch of an `if`, in braces where they need them. */
function asOne(statements: Statement[], at: Node, isElse = false): Statement {
  const [only] = statements;
  const isSimple =
    only && statements.length === 1 && !isLexicalDeclaration(only) && (isElse || only.type !== "IfStatement");
  return isSimple && !only.leading && !only.trailing ? only : build.block(statements, at.start);
}

/** Replaces each `return` where it stands, by what `finish` gives for its value and the jump that `leave` gives. */
export function replaceReturns(
  fn: FunctionNode,
  finish: Finish,
  leave: (statement: Node) => Statement[],
  editor: Editor,
): Statement[] {
  const exits = bodyOf(fn).returns.map((statement) => ({ statement, jump: leave(statement) }));
  for (const { statement, jump } of exits)
    editor.splice(statement, [...finish(statement.argument ?? undefined), ...jump]);
  return statementsOf(fn);
}

/** The `break`, if any is needed, that leads from a `return` to the end of the body. `label` is that of the body. */
export function jumpFrom(statement: Node, fn: FunctionNode, label: string, mustUseLabel: boolean): Statement[] {
  const way = mustUseLabel ? "label" : exitKindOf(statement, fn.body);
  if (way === "falls") return [];
  const target = way === "label" ? build.name(label, statement.start) : null;
  return [build.make("BreakStatement", statement.start, { label: target })];
}
