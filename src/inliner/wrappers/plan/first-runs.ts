// Follows the top level step by step, to tell which call of a wrapper is sure to be the first. A function cannot be called
// until code that may have run refers to its name.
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
  /** Nothing happens in it before the call. */
  step: Node;
  /** The first calls of the modules that are running at that time, and that this one will move along with. */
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
  /** Each comes before those within it. */
  readonly runs: FirstRun[] = [];
  /** Those among them whose names become reachable while they run. */
  readonly reentered = new Set<Wrapper>();
  /** The functions and wrappers that nothing has mentioned yet, with their declarations. */
  readonly #deferred = new Map<Binding, Node>();
  readonly #mentioned = new Set<Binding>();
  /** Code that has become reachable. What it mentions is only looked up when that matters. */
  readonly #unread: Node[] = [];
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
    for (const step of steps) if (isHoisted(step) && !this.#defer(step)) this.#unread.push(step);
    for (const step of steps) {
      if (isHoisted(step) || this.#defer(step)) continue;
      if (depth >= MAX_NESTING || !this.#inline(step, depth, outerCalls)) this.#unread.push(step);
    }
  }

  /** Says whether the step declares a function or a wrapper that only a mention of its name can run. */
  #defer(step: Node): boolean {
    const id = step.type === "FunctionDeclaration" || step.type === "VariableDeclarator" ? step.id : undefined;
    const binding = id?.type === "Identifier" ? id.binding : undefined;
    const value = binding && definitionOf(binding)?.value;
    if (!binding || !value || !(isFunction(value) || this.rules.wrappers.has(binding))) return false;
    if (binding.pin || (binding.isExported && mayBeCalledEarly(this.context.facts)) || this.#mentioned.has(binding))
      return false;
    this.#deferred.set(binding, step);
    return true;
  }

  /** Runs the module that a step starts with. Says whether that was all of the step. */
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
    else this.#unread.push(wrapper.fn);
    this.#followMentions();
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
    this.#followMentions();
    return this.#deferred.has(binding) ? wrappers.get(binding) : undefined;
  }

  #followMentions(): void {
    for (let code = this.#unread.pop(); code; code = this.#unread.pop()) {
      for (const binding of bodyOf(code).free) {
        const [declaration, running] = [this.#deferred.get(binding), this.#running.get(binding)];
        if (running) this.reentered.add(running);
        if (!declaration) this.#mentioned.add(binding);
        else if (this.#deferred.delete(binding)) this.#unread.push(declaration);
      }
    }
  }
}

/** The first call without arguments that a step spells, outside its closures. */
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
