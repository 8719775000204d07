// Plans how to lift a call out of its statement, so that the statements of a body can stand in front. Whatever the
// statement evaluates before the call must still run first, so it is split off or saved in variables (expression
// decomposition).
import { bindingOf } from "../../../analysis/binding.js";
import { builtInPath, globalAtRootOf, isPatched, isPatchedBuiltIn } from "../../../analysis/built-ins.js";
import { isValueUsed } from "../../../analysis/calls.js";
import { effectsOf, effectsOfCall, type Effects } from "../../../analysis/effects.js";
import type { Facts } from "../../../analysis/facts.js";
import { addsInheritedMember } from "../../../analysis/inherited.js";
import { effectsOfOperand, operandsBefore, timingOf } from "../../../analysis/order.js";
import { isAnnotatedPure } from "../../../analysis/purity.js";
import { mayConvertCode } from "../../../analysis/tool-patterns/function-text.js";
import { isAnonymous, isCallee, isFunction, isLoop, isStatement, parentOf } from "../../../syntax/tree/nodes.js";
import type { Declarator, Expression, FunctionNode, Node, NodeOf } from "../../../syntax/tree/nodes.js";
import { some } from "../../../syntax/tree/walk.js";
import type { Context } from "../../context.js";
import { whyNotMoved, whyNotReplaced } from "../../gate.js";
import { isDeclaredAround } from "../../names.js";
import type { ReasonCode } from "../../reasons.js";

export type Step =
  /** `() => f()` becomes `() => { return f(); }`. */
  | { kind: "add-body"; body: Expression }
  /** `var a = 1, b = f();` becomes two statements. */
  | { kind: "split"; declarator: Declarator }
  /** The first `count` parts of a sequence become statements. */
  | { kind: "peel"; sequence: NodeOf<"SequenceExpression">; count: number }
  /** `a && f()` becomes `if (a) f();`. */
  | { kind: "branch"; node: Conditional }
  /** An operand that is evaluated before the call is saved in a variable. */
  | { kind: "save"; operand: Expression }
  /** An operand of a template is saved as a string, and a spread one as an array. */
  | { kind: "save-text" | "save-items"; operand: Expression }
  /** `total += f()` becomes `total = operand + f()`. */
  | { kind: "save-target"; assignment: NodeOf<"AssignmentExpression"> }
  /** `a.b(f())` saves `a` and `a.b` in variables, and calls the method through `Reflect.apply`. */
  | { kind: "save-method"; call: NodeOf<"CallExpression"> };

export type Conditional = NodeOf<"LogicalExpression" | "ConditionalExpression">;

/** How an expression's value is used after lifting: dropped by a statement, returned, or needed as a value. */
export type ValueUse = "statement" | "return" | "value";

export interface Lift {
  /** The steps, from the statement inwards to the call. */
  steps: Step[];
  /** How many variables the steps need. */
  variables: number;
}

export function valueUseOf(node: Node): ValueUse {
  if (node.casts) return "value";
  const parent = parentOf(node);
  switch (parent.type) {
    case "ExpressionStatement":
      return "statement";
    case "ReturnStatement":
    case "ArrowFunctionExpression":
      return "return";
    case "ChainExpression":
      return valueUseOf(parent);
    case "SequenceExpression":
      return parent.expressions.at(-1) === node ? valueUseOf(parent) : "statement";
    case "UnaryExpression":
      return !isValueUsed(node) && valueUseOf(parent) === "statement" ? "statement" : "value";
    case "LogicalExpression":
      return parent.right === node && parent.operator !== "??" && valueUseOf(parent) === "statement"
        ? "statement"
        : "value";
    case "ConditionalExpression":
      return parent.test === node ? "value" : valueUseOf(parent);
    default:
      return "value";
  }
}

/** Whether a conditional can become an `if` without a variable for its value. */
export function branchesWithoutVariable(node: Conditional): boolean {
  return valueUseOf(node.type === "LogicalExpression" ? node.right : node.consequent) !== "value";
}

/** A call that is nested deeper than this in its statement is not lifted. */
const MAX_LEVELS = 100;
/** A call in a longer sequence is not lifted, since the sequence would be analysed anew for each call in it. */
const MAX_SEQUENCE_LENGTH = 200;

export function planLift(call: NodeOf<"CallExpression">, fn: FunctionNode, facts: Facts): Lift | undefined {
  const steps: Step[] = [];
  // The effects of all that is lifted so far. An earlier operand that does not commute with them must be lifted too.
  const lifted = effectsOfCall(call, fn);
  let at: Node = call;
  for (let level = 0; !isStatement(at) || isLoop(parentOf(at)); level++) {
    const parent = parentOf(at);
    if (isStatement(at) && "body" in parent && parent.body === at) break;
    if (level === MAX_LEVELS) return undefined;
    if (isFunction(parent)) {
      if (parent.body !== at) return undefined;
      steps.push({ kind: "add-body", body: at as Expression });
      break;
    }
    const own = stepsWithin(parent, at, lifted, facts);
    if (!own) return undefined;
    steps.push(...own);
    at = parent;
  }
  return { steps: steps.reverse(), variables: steps.reduce((sum, step) => sum + variablesFor(step), 0) };
}

/** Asks the gate about the expressions that the steps replace or move. */
export function whyNotLifted({ steps }: Lift, context: Context, isForced: boolean): ReasonCode | undefined {
  const whyNotTaken = (node: Node, value?: Node) =>
    whyNotReplaced(node, value, context, isForced) ?? whyNotMoved(node, context, isForced);
  const whyNot = (step: Step) => {
    switch (step.kind) {
      case "add-body":
        return whyNotMoved(step.body, context, isForced);
      case "split":
        return undefined;
      case "peel":
        return whyNotTaken(step.sequence, step.sequence.expressions.at(-1));
      case "branch":
        return whyNotTaken(step.node);
      case "save-target":
        return whyNotTaken(step.assignment);
      case "save-method":
        return whyNotTaken(step.call.callee) ?? whyNotTaken((step.call.callee as NodeOf<"MemberExpression">).object);
      default:
        return whyNotTaken(step.operand);
    }
  };
  return steps.map(whyNot).find((reason) => reason !== undefined);
}

function variablesFor(step: Step): number {
  if (step.kind === "branch") return branchesWithoutVariable(step.node) ? 0 : 1;
  return step.kind === "save-method" ? 2 : step.kind.startsWith("save") ? 1 : 0;
}

/** The steps, last first, that let `node` run before all else in its parent. */
function stepsWithin(parent: Node, node: Node, lifted: Effects, facts: Facts): Step[] | undefined {
  const timing = timingOf(node);
  if (timing === "unknown" || (isLoop(parent) && referencesLoopVariable(node, parent))) return undefined;
  if (timing === "sometimes") {
    if (parent.type !== "LogicalExpression" && parent.type !== "ConditionalExpression") return undefined;
    lifted.include(parent);
    return [{ kind: "branch", node: parent }];
  }
  if (parent.type === "SequenceExpression") {
    if (parent.expressions.length > MAX_SEQUENCE_LENGTH) return undefined;
    const count = Math.min(parent.expressions.indexOf(node as Expression) + 1, parent.expressions.length - 1);
    for (const part of parent.expressions.slice(0, count)) lifted.include(part);
    return [{ kind: "peel", sequence: parent, count }];
  }
  if (parent.type === "VariableDeclaration" && parent.declarations[0] !== node) {
    return isLoop(parentOf(parent)) ? undefined : [{ kind: "split", declarator: node as Declarator }];
  }
  const operands = operandsBefore(node);
  if (!operands) return undefined;
  const steps: Step[] = [];
  for (const operand of operands.reverse()) {
    const effects = effectsOfOperand(operand);
    if (effects.commutesWith(lifted)) continue;
    const step = stepToSave(operand, facts);
    if (!step) return undefined;
    steps.push(step);
    lifted.merge(effects);
  }
  return steps;
}

// In front of the loop, its variables do not exist:
//   for (let next = wrap(() => next); ; ) {}
function referencesLoopVariable(head: Node, loop: Node): boolean {
  return some(head, (node) => node.type === "Identifier" && node.role !== "declare" && node.binding?.scope === loop);
}

/**
 * The step that saves an operand in a variable. There is none where its parent does more with it than evaluate it, as
 * an object does with a spread.
 */
function stepToSave(operand: Node, facts: Facts): Step | undefined {
  const parent = parentOf(operand);
  if (isRecognisedBySyntax(operand, facts)) return undefined;
  if (operand.type === "Property") {
    const isPlain = !operand.computed && !isAnonymous(operand.value);
    return isPlain ? { kind: "save", operand: operand.value as Expression } : undefined;
  }
  if (operand.type === "SpreadElement") {
    return parent.type === "ObjectExpression" ? undefined : { kind: "save-items", operand: operand.argument };
  }
  if (operand.type === "PrivateIdentifier" || operand.type === "Super" || parent.type === "Property") return undefined;
  if (parent.type === "TemplateLiteral") {
    const isTagged = parent.parent?.type === "TaggedTemplateExpression" && parent.parent.quasi === parent;
    return { kind: isTagged ? "save" : "save-text", operand: operand as Expression };
  }
  if (parent.type === "AssignmentExpression") {
    return canBeEvaluatedTwice(operand) ? { kind: "save-target", assignment: parent } : undefined;
  }
  if (isAnonymous(operand) || (operand.type === "Identifier" && isCallee(operand) && isPlainlyFunction(operand)))
    return undefined;
  if (!isCallee(operand) || (operand.type !== "MemberExpression" && operand.type !== "ChainExpression")) {
    return { kind: "save", operand: operand as Expression };
  }
  const helper = facts.hasLet ? "Reflect" : "Function";
  const canApply = (facts.globals.get(helper)?.isBuiltIn ?? true) && !isDeclaredAround(operand, helper);
  if (operand.type === "MemberExpression" && isPlainlyFunction(operand.object)) return undefined;
  const isMethod = operand.type === "MemberExpression" && operand.object.type !== "Super";
  return canApply && isMethod && parent.type === "CallExpression" && !isAnnotatedPure(parent)
    ? { kind: "save-method", call: parent }
    : undefined;
}

// The analysis recognises these by their syntax, and would miss them on a later look if the first part were in a
// variable:
//   Object.keys(make());    Date.now = make();    Object.prototype.__defineSetter__("size", make());    new Blob([job], make());
function isRecognisedBySyntax(operand: Node, facts: Facts): boolean {
  const parent = parentOf(operand);
  if (parent.type === "MemberExpression") {
    const global = parent.object === operand ? globalAtRootOf(operand) : undefined;
    return global !== undefined && isPatchedBuiltIn(global) && isPatched(operand);
  }
  const isCalled = "callee" in parent && parent.callee === operand;
  return isCalled && (isReflection(operand) || addsInheritedMember(parent, facts) || mayConvertCode(operand, facts));
}

function isReflection(callee: Node): boolean {
  return /^(?:Object|Reflect|JSON)\./.test(builtInPath(callee) ?? "");
}

// Saving `f` or `f.call` in a variable lets a function escape that was only called. It must then keep its name, and the
// analysis no longer sees its arguments:
//   (function (job) { send(`${job}`); }).call(null, task, prepare());
function isPlainlyFunction(object: Node): boolean {
  return isFunction(object) || bindingOf(object)?.namesFunction === true;
}

/** Whether the target of `+=` can be written twice: a variable, or a named property of a constant. */
function canBeEvaluatedTwice(target: Node): boolean {
  if (target.type === "Identifier") return !target.binding?.hiddenUse;
  if (target.type !== "MemberExpression" || target.computed) return false;
  return (
    (target.object.type === "Identifier" || target.object.type === "ThisExpression") && effectsOf(target.object).isInert
  );
}
