import { hostOf, type Binding } from "../analysis/binding.js";
import { isValueUsed } from "../analysis/calls.js";
import { flowOf, statementsOf, type Flow } from "../analysis/flow.js";
import type { ExpressionOpening } from "../inliner/opening.js";
import * as build from "../syntax/build.js";
import {
  isFunction,
  statementAround,
  type Expression,
  type FunctionNode,
  type Identifier,
  type Node,
} from "../syntax/tree.js";
import { bindInputs, nothingFor } from "./bind.js";
import { effectsOfFlow, joined, valueOf } from "./express.js";
import { addBody } from "./lift.js";
import type { Workshop } from "./workshop.js";

/** Gives the statements that show the result. */
export function openAsExpression(opening: ExpressionOpening, shop: Workshop): Node[] {
  const { fn, call, reset } = opening;
  const locals = new Set(opening.locals);
  const before = bindInputs(opening, shop).map((step) => {
    if ("effect" in step) return step.effect;
    const { binding, start } = step.target as Identifier;
    locals.add(binding as Binding);
    return build.assign((binding as Binding).mention(start), step.value);
  });
  before.push(...reset.map((local) => shop.store(local, build.voidZero(call.start))));
  const flow = flowOfOpened(fn);
  const value = isValueUsed(call)
    ? valueOf(flow, () => nothingFor(opening), before)
    : joined([...before, ...effectsOfFlow(flow)], call.start);
  const declarations = locals.size > 0 ? [declareBefore(call, locals, shop)] : [];
  const statement = statementAround(call);
  shop.place(call, value);
  return [...declarations, statement];
}

/** The flow once more, now that the arguments stand in it. */
export function flowOfOpened(fn: FunctionNode): Flow {
  const flow = flowOf(statementsOf(fn));
  if (!flow) throw new Error("The arguments have changed the flow of the body");
  return flow;
}

function declareBefore(call: Node, locals: Set<Binding>, shop: Workshop): Node {
  const host = hostOf(call);
  if (isFunction(host) && host.body.type !== "BlockStatement") addBody(host.body as Expression, shop);
  const declarators = [...locals].map((local) => build.declarator(local.mention(call.start)));
  const declaration = build.declaration(shop.context.facts.hasLet ? "let" : "var", declarators);
  shop.editor.insertBefore(statementAround(call), [declaration]);
  return declaration;
}
