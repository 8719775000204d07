// Simulates the top level step by step, to find the call of each wrapper that is sure to be its first. A function
// cannot be called until code that may have run references it.
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { definitionOf } from "../../../analysis/definitions.js";
import { isHoisted, mayBeCalledEarly } from "../../../analysis/flow/timeline.js";
import { isFunction, type CallNode, type Node } from "../../../syntax/tree/nodes.js";
import { findNode } from "../../../syntax/tree/walk.js";
import type { Context } from "../../context.js";
import type { Helpers } from "../templates.js";
import { canInline, canInlineWithin, type FirstRun, type Region } from "./inlinings.js";
import { isClosure, startsWith, stepsOf } from "./steps.js";
import { helperWrapperOf, immediateWrapperOf, isPlainlyCalled, type LazyWrapper, type Wrapper } from "./wrapper.js";

/** A region with the wrappers that it declares. */
export interface Bundle {
  region: Region;
  helpers: Helpers;
  wrappers: ReadonlyMap<Binding, LazyWrapper>;
  inlinesPureCalls: boolean;
}

/** The wrappers to inline, each at its first call. A module comes before those that it requires. */
export function planInlinings(bundle: Bundle, context: Context): FirstRun[] {
  const refused = new Set<Wrapper>();
  for (;;) {
    const { runs, reentered } = new FirstRuns(bundle, refused, context);
    const count = refused.size;
    for (const wrapper of reentered) if (mayBeCalledAfterFailure(wrapper)) refused.add(wrapper);
    if (refused.size === count) return runs;
  }
}

// Some helpers run a module again after it has thrown, and the module may have scheduled that call itself:
//   setTimeout(() => require_flaky()); throw new Error();
function mayBeCalledAfterFailure(wrapper: Wrapper): boolean {
  return "remembersFailure" in wrapper && wrapper.remembersFailure;
}

/** Modules that require one another more deeply wait for the next pass. */
const MAX_NESTING = 100;

class FirstRuns {
  /** The first runs found, each before those nested in it. */
  readonly runs: FirstRun[] = [];
  /** The wrappers that become reachable while they are running, and so may be called again. */
  readonly reentered = new Set<Wrapper>();
  /** The functions and wrappers that no reachable code references yet, with their declarations. */
  readonly #deferred = new Map<Binding, Node>();
  readonly #referenced = new Set<Binding>();
  /** Code that has become reachable. Its references are only looked up when they are needed. */
  readonly #unscanned: Node[] = [];
  readonly #running = new Map<Binding, Wrapper>();

  constructor(
    private readonly bundle: Bundle,
    private readonly refused: ReadonlySet<Wrapper>,
    private readonly context: Context,
  ) {
    this.#run(bundle.region.body, []);
  }

  #run(code: readonly Node[], outerCalls: readonly CallNode[]): void {
    const steps = stepsOf(code, this.context);
    for (const step of steps) if (isHoisted(step) && !this.#defer(step)) this.#unscanned.push(step);
    for (const step of steps) {
      if (isHoisted(step) || this.#defer(step)) continue;
      if (outerCalls.length >= MAX_NESTING || !this.#inline(step, outerCalls)) this.#unscanned.push(step);
    }
  }

  /**
   * Sets a step aside if it declares a function or wrapper that cannot run until it is referenced. Returns whether it
   * does.
   */
  #defer(step: Node): boolean {
    const binding =
      step.type === "FunctionDeclaration" || step.type === "VariableDeclarator" ? bindingOf(step.id) : undefined;
    const value = binding && definitionOf(binding)?.value;
    if (!binding || !value || !(isFunction(value) || this.bundle.wrappers.has(binding))) return false;
    const isCalledFromOutside = binding.hiddenUse || (binding.isExported && mayBeCalledEarly(this.context.facts));
    if (isCalledFromOutside || this.#referenced.has(binding)) return false;
    this.#deferred.set(binding, step);
    return true;
  }

  /** Simulates the module that a step starts by calling, if any. Returns whether the step does nothing else. */
  #inline(step: Node, outerCalls: readonly CallNode[]): boolean {
    const { bundle, context } = this;
    const run = this.#firstRunIn(step, outerCalls);
    if (!run || this.refused.has(run.wrapper) || !canInline(run, bundle.inlinesPureCalls, context)) return false;
    const { wrapper } = run;
    const binding = wrapper.definition?.binding;
    this.runs.push(run);
    if (binding) {
      this.#deferred.delete(binding);
      this.#running.set(binding, wrapper);
    }
    if (canInlineWithin(wrapper, bundle.region, context)) this.#run(wrapper.code, [...outerCalls, run.call]);
    else this.#unscanned.push(wrapper.fn);
    this.#followReferences();
    if (binding) this.#running.delete(binding);
    return wrapper.kind === "immediate";
  }

  #firstRunIn(step: Node, outerCalls: readonly CallNode[]): FirstRun | undefined {
    const immediate = immediateWrapperOf(step);
    if (immediate) return { wrapper: immediate, call: immediate.call, step, outerCalls };
    const call = firstCallIn(step);
    const wrapper = call && isPlainlyCalled(call.callee) ? this.#wrapperIn(call.callee) : undefined;
    return call && wrapper && startsWith(step, call) ? { wrapper, call, step, outerCalls } : undefined;
  }

  #wrapperIn(callee: Node): LazyWrapper | undefined {
    const { helpers, wrappers } = this.bundle;
    if (callee.type === "CallExpression") return helperWrapperOf(callee, undefined, helpers);
    const binding = bindingOf(callee);
    if (!binding || !wrappers.has(binding)) return undefined;
    this.#followReferences();
    return this.#deferred.has(binding) ? wrappers.get(binding) : undefined;
  }

  #followReferences(): void {
    for (let code = this.#unscanned.pop(); code; code = this.#unscanned.pop()) {
      for (const binding of bodyOf(code).free) {
        const [declaration, running] = [this.#deferred.get(binding), this.#running.get(binding)];
        if (running) this.reentered.add(running);
        if (!declaration) this.#referenced.add(binding);
        else if (this.#deferred.delete(binding)) this.#unscanned.push(declaration);
      }
    }
  }
}

/** The first call without arguments in the text of a step, outside its closures. */
function firstCallIn(step: Node): CallNode | undefined {
  const isBare = (node: Node) =>
    node.type === "CallExpression" && node.arguments.length === 0 && node.callee.type !== "MemberExpression";
  return findNode(step, isBare, (node) => !isClosure(node)) as CallNode | undefined;
}
