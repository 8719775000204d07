// Follows the top level step by step, to tell how early each piece of code can run, and which call of a wrapper is sure
// to be the first. A function is unreachable until reachable code mentions its name.
import type { Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { definitionOf } from "../../../analysis/definitions.js";
import { effectsOfOperand, operandsBefore, timingOf } from "../../../analysis/order.js";
import { isFunction, parentOf, type Node, type NodeOf } from "../../../syntax/tree/nodes.js";
import { walk } from "../../../syntax/tree/walk.js";
import type { Context } from "../../context.js";
import type { Helpers } from "../helpers/recognise.js";
import { stepsOf } from "./steps.js";
import {
  helperWrapperOf,
  immediateWrapperOf,
  isPlainlyCalled,
  type CallNode,
  type LazyWrapper,
  type Wrapper,
} from "./wrapper.js";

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

export class Timeline {
  /** Each comes before those within it. */
  readonly firstRuns: FirstRun[] = [];
  /** Those among them whose names become reachable while they run. */
  readonly reentered = new Set<Wrapper>();
  /** The steps that are sure to run, without the functions and wrappers that are declared among them. */
  readonly #runsAt = new Map<Node, number>();
  readonly #reachedAt = new Map<Node, number>();
  /** The functions and wrappers that nothing has mentioned yet, with their declarations. */
  readonly #deferred = new Map<Binding, Node>();
  readonly #mentioned = new Set<Binding>();
  /** Code that has become reachable, with the time. What it mentions is only looked up when that matters. */
  #unread: [Node, number][] = [];
  readonly #running = new Map<Binding, Wrapper>();

  constructor(
    region: Region,
    private readonly context: Context,
    private readonly rules?: InliningRules,
  ) {
    this.#run(region.body, 0, []);
  }

  /** The number of a step that is sure to run. */
  timeOf(step: Node): number | undefined {
    return this.#runsAt.get(step);
  }

  /** The step that is sure to get to a node, and to do nothing before. */
  stepStartingWith(node: Node): Node | undefined {
    let step: Node | null = node;
    while (step && !this.#runsAt.has(step)) step = step.parent;
    return step && startsWith(step, node) ? step : undefined;
  }

  /** The number of the first step in or after which a node may run. */
  earliest(node: Node): number {
    for (let at: Node | null = node; at; at = at.parent) {
      if (this.#reachedAt.has(at)) this.followMentions();
      const time = this.#runsAt.get(at) ?? this.#reachedAt.get(at);
      if (time !== undefined) return time;
    }
    return 0;
  }

  /** The number of the last step in which a node may run. There is none for a node in a closure. */
  latest(node: Node): number {
    for (let at = node; at.parent && !isClosure(at); at = at.parent) {
      const time = this.#runsAt.get(at);
      if (time !== undefined) return time;
    }
    return Infinity;
  }

  #run(code: readonly Node[], depth: number, outerCalls: readonly CallNode[]): void {
    const steps = stepsOf(code, this.context);
    for (const step of steps) if (isHoisted(step) && !this.#defer(step)) this.#reach(step);
    for (const step of steps) {
      if (isHoisted(step) || this.#defer(step)) continue;
      const inner = depth < MAX_NESTING ? codeOfPlainCall(step) : undefined;
      if (inner) this.#run(inner, depth + 1, outerCalls);
      else if (depth >= MAX_NESTING || !this.#inline(step, depth, outerCalls)) {
        this.#reach(step);
        this.#runsAt.set(step, this.#runsAt.size);
      }
    }
  }

  /** Says whether the step declares a function or a wrapper that only a mention of its name can run. */
  #defer(step: Node): boolean {
    const id = step.type === "FunctionDeclaration" || step.type === "VariableDeclarator" ? step.id : undefined;
    const binding = id?.type === "Identifier" ? id.binding : undefined;
    const value = binding && definitionOf(binding)?.value;
    if (!binding || !value || !(isFunction(value) || this.rules?.wrappers.has(binding))) return false;
    if (binding.pin || (binding.isExported && this.context.facts.mayRunEarly) || this.#mentioned.has(binding)) {
      return false;
    }
    this.#deferred.set(binding, step);
    this.#reachedAt.set(step, Infinity);
    return true;
  }

  /** Runs the module that a step starts with. Says whether that was all of the step. */
  #inline(step: Node, depth: number, outerCalls: readonly CallNode[]): boolean {
    const { rules } = this;
    const run = rules && this.#firstRunIn(step, outerCalls, rules);
    if (!run || !rules.mayInline(run)) return false;
    const { wrapper } = run;
    const binding = wrapper.definition?.binding;
    this.firstRuns.push(run);
    if (binding) {
      this.#deferred.delete(binding);
      this.#running.set(binding, wrapper);
    }
    if (rules.mayInlineWithin(run)) this.#run(wrapper.code, depth + 1, [...outerCalls, run.call]);
    else this.#reach(wrapper.fn);
    this.followMentions();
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
    this.followMentions();
    return this.#deferred.has(binding) ? wrappers.get(binding) : undefined;
  }

  #reach(code: Node): void {
    this.#unread.push([code, this.#runsAt.size]);
    if (isHoisted(code) || isFunction(code)) this.#reachedAt.set(code, this.#runsAt.size);
  }

  // Must come before the first edit, which may take a mention out of its step:
  //   exports.load = load;  becomes  var exports_load = load; exports.load = exports_load;
  followMentions(): void {
    if (this.#unread.length === 0) return;
    const pending = this.#unread.reverse();
    this.#unread = [];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [code, time] = next;
      this.#reachedAt.set(code, time);
      for (const binding of bodyOf(code).free) {
        const [declaration, running] = [this.#deferred.get(binding), this.#running.get(binding)];
        if (running) this.reentered.add(running);
        if (!declaration) this.#mentioned.add(binding);
        else if (this.#deferred.delete(binding)) pending.push([declaration, time]);
      }
    }
  }
}

function isHoisted(step: Node): boolean {
  if (step.type === "LabeledStatement") return isHoisted(step.body);
  return (step.type === "ExportDefaultDeclaration" ? step.declaration : step).type === "FunctionDeclaration";
}

function isClosure(node: Node): boolean {
  return isFunction(node) || node.type === "PropertyDefinition";
}

/** The statements of `(() => {…})()`, if all of them run. */
function codeOfPlainCall(step: Node): Node[] | undefined {
  const fn = step.type === "CallExpression" && step.arguments.length === 0 ? step.callee : undefined;
  if (!fn?.isNew || !isFunction(fn) || fn.body.type !== "BlockStatement") return undefined;
  return bodyOf(fn).returns.length === 0 ? fn.body.body : undefined;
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

/** Whether a step is sure to get to a node, and to do nothing before. */
function startsWith(step: Node, start: Node): boolean {
  const path: Node[] = [];
  for (let at = start; at !== step; at = parentOf(at)) {
    if (!at.parent || timingOf(at) !== "always" || /^(?:Block|Labeled|For\w*)Statement$/.test(at.parent.type))
      return false;
    path.push(at);
  }
  return path.every((node) => operandsBefore(node)?.every(isInert));
}

/** Storing into a member of the global object leaves it the global object. */
function isInert(operand: Node): boolean {
  const binding = operand.type === "Identifier" ? operand.binding : undefined;
  const isGlobalObject = binding?.kind === "global" && binding.name === "globalThis";
  return (isGlobalObject && binding.writes.length === 0 && !binding.pin) || effectsOfOperand(operand).isInert;
}
