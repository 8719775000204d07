// Tells which of a bundler's helpers a call runs, by the canonical text of its function.
import { analyse } from "../../../analysis/analyse.js";
import { definitionOf, isAnnotated, type Definition } from "../../../analysis/definitions.js";
import { proveInitialization } from "../../../analysis/flow/initialization.js";
import { onlyOriginOf } from "../../../analysis/flow/origins.js";
import { parse } from "../../../syntax/parse.js";
import { isFunction, isSpread, type FunctionNode, type Node } from "../../../syntax/tree/nodes.js";
import { isKeptCall } from "../../markers.js";
import { canonicalTextOf } from "./canonical-text.js";
import { PRELUDE, templates, type Helper } from "./templates.js";

let helpersByText: Map<string, Helper> | undefined;

function readTemplates(): Map<string, Helper> {
  const all = templates();
  const text = PRELUDE + all.map(([template]) => `${template};`).join("");
  const filename = "helpers.mjs";
  const file = parse(text, { filename, isModule: true, markerComment: undefined });
  const facts = analyse(file, { filename, sourceType: "module", isChunk: true, definedPaths: [] });
  proveInitialization(facts, () => undefined);
  const helpers = new Map<string, Helper>();
  for (const [index, [template, helper]] of all.entries()) {
    const statement = facts.program.body[index + 1];
    const fn = statement?.type === "ExpressionStatement" ? statement.expression : undefined;
    const text = fn && isFunction(fn) && canonicalTextOf(fn, () => "copy-properties");
    if (!text) throw new Error(`This template has no canonical text: ${template}`);
    helpers.set(text, helper);
  }
  return helpers;
}

/** The functions that are like no helper, each with the edit after which that was found. */
const unlike = new WeakMap<FunctionNode, number>();

/** Remembers its answers, so it must not outlive an edit of a helper. */
export class Helpers {
  readonly #known = new Map<FunctionNode, Helper>();

  calledBy(call: Node): Helper | undefined {
    if (call.type !== "CallExpression" || call.optional || isKeptCall(call) || call.arguments.some(isSpread)) return;
    const { callee } = call;
    if (callee.type === "Identifier" && callee.isSet && callee.binding?.constantImport)
      return callee.binding.constantImport.shape as Helper | undefined;
    const fn = callee.type === "Identifier" ? onlyOriginOf(callee) : callee;
    const helper = isFunction(fn) ? this.#recognise(fn, true) : undefined;
    const definition = helper && callee.type === "Identifier" && callee.binding && definitionOf(callee.binding);
    return definition && isAnnotated(definition, "noinline") ? undefined : helper;
  }

  definedBy(definition: Definition): Helper | undefined {
    const { value } = definition;
    return value && isFunction(value) && !isAnnotated(definition, "noinline")
      ? this.#recognise(value, true)
      : undefined;
  }

  /** Those that have been asked about. */
  recognised(): Iterable<FunctionNode> {
    return this.#known.keys();
  }

  #recognise(fn: FunctionNode, mayUseOthers: boolean): Helper | undefined {
    if (unlike.get(fn) === (fn.editedAt ?? 0)) return undefined;
    if (this.#known.has(fn)) return this.#known.get(fn);
    const text = canonicalTextOf(fn, (other) => (mayUseOthers ? this.#recognise(other, false)?.kind : undefined));
    // Most files never need the templates.
    const isLikely =
      text !== undefined && /"exports"|"__esModule"|"default"|"enumerable"|=\(\$0,number "0"\)/.test(text);
    const helper = isLikely ? (helpersByText ??= readTemplates()).get(text) : undefined;
    if (helper) this.#known.set(fn, helper);
    else if (mayUseOthers) unlike.set(fn, fn.editedAt ?? 0);
    return helper;
  }
}
