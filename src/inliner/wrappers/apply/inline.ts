// Inlines the function that a bundler wraps around a module. Its code goes where it first runs, and its exports replace
// each call.
import { proofOf, type Binding } from "../../../analysis/binding.js";
import { modeOf } from "../../../analysis/strictness.js";
import { isNullish } from "../../../analysis/values.js";
import * as build from "../../../syntax/tree/build.js";
import { childToward, isOperandOf, isStatement, parentOf } from "../../../syntax/tree/nodes.js";
import type { Expression, Identifier, Node, Statement } from "../../../syntax/tree/nodes.js";
import { clone } from "../../editor/clone.js";
import { place } from "../../editor/place.js";
import { subjectOf, subjectOfImmediate, type Subject } from "../../log.js";
import type { RewriteContext } from "../../rewrite.js";
import { canShareScope, type FirstRun, type Region } from "../plan/inlinings.js";
import type { ImmediateWrapper, LazyWrapper, Wrapper } from "../plan/wrapper.js";
import { startStatementWith } from "./steps.js";

export function inlineAll(runs: readonly FirstRun[], region: Region, context: RewriteContext): void {
  const inliner = new WrapperInliner(region, context);
  for (const run of runs) inliner.inline(run);
}

class WrapperInliner {
  /** What has replaced each call of a wrapper. The plan for a module that is inlined later may still list the call. */
  readonly #results = new Map<Node, Node>();

  constructor(
    private readonly region: Region,
    private readonly context: RewriteContext,
  ) {}

  inline({ wrapper, call, step }: FirstRun): void {
    const { definition, fn } = wrapper;
    const position = startStatementWith(step, this.context);
    const subject: Subject = definition ? { ...subjectOf(definition), kind: "function" } : subjectOfImmediate(fn);
    this.context.log.record(subject, "module", definition ? [definition.declaration, position] : [position], () =>
      wrapper.kind === "immediate"
        ? this.#inlineImmediate(wrapper, position)
        : this.#inlineLazy(wrapper, call, position),
    );
  }

  #inlineImmediate(wrapper: ImmediateWrapper, position: Statement): Node[] {
    const { context } = this;
    const sharesScope = canShareScope(wrapper, position, this.region, context);
    const inputs = wrapper.fn.params.map((parameter, index) => {
      const variable = replaceParameter(parameter as Identifier, context);
      return declare(variable, wrapper.call.arguments[index] as Expression | undefined, position.start);
    });
    const statements = [...inputs, ...this.#statementsOf(wrapper, sharesScope)];
    context.editor.splice(position, statements);
    return statements;
  }

  #inlineLazy(wrapper: LazyWrapper, firstCall: Node, position: Statement): Node[] {
    const { context } = this;
    const { definition } = wrapper;
    const sharesScope = canShareScope(wrapper, position, this.region, context);
    const resultAt = provideResult(wrapper, childToward(this.region, position) as Node, context);
    const replace = (call: Node) => {
      const result = resultAt(call.start);
      place(call, result, context);
      this.#results.set(call, result);
    };
    for (const call of definition?.binding.reads.map(parentOf) ?? []) replace(call);
    const statements = this.#statementsOf(wrapper, sharesScope);
    context.editor.insertBefore(position, statements);
    if (definition) context.editor.removeDeclaration(definition.declaration);
    else replace(firstCall);
    return [...statements, position];
  }

  #statementsOf({ fn, code }: Wrapper, sharesScope: boolean): Statement[] {
    const current = fn.body.type === "BlockStatement" ? code.map((node) => this.#results.get(node) ?? node) : [fn.body];
    const statements = current.map((node) => (isStatement(node) ? node : build.statement(node as Expression)));
    if (sharesScope) return statements;
    const directives = modeOf(fn) === modeOf(parentOf(fn)) ? [] : [build.directive("use strict", fn.start)];
    return [build.statement(build.immediateCall([...directives, ...statements], this.context.facts.hasLet, fn.start))];
  }
}

/**
 * Declares the `exports` and `module` objects that the bundler's helper would have made. Gives a function that builds
 * the result of a call.
 */
function provideResult(wrapper: LazyWrapper, position: Node, context: RewriteContext): (at: number) => Expression {
  const { editor } = context;
  if (wrapper.kind === "guarded") return () => clone(wrapper.result, editor);
  if (wrapper.kind === "esm") return build.voidZero;

  const at = wrapper.fn.start;
  const stem = wrapper.definition?.binding.name.replace(/^require_(?=\D)/, "") ?? "anonymous";
  const exports = editor.variable(`${stem}_exports`);
  const declarations = [declare(exports, build.object([], at), at)];
  const [, moduleParameter] = wrapper.fn.params as Identifier[];
  const module = moduleParameter?.binding?.uses.length ? editor.variable(`${stem}_module`) : undefined;
  const member = build.property(build.name("exports", at), exports.createReference(at, "follows-declaration"));
  if (module) declarations.push(declare(module, build.object([member], at), at));
  for (const parameter of wrapper.fn.params as Identifier[]) {
    const value = parameter === moduleParameter ? module : exports;
    if (!value) continue;
    if (parameter.binding?.writes.length === 0) substitute(parameter, value, context);
    else
      declarations.push(
        declare(replaceParameter(parameter, context), value.createReference(at, "follows-declaration"), at),
      );
  }
  editor.insertBefore(position, declarations);
  return (start) =>
    module
      ? build.member(module.createReference(start, "inherited"), "exports")
      : exports.createReference(start, "inherited");
}

function declare(variable: Binding, value: Expression | undefined, at: number): Statement {
  return build.variable(variable.createDeclaration(at), value);
}

/** Creates a variable that takes over the uses of a parameter. */
function replaceParameter(parameter: Identifier, { editor }: RewriteContext): Binding {
  const variable = editor.variable(`${parameter.name}$1`);
  for (const use of parameter.binding?.uses ?? [])
    editor.replace(use, variable.createReference(use.start, proofOf(use)));
  return variable;
}

/** Replaces the uses of a parameter that is never assigned by the variable of its object. */
function substitute(parameter: Identifier, object: Binding, context: RewriteContext): void {
  for (const use of parameter.binding?.uses ?? []) {
    const answer = valueOfTestAround(use);
    if (answer === undefined) context.editor.replace(use, object.createReference(use.start, proofOf(use)));
    else place(parentOf(use), build.literal(answer, use.start, JSON.stringify(answer)), context);
  }
}

/**
 * The value of the test around `module` or `exports`, if it is one that UMD code makes: `typeof module`, or `module !==
 * void 0`.
 */
function valueOfTestAround(object: Node): string | boolean | undefined {
  const test = parentOf(object);
  if (isOperandOf(object, "typeof")) return "object";
  if (test.type !== "BinaryExpression" || !/^[=!]=/.test(test.operator)) return undefined;
  return isNullish(test.left === object ? test.right : test.left) ? test.operator.startsWith("!") : undefined;
}
