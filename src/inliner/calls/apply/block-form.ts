// Inlines a call as statements.
import { enclosingFunctionOf, proofOf, type Binding, type Proof } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { canComplete, isLastIn, statementsOf } from "../../../analysis/control-flow.js";
import { sideEffectsOf } from "../../../analysis/purity.js";
import * as build from "../../../syntax/tree/build.js";
import { isFunction, nearestStatement, parentOf, statementAround } from "../../../syntax/tree/nodes.js";
import type { Declarator, Identifier, Node, Statement } from "../../../syntax/tree/nodes.js";
import { isolate } from "../../editor/declarations.js";
import { place, unnamed } from "../../editor/place.js";
import { declare } from "../../editor/values.js";
import type { RewriteContext } from "../../rewrite.js";
import type { BlockInlining } from "../plan/inlining.js";
import { mustClearResult, resultTargetOf } from "../plan/result.js";
import { bindInputs, undefinedResultOf } from "./arguments.js";
import { flowOfInlined, valueOf } from "./expression-form.js";
import { renameClashingLabels } from "./labels.js";
import { takeStep } from "./lifting.js";
import { declareLocals } from "./local-placement.js";
import { arrangeFlow, jumpFrom, replaceReturns, type Finish } from "./result.js";

const discard: Finish = (result) => (result ? sideEffectsOf(result).map(build.statement) : []);

/** Inlines a call as statements. Gives the resulting statements, for the report. */
export function inlineAsBlock(inlining: BlockInlining, context: RewriteContext): Node[] {
  for (const step of inlining.lift.steps) takeStep(step, context);
  return new BlockWriter(inlining, context).write();
}

class BlockWriter {
  readonly #label: string;
  readonly #prelude: Statement[];

  constructor(
    private readonly inlining: BlockInlining,
    private readonly context: RewriteContext,
  ) {
    this.#label = renameClashingLabels(inlining.fn, inlining.call, context.editor);
    this.#prelude = declareLocals(inlining, bindInputs(inlining, context), context);
  }

  write(): Node[] {
    const { fn, call, resultStrategy } = this.inlining;
    const statement = nearestStatement(call);
    const leave = (exit: Node) => [build.returning(undefined, exit.start)];
    switch (resultStrategy) {
      case "tail":
        return this.#replace(statement, this.#enclosed(this.#tail(statement)));
      case "tail-discard":
        return this.#replace(statement, this.#enclosed(replaceReturns(fn, discard, leave, this.context.editor)));
      case "discard":
        return this.#replace(statement, this.#enclosed(this.#body(discard)));
      case "substitute":
        return this.#substitute();
      case "assign":
        return this.#assign(resultTargetOf(call) as Identifier);
      case "result":
        return this.#throughResult();
    }
  }

  /** The body for `return f();`. It keeps its own `return`s, and gets one more if it can run to its end. */
  #tail(statement: Node): Statement[] {
    const { fn, call, types } = this.inlining;
    const caller = enclosingFunctionOf(call);
    const { returnsExplicitUndefined } = types;
    const leave = (at: number) =>
      build.returning(returnsExplicitUndefined ? undefinedResultOf(this.inlining) : undefined, at);
    for (const exit of returnsExplicitUndefined ? bodyOf(fn).returns : [])
      if (!exit.argument) this.context.editor.replace(exit, leave(exit.start));
    const statements = statementsOf(fn);
    const mayFallThrough = statements.every((each) => canComplete(each));
    const isLast = isFunction(caller) && isLastIn(statement, caller.body);
    return mayFallThrough && (!isLast || returnsExplicitUndefined) ? [...statements, leave(call.start)] : statements;
  }

  /** Puts the body's statements before the call's statement, and the returned expression in the call's place. */
  #substitute(): Node[] {
    const { fn, call } = this.inlining;
    const { steps, end } = flowOfInlined(fn);
    const around = statementAround(call) as Statement;
    const value = valueOf({ steps: [], end }, this.inlining);
    if (this.inlining.placement.hasOwnBlock) this.context.editor.splice(around, this.#enclosed([...steps, around]));
    else this.context.editor.insertBefore(around, this.#enclosed(steps));
    place(call, value, this.context);
    return [...this.#prelude, ...steps, around];
  }

  /** Replaces `x = f();` or `const x = f();` by the body, with each `return` assigning to `x`. */
  #assign(target: Identifier): Node[] {
    const { call } = this.inlining;
    const binding = target.binding as Binding;
    const proof = target.role === "declare" ? "follows-declaration" : proofOf(target);
    const body = this.#enclosed(this.#body(this.#storeIn(binding, proof)));
    if (target.role !== "declare") return this.#replace(nearestStatement(call), body);
    const declaration = isolate(parentOf(target) as Declarator, this.context.editor);
    const bare = build.declaration(declaration.kind === "var" ? "var" : "let", [build.declarator(target)]);
    return this.#replace(declaration, [bare, ...body]);
  }

  /**
   * Puts the body before the call's statement, with each `return` assigning to a new variable that replaces the call.
   */
  #throughResult(): Node[] {
    const { call } = this.inlining;
    const result = this.context.editor.variable("result");
    const statements = [
      declare(result, undefined, call.start, this.context),
      ...this.#enclosed(this.#body(this.#storeIn(result, "follows-declaration"))),
    ];
    const around = statementAround(call);
    this.context.editor.insertBefore(around, statements);
    place(call, result.createReference(call.start, "follows-declaration"), this.context);
    return [...statements, around];
  }

  #storeIn(variable: Binding, proof: Proof): Finish {
    return (result) => {
      const value = result ?? undefinedResultOf(this.inlining);
      const target = variable.createReference(value.start, proof);
      return [build.statement(build.assign(target, unnamed(value, undefined, this.context)))];
    };
  }

  /** The statements of the body, with what `finish` gives in the place of each `return`. */
  #body(finish: Finish): Statement[] {
    const { fn, flow, hasLabel, resultStrategy } = this.inlining;
    if (flow) return arrangeFlow(flowOfInlined(fn), finish);
    const ending = resultStrategy === "result" && mustClearResult(fn, this.context.facts) ? finish(undefined) : [];
    const leave = (exit: Node) => jumpFrom(exit, fn, this.#label, ending.length > 0);
    const statements = [...replaceReturns(fn, finish, leave, this.context.editor), ...ending];
    if (!hasLabel) return statements;
    const body = build.block([...this.#prelude.splice(0), ...statements], fn.start);
    return [build.make("LabeledStatement", fn.start, { label: build.name(this.#label, fn.start), body })];
  }

  /** Puts the bindings of the arguments before the body, and both in a block if the plan asks for one. */
  #enclosed(body: Statement[]): Statement[] {
    const { placement, hasLabel, call } = this.inlining;
    const statements = [...this.#prelude, ...body];
    return placement.hasOwnBlock && !hasLabel ? [build.block(statements, call.start)] : statements;
  }

  #replace(statement: Node, statements: Statement[]): Node[] {
    this.context.editor.splice(statement, statements);
    return statements;
  }
}
