import { hostOf, type Binding } from "../analysis/binding.js";
import { bodyOf } from "../analysis/body.js";
import { canComplete, isLastIn, statementsOf } from "../analysis/flow.js";
import { residueOf } from "../analysis/purity.js";
import { mustClearResult, targetOf } from "../inliner/delivery.js";
import type { BlockOpening } from "../inliner/opening.js";
import * as build from "../syntax/build.js";
import { isFunction, nearestStatement, parentOf, statementAround } from "../syntax/tree.js";
import type { Declarator, Identifier, Node, Statement } from "../syntax/tree.js";
import { arrangeFlow, jumpFrom, replaceReturns, type Finish } from "./arrange.js";
import { bindInputs, nothingFor } from "./bind.js";
import { isolate } from "./declarations.js";
import { valueOf } from "./express.js";
import { house } from "./house.js";
import { settleLabels } from "./labels.js";
import { takeStep } from "./lift.js";
import { flowOfOpened } from "./open-expression.js";
import type { Workshop } from "./workshop.js";

const discard: Finish = (result) => (result ? residueOf(result).map(build.statement) : []);

/** Gives the statements that show the result. */
export function openAsBlock(opening: BlockOpening, shop: Workshop): Node[] {
  for (const step of opening.lift.steps) takeStep(step, shop);
  return new BlockWriter(opening, shop).write();
}

class BlockWriter {
  readonly #label: string;
  readonly #prelude: Statement[];

  constructor(
    private readonly opening: BlockOpening,
    private readonly shop: Workshop,
  ) {
    this.#label = settleLabels(opening.fn, opening.call, shop.editor);
    this.#prelude = house(opening, bindInputs(opening, shop), shop);
  }

  write(): Node[] {
    const { fn, call, delivery } = this.opening;
    const statement = nearestStatement(call);
    const leave = (exit: Node) => [build.returning(undefined, exit.start)];
    switch (delivery) {
      case "tail":
        return this.#replace(statement, this.#enclosed(this.#tail(statement)));
      case "tail-discard":
        return this.#replace(statement, this.#enclosed(replaceReturns(fn, discard, leave, this.shop.editor)));
      case "discard":
        return this.#replace(statement, this.#enclosed(this.#body(discard)));
      case "substitute":
        return this.#substitute();
      case "assign":
        return this.#assign(targetOf(call) as Identifier);
      case "result":
        return this.#throughResult();
    }
  }

  #tail(statement: Node): Statement[] {
    const { fn, call, typing } = this.opening;
    const host = hostOf(call);
    // The compiler tells a `return` without a value from one with `undefined`.
    const spellsNothing = typing !== undefined && host.signature?.returnType?.kind !== "TSVoidKeyword";
    const leave = (at: number) => build.returning(spellsNothing ? nothingFor(this.opening) : undefined, at);
    for (const exit of spellsNothing ? bodyOf(fn).returns : [])
      if (!exit.argument) this.shop.editor.replace(exit, leave(exit.start));
    const statements = statementsOf(fn);
    const mayFallThrough = statements.every((each) => canComplete(each));
    const isLast = isFunction(host) && isLastIn(statement, host.body);
    return mayFallThrough && (!isLast || spellsNothing) ? [...statements, leave(call.start)] : statements;
  }

  #substitute(): Node[] {
    const { fn, call } = this.opening;
    const { steps, end } = flowOfOpened(fn);
    const anchor = statementAround(call) as Statement;
    const value = valueOf({ steps: [], end }, () => nothingFor(this.opening));
    if (this.opening.housing.hasOwnBlock) this.shop.editor.splice(anchor, this.#enclosed([...steps, anchor]));
    else this.shop.editor.insertBefore(anchor, this.#enclosed(steps));
    this.shop.place(call, value);
    return [...this.#prelude, ...steps, anchor];
  }

  #assign(target: Identifier): Node[] {
    const { call } = this.opening;
    const binding = target.binding as Binding;
    const body = this.#enclosed(this.#body(this.#storeIn(binding, target.isSet ?? target.role === "declare")));
    if (target.role !== "declare") return this.#replace(nearestStatement(call), body);
    const declaration = isolate(parentOf(target) as Declarator, this.shop.editor);
    const bare = build.declaration(declaration.kind === "var" ? "var" : "let", [build.declarator(target)]);
    return this.#replace(declaration, [bare, ...body]);
  }

  #throughResult(): Node[] {
    const { call } = this.opening;
    const result = this.shop.editor.variable("result");
    const statements = [
      this.shop.declare(result, undefined, call.start),
      ...this.#enclosed(this.#body(this.#storeIn(result, true))),
    ];
    const anchor = statementAround(call);
    this.shop.editor.insertBefore(anchor, statements);
    this.shop.place(call, result.mention(call.start));
    return [...statements, anchor];
  }

  #storeIn(variable: Binding, isSet: boolean): Finish {
    return (result) => {
      const value = result ?? nothingFor(this.opening);
      const target = Object.assign(variable.mention(value.start), { isSet });
      return [build.statement(build.assign(target, this.shop.unnamed(value, undefined)))];
    };
  }

  #body(finish: Finish): Statement[] {
    const { fn, flow, hasLabel, delivery } = this.opening;
    if (flow) return arrangeFlow(flowOfOpened(fn), finish);
    const ending = delivery === "result" && mustClearResult(fn, this.shop.context.facts) ? finish(undefined) : [];
    const leave = (exit: Node) => jumpFrom(exit, fn, this.#label, ending.length > 0);
    const statements = [...replaceReturns(fn, finish, leave, this.shop.editor), ...ending];
    if (!hasLabel) return statements;
    const body = build.block([...this.#prelude.splice(0), ...statements], fn.start);
    return [build.make("LabeledStatement", fn.start, { label: build.name(this.#label, fn.start), body })];
  }

  /** Puts the prelude before the body, and braces around both where they need them. */
  #enclosed(body: Statement[]): Statement[] {
    const { housing, hasLabel, call } = this.opening;
    const statements = [...this.#prelude, ...body];
    return housing.hasOwnBlock && !hasLabel ? [build.block(statements, call.start)] : statements;
  }

  #replace(statement: Node, statements: Statement[]): Node[] {
    this.shop.editor.splice(statement, statements);
    return statements;
  }
}
