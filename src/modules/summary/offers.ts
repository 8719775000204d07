// Decides whether the code of an export can stand in another module, and notes what it needs there.
import { generate } from "astring";
import type { Binding } from "../../analysis/binding.js";
import { bodyOf } from "../../analysis/body.js";
import { COMMONJS_NAMES } from "../../analysis/built-ins.js";
import { effectsOf } from "../../analysis/effects.js";
import { constantOf, type Constant } from "../../analysis/values.js";
import type { Edition, Passage } from "../../emit/pieces.js";
import type { Context } from "../../inliner/context.js";
import { growthOfCalls, isTiny, isWorthCopying } from "../../inliner/cost.js";
import { spell } from "../../inliner/literals.js";
import type { ReasonCode } from "../../inliner/reasons.js";
import { weightOf } from "../../inliner/weight.js";
import * as build from "../../syntax/build.js";
import { MAX_COPIED_SIZE } from "../../syntax/limits.js";
import { isClass, isFunction, type FunctionNode, type Node, type NodeOf } from "../../syntax/tree.js";
import { some, walk } from "../../syntax/walk.js";
import { hasTypes, isInType, isJsx } from "./dialect.js";
import { referenceOf, type ImportSpecifier } from "./imports.js";
import type { Need, Offer } from "./summary.js";
import { importOf, isShorthand } from "./syntax.js";

/** The longest code that leaves its module, in characters. It bounds the summaries, and the work on a chain of calls. */
const MAX_OFFER_LENGTH = 16_000;
/** The heaviest primitive that is copied while its export stays. */
const MAX_SMALL_WEIGHT = 32;

/** The file that an offer comes from. */
export interface Home {
  name: string;
  context: Context;
  edition: Edition;
  isTypeScript: boolean;
  /** A name under which each exported variable can be imported. */
  exportNames: Map<Binding, string>;
}

/** `binding` is the variable that holds the value, if one does. */
export function offerOf(value: Node, binding: Binding | undefined, home: Home): Offer | ReasonCode {
  if (value.end - value.start > MAX_OFFER_LENGTH) return "too-large";
  const constant = constantOf(value);
  if (constant) return primitiveOffer(value, constant, binding, home);
  const refusal = whyNotAbroad(value);
  if (refusal) return refusal;
  const found = freeNamesOf(value, binding, home);
  if (typeof found === "string") return found;
  const isCopyable = isFunction(value) && mayBeCopied(value, binding);
  return {
    ...declarationOf(value, binding, home),
    ...found,
    ...home.edition.quote(value, home.name),
    kind: isCopyable ? "function" : "unique",
    isAnonymous: (isFunction(value) || isClass(value)) && !value.id,
    tiny: isCopyable && isTiny(value) ? sizesOf(value) : undefined,
  };
}

function declarationOf(value: Node, binding: Binding | undefined, home: Home) {
  const identifier = binding?.declarations[0];
  const isVariable = binding?.kind === "let" || binding?.kind === "const" || binding?.kind === "var";
  const type = isVariable && identifier && "typeAnnotation" in identifier && (identifier.typeAnnotation as Node | null);
  return {
    keyword: isVariable ? binding.kind : home.isTypeScript ? "const" : "var",
    annotation: type ? home.context.facts.source.slice(type) : "",
    hasTypes: Boolean(type) || hasTypes(value),
    isAnonymous: false,
    isAnnotatedPure: false,
    maxCopies: 0,
    tiny: undefined,
  };
}

function primitiveOffer(given: Node, constant: Constant, binding: Binding | undefined, home: Home): Offer | ReasonCode {
  const declaration = declarationOf(given, binding, home);
  if (!isPlainType(declaration.annotation)) return "module-boundary";
  const folded = spell(constant.value, given.start);
  const { free, dependsOnMode } = bodyOf(given);
  const isQuoted = free.size === 0 && !dependsOnMode;
  const shortest = isQuoted && weightOf(given) < weightOf(folded) ? given : folded;
  const spelled = (text: string): Passage => {
    const { pieces } = home.edition.quote({ start: given.start, end: given.start + 1 }, home.name);
    return { text, pieces: pieces.map((piece) => ({ ...piece, end: piece.start, text })) };
  };
  // To TypeScript `DAY * 7` is a number, but what it comes to is a type of its own.
  const isWidened = home.isTypeScript && !isQuoted && !declaration.annotation;
  if (isWidened && given.type !== "BinaryExpression") return "module-boundary";
  return {
    ...declaration,
    ...(isWidened && { annotation: `: ${typeof constant.value}`, hasTypes: true }),
    ...(isQuoted ? home.edition.quote(given, home.name) : spelled(generate(folded))),
    kind: "primitive",
    maxCopies: maxCopiesOf(shortest, home.context),
    globals: [],
    needs: [],
  };
}

/** A type that means the same in every file. */
function isPlainType(annotation: string): boolean {
  return /^(?::\s*(?:string|number|boolean|bigint))?$/.test(annotation);
}

function maxCopiesOf(value: Node, context: Context): number {
  if (weightOf(value) > MAX_SMALL_WEIGHT) return 0;
  if (isWorthCopying(value, Number.MAX_SAFE_INTEGER, context)) return Infinity;
  let count = 1;
  while (isWorthCopying(value, count + 1, context)) count++;
  return count;
}

function sizesOf(fn: FunctionNode): Offer["tiny"] {
  const args = fn.params.map(() => build.name("argument", fn.start));
  const node = build.make("CallExpression", fn.start, { callee: build.name("f", 0), arguments: args, optional: false });
  return { weight: weightOf(fn), growth: growthOfCalls(fn)({ node, thisArgument: undefined, args }) };
}

// One template always gives its tag the same array, and copies of a function that mentions itself never end:
//   export const strings = () => tag`a`;    export function walk(node) { walk(node.next); }
function mayBeCopied(fn: FunctionNode, binding: Binding | undefined): boolean {
  const { hasTaggedTemplate, size, free } = bodyOf(fn);
  return !hasTaggedTemplate && size <= MAX_COPIED_SIZE && !(binding && free.has(binding));
}

function whyNotAbroad(value: Node): ReasonCode | undefined {
  if (some(value, dependsOnLocation)) return "module-location";
  // Each file has its own JSX factory.
  if (some(value, isJsx)) return "module-boundary";
  const isOwnThis = value.type === "FunctionDeclaration" || value.type === "FunctionExpression";
  if (!isOwnThis && bodyOf(value).thisUses.length > 0) return "this";
  // The importer makes the value later than its module did, which must make no difference:
  //   export const startedAt = Date.now();
  return isFunction(value) || effectsOf(value).isInert ? undefined : "class-effects";
}

// These mean something else in each file:
//   import.meta.url    import("./locale.js")
function dependsOnLocation(node: Node): boolean {
  const type: string = node.type;
  if (type === "ImportExpression" || type === "TSImportType") return true;
  return node.type === "MetaProperty" && node.meta.name === "import";
}

function freeNamesOf(
  value: Node,
  self: Binding | undefined,
  home: Home,
): Pick<Offer, "globals" | "needs"> | ReasonCode {
  const { program } = home.context.facts;
  const globals = new Set<string>();
  const needs = new Map<Binding, Need>();
  let refusal: ReasonCode | undefined;
  const note = (use: NodeOf<"Identifier">, binding: Binding): ReasonCode | undefined => {
    if (binding.pin) return binding.pin;
    if (binding.kind === "global") {
      globals.add(binding.name);
      return COMMONJS_NAMES.has(binding.name) || binding.name === "arguments" ? "module-location" : undefined;
    }
    // A declaration takes its name along.
    if (binding === self) return value.type.endsWith("Declaration") ? undefined : "recursive";
    if (isInType(use)) return "module-boundary";
    // Under another name, `{ __proto__ }` would have to be spelled out, and would then set the prototype.
    if (binding.name === "__proto__") return "name-clash";
    const need = needs.get(binding) ?? needFor(binding, home);
    if (typeof need === "string") return need;
    needs.set(binding, need);
    const start = use.start - value.start;
    need.mentions.push({ start, end: start + use.end - use.start, isShorthand: isShorthand(use) });
    // An import can be read but not assigned to:
    //   export let count = 0;  export const bump = () => count++;
    return use.role === "write" ? "module-state" : undefined;
  };
  walk(value, (node) => {
    if (node.type === "Identifier" && node.binding?.scope === program) refusal ??= note(node, node.binding);
    return !refusal;
  });
  return refusal ?? { globals: [...globals], needs: [...needs.values()] };
}

function needFor(binding: Binding, { exportNames }: Home): Need | ReasonCode {
  const declaration = importOf(binding);
  if (declaration) {
    if (declaration.attributes.length > 0) return "module-location";
    const reference = referenceOf(binding.declarations[0]?.parent as ImportSpecifier);
    return { ...reference, local: binding.name, mentions: [] };
  }
  const name = exportNames.get(binding);
  return name === undefined ? "module-state" : { specifier: undefined, name, local: binding.name, mentions: [] };
}
