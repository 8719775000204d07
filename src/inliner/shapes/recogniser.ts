// Recognises the helpers that bundlers and compilers write, by comparing the canonical text of a function with those of
// some templates.
import { analyse } from "../../analysis/analyse.js";
import { bindingOf } from "../../analysis/binding.js";
import { holderOf } from "../../analysis/calls.js";
import { definitionOf, isAnnotated, knownValueOf, type Definition } from "../../analysis/definitions.js";
import { proveInitialization } from "../../analysis/flow/initialization.js";
import { onlyOriginOf } from "../../analysis/flow/origins.js";
import { parse } from "../../syntax/parse.js";
import { isFunction, isSpread, type FunctionNode, type Node } from "../../syntax/tree/nodes.js";
import { isKeptCall } from "../markers.js";
import { canonicalTextOf, functionBehind, type NameOf } from "./canonical-text.js";

export interface Shape {
  kind: string;
  /** The template gives only the first statement, and a function matches whatever follows that. */
  isOpening?: boolean;
}

/**
 * The text of a function, and what it is known to do. The text may call any helper of a kind by that kind in camel
 * case, and itself by the name that it declares.
 */
export type Template<Known extends Shape> = [text: string, shape: Known];

/** How long a chain of helpers that call one another may be. */
const MAX_DEPTH = 4;

export class ShapeTable<Known extends Shape> {
  /** The functions that have no shape of this table, each with the edit after which that was found. */
  readonly misses = new WeakMap<FunctionNode, number>();
  #shapes: Map<string, Known> | undefined;
  #kinds: Set<string> | undefined;

  /** The canonical text of each template matches `hint`. Most files have no such text, and never need the templates. */
  constructor(
    private readonly templates: () => Template<Known>[],
    private readonly hint: RegExp,
    private readonly hasOpenings = false,
  ) {}

  lookUp(fn: FunctionNode, nameOf: NameOf): Known | undefined {
    const find = (isOpening: boolean) => {
      const text = canonicalTextOf(fn, nameOf, isOpening);
      return text && this.hint.test(text) ? (this.#shapes ??= this.#read()).get(text) : undefined;
    };
    return find(false) ?? (this.hasOpenings ? find(true) : undefined);
  }

  /** The shape of an imported helper, if it is one of this table. The exporter may have found it in any table. */
  own(shape: unknown): Known | undefined {
    const { kind } = (shape ?? {}) as Partial<Shape>;
    return kind && (this.#kinds ??= new Set(this.templates().map(([, each]) => each.kind))).has(kind)
      ? (shape as Known)
      : undefined;
  }

  #read(): Map<string, Known> {
    const templates = this.templates();
    const camelCase = (kind: string) => kind.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    const kinds = new Map(templates.map(([, { kind }]) => [camelCase(kind), kind]));
    const blocks = templates.map(([text]) => `{ ${text} }`).join("");
    const stubs = [...kinds.keys()].map((name) => `function ${name}() {}`).join("");
    const filename = "helpers.mjs";
    const file = parse(blocks + stubs, { filename, isModule: true, markerComment: undefined });
    const facts = analyse(file, { filename, sourceType: "module", isChunk: true, definedPaths: [] });
    proveInitialization(facts);
    const entries = templates.map(([template, shape], index): [string, Known] => {
      const block = facts.program.body[index];
      const statement = block?.type === "BlockStatement" ? block.body[0] : undefined;
      const fn = statement?.type === "ExpressionStatement" ? statement.expression : statement;
      const nameOf: NameOf = (other) => kinds.get(holderOf(other)?.name ?? "");
      const text = fn && isFunction(fn) && canonicalTextOf(fn, nameOf, shape.isOpening === true);
      if (!text || !this.hint.test(text)) throw new Error(`This template could never match: ${template}`);
      return [text, shape];
    });
    return new Map(entries);
  }
}

/** Finds the helpers of one table. It caches its answers, so it must not outlive an edit that changes a helper. */
export class Recogniser<Known extends Shape> {
  readonly #known = new Map<FunctionNode, Known>();

  constructor(private readonly table: ShapeTable<Known>) {}

  calledBy(call: Node): Known | undefined {
    if (call.type !== "CallExpression" || call.optional || isKeptCall(call) || call.arguments.some(isSpread)) return;
    const { callee } = call;
    if (callee.type === "Identifier" && callee.isInitialized && callee.binding?.constantImport)
      return this.table.own(callee.binding.constantImport.shape);
    const fn = callee.type === "Identifier" ? (functionBehind(callee) ?? aliasedBy(callee)) : callee;
    const shape = fn && isFunction(fn) ? this.#recognise(fn, 0) : undefined;
    const holder = shape && bindingOf(callee);
    const definition = holder && definitionOf(holder);
    return definition && isAnnotated(definition, "noinline") ? undefined : shape;
  }

  definedBy(definition: Definition): Known | undefined {
    const { value } = definition;
    return value && isFunction(value) && !isAnnotated(definition, "noinline") ? this.#recognise(value, 0) : undefined;
  }

  /** The helpers among the functions that it has been asked about, and those that they call. */
  recognised(): Iterable<FunctionNode> {
    return this.#known.keys();
  }

  #recognise(fn: FunctionNode, depth: number): Known | undefined {
    const { table } = this;
    if (depth === MAX_DEPTH || table.misses.get(fn) === (fn.editedAt ?? 0)) return undefined;
    const shape = this.#known.get(fn) ?? table.lookUp(fn, (other) => this.#recognise(other, depth + 1)?.kind);
    if (shape) this.#known.set(fn, shape);
    else if (depth === 0) table.misses.set(fn, fn.editedAt ?? 0);
    return shape;
  }
}

function aliasedBy(callee: Node): Node | undefined {
  return knownValueOf(callee) && onlyOriginOf(callee);
}
