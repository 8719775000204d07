// Definite initialisation: proves that a use of a variable runs after its declaration, and sets `isInitialized` on it.
import {
  childToward,
  contains,
  isClass,
  isFunction,
  parentOf,
  plainStoreOf,
  valueGivenTo,
  type Identifier,
  type Node,
} from "../../syntax/tree/nodes.js";
import type { Binding } from "../binding.js";
import { declarerOf } from "../declarations.js";
import { isLoopVariable } from "../definitions.js";
import type { Facts } from "../facts.js";
import { isPackageSpecifier } from "../source-type.js";
import { dominates, Timeline } from "./timeline.js";

/**
 * Marks the uses that can be proved initialised now. It may run again once rewrites have made more provable.
 * `onProved` is called for each binding that has gained a proof, or has no early use left.
 */
export function proveInitialization(facts: Facts, onProved?: (binding: Binding) => void): void {
  const ofVars = new Timeline(facts, Infinity);
  // If a package calls an export early, any variable but a `var` throws. Bundlers do not preserve that error either.
  const ofOthers = facts.mayLoadPackage ? new Timeline({ ...facts, mayLoadPackage: false }, Infinity) : ofVars;
  for (const binding of facts.bindings.toReversed()) {
    if (!binding.hasEarlyUse) continue;
    const runsAfterDeclaration = initializationTestFor(binding, facts, binding.kind === "var" ? ofVars : ofOthers);
    let hasProgressed = false;
    let hasEarlyUse = binding.hiddenUse !== undefined || (binding.isExported && facts.mayRunEarly);
    for (const use of binding.uses) {
      if (use.isInitialized) continue;
      use.isInitialized = runsAfterDeclaration(use);
      hasProgressed ||= use.isInitialized;
      hasEarlyUse ||= !use.isInitialized;
    }
    binding.hasEarlyUse = hasEarlyUse;
    if (hasProgressed || !hasEarlyUse) onProved?.(binding);
  }
}

/** Returns the test for whether a use of `binding` runs after its initialisation. */
function initializationTestFor(binding: Binding, facts: Facts, timeline: Timeline) {
  const identifier = binding.declarations[0];
  const declarer = identifier && declarerOf(identifier);
  if (!declarer || binding.kind === "function" || (binding.kind === "parameter" && hasPlainParameters(declarer)))
    return () => true;
  if (binding.kind === "import") return () => !facts.mayRunEarly || isFromPackage(declarer);
  if (binding.kind === "parameter" || binding.kind === "catch") {
    return (use: Identifier) => isAfterParameter(identifier, declarer, use);
  }
  if (binding.kind === "self") return (use: Identifier) => !isClass(declarer) || isInMemberOf(declarer, use);
  if (binding.declarations.length > 1) return () => false;
  const value = valueGivenTo(identifier);
  const isInOwnMethod = (use: Identifier) =>
    isClass(declarer) ? isInMemberOf(declarer, use) : identifier.parent === declarer && isInMethodOf(value, use);
  return (use: Identifier) => timeline.hasRun(declarer, use) || isInOwnMethod(use);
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

/**
 * Whether a use is in a method or field value of a class. Those run after the class's inner name is initialised; its
 * heritage and keys run before.
 */
function isInMemberOf(owner: Node, use: Identifier): boolean {
  const member = isClass(owner) ? childToward(owner.body, use) : undefined;
  return member !== undefined && !("key" in member && contains(member.key, use));
}

// The name of a class is initialised inside the class earlier than outside it:
//   const describe = () => Task.name;  class Task { static label = describe(); }
/** Whether moving a reference from `from` to `to` takes it out of the class that it names. */
export function leavesOwnClass({ kind, declarations }: Binding, from: Node, to: Node): boolean {
  const declaration = kind === "class" ? declarations[0]?.parent : undefined;
  return Boolean(declaration && contains(declaration, from) && !contains(declaration, to));
}

/** Whether a use is in a method of an object literal. No code can call that method before the literal is complete. */
export function isInMethodOf(literal: Node | null | undefined, use: Node): boolean {
  let value = literal;
  while (value?.type === "ObjectExpression") {
    const property = childToward(value, use);
    value = property?.type === "Property" && contains(property.value, use) ? property.value : undefined;
    if (value && isFunction(value)) return true;
  }
  return false;
}

/** Whether a `var` that no closure captures is assigned on every path to each of its reads. */
export function isAssignedBeforeUse({ declarations, reads, writes }: Binding): boolean {
  const steps: Node[] = [];
  const uses: Node[] = [...reads];
  for (const identifier of declarations) {
    const declarator = declarerOf(identifier);
    if (declarator?.type !== "VariableDeclarator") continue;
    if (declarator.init || isLoopVariable(declarator)) steps.push(declarator);
  }
  for (const write of writes) {
    const step = plainStoreOf(write);
    if (!step) uses.push(write);
    else if (step.parent?.type === "ExpressionStatement" || step.parent?.type === "ForStatement") steps.push(step);
  }
  return uses.every((use) => steps.some((step) => dominates(step, use)));
}
