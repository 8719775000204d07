// Decides which branches, operations and calls a constant or a pure callee makes needless.
import { holdsTopLevelAwait } from "../../analysis/awaits.js";
import type { Binding } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { isValueUsed } from "../../analysis/calls.js";
import { holdsStatements } from "../../analysis/control-flow.js";
import { variableScopeOf } from "../../analysis/declarations.js";
import { knownValueOf } from "../../analysis/definitions.js";
import { throwsOnlyIfUsed } from "../../analysis/discarded-reads.js";
import type { Facts } from "../../analysis/facts.js";
import { isSloppyBlockFunction } from "../../analysis/hidden-uses.js";
import { isPureCall, sideEffectsOf } from "../../analysis/purity.js";
import { isAtScriptTop, referencesCommonJs } from "../../analysis/source-type.js";
import { modeOf } from "../../analysis/strictness.js";
import { constantOf, isNullish, truthOf } from "../../analysis/values.js";
import { joined } from "../../syntax/tree/build.js";
import { contains, isCallee, isFunction, isLexicalDeclaration, isLoop, isStatement } from "../../syntax/tree/nodes.js";
import type { Expression, Invocation, Node, NodeOf, Statement } from "../../syntax/tree/nodes.js";
import { some, walk } from "../../syntax/tree/walk.js";
import { addCasts } from "../../syntax/typescript/dialect.js";
import type { Context } from "../context.js";
import { weightOf } from "../cost/weight.js";
import { whyNotEdited, whyNotMoved, whyNotRemoved, whyNotReplaced, wouldLoseHint } from "../gate.js";
import { literalFor } from "../literals.js";

export type Choice = NodeOf<
  "IfStatement" | "WhileStatement" | "ForStatement" | "ConditionalExpression" | "LogicalExpression"
>;

interface Arms {
  /** Absent where the test is itself the result, as the left side of `true || other` is. */
  test: Expression | undefined;
  live: Node | undefined;
  dead: Node | undefined;
}

export interface Pruning extends Omit<Arms, "test"> {
  /** The side effects of the test, which stay. */
  effects: Expression[];
  /** The names that the dead code declares for the function around it. */
  hoisted: Binding[];
}

/**
 * Plans the removal of a dead branch. `passes` is the outcome of the test if the caller has proved it: truthy, or for
 * `??` not nullish.
 */
export function planPruning(choice: Choice, context: Context, passes?: boolean): Pruning | undefined {
  const { facts, types } = context;
  if (choice.type === "ForStatement" && (choice.init || choice.update)) return undefined;
  const arms = isAskedFor(choice, context) ? armsOf(choice, passes) : undefined;
  if (!arms || isReadByTool(choice, arms.live, context) || (arms.dead && mattersThoughDead(arms.dead, context)))
    return undefined;
  const effects = arms.test ? sideEffectsOf(arms.test) : [];
  if (effects.some(throwsOnlyIfUsed)) return undefined;
  const decider = choice.type === "LogicalExpression" ? choice.left : (choice.test as Expression);
  const staying = arms.live ? [...effects, arms.live] : effects;
  if (!types.mayPrune(choice, arms) || wouldSeparateFromHint(choice, decider, staying, context)) return undefined;
  if (arms.live && wouldLookLikeCommonJs(arms.live, facts)) return undefined;
  const hoisted = arms.dead ? hoistedFrom([arms.dead], facts) : [];
  return hoisted && { effects, live: arms.live, dead: arms.dead, hoisted };
}

/**
 * Whether a marker or a define has already edited a node. In a function whose text is read, folding only finishes such
 * edits.
 */
function isForcedByEdit(node: Node): boolean {
  return node.editedAt !== undefined;
}

function isAskedFor(choice: Node, { markedOnly }: Context): boolean {
  return !markedOnly || isForcedByEdit(choice);
}

function isReadByTool(choice: Node, live: Node | undefined, context: Context): boolean {
  const isForced = isForcedByEdit(choice);
  if (live && whyNotMoved(live, context, isForced)) return true;
  return Boolean(
    isStatement(choice) ? whyNotEdited(choice, context, isForced) : whyNotReplaced(choice, live, context, isForced),
  );
}

function wouldSeparateFromHint(choice: Node, decider: Node, staying: readonly Node[], context: Context): boolean {
  return wouldLoseHint(choice, context, staying) && !overridesHint(decider, context);
}

/** Whether a test may be folded despite a tool's comment on it: a define or a marker has edited it. */
function overridesHint(test: Node, context: Context): boolean {
  if (some(test, ({ isDefined }) => isDefined === true)) return true;
  return (test.slot !== undefined || isForcedByEdit(test)) && whyNotEdited(test, context) !== undefined;
}

export function mattersThoughDead(dead: Node, context: Context): boolean {
  return whyNotRemoved(dead, context, [], true) !== undefined || holdsTopLevelAwait(dead);
}

function wouldLookLikeCommonJs(live: Node, facts: Facts): boolean {
  return isAtScriptTop(live, facts) && referencesCommonJs(bodyOf(live).free);
}

export interface SwitchPruning {
  live: Statement[];
  dead: Node[];
  hoisted: Binding[];
}

/** Plans to replace a `switch` on a constant by the statements from the matching case up to the first `break`. */
export function planSwitchPruning(choice: NodeOf<"SwitchStatement">, context: Context): SwitchPruning | undefined {
  const { facts, types } = context;
  const { discriminant, cases } = choice;
  const subject = isAskedFor(choice, context) && types.mayPrune(choice) ? constantOf(discriminant) : undefined;
  if (!subject || cases.some(({ test }) => test && !constantOf(test))) return undefined;
  const picked =
    cases.find(({ test }) => test && constantOf(test)?.value === subject.value) ?? cases.find(({ test }) => !test);
  const all = cases.flatMap(({ consequent }) => consequent);
  const reached = picked ? cases.slice(cases.indexOf(picked)).flatMap(({ consequent }) => consequent) : [];
  const isBreak = (node: Node) => node.type === "BreakStatement" && !node.label;
  const live = reached.slice(0, reached.some(isBreak) ? reached.findIndex(isBreak) : undefined);
  const mayBreakOut = (node: Node) =>
    some(node, isBreak, (inner) => holdsStatements(inner) && !isLoop(inner) && inner.type !== "SwitchStatement");
  if (all.some(isLexicalDeclaration) || live.some((each) => mayBreakOut(each) || wouldLookLikeCommonJs(each, facts)))
    return undefined;
  const dead = all.filter((each) => !live.includes(each));
  if (isReadByTool(choice, choice, context) || dead.some((each) => mattersThoughDead(each, context))) return undefined;
  if (wouldSeparateFromHint(choice, discriminant, live, context)) return undefined;
  const hoisted = hoistedFrom(dead, facts);
  return hoisted && { live, dead, hoisted };
}

/** Which part of a choice runs and which does not, if its test is constant or `passes` gives the outcome. */
export function armsOf(choice: Choice, passes: boolean | undefined): Arms | undefined {
  if (choice.type === "LogicalExpression") {
    const { left, right, operator } = choice;
    const outcome = passes ?? (operator === "??" ? constantOf(left) && !isNullish(left) : truthOf(left));
    if (outcome === undefined) return undefined;
    return outcome === (operator !== "&&")
      ? { test: undefined, live: left, dead: right }
      : { test: left, live: right, dead: undefined };
  }
  const { test } = choice;
  if (!test) return undefined;
  const truth = passes ?? truthOf(test);
  if (choice.type === "WhileStatement" || choice.type === "ForStatement")
    return truth === false ? { test, live: undefined, dead: choice.body } : undefined;
  if (truth === undefined) return undefined;
  const [consequent, alternate] = [choice.consequent, choice.alternate ?? undefined];
  return truth ? { test, live: consequent, dead: alternate } : { test, live: alternate, dead: consequent };
}

// A `var` exists although its declaration never runs, and in sloppy code so does a function in a block:
//   if (false) { var seen = 1; function helper() {} }  log(seen, helper);
export function hoistedFrom(dead: readonly Node[], facts: Facts): Binding[] | undefined {
  const hoisted = new Set<Binding>();
  const visit = (node: Node) => {
    const identifier = node.type === "FunctionDeclaration" ? node.id : node;
    const binding = identifier?.type === "Identifier" && identifier.role === "declare" ? identifier.binding : undefined;
    const isOnlyHere =
      binding?.kind === "var" && binding.declarations.every((each) => dead.some((part) => contains(part, each)));
    if (binding && (isOnlyHere || isSloppyBlockFunction(binding))) hoisted.add(binding);
    return !isFunction(node) && !node.type.endsWith("Expression") && node.type !== "ClassDeclaration";
  };
  for (const part of dead) walk(part, visit);
  const actsAsPlainVar = (binding: Binding) => binding.kind === "var" || alwaysHoists(binding, binding.scope, facts);
  return [...hoisted].every(actsAsPlainVar) ? [...hoisted] : undefined;
}

// Whether a function in a block hoists depends on the mode, and on the declarations of its name around it:
//   { let helper; if (false) { function helper() {} } }  log(typeof helper, () => helper);
function alwaysHoists(blockFunction: Binding, dead: Node, facts: Facts): boolean {
  const scope = variableScopeOf(dead);
  const isConflicting = (other: Binding) =>
    other !== blockFunction &&
    other.declarations.length > 0 &&
    other.name === blockFunction.name &&
    other.kind !== "var" &&
    contains(scope, other.scope) &&
    (contains(other.scope, dead) || (isSloppyBlockFunction(other) && variableScopeOf(other.scope) === scope));
  return modeOf(dead) === "sloppy" && !facts.bindings.some(isConflicting);
}

/** The value of an operation on constants, where that is shorter. */
export function planArithmetic(operation: Node, context: Context): Expression | undefined {
  const constant = operation.parent?.type === "TaggedTemplateExpression" ? undefined : constantOf(operation);
  if (!constant) return undefined;
  const folded = literalFor(constant.value, operation.start);
  if (weightOf(folded) >= weightOf(operation) || whyNotReplaced(operation, folded, context, true)) return undefined;
  const casts = context.types.castsForFolded(operation, folded);
  return casts && addCasts(folded, casts);
}

/** What stays of a pure call whose result is not used. */
export function planPureCall(call: Invocation, context: Context): Expression | undefined {
  if (context.markedOnly || isValueUsed(call) || !isPureCall(call)) return undefined;
  const sideEffects = sideEffectsOf(call);
  if (sideEffects[0] === call || sideEffects.some(throwsOnlyIfUsed)) return undefined;
  const effects = joined(sideEffects, call.start);
  return whyNotReplaced(call, effects, context) || wouldLoseHint(call, context, sideEffects) ? undefined : effects;
}

/** Compilers write `(0, f)()`, which for a local function is just a call. Gives the `f`. */
export function planDirectCall(sequence: NodeOf<"SequenceExpression">, context: Context): Expression | undefined {
  const [first, callee, more] = sequence.expressions;
  if (!callee || more || first?.type !== "Literal" || !isCallee(sequence) || context.markedOnly) return undefined;
  const isOnlyUse = callee.type === "Identifier" && callee.binding?.reads.length === 1 && callee.name !== "eval";
  const isLocalFunction = isFunction((isOnlyUse && knownValueOf(callee)) || callee);
  return isLocalFunction && !whyNotReplaced(sequence, callee, context) ? callee : undefined;
}
