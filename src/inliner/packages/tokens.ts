// Finds where a text may hand out the tokens that the facts about packages name, and where a package asks for one. A
// symbol that is only compared equals nothing, and a brand that is never stored is missing.
import type { Binding } from "../../analysis/binding.js";
import { builtInPath } from "../../analysis/built-ins.js";
import { knownValueOf } from "../../analysis/definitions.js";
import type { Facts } from "../../analysis/facts.js";
import { allOf, type Answer } from "../../analysis/flow/search.js";
import { useOf, UseSearch, type Use } from "../../analysis/flow/uses.js";
import { memberName, propertyKey } from "../../analysis/keys.js";
import { constantOf } from "../../analysis/values.js";
import { isNamed, isTarget, parentOf, plainStoreOf } from "../../syntax/tree/nodes.js";
import type { Identifier, Node, NodeOf } from "../../syntax/tree/nodes.js";
import { walk } from "../../syntax/tree/walk.js";
import type { Context } from "../context.js";
import { BRAND_NAMES, factsAbout, SYMBOL_KEYS } from "./lookup.js";
import { offsetOfName } from "./properties.js";
import { ALL_TOKENS, mentionsToken, tokensInText, type TextTokens } from "./token-summary.js";
import type { Brand, OwnSymbol, PackageFacts } from "./types.js";

const BRANDS = new Set(BRAND_NAMES);

export class Tokens {
  /** The keys of the tokens that may exist once a node has run. */
  readonly makers = new Map<Node, readonly string[]>();
  /** The operands with which a package compares a value to one of its symbols. */
  readonly operands = new Map<Node, OwnSymbol>();
  /** Where a package reads one of its brands. */
  readonly brandReads = new Map<Node, Brand>();
  readonly #specifiers: string[] = [];
  readonly #homes = new Set<string>();
  /** The strings that have the key of a token in them. */
  readonly #strings: [Node, string][] = [];
  /** The arguments of `Symbol.for` that are accounted for. */
  readonly #keys = new Set<Node>();
  /** The comparisons in which one operand may be a symbol that is followed. */
  readonly #comparisons = new Set<Node>();

  constructor(private readonly context: Pick<Context, "facts" | "origins">) {
    walk(context.facts.program, (node) => (this.#visit(node), true));
    // The text may be run as code:  new Function("return Symbol.for('react.suspense')")
    for (const [node, text] of this.#strings) if (!this.#keys.has(node)) this.#note(node, tokensInText(text).keys);
  }

  get summary(): TextTokens {
    const made = new Set([...this.makers.values()].flat());
    return {
      keys: ALL_TOKENS.keys.filter((key) => made.has(key)),
      homes: [...this.#homes].sort(),
      specifiers: this.#specifiers,
      hasExports: hasExports(this.context.facts),
      isAsking: this.operands.size + this.brandReads.size > 0,
    };
  }

  #factsAt(node: Node): PackageFacts | undefined {
    return factsAbout(this.context.origins.moduleAt(offsetOfName(node)));
  }

  #visit(node: Node): void {
    switch (node.type) {
      case "Identifier":
        return void (isLoader(node) && this.#visitLoad(node));
      case "ImportDeclaration":
      case "ImportExpression":
      case "ExportAllDeclaration":
      case "ExportNamedDeclaration":
        return void (node.source && this.#visitLoad(node));
      case "MemberExpression":
        return this.#visitMember(node);
      case "Property":
      case "PropertyDefinition":
      case "MethodDefinition":
        return this.#visitKeyed(node);
      case "Literal":
        return void (
          typeof node.value === "string" &&
          mentionsToken(node.value) &&
          this.#strings.push([node, node.value])
        );
      case "TemplateLiteral":
        for (const { value } of node.quasis) if (mentionsToken(value.raw)) this.#strings.push([node, value.raw]);
        return void (node.expressions.length > 0 && this.#note(node, brandsBuiltBy(node)));
      case "BinaryExpression":
        return void (node.operator === "+" && this.#note(node, brandsBuiltBy(node)));
    }
  }

  #visitLoad(node: Node): void {
    const call = node.parent?.type === "CallExpression" && node.parent.callee === node ? node.parent : undefined;
    const source = "source" in node ? node.source : call?.arguments[0];
    const specifier = source && constantOf(source)?.value;
    if (typeof specifier === "string") this.#specifiers.push(specifier);
    else if (!this.#factsAt(node)?.importsOnlyOwnBuild) this.#note(node);
  }

  #note(maker: Node, keys: readonly string[] = ALL_TOKENS.keys): void {
    if (keys.length > 0) this.makers.set(maker, [...(this.makers.get(maker) ?? []), ...keys]);
  }

  #visitKeyed(node: NodeOf<"Property" | "PropertyDefinition" | "MethodDefinition">): void {
    const name = propertyKey(node);
    if (node.parent?.type !== "ObjectPattern") this.#note(node, brandsNamedBy(name, node.computed && node.key));
    else if (name === "for") this.#note(this.context.facts.program, SYMBOL_KEYS);
  }

  #visitMember(member: NodeOf<"MemberExpression">): void {
    const name = memberName(member);
    if (isTarget(member)) return this.#note(member, brandsNamedBy(name, member.computed && member.property));
    const brand = BRANDS.has(name ?? "") && this.#factsAt(member)?.brands?.find((each) => each.name === name);
    if (brand) this.brandReads.set(member, brand);
    // `Symbol` goes by many names in polyfills and helpers, so the `for` of any object counts.
    if (name !== "for" && (name !== undefined || !isNamed(member.object, "Symbol"))) return;
    const uses = allOf(new EndSearch().search(member));
    if (!uses) return this.#note(this.context.facts.program, SYMBOL_KEYS);
    for (const [use] of uses) {
      if (use.kind === "call" && use.call.type === "CallExpression") this.#visitCall(use.call);
      else this.#note(this.context.facts.program, SYMBOL_KEYS);
    }
  }

  #visitCall(call: NodeOf<"CallExpression">): void {
    const [argument] = call.arguments;
    const key = argument && constantOf(argument)?.value;
    if (!argument || typeof key !== "string") return this.#note(call, startingWith(prefixOf(argument), SYMBOL_KEYS));
    this.#keys.add(argument);
    if (!SYMBOL_KEYS.includes(key)) return;
    const home = this.context.origins.moduleAt(call.start).package?.name;
    if (home) this.#homes.add(home);
    const uses = allOf(new EndSearch().search(call));
    if (!uses) return this.#note(call, [key]);
    for (const [use, expression] of uses) {
      const comparison = use.kind === "operate" && isComparison(parentOf(use.operand)) && parentOf(use.operand);
      // `A === B` holds if both are this symbol.
      if (!comparison || this.#comparisons.has(comparison)) this.#note(expression, [key]);
      else this.#comparisons.add(comparison);
      const isSure = builtInPath(call.callee) === "Symbol.for" && (knownValueOf(expression) ?? expression) === call;
      const symbol = comparison && isSure && this.#factsAt(expression)?.symbols?.find((each) => each.key === key);
      if (symbol) this.operands.set(expression, symbol);
    }
  }
}

// Whoever calls an export may pass it elements of their own:
//   export const mount = (element) => root.render(element);
function hasExports({ program, globals, sourceType }: Facts): boolean {
  if (sourceType !== "module") return ["module", "exports", "define"].some((name) => globals.get(name)?.reads.length);
  return program.body.some(({ type }) => type.startsWith("Export"));
}

function isComparison(node: Node): boolean {
  return node.type === "SwitchCase" || (node.type === "BinaryExpression" && /^[=!]==$/.test(node.operator));
}

/** The start of a string, as far as it is known. One that only looks like a placeholder counts as it is written. */
function prefixOf(text: Node | undefined): string {
  let start = text && (knownValueOf(text) ?? text);
  while (start?.type === "BinaryExpression" && start.operator === "+") start = start.left;
  if (start?.type === "Literal" && typeof start.value === "string") return start.value;
  const prefix = start?.type === "TemplateLiteral" ? start.quasis[0]?.value.cooked : start && constantOf(start)?.value;
  return typeof prefix === "string" ? prefix : "";
}

function startingWith(prefix: string, keys: readonly string[]): string[] {
  return keys.filter((key) => key.startsWith(prefix));
}

// A name may be built:
//   this["is" + type] = true;
function brandsNamedBy(name: string | undefined, computedKey: Node | false): string[] {
  if (name !== undefined) return BRANDS.has(name) ? [name] : [];
  const prefix = computedKey && prefixOf(computedKey);
  return prefix ? startingWith(prefix, BRAND_NAMES) : [];
}

// A name that starts with a word of a brand may become a key anywhere:
//   mark(this, "is" + type);
function brandsBuiltBy(join: Node): string[] {
  const prefix = prefixOf(join);
  return /[a-z]{2}/.test(prefix) ? startingWith(prefix, BRAND_NAMES) : [];
}

function isLoader(use: Identifier): boolean {
  return (
    (use.name === "require" || use.name === "eval") && use.binding?.kind === "global" && useOf(use).kind !== "test"
  );
}

/** Follows a value through variables and operators, to the uses that do more than test it. */
class EndSearch extends UseSearch<[Use, Node][]> {
  protected readonly found: [Use, Node][] = [];

  search(expression: Node): Answer<[Use, Node][]> {
    return this.run([expression], undefined);
  }

  // A logical assignment reads the variable too, and `reads` does not list that:
  //   const other = (kind ||= fallback);
  protected override knowsAllReadsOf(variable: Binding): boolean {
    return super.knowsAllReadsOf(variable) && variable.writes.every(plainStoreOf);
  }

  protected visit(use: Use, state: undefined, expression: Node): boolean {
    if (use.kind === "pass" || use.kind === "alias" || use.kind === "fallback")
      return this.followCopies(use, state, expression);
    if (use.kind !== "test") this.found.push([use, expression]);
    return true;
  }
}
