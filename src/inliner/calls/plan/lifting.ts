// How to make room for statements in front of a call: what has to be done first, so that nothing changes order.
import { builtInPath, globalAtRootOf, isPatched, isPatchedBuiltIn } from "../../../analysis/built-ins.js";
import { isValueUsed } from "../../../analysis/calls.js";
import { effectsOf, effectsOfCall, type Effects } from "../../../analysis/effects.js";
import type { Facts } from "../../../analysis/facts.js";
import { addsInheritedMember } from "../../../analysis/inherited.js";
import { effectsOfOperand, operandsBefore, timingOf } from "../../../analysis/order.js";
import { isAnnotatedPure } from "../../../analysis/purity.js";
import { mayConvertCode } from "../../../analysis/spellings/function-text.js";
import {
  isAnonymous,
  isCallee,
  isFunction,
  isLoop,
  isStatement,
  parentOf,
  type Declarator,
  type Expression,
  type FunctionNode,
  type Node,
  type NodeOf,
} from "../../../syntax/tree/nodes.js";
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
  /** An operand goes into a variable. */
  | { kind: "save"; operand: Expression }
  /** So does the text that it gives in a template, or the items that it gives when spread. */
  | { kind: "save-text" | "save-items"; operand: Expression }
  /** `total += f()` becomes `total = operand + f()`. */
  | { kind: "save-target"; assignment: NodeOf<"AssignmentExpression"> }
  /** A method and its object go into variables. */
  | { kind: "save-method"; call: NodeOf<"CallExpression"> };

export type Conditional = NodeOf<"LogicalExpression" | "ConditionalExpression">;

/** What becomes of an expression's value once the steps are taken. */
export type ValueUse = "statement" | "return" | "value";

export interface Lift {
  /** Outermost first. */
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
export function branchesFreely(node: Conditional): boolean {
  return valueUseOf(node.type === "LogicalExpression" ? node.right : node.consequent) !== "value";
}

/** Lifting a call out of more levels than this is not tried. */
const MAX_LEVELS = 100;
/** Nor out of a longer sequence, which would be read anew for each call in it. */
const MAX_SEQUENCE_LENGTH = 200;

export function planLift(call: NodeOf<"CallExpression">, fn: FunctionNode, facts: Facts): Lift | undefined {
  const steps: Step[] = [];
  // What will have run by the time that the rest of the statement starts.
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

/** Each step puts something else in the place of an expression, or moves one. */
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
  if (step.kind === "branch") return branchesFreely(step.node) ? 0 : 1;
  return step.kind === "save-method" ? 2 : step.kind.startsWith("save") ? 1 : 0;
}

/** The steps, last first, that let `node` run before all else in its parent. */
function stepsWithin(parent: Node, node: Node, lifted: Effects, facts: Facts): Step[] | undefined {
  const timing = timingOf(node);
  if (timing === "unknown" || (isLoop(parent) && mentionsLoopVariable(node, parent))) return undefined;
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
function mentionsLoopVariable(head: Node, loop: Node): boolean {
  return some(head, (node) => node.type === "Identifier" && node.role !== "declare" && node.binding?.scope === loop);
}

/** Absent where evaluating the operand is only a part of what its parent does with it at that time. */
function stepToSave(operand: Node, facts: Facts): Step | undefined {
  const parent = parentOf(operand);
  if (isKnownBySpelling(operand, facts)) return undefined;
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
    return canBeSpelledTwice(operand) ? { kind: "save-target", assignment: parent } : undefined;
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

// In a variable, none of these would show what the statement does, and the analysis may look again:
//   Object.keys(make());    Date.now = make();    Object.prototype.__defineSetter__("size", make());    new Blob([job], make());
function isKnownBySpelling(operand: Node, facts: Facts): boolean {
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

// Saving `f` or `f.call` makes a value of a function that was only called. That fixes its name, and hides what it is given:
//   (function (job) { send(`${job}`); }).call(null, task, prepare());
function isPlainlyFunction(object: Node): boolean {
  return isFunction(object) || (object.type === "Identifier" && object.binding?.bearsName === true);
}

/** A variable, or a named property of a constant. */
function canBeSpelledTwice(target: Node): boolean {
  if (target.type === "Identifier") return !target.binding?.pin;
  if (target.type !== "MemberExpression" || target.computed) return false;
  return (
    (target.object.type === "Identifier" || target.object.type === "ThisExpression") && effectsOf(target.object).isInert
  );
}
