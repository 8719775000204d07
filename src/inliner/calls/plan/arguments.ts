// Decides how each argument gets into an inlined body. It is substituted for its parameter only where that changes
// neither its value nor the order of effects. Otherwise a variable holds it.
import { bindingOf, enclosingFunctionOf } from "../../../analysis/binding.js";
import { bodyOf, type Body } from "../../../analysis/body.js";
import { runsOncePer } from "../../../analysis/calls.js";
import { Effects, effectsOf, READS, RUNS_CODE, thisOwnerOf } from "../../../analysis/effects.js";
import { canDelayAcross, prefixTo } from "../../../analysis/order.js";
import { constantOf } from "../../../analysis/values.js";
import { closest, contains, isClass, isFunction, isNamed, isOperandOf, isTarget } from "../../../syntax/tree/nodes.js";
import type { FunctionNode, Node } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { isWorthCopying } from "../../cost/copying.js";
import { whyNotCaptured, whyNotReplaced } from "../../gate.js";
import { isShadowedAt } from "../../names.js";
import { isWritten, type Input, type MatchedInputs } from "./inputs.js";

/**
 * - `drop`: nothing uses it, so only its effects stay.
 * - `copy`: it is the same whenever it is evaluated, so each use gets a copy.
 * - `move`: it is evaluated at its one use instead.
 * - `temporary`: a variable holds it.
 */
export type ArgumentStrategy = "drop" | "copy" | "move" | "temporary";

export interface ArgumentPlan extends Input {
  strategy: ArgumentStrategy;
  /** The reads of its parameter, and each `this` or `arguments[i]` that stands for it. */
  uses: Node[];
  effects: Effects;
}

/**
 * Plans from the last argument to the first: one that moves into the body passes the later ones, so it needs their
 * plans.
 */
export function planArguments(fn: FunctionNode, matched: MatchedInputs, context: Context): ArgumentPlan[] {
  const planner = new ArgumentPlanner(fn, matched, context);
  return matched.inputs
    .toReversed()
    .map((input) => planner.plan(input))
    .reverse();
}

class ArgumentPlanner {
  /** The effects of the later arguments that are not moved to one place in the body. */
  readonly #laterEffects = new Effects();
  /** The later arguments that are evaluated at their one use. */
  readonly #laterMoves: ArgumentPlan[] = [];
  #effectsOfCallee: Effects | undefined;

  constructor(
    private readonly fn: FunctionNode,
    private readonly matched: MatchedInputs,
    private readonly context: Context,
  ) {}

  /** Extends an input to its plan, so that an unpacking that refers to the input refers to the plan too. */
  plan(input: Input): ArgumentPlan {
    const uses = [...(input.parameter?.binding?.reads ?? []), ...input.aliases];
    const strategy = "temporary" as ArgumentStrategy;
    const plan: ArgumentPlan = Object.assign(input, { uses, effects: effectsOf(input.value), strategy });
    plan.strategy = this.#strategyOf(plan);
    if (plan.strategy === "move" && uses.length > 0) this.#laterMoves.push(plan);
    else this.#laterEffects.merge(plan.effects);
    return plan;
  }

  #strategyOf(plan: ArgumentPlan): ArgumentStrategy {
    const { parameter, uses, value, aliases } = plan;
    const unpacking = this.matched.unpackings.find((each) => each.input === plan);
    if ((parameter && (isWritten(parameter) || unpacking)) || aliases.some(isTarget)) return "temporary";
    if (uses.length === 0 && !unpacking) return "drop";
    const strategy = this.#strategyByOrder(plan, unpacking ? (unpacking.fallback ? 2 : 1) : 0);
    if (strategy === "temporary") return strategy;
    const body = bodyOf(value);
    return uses.every((use) => this.#canSubstituteAt(value, body, use)) ? strategy : "temporary";
  }

  /**
   * The best strategy that the order of evaluation and the cost allow. `usesInUnpacking` are the reads by a pattern or
   * a default.
   */
  #strategyByOrder(plan: ArgumentPlan, usesInUnpacking: number): ArgumentStrategy {
    const { uses, value } = plan;
    const count = uses.length + usesInUnpacking;
    if (count > 1 && !this.context.types.mayRepeat(plan, this.fn)) return "temporary";
    if (this.#hasSameValueAtUses(plan) && isWorthCopying(value, count, this.context) && !bodyOf(value).usesReservedName)
      return "copy";
    if (count > 1) return "temporary";
    const [use] = uses;
    return (use ? this.#canMoveTo(use, plan) : this.#canMoveToUnpacking(plan)) ? "move" : "temporary";
  }

  /** Whether the argument means the same at one use of its parameter, to the engine and to other tools. */
  #canSubstituteAt(value: Node, { free }: Body, use: Node): boolean {
    if (isOperandOf(use, "delete") || whyNotReplaced(use, value, this.context)) return false;
    if (!this.context.types.mayReplace(value, use)) return false;
    if (enclosingFunctionOf(use) !== this.fn && free.some((each) => whyNotCaptured(each, use, this.fn))) return false;
    return (value.type === "Identifier" && isNamed(use, value.name)) || !isShadowedAt(use, free, this.context, this.fn);
  }

  // A variable may only be read later, or again, if nothing on the way can change it:
  //   function bump(before) { count++; return before; }  bump(count);
  #hasSameValueAtUses({ value, uses, effects }: ArgumentPlan): boolean {
    const { fn } = this;
    if (effects.mustRun) return false;
    if (value.type === "ThisExpression" || isNamed(value, "arguments")) {
      const owner = fn.type === "ArrowFunctionExpression" ? thisOwnerOf(fn) : fn;
      if (uses.some((use) => thisOwnerOf(use) !== owner)) return false;
    } else if (value.type !== "Identifier" && (!constantOf(value) || bodyOf(value).dependsOnMode)) return false;
    if (effects.isInert) return true;
    if (uses.some((use) => enclosingFunctionOf(use) !== fn) || !effects.commutesWith(this.#laterEffects)) return false;
    if (!this.#laterMoves.every((later) => effects.commutesWith(later.effects))) return false;
    // No closure writes this variable, so only the callee's own code could change it, and that does not refer to it.
    const variable = bindingOf(value);
    if (effects.flags === READS && variable && !bodyOf(fn).free.includes(variable)) return true;
    this.#effectsOfCallee ??= this.#unpackingEffects(this.matched.unpackings.length).include(fn.body);
    return effects.commutesWith(this.#effectsOfCallee);
  }

  // An argument is evaluated once, before the body and in its turn:
  //   function later(value) { log("body"); return value; }  later(log("argument"));
  #canMoveTo(use: Node, { effects }: ArgumentPlan): boolean {
    const { fn, matched } = this;
    if (!isInOwnCode(use, fn)) return false;
    if (effects.isInert) return runsOncePer(use, fn.body);
    const prefix = prefixTo(use, fn.body);
    if (!prefix || !canDelayAcross(effects, prefix) || !effects.commutesWith(this.#laterEffects)) return false;
    const comesFirst = ({ uses }: ArgumentPlan) =>
      prefix.operands.some((operand) => contains(operand, uses[0] as Node));
    if (this.#laterMoves.some((later) => !effects.commutesWith(later.effects) && comesFirst(later))) return false;
    return effects.commutesWith(this.#unpackingEffects(matched.unpackings.length));
  }

  /** Whether an argument may be evaluated only when its parameter is destructured or given its default. */
  #canMoveToUnpacking(plan: ArgumentPlan): boolean {
    const { effects } = plan;
    const turn = this.matched.unpackings.findIndex((each) => each.input === plan);
    return effects.commutesWith(this.#laterEffects) && effects.commutesWith(this.#unpackingEffects(turn));
  }

  /** The effects of destructuring, or applying the defaults of, the first `count` parameters that need it. */
  #unpackingEffects(count: number): Effects {
    const effects = new Effects();
    for (const { target, fallback } of this.matched.unpackings.slice(0, count)) {
      if (target.type !== "Identifier") effects.add(RUNS_CODE).include(target);
      if (fallback) effects.include(fallback);
    }
    return effects;
  }
}

/** Whether a use is in the function itself: not in a nested function, nor in a class, which is always strict. */
function isInOwnCode(use: Node, fn: FunctionNode): boolean {
  return closest(use.parent, (at) => isFunction(at) || isClass(at)) === fn;
}
