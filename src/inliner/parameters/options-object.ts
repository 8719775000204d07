// Decides whether an object that each call writes out, and that the function only takes apart, may become one parameter
// for each of its members.
import { bindingOf, type Binding } from "../../analysis/binding.js";
import { effectsOf } from "../../analysis/effects.js";
import { everyUse, hasOnlyKnownReferences, type Use } from "../../analysis/flow/uses.js";
import { isObjectMember } from "../../analysis/inherited.js";
import { directivesOf } from "../../analysis/strictness.js";
import { constantOf } from "../../analysis/values.js";
import { isAnonymous, isEmptyObject, keyName, parentOf } from "../../syntax/tree/nodes.js";
import type { Expression, FunctionNode, Identifier, Node, NodeOf } from "../../syntax/tree/nodes.js";
import { some } from "../../syntax/tree/walk.js";
import type { Context } from "../context.js";
import { readerOfPlace, whyNotRemoved, whyNotReplaced, wouldLoseHint } from "../gate.js";
import { argumentAt, hasFixedParameters, showsArgument, type Callee } from "./callee.js";

/** How the function takes one member: by the element of a pattern, or by reads such as `options.size`. */
export interface Option {
  key: string;
  element: Node | undefined;
  reads: Node[];
}

interface Passed {
  literal: Expression;
  values: Map<string, Expression>;
}

export interface OptionsSplit {
  parameter: Node;
  name: string;
  /** In the order of the new parameters. */
  options: Option[];
  /** The declarators of the body whose patterns move to the parameters. */
  declarators: Node[];
  /** What stands for each literal. A value that nothing reads, and that has no effect, is left out. */
  calls: { literal: Expression; values: Expression[] }[];
}

const MAX_OPTIONS = 24;

export function planOptionsSplit(callee: Callee, index: number, context: Context): OptionsSplit | undefined {
  const parameter = callee.value.params[index] as Node;
  const passed = literalsPassed(callee, index, context);
  if (!passed) return undefined;
  const target = parameter.type === "AssignmentPattern" ? parameter.left : parameter;
  const reader = new TakenOptions(callee.value, context);
  if (!reader.read(target) || hasFixedParameters(callee)) return undefined;
  if ([parameter, ...reader.declarators].some((each) => wouldLoseHint(each, context))) return undefined;

  for (const { values } of passed) {
    for (const [key, value] of values)
      if (!reader.options.has(key) && !effectsOf(value).mustRun && !whyNotRemoved(value, context)) values.delete(key);
  }
  const names = [...new Set([...passed.flatMap(({ values }) => [...values.keys()]), ...reader.options.keys()])];
  if (names.length === 0 || names.length > MAX_OPTIONS || names.some((key) => isObjectMember(key, context.facts)))
    return undefined;
  const keys = omitsMember(names, passed) ? undefined : orderOf(names, passed);
  if (!keys) return undefined;

  const calls = passed.map(({ literal, values }) => ({
    literal,
    values: keys.flatMap((key) => values.get(key) ?? []),
  }));
  const options = keys.map((key) => reader.optionFor(key));
  const name = target.type === "Identifier" ? target.name : "options";
  return { parameter, name, options, declarators: reader.declarators, calls };
}

// A member that a call leaves out is looked up on the prototype:
//   import "should";  function verify(result) { const it = result.should; }  verify({ total: 1 });
function omitsMember(keys: readonly string[], passed: readonly Passed[]): boolean {
  return passed.some(({ values }) => keys.some((key) => !values.has(key)));
}

/** The object that each call passes for a parameter. Absent unless all are plain literals. */
function literalsPassed({ value, sites }: Callee, index: number, context: Context): Passed[] | undefined {
  const parameter = value.params[index];
  const fallback = parameter?.type === "AssignmentPattern" ? parameter.right : undefined;
  if (fallback && !isEmptyObject(fallback)) return undefined;
  const passed: Passed[] = [];
  for (const site of sites) {
    const literal = argumentAt(site, index);
    if (literal?.type !== "ObjectExpression" || !showsArgument(site, index)) return undefined;
    const values = valuesOf(literal);
    if (!values || readerOfPlace(literal, context) || whyNotRemoved(literal, context, [...values.values()]))
      return undefined;
    passed.push({ literal, values });
  }
  return passed;
}

// A getter runs at each read, and a function takes the name of its key:
//   start({ get size() { return next(); } });    start({ done: () => {} });
function valuesOf({ properties }: NodeOf<"ObjectExpression">): Passed["values"] | undefined {
  const values = new Map<string, Expression>();
  for (const property of properties) {
    if (property.type !== "Property" || property.kind !== "init" || property.method) return undefined;
    const key = keyName(property.key, property.computed);
    if (key === undefined || values.has(key) || isAnonymous(property.value)) return undefined;
    values.set(key, property.value);
  }
  return values;
}

/** An order for the new parameters that suits all calls: that of `names`, or else that of a literal which rules it out. */
function orderOf(names: string[], passed: readonly Passed[]): string[] | undefined {
  const conflicting = passed.find((each) => !keepsOrder(each, names));
  if (!conflicting) return names;
  const keys = [...conflicting.values.keys()];
  return passed.every((each) => keepsOrder(each, keys)) ? keys : undefined;
}

// The values of a literal may only change places if their effects commute:
//   place({ x: next(), y: next() });  place({ y: next(), x: next() });
function keepsOrder({ values }: Passed, keys: readonly string[]): boolean {
  const written = [...values].map(([key, value]) => ({ value, place: keys.indexOf(key) }));
  return written.every((first, index) =>
    written
      .slice(index + 1)
      .every(({ value, place }) => place > first.place || effectsOf(value).commutesWith(effectsOf(first.value))),
  );
}

/** Gathers the members that a function takes of a parameter. Each method says whether that is all it does with it. */
class TakenOptions {
  readonly options = new Map<string, Option>();
  readonly declarators: Node[] = [];

  constructor(
    private readonly fn: FunctionNode,
    private readonly context: Context,
  ) {}

  optionFor(key: string): Option {
    const option = this.options.get(key) ?? { key, element: undefined, reads: [] };
    this.options.set(key, option);
    return option;
  }

  read(target: Node): boolean {
    if (target.type === "ObjectPattern")
      return this.#readPattern(target, (_, fallback) => !fallback || this.#canBeReordered(fallback));
    const binding = bindingOf(target);
    if (!binding || !isFixed(binding) || binding.reads.length === 0) return false;
    return (
      everyUse(binding, (use, read) => this.#noteUse(use, read)) &&
      [...this.options.values()].every(({ element, reads }) => !element || reads.length === 0)
    );
  }

  #noteUse(use: Use, read: Identifier): boolean {
    const parent = parentOf(read);
    if (!read.isInitialized || read.mustKeepText) return false;
    if (use.kind === "read" && use.member === parent && use.name !== undefined) {
      this.optionFor(use.name).reads.push(parent);
      return !whyNotReplaced(parent, undefined, this.context);
    }
    if (use.kind !== "destructure" || parent.type !== "VariableDeclarator" || parentOf(parent).parent !== this.fn.body)
      return false;
    this.declarators.push(parent);
    return this.#readPattern(use.pattern, (binding, fallback) => this.#canBecomeParameter(binding, fallback));
  }

  #readPattern(
    { properties }: NodeOf<"ObjectPattern">,
    accepts: (binding: Binding, fallback: Expression | undefined) => boolean,
  ): boolean {
    return properties.every((property) => {
      if (property.type !== "Property") return false;
      const { value: element } = property;
      const key = keyName(property.key, property.computed);
      const [name, fallback] = element.type === "AssignmentPattern" ? [element.left, element.right] : [element];
      const binding = bindingOf(name);
      if (key === undefined || !binding || this.optionFor(key).element) return false;
      this.optionFor(key).element = element;
      return accepts(binding, fallback);
    });
  }

  // The default values come to run in another order:
  //   function box({ width = next(), height = width }) {}
  #canBeReordered(fallback: Expression): boolean {
    return (
      effectsOf(fallback).isInert &&
      !some(fallback, (node) => node.type === "Identifier" && node.binding?.scope === this.fn)
    );
  }

  // A variable of the body is unset at first, and a function with a default value may not say "use strict":
  //   function box(options) { log(width); var { width } = options; }
  #canBecomeParameter(binding: Binding, fallback: Expression | undefined): boolean {
    if (!isFixed(binding) || !binding.reads.every(({ isInitialized }) => isInitialized)) return false;
    if (!fallback) return true;
    const isClosed = constantOf(fallback) !== undefined && !some(fallback, (node) => node.type === "Identifier");
    return isClosed && directivesOf(this.fn).length === 0;
  }
}

function isFixed(binding: Binding): boolean {
  return hasOnlyKnownReferences(binding) && binding.writes.length === 0 && binding.declarations.length === 1;
}
