// Proves that a use of a variable comes after its declaration has run, and marks it `isSet`. A use is later if it
// stands later in the same list of statements, in a closure made later, or in a function all of whose uses are later.
import {
  childToward,
  contains,
  isClass,
  isFunction,
  isListOwner,
  parentOf,
  statementsIn,
  withExport,
  type Identifier,
  type ListOwner,
  type Node,
} from "../../syntax/tree/nodes.js";
import { enclosingFunctionOf, type Binding } from "../binding.js";
import { declarerOf } from "../declarations.js";
import { isResource, isSharedByIterations } from "../definitions.js";
import { hasEffect, INTERRUPTS, OBSERVABLE } from "../effects.js";
import type { Facts } from "../facts.js";
import { isPackageSpecifier } from "../source-type.js";

/**
 * Marks what can be proved now. Rewrites can make more provable, so it may run again. `onProved` is also told of a binding
 * whose early uses have gone.
 */
export function proveInitialization(facts: Facts, onProved: (binding: Binding) => void): void {
  const timelines = new Map<Node, Timeline>();
  const timelineOf = (owner: ListOwner) => {
    const timeline = timelines.get(owner) ?? new Timeline(owner, facts);
    timelines.set(owner, timeline);
    return timeline;
  };
  for (const binding of facts.bindings) {
    if (!binding.hasEarlyUse) continue;
    let isLate: ((use: Identifier) => boolean) | undefined;
    let hasProgressed = false;
    let hasEarlyUse = binding.pin !== undefined || (binding.isExported && facts.mayRunEarly);
    for (const use of binding.writes.length > 0 ? binding.uses : binding.reads) {
      if (use.isSet) continue;
      use.isSet = (isLate ??= lateness(binding, facts, timelineOf))(use);
      hasProgressed ||= use.isSet;
      hasEarlyUse ||= !use.isSet;
    }
    binding.hasEarlyUse = hasEarlyUse;
    if (hasProgressed || !hasEarlyUse) onProved(binding);
  }
}

function lateness(binding: Binding, facts: Facts, timelineOf: (owner: ListOwner) => Timeline) {
  const identifier = binding.declarations[0];
  const declarer = identifier && declarerOf(identifier);
  if (!declarer || binding.kind === "function" || (binding.kind === "parameter" && hasPlainParameters(declarer)))
    return always;
  if (binding.kind === "import") return () => !facts.mayRunEarly || isFromPackage(declarer);
  if (binding.kind === "parameter" || binding.kind === "catch") {
    return (use: Identifier) => isAfterParameter(identifier, declarer, use);
  }
  if (binding.kind === "self") return (use: Identifier) => !isClass(declarer) || isInMemberOf(declarer, use);
  if (binding.declarations.length > 1) return () => false;
  const owner = statementOfStep(declarer).parent;
  return (use: Identifier) => {
    if (standsAfter(declarer, use)) return true;
    if (isClass(declarer) ? isInMemberOf(declarer, use) : isInMethodOfValue(declarer, use)) return true;
    if (!owner || !isListOwner(owner) || enclosingFunctionOf(use) === enclosingFunctionOf(declarer)) return false;
    return timelineOf(owner).runsAfter(declarer, use);
  };
}

function always(): boolean {
  return true;
}

function hasPlainParameters(fn: Node): boolean {
  return isFunction(fn) && fn.params.every(({ type }) => type === "Identifier");
}

function isFromPackage(specifier: Node): boolean {
  const declaration = parentOf(specifier);
  return declaration.type === "ImportDeclaration" && isPackageSpecifier(String(declaration.source.value));
}

function isAfterParameter(parameter: Identifier, declarer: Node, use: Identifier): boolean {
  const parameters: Node[] = isFunction(declarer) ? declarer.params : [];
  const place = childToward(declarer, use);
  if (place && "body" in declarer && declarer.body === place) return true;
  return parameters.indexOf(place as Node) > parameters.indexOf(childToward(declarer, parameter) as Node);
}

/** Methods and field values run only once the class has its own name. Its heritage and keys run before. */
function isInMemberOf(owner: Node, use: Identifier): boolean {
  const member = isClass(owner) ? childToward(owner.body, use) : undefined;
  return member !== undefined && !("key" in member && contains(member.key, use));
}

// A class has its name within before it has it without:
//   const describe = () => Task.name;  class Task { static label = describe(); }
/** Whether a mention that moves from one place to another leaves the class that it names. */
export function leavesOwnClass({ kind, declarations }: Binding, from: Node, to: Node): boolean {
  const declaration = kind === "class" ? declarations[0]?.parent : undefined;
  return Boolean(declaration && contains(declaration, from) && !contains(declaration, to));
}

function isInMethodOfValue(declarer: Node, use: Identifier): boolean {
  return (
    declarer.type === "VariableDeclarator" && declarer.id.type === "Identifier" && isInMethodOf(declarer.init, use)
  );
}

/** Nothing can get at the functions of a literal before it is complete, whatever its other values run. */
export function isInMethodOf(literal: Node | null | undefined, use: Node): boolean {
  let value = literal;
  while (value?.type === "ObjectExpression") {
    const property = childToward(value, use);
    value = property?.type === "Property" && contains(property.value, use) ? property.value : undefined;
    if (value && isFunction(value)) return true;
  }
  return false;
}

function statementOfStep(step: Node): Node {
  const isPart = step.type === "VariableDeclarator" || step.type === "AssignmentExpression";
  const parent = parentOf(step);
  return withExport(isPart && parent.type !== "ForStatement" ? parent : step);
}

/** Whether the only way to a use leads through a declarator, a class or an assignment that is a statement. */
export function standsAfter(step: Node, use: Node): boolean {
  const statement = statementOfStep(step);
  const owner = parentOf(statement);
  const place = childToward(owner, use);
  if (!place) return false;
  if (place === statement) {
    const later = step.type === "VariableDeclarator" ? childToward(parentOf(step), use) : undefined;
    return later !== undefined && (later.rank ?? 0) > (step.rank ?? 0);
  }
  if (owner.type === "ForStatement") return owner.init === statement;
  if (owner.type === "ForInStatement" || owner.type === "ForOfStatement") {
    return owner.left === statement && owner.body === place;
  }
  return isListOwner(owner) && (place.rank ?? -Infinity) > (statement.rank ?? 0) && !hoistedFunctionIn(place);
}

function hoistedFunctionIn(statement: Node): Node | undefined {
  if (statement.type === "LabeledStatement") return hoistedFunctionIn(statement.body);
  const declaration = ("declaration" in statement && statement.declaration) || statement;
  return declaration.type === "FunctionDeclaration" ? declaration : undefined;
}

/** Whether a step makes a function, class or object, and neither runs any of the code in it nor hands it on. */
function onlyHoldsCode(step: Node): boolean {
  if (step.type === "FunctionDeclaration") return true;
  if (step.type === "ClassDeclaration") return !hasEffect(step, INTERRUPTS) && !hasEffect(step.body, OBSERVABLE);
  // The end of the block calls a method of a resource, without a use of its name.
  const binding = "id" in step && step.id?.type === "Identifier" ? step.id.binding : undefined;
  const value = step.type === "VariableDeclarator" && !(binding && isResource(binding)) ? step.init : undefined;
  if (!value || isFunction(value)) return Boolean(value);
  return (isClass(value) || value.type === "ObjectExpression") && !hasEffect(value, OBSERVABLE);
}

/** Before the first step of a list: a function that others can reach may run this early. */
const BEFORE_ALL = -1;

/** A list of statements as numbered steps, each declarator being one, with the earliest time that each can run. */
class Timeline {
  readonly #steps: Node[];
  readonly #indexes = new Map<Node, number>();
  /** For each step, when its code is first within reach. A function is out of reach until something uses its name. */
  readonly #reachedAt: number[] = [];
  /** For the steps asked about so far, the latest step up to there that can run other code or leave the list. */
  readonly #lastInterruption: number[] = [];

  constructor(
    private readonly owner: ListOwner,
    private readonly facts: Facts,
  ) {
    this.#steps = statementsIn(owner).flatMap((statement): Node[] => {
      const inner = ("declaration" in statement && statement.declaration) || statement;
      return inner.type === "VariableDeclaration" ? inner.declarations : [hoistedFunctionIn(statement) ?? inner];
    });
    this.#steps.forEach((step, index) => this.#indexes.set(step, index));
    this.#spreadReach();
  }

  /** For a use in a closure: it cannot run until the closure is within reach and some step calls something. */
  runsAfter(declarer: Node, use: Node): boolean {
    const declaredAt = this.#indexes.get(declarer);
    const reachedAt = this.#reachedAt[this.#stepOf(use)];
    if (declaredAt === undefined || reachedAt === undefined) return false;
    return reachedAt > declaredAt || reachedAt > this.#interruptionUpTo(declaredAt);
  }

  #stepOf(node: Node): number {
    // A step is a statement of the list, or one or two levels below: `export const step = …`.
    let [statement, child, grandchild] = [node, node, node];
    for (let at = node.parent; at !== this.owner; at = at.parent) {
      if (!at) return BEFORE_ALL;
      grandchild = child;
      child = statement;
      statement = at;
    }
    return this.#indexes.get(statement) ?? this.#indexes.get(child) ?? this.#indexes.get(grandchild) ?? BEFORE_ALL;
  }

  #spreadReach(): void {
    /** By step, counted from `BEFORE_ALL`: the functions whose names it uses. */
    const mentions = new Array<number[] | undefined>(this.#steps.length + 1).fill(undefined);
    const mentionsOf = (index: number) => (mentions[index - BEFORE_ALL] ??= []);
    const starts = [BEFORE_ALL];
    this.#steps.forEach((step, index) => {
      const holder = this.#privateHolderOf(step);
      this.#reachedAt.push(holder ? Infinity : index);
      if (holder) for (const use of holder.reads) mentionsOf(this.#stepOf(use)).push(index);
      else if (step.type !== "FunctionDeclaration") starts.push(index);
      else if (!step.id && !this.facts.mayRunEarly) this.#reachedAt[index] = Infinity;
      else mentionsOf(BEFORE_ALL).push(index);
    });
    const reached = new Set<number>();
    const pending: number[] = [];
    for (const start of starts) {
      for (let index: number | undefined = start; index !== undefined; index = pending.pop()) {
        for (const next of mentions[index - BEFORE_ALL] ?? []) {
          if (reached.has(next)) continue;
          reached.add(next);
          this.#reachedAt[next] = start;
          pending.push(next);
        }
      }
    }
  }

  /** The binding of code that can only be reached through the uses of its name in this file. */
  #privateHolderOf(step: Node): Binding | undefined {
    const binding = onlyHoldsCode(step) && "id" in step && step.id?.type === "Identifier" ? step.id.binding : undefined;
    if (!binding || binding.pin || binding.declarations.length > 1 || binding.writes.length > 0) return undefined;
    return isSharedByIterations(binding) || (binding.isExported && this.facts.mayRunEarly) ? undefined : binding;
  }

  #interruptionUpTo(index: number): number {
    let at = index;
    while (at >= 0 && this.#lastInterruption[at] === undefined && !hasEffect(this.#steps[at] as Node, INTERRUPTS)) at--;
    const last = this.#lastInterruption[at] ?? at;
    for (let step = Math.max(at, 0); step <= index; step++) this.#lastInterruption[step] = last;
    return last;
  }
}

/** Whether a `var` that no closure sees is given a value on every way to each of its reads. */
export function isAssignedBeforeUse({ declarations, reads, writes }: Binding): boolean {
  const steps: Node[] = [];
  const uses: Node[] = [...reads];
  for (const identifier of declarations) {
    const declarator = declarerOf(identifier);
    if (declarator?.type !== "VariableDeclarator") continue;
    const loop = parentOf(declarator).parent;
    if (declarator.init || (loop && "left" in loop && loop.left === declarator.parent)) steps.push(declarator);
  }
  for (const write of writes) {
    const step = parentOf(write);
    const isPlain = step.type === "AssignmentExpression" && step.operator === "=";
    if (!isPlain) uses.push(write);
    else if (step.parent?.type === "ExpressionStatement" || step.parent?.type === "ForStatement") steps.push(step);
  }
  return uses.every((use) => steps.some((step) => standsAfter(step, use)));
}
