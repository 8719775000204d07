// Simulates the top level step by step, to find the call of each wrapper that is sure to be its first. A function
// cannot be called until code that may have run references it.
import type { Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { definitionOf } from "../../../analysis/definitions.js";
import { isHoisted, mayBeCalledEarly } from "../../../analysis/flow/timeline.js";
import { isFunction, type Node, type NodeOf } from "../../../syntax/tree/nodes.js";
import { walk } from "../../../syntax/tree/walk.js";
import type { Context } from "../../context.js";
import type { Helpers } from "../helpers/recognise.js";
import { isClosure, startsWith, stepsOf } from "./steps.js";
import { helperWrapperOf, immediateWrapperOf, isPlainlyCalled } from "./wrapper.js";
import type { CallNode, LazyWrapper, Wrapper } from "./wrapper.js";

/** The top level of a file, or of the function that a bundler has put around all of it. */
export type Region = NodeOf<"Program" | "BlockStatement">;

export interface FirstRun {
  wrapper: Wrapper;
  call: CallNode;
  /** The step that contains the call, and does nothing before it. */
  step: Node;
  /** The first calls of the modules that are running at that time. Once inlined, this module moves along with them. */
  outerCalls: readonly CallNode[];
}

export interface InliningRules {
  helpers: Helpers;
  wrappers: ReadonlyMap<Binding, LazyWrapper>;
  mayInline(run: FirstRun): boolean;
  /** Whether the modules that this one requires may be inlined within it. */
  mayInlineWithin(run: FirstRun): boolean;
}

/** Modules that require one another more deeply wait for the next pass. */
const MAX_NESTING = 100;

export class FirstRuns {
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
    region: Region,
    private readonly context: Context,
    private readonly rules: InliningRules,
  ) {
    this.#run(region.body, 0, []);
  }

  #run(code: readonly Node[], depth: number, outerCalls: readonly CallNode[]): void {
    const steps = stepsOf(code, this.context);
    for (const step of steps) if (isHoisted(step) && !this.#defer(step)) this.#unscanned.push(step);
    for (const step of steps) {
      if (isHoisted(step) || this.#defer(step)) continue;
      if (depth >= MAX_NESTING || !this.#inline(step, depth, outerCalls)) this.#unscanned.push(step);
    }
  }

  /**
   * Sets a step aside if it declares a function or wrapper that cannot run until it is referenced. Returns whether it
   * does.
   */
  #defer(step: Node): boolean {
    const id = step.type === "FunctionDeclaration" || step.type === "VariableDeclarator" ? step.id : undefined;
    const binding = id?.type === "Identifier" ? id.binding : undefined;
    const value = binding && definitionOf(binding)?.value;
    if (!binding || !value || !(isFunction(value) || this.rules.wrappers.has(binding))) return false;
    if (
      binding.hiddenUse ||
      (binding.isExported && mayBeCalledEarly(this.context.facts)) ||
      this.#referenced.has(binding)
    )
      return false;
    this.#deferred.set(binding, step);
    return true;
  }

  /** Simulates the module that a step starts by calling, if any. Returns whether the step does nothing else. */
  #inline(step: Node, depth: number, outerCalls: readonly CallNode[]): boolean {
    const { rules } = this;
    const run = this.#firstRunIn(step, outerCalls, rules);
    if (!run || !rules.mayInline(run)) return false;
    const { wrapper } = run;
    const binding = wrapper.definition?.binding;
    this.runs.push(run);
    if (binding) {
      this.#deferred.delete(binding);
      this.#running.set(binding, wrapper);
    }
    if (rules.mayInlineWithin(run)) this.#run(wrapper.code, depth + 1, [...outerCalls, run.call]);
    else this.#unscanned.push(wrapper.fn);
    this.#followReferences();
    if (binding) this.#running.delete(binding);
    return wrapper.kind === "immediate";
  }

  #firstRunIn(step: Node, outerCalls: readonly CallNode[], rules: InliningRules): FirstRun | undefined {
    const immediate = immediateWrapperOf(step);
    if (immediate) return { wrapper: immediate, call: immediate.call, step, outerCalls };
    const call = firstCallIn(step);
    const wrapper = call && isPlainlyCalled(call.callee) ? this.#wrapperIn(call.callee, rules) : undefined;
    return call && wrapper && startsWith(step, call) ? { wrapper, call, step, outerCalls } : undefined;
  }

  #wrapperIn(callee: Node, { helpers, wrappers }: InliningRules): LazyWrapper | undefined {
    if (callee.type === "CallExpression") return helperWrapperOf(callee, undefined, helpers);
    const binding = callee.type === "Identifier" ? callee.binding : undefined;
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
  let first: CallNode | undefined;
  walk(step, (node) => {
    const isBare =
      node.type === "CallExpression" && node.arguments.length === 0 && node.callee.type !== "MemberExpression";
    if (isBare) first ??= node;
    return !first && !isClosure(node);
  });
  return first;
}
