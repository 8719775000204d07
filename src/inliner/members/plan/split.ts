// Scalar replacement: decides which members of an object become variables, and which reads of the others are replaced
// by a known value.
import type { Property } from "acorn";
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { callOf, canReachItself, isOnlyCalled } from "../../../analysis/calls.js";
import { variableScopeOf } from "../../../analysis/declarations.js";
import { constantReadBy, isConstant } from "../../../analysis/definitions.js";
import { throwsOnlyIfUsed } from "../../../analysis/discarded-reads.js";
import { Effects, effectsOf } from "../../../analysis/effects.js";
import { leavesOwnClass } from "../../../analysis/flow/initialization.js";
import { ignoresReceiver } from "../../../analysis/flow/receivers.js";
import { hasRun } from "../../../analysis/flow/timeline.js";
import { useOf } from "../../../analysis/flow/uses.js";
import { mayKeepAlive } from "../../../analysis/lifetimes.js";
import { constantOf } from "../../../analysis/values.js";
import {
  isAnonymous,
  isFunction,
  listAround,
  parentOf,
  plainStoreOf,
  propertyName,
  withExport,
  type Expression,
  type FunctionNode,
  type Node,
  type NodeOf,
} from "../../../syntax/tree/nodes.js";
import type { Candidate } from "../../candidate.js";
import type { Context } from "../../context.js";
import { weightOf } from "../../cost/weight.js";
import { whyNotMoved, whyNotRemoved, whyNotReplaced, wouldLoseHint } from "../../gate.js";
import { literalFor } from "../../literals.js";
import { isOutOfScope, isVisibleAt } from "../../portability.js";
import { wouldDieSooner } from "./lifetimes.js";
import { findObjectUses, type Access, type Member, type ObjectUses } from "./object-uses.js";
import { returnedBy, shapeOf, type ObjectShape } from "./shape.js";

export interface Split {
  uses: ObjectUses;
  /** The members that become variables, in the order of the literal. */
  leaving: Member[];
  /** Each of these accesses is replaced by a copy of the value. */
  known: { access: Access; value: Expression }[];
}

export function planSplit(candidate: Candidate, context: Context): Split | undefined {
  const { binding, declaration, value, mustStay } = candidate;
  const shape = value && shapeOf(value);
  // A `var` in a loop holds a new object in each iteration, which lacks the members that the last one was given.
  if (!shape || binding.hiddenUse || (mustStay && !shape.isFrozen) || !isConstant(binding)) return undefined;
  if (!listAround(statementOf(declaration))) return undefined;
  const uses = usesToSplit(shape, binding.reads, context);
  if (!uses) return undefined;
  // A function in a block is hoisted, so it can be used before a `let` for one of its members is initialised.
  const hasRoom = binding.kind !== "function" || binding.scope === variableScopeOf(declaration);
  for (const member of uses.members.values()) member.mustStay ||= onlyKeepsAlive(member, binding, context);
  const leaving =
    uses.isListed || mustStay || wouldDieSooner(uses, binding) ? [] : leavingMembers(uses, hasRoom, context);
  const gone = new Set(leaving);
  const staying = [...uses.members.values()].filter((member) => !gone.has(member) && !hasHint(member, context));
  const known = staying.flatMap((member) => knownAccesses(member, uses, declaration, context));
  return leaving.length + known.length > 0 && !whyNotRemoved(declaration, context)
    ? { uses, leaving, known }
    : undefined;
}

/** Plans the split of `const { size } = { size: 1 }`, if the whole literal can be removed. */
export function planDestructuredLiteral(literal: Expression, context: Context): Split | undefined {
  const shape = isFunction(literal) ? undefined : shapeOf(literal);
  const uses = shape && usesToSplit(shape, [literal], context);
  if (!uses || uses.isListed || whyNotRemoved(literal, context)) return undefined;
  const leaving = leavingMembers(uses, true, context);
  return leaving.length === uses.members.size && leaving.some(({ isRead }) => isRead)
    ? { uses, leaving, known: [] }
    : undefined;
}

function usesToSplit(shape: ObjectShape, references: readonly Node[], context: Context): ObjectUses | undefined {
  const uses = findObjectUses(shape, references, context);
  return uses && !hasHintedPattern(uses, context) && !discardsEarlyRead(uses) ? uses : undefined;
}

function onlyKeepsAlive({ isRead, writes, properties }: Member, object: Binding, { facts }: Context): boolean {
  return !isRead && mayKeepAlive(object, writes, properties[0]?.value, facts);
}

// Once nothing reads the object, a minifier drops it with the read that throws:
//   const box = { list, size: 1 };  log(box.size);  let list;
function discardsEarlyRead({ members }: ObjectUses): boolean {
  return [...members.values()].some(
    ({ isRead, values }) => !isRead && values.some((each) => each && throwsOnlyIfUsed(each)),
  );
}

function hasHint({ properties }: Member, context: Context): boolean {
  return properties.some((property) => wouldLoseHint(property, context));
}

function hasHintedPattern({ members }: ObjectUses, context: Context): boolean {
  const isInHintedDeclarator = (property: Node) => wouldLoseHint(parentOf(parentOf(property)), context);
  return (
    context.facts.toolPatterns.hasImmovableCode &&
    [...members.values()].some(({ patterns }) => patterns.some(isInHintedDeclarator))
  );
}

export function statementOf(declaration: Node): Node {
  return withExport(declaration.type === "VariableDeclarator" ? parentOf(declaration) : declaration);
}

function leavingMembers(uses: ObjectUses, hasRoom: boolean, context: Context): Member[] {
  const leaving = new Set<Member>();
  for (const member of uses.members.values()) {
    if (mayLeave(member, uses, context) && (hasRoom || isOnlyStoredTo(member))) leaving.add(member);
  }
  // A pattern is split as a whole or not at all, so a member that stays keeps the others of its pattern.
  for (let size = -1; size !== leaving.size;) {
    size = leaving.size;
    keepOrder(uses, leaving);
    const staying = [...uses.members.values()].filter((member) => !leaving.has(member));
    const patterns = new Set(staying.flatMap((member) => member.patterns.map(parentOf)));
    for (const member of leaving)
      if (member.patterns.some((each) => patterns.has(parentOf(each)))) leaving.delete(member);
  }
  return [...leaving];
}

function mayLeave(member: Member, { shape }: ObjectUses, context: Context): boolean {
  const [property] = member.properties;
  if (member.mustStay || hasHint(member, context) || hasNeededStore(member, context)) return false;
  // A write to a frozen object throws, or is ignored.
  if (shape.isFrozen && member.writes.length > 0) return false;
  if (!member.patterns.every(mayBecomeDeclarator) || (property && whyNotMoved(property.value, context))) return false;
  if (!context.keepNames && readsMissingName(member)) return false;
  if (member.isAccessor) return member.writes.length === 0 && (!member.isRead || isPlainGetter(member));
  return !property || keepsItsKind(property, member);
}

// The stores into a member that nothing reads are removed, and a tool's comment in one would go too:
//   const box = { size: 1 };  box.spare = /* c8 ignore start */ 2;  log(box.size);
function hasNeededStore({ isRead, writes }: Member, context: Context): boolean {
  const isNeeded = ({ parent: store }: Node) =>
    store?.type === "AssignmentExpression" && whyNotRemoved(store, context, [store.right]) !== undefined;
  return !isRead && writes.some(isNeeded);
}

// A function that is stored into a member has no name. In a variable it would get one, which only `keepNames` prevents:
//   tools.cut = () => 1;  log(tools.cut.name);
function readsMissingName({ reads, writes }: Member): boolean {
  if (!reads.some(({ parent }) => parent?.type === "MemberExpression" && propertyName(parent) === "name")) return false;
  return writes.some(({ parent }) => parent && "right" in parent && isAnonymous(parent.right));
}

function isPlainGetter({ properties: [getter, setter], patterns }: Member): boolean {
  return getter?.kind === "get" && !setter && patterns.length === 0 && returnedBy(getter) !== undefined;
}

// A function in a literal takes the name of its key, which survives any minifier, and a method is no constructor:
//   const tools = { cut: () => 1, glue() {} };  log(tools.cut.name, "prototype" in tools.glue);
function keepsItsKind({ value, method }: Property, member: Member): boolean {
  if (!isAnonymous(value)) return true;
  if (!isFunction(value)) return false;
  if (!member.isRead && member.writes.length === 0) return true;
  return isOnlyTakenToCall(value, member) && !(method && bodyOf(value).usesSuperOrNewTarget);
}

/** Whether the function in a member is only ever called, so that it does not escape. */
export function isOnlyTakenToCall(fn: FunctionNode, { reads, writes, patterns }: Member): boolean {
  const isCalled = (read: Access) => {
    const use = useOf(read);
    return use.kind === "alias" ? isOnlyCalledVariable(use.target) : use.kind === "call" || callOf(read) !== undefined;
  };
  const isOnlyReadForCalls = reads.every(isCalled) && patterns.every(({ value }) => isOnlyCalledVariable(value));
  return isOnlyReadForCalls && writes.every(plainStoreOf) && !canReachItself(fn);
}

/** Whether a target is a variable that is only called, as `cut` is in `const { cut } = tools;  cut();`. */
function isOnlyCalledVariable(target: Node): boolean {
  const binding = bindingOf(target);
  return binding?.writes.length === 0 && isOnlyCalled(binding);
}

export function isOnlyStoredTo(member: Member): boolean {
  return !member.isRead && member.writes.every(plainStoreOf);
}

/**
 * Whether a property of `const { size, unit = "px" } = box` can be a declarator. A default that is a function would
 * lose its name.
 */
function mayBecomeDeclarator(property: NodeOf<"Property">): boolean {
  const declarator = parentOf(parentOf(property));
  if (declarator.type !== "VariableDeclarator" || declarator.init?.type === "SequenceExpression") return false;
  const { value } = property;
  return (
    listAround(statementOf(declarator)) !== undefined &&
    !(value.type === "AssignmentPattern" && isAnonymous(value.right))
  );
}

// The values that become variables are evaluated before those that stay in the literal, so they must commute:
//   const pair = { first: next(), second: next() };  delete pair.first;
function keepOrder({ members }: ObjectUses, leaving: Set<Member>): void {
  const passed = new Effects();
  for (const member of members.values()) {
    const value = member.properties[0]?.value;
    if (!value || (leaving.has(member) && (passed.isInert || passed.commutesWith(effectsOf(value))))) continue;
    leaving.delete(member);
    passed.include(value);
  }
}

/** Text that repeats costs little after compression, so a value may be this much longer than the access. */
const ALLOWED_GROWTH = 2;

function knownAccesses(member: Member, uses: ObjectUses, declaration: Node, context: Context): Split["known"] {
  const only = member.isRead ? onlyValueOf(member, uses, context) : undefined;
  if (!only) return [];
  const { value: given, holdsAt } = only;
  const original = constantReadBy(given);
  const constant = original ? undefined : constantOf(given);
  // A variable of an inner scope has an instance for each call, while the member has only one:
  //   function watch(id) { last.id = id; return () => last.id; }
  if (original ? bodyOf(given).usesReservedName || isOutOfScope(declaration, [original]) : !constant) return [];
  const value = constant ? literalFor(constant.value, given.start) : given;
  const weight = weightOf(value);
  const mayStandAt = (access: Access) =>
    original
      ? isVisibleAt(access, original, context) && !leavesOwnClass(original, given, access)
      : weight <= weightOf(access) + ALLOWED_GROWTH;
  return [...member.reads, ...(original && ignoresReceiver(given) ? member.calls : [])]
    .filter((access) => access.object.type !== "SequenceExpression" && holdsAt(access) && mayStandAt(access))
    .filter((access) => !whyNotReplaced(access, value, context))
    .map((access) => ({ access, value }));
}

/** The one value that a member is ever given, and the accesses that are sure to find it. */
function onlyValueOf(member: Member, { shape }: ObjectUses, { facts }: Context) {
  const [property] = member.properties;
  const [write, second] = member.writes;
  if (member.isAccessor || member.isDeleted) return undefined;
  if (property) return write && !shape.isFrozen ? undefined : { value: property.value, holdsAt: () => true };
  const store = write && plainStoreOf(write);
  if (store?.parent?.type !== "ExpressionStatement" || second || shape.isFrozen) return undefined;
  return { value: store.right, holdsAt: (access: Access) => hasRun(store, access, facts) };
}
