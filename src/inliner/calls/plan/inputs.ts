// Matches what a call passes with what the function takes: `this`, parameters and `arguments`.
import type * as acorn from "acorn";
import { bindingOf } from "../../../analysis/binding.js";
import { bodyOf, isLegacyOctal } from "../../../analysis/body.js";
import type { Argument, Call } from "../../../analysis/calls.js";
import { thisOwnerOf } from "../../../analysis/effects.js";
import { modeOf } from "../../../analysis/strictness.js";
import { constantOf, isKnownObject, isNeverUndefined } from "../../../analysis/values.js";
import { array, literal, voidZero } from "../../../syntax/tree/build.js";
import {
  isAnonymous,
  isCallee,
  isOperandOf,
  isSpread,
  isTarget,
  parentOf,
  propertyName,
  type Expression,
  type FunctionNode,
  type Identifier,
  type Node,
} from "../../../syntax/tree/nodes.js";
import { isRefusal, type ReasonCode } from "../../reasons.js";

/** One value that the call evaluates. */
export interface Input {
  value: Expression;
  /** The parameter that holds this value, where that is a plain name. */
  parameter?: Identifier;
  /** Each `this` or `arguments[i]` in the body that stands for the value. */
  aliases: Node[];
  /** The name for a new variable that holds the value, where no parameter does. */
  name: string;
  /** In TypeScript, the type that the value must be given. */
  cast?: string;
}

/** A parameter with a pattern or a default value. These are bound in order, after all arguments have been evaluated. */
export interface Unpacking {
  target: acorn.Pattern;
  /**
   * The argument, if the call passes one. Where only a default must be applied, its `parameter` is the target itself.
   */
  input?: Input;
  /** The default value. */
  fallback?: Expression;
}

export interface MatchedInputs {
  inputs: Input[];
  unpackings: Unpacking[];
  /** Each `arguments.length` or `arguments[i]` that is a constant at this call site, with that constant. */
  known: Map<Node, Expression>;
}

export function matchInputs(fn: FunctionNode, call: Call): MatchedInputs | ReasonCode {
  const { thisArgument } = call;
  const args = call.args ?? (ignoresForwardedArguments(fn, call) ? [] : undefined);
  const restAt = fn.params.findIndex((parameter) => parameter.type === "RestElement");
  const named = restAt < 0 ? fn.params : fn.params.slice(0, restAt);
  if (!args || thisArgument?.type === "SpreadElement" || args.slice(0, named.length).some(isSpread)) return "spread";
  if (readsParameterEarly(fn)) return "parameters";

  const matched: MatchedInputs = { inputs: [], unpackings: [], known: new Map() };
  const aliases = aliasesOfArguments(fn, args, matched.known, call.node.start);
  if (isRefusal(aliases)) return aliases;
  const receiver = receiverOf(fn, thisArgument, call.node);
  if (receiver && isRefusal(receiver)) return receiver;
  if (receiver) matched.inputs.push(receiver);

  for (const [index, parameter] of named.entries()) {
    const value = args[index] as Expression | undefined;
    // A default value may write to `arguments` before a later parameter is bound.
    if (named.some(({ type }) => type !== "Identifier") && aliases[index]?.some(isTarget)) return "arguments";
    if (!matchParameter(fn, parameter, value, aliases[index] ?? [], matched)) return "arguments";
  }
  const surplus = args.slice(named.length);
  const rest = fn.params[restAt];
  if (rest?.type === "RestElement") {
    if (aliases.length > named.length) return "arguments";
    matchParameter(fn, rest.argument, array(surplus, call.node.start), [], matched);
  } else {
    surplus.forEach((argument, index) => {
      const value = argument.type === "SpreadElement" ? array([argument], argument.start) : argument;
      matched.inputs.push({ value, aliases: aliases[named.length + index] ?? [], name: "argument" });
    });
  }
  return matched;
}

/** `(function () { … }).apply(this, arguments)`, where the function takes none. */
function ignoresForwardedArguments(fn: FunctionNode, { node }: Call): boolean {
  const [, list, surplus] = node.arguments;
  const forwarded = bindingOf(list);
  const isForwarded = forwarded?.kind === "arguments" && forwarded.reads.length === 1 && forwarded.writes.length === 0;
  return isForwarded && !surplus && fn.params.length === 0 && !bodyOf(fn).argumentsBinding;
}

// A parameter cannot be read before its turn, even though its argument has been evaluated:
//   function range(start = end, end) {}  range(undefined, 9); // throws
function readsParameterEarly(fn: FunctionNode): boolean {
  if (fn.params.every((parameter) => parameter.type === "Identifier")) return false;
  return bodyOf(fn).locals.some((local) => local.kind === "parameter" && local.uses.some((use) => !use.isInitialized));
}

/** The input for `this`, if the call passes one or the body reads it. */
function receiverOf(fn: FunctionNode, value: Expression | undefined, call: Node): Input | ReasonCode | undefined {
  const aliases = fn.type === "ArrowFunctionExpression" ? [] : bodyOf(fn).thisUses;
  if (aliases.length === 0) return value && { value, aliases, name: "self" };
  if (modeOf(fn) !== "strict" && !(value && isSameWhenBoxed(value, fn))) return "this";
  return { value: value ?? voidZero(call.start), aliases, name: "self" };
}

// Sloppy code sees a primitive `this` as an object, and a missing one as the global object:
//   function kind() { return typeof this; }  kind.call(1); // "object"
function isSameWhenBoxed(value: Expression, fn: FunctionNode): boolean {
  if (value.type !== "ThisExpression") return isKnownObject(value);
  return modeOf(thisOwnerOf(value)) === modeOf(fn);
}

/** Lists by index each `arguments[i]` that is no constant, and adds the constant ones to `known`. */
function aliasesOfArguments(
  fn: FunctionNode,
  args: Argument[],
  known: Map<Node, Expression>,
  at: number,
): Node[][] | ReasonCode {
  const binding = bodyOf(fn).argumentsBinding;
  const aliases: Node[][] = [];
  if (!binding) return aliases;
  if (binding.writes.length > 0 || args.some(isSpread)) return "arguments";
  const isStoredInto = binding.reads.some((use) => isTarget(parentOf(use)));
  for (const use of binding.reads) {
    const member = parentOf(use);
    if (member.type !== "MemberExpression" || member.object !== use || member.optional) return "arguments";
    if (isCallee(member) || isOperandOf(member, "delete")) return "arguments";
    const key = propertyName(member) ?? "";
    const index = /^(?:0|[1-9]\d{0,3})$/.test(key) ? Number(key) : undefined;
    const argument = index === undefined ? undefined : (args[index] as Expression | undefined);
    if (isTarget(member) ? !argument || wouldNameFunction(member) : index === undefined && key !== "length")
      return "arguments";
    if (index === undefined) known.set(member, literal(args.length, at));
    else if (!argument) known.set(member, voidZero(at));
    else if (isCopyableLiteral(argument) && !isMapped(fn, index) && !isStoredInto) known.set(member, argument);
    else (aliases[index] ??= []).push(member);
  }
  return aliases;
}

function isCopyableLiteral(value: Expression): boolean {
  return value.type === "Literal" && !value.regex && !isLegacyOctal(value);
}

// A variable would give the function its name:
//   arguments[0] = function () {};
function wouldNameFunction({ parent }: Node): boolean {
  return (parent?.type === "AssignmentExpression" || parent?.type === "AssignmentPattern") && isAnonymous(parent.right);
}

/**
 * Whether `arguments[index]` and the parameter may be one variable, as they are in a sloppy function with plain
 * parameters.
 */
function isMapped(fn: FunctionNode, index: number): boolean {
  return index < fn.params.length && modeOf(fn) !== "strict" && fn.params.every(({ type }) => type === "Identifier");
}

/** Adds the input and the unpacking for one parameter. Gives `false` where a use of `arguments` forbids inlining. */
function matchParameter(
  fn: FunctionNode,
  parameter: acorn.Pattern,
  argument: Expression | undefined,
  aliases: Node[],
  { inputs, unpackings }: MatchedInputs,
): boolean {
  const target = parameter.type === "AssignmentPattern" ? parameter.left : parameter;
  let fallback = parameter.type === "AssignmentPattern" ? parameter.right : undefined;
  let value = argument;

  if (fallback && value && isNeverUndefined(value)) fallback = undefined;
  if (fallback && value && aliases.length === 0 && isUndefined(value)) value = undefined;
  if (fallback && !value && constantOf(fallback)) [value, fallback] = [fallback, undefined];
  if (fallback && !value) {
    unpackings.push({ target, fallback });
    return true;
  }

  const input: Input = { value: value ?? voidZero(parameter.start), aliases, name: "argument" };
  inputs.push(input);
  if (target.type === "Identifier") {
    const mayDiverge = aliases.length > 0 && (fallback !== undefined || isWritten(target) || aliases.some(isTarget));
    const isLinked = mayDiverge && isMapped(fn, fn.params.indexOf(parameter));
    if (mayDiverge && ((isLinked && modeOf(fn) === "either") || (fallback && isAnonymous(fallback)))) return false;
    if (!mayDiverge || isLinked) input.parameter = target;
  }
  if (!input.parameter || fallback) unpackings.push({ target, input, fallback });
  return true;
}

function isUndefined(value: Expression): boolean {
  const constant = constantOf(value);
  return constant !== undefined && constant.value === undefined;
}

/** Whether a parameter is assigned to, or declared again by a `var`. */
export function isWritten({ binding }: Identifier): boolean {
  return binding !== undefined && (binding.writes.length > 0 || binding.declarations.length > 1);
}
