// Where values come from and where they go, worked out on demand. Properties are told apart by their names alone.
import { bindingOf, type Binding } from "../../../analysis/binding.js";
import { callOf } from "../../../analysis/calls.js";
import type { Facts } from "../../../analysis/facts.js";
import { answerWith, someOf, type Answer, type Holder } from "../../../analysis/flow/search.js";
import { parentOf, type Node } from "../../../syntax/tree/nodes.js";
import { isReadByLanguage } from "../names/platform.js";
import { localSinksOf, Origins, type FlowQueries, type Sinks, type TracedCall } from "./answers.js";
import { ClassSearch } from "./origins.js";
import { SinkSearch, type SinkOptions } from "./sinks.js";

/** By name, what a text does with properties. */
export interface PropertyIndex {
  /** The members that are read, and the properties of patterns. */
  loads: Map<string, Node[]>;
  /** The values that are assigned, or stand in a literal or a class. */
  stores: Map<string, Node[]>;
  /** The strings that are one word. */
  strings: Set<string>;
  /** The other names that it can have as strings: keys, and the names of functions and classes. */
  keys: Set<string>;
}

/** How deeply searches may nest, and how many others an outermost one may start. */
const MAX_DEPTH = 12;
const MAX_QUESTIONS = 40;
const NO_NODES: readonly Node[] = [];
const UNKNOWN_CALLS = answerWith<TracedCall[]>([], false);
const UNKNOWN_ORIGINS = answerWith(new Origins(), false);

class Answers<Found> {
  readonly known = new Map<Node, Answer<Found>>();
  /** The searches that are under way, and those that have used the stand-in answer for a cycle or a limit. */
  readonly provisional = new Set<Node>();

  // `byVariable` lets the references to a variable share an answer, once that is not provisional. Until then they may
  // differ, as here, where the search from the callee leads on to the result of the call:
  //   let prefix = () => "on";  prefix = prefix();
  constructor(readonly byVariable?: Map<Binding, Answer<Found>>) {}

  forgetProvisional(): void {
    if (this.provisional.size === 0) return;
    for (const node of this.provisional) this.known.delete(node);
    this.provisional.clear();
  }
}

export class ValueFlow implements FlowQueries {
  readonly #origins = new Answers<Origins>(new Map());
  readonly #calls = new Answers<TracedCall[]>();
  #depth = 0;
  #questions = 0;
  /** How often a search has been given a provisional or a stand-in answer. */
  #doubts = 0;

  /** `shared` has the words that other texts of the program have. */
  constructor(
    readonly facts: Facts,
    private readonly index: PropertyIndex,
    readonly shared: ReadonlySet<string>,
  ) {}

  loadsOf(name: string): readonly Node[] {
    return this.index.loads.get(name) ?? NO_NODES;
  }

  storesOf(name: string): readonly Node[] {
    return this.index.stores.get(name) ?? NO_NODES;
  }

  hasUnseenLoads(name: string): boolean {
    return this.hasUnseenStores(name) || isReadByLanguage(name);
  }

  // A name that is also a string may be used as a computed key:
  //   slots[name] = addon;  fill("active");  slots.active
  hasUnseenStores(name: string): boolean {
    return this.index.strings.has(name) || this.shared.has(name);
  }

  // A global may also be set under the name of a function or class:
  //   globalThis[value.name] = value;  publish(class Cart {});  globalThis.Cart
  hasUnseenGlobal(name: string): boolean {
    const { strings, keys } = this.index;
    return (
      strings.has(name) || keys.has(name) || this.shared.has(this.facts.sourceType === "script" ? name : `.${name}`)
    );
  }

  originsOf(node: Node): Answer<Origins> {
    return this.#answer(this.#origins, node, UNKNOWN_ORIGINS, () => new ClassSearch(this).search(node));
  }

  sinksOf(starts: Iterable<Holder>, options: SinkOptions = {}): Answer<Sinks> {
    return new SinkSearch(this, options).search(starts);
  }

  /** The calls of a function, or of whatever function an expression gives. */
  callsOf(fn: Node): Answer<TracedCall[]> {
    return this.#answer(this.#calls, fn, UNKNOWN_CALLS, () => callsAmong(this.sinksOf([fn]), fn));
  }

  /** Caches a search. At a cycle or a limit it gives `unknown`, and an answer that has used that is provisional. */
  #answer<Found>(
    answers: Answers<Found>,
    node: Node,
    unknown: Answer<Found>,
    find: () => Answer<Found>,
  ): Answer<Found> {
    const { known, byVariable, provisional } = answers;
    if (this.#depth === 0) this.#questions = 0;
    const variable = bindingOf(node);
    const earlier = known.get(node) ?? (variable && byVariable?.get(variable));
    if (earlier && !provisional.has(node)) return earlier;
    if (earlier || this.#depth === MAX_DEPTH || this.#questions >= MAX_QUESTIONS) {
      this.#doubts++;
      return earlier ?? unknown;
    }
    const doubts = this.#doubts;
    known.set(node, unknown);
    provisional.add(node);
    this.#questions++;
    this.#depth++;
    const answer = find();
    known.set(node, answer);
    if (this.#doubts === doubts && variable) byVariable?.set(variable, answer);
    if (--this.#depth === 0 || this.#doubts === doubts) provisional.delete(node);
    if (this.#depth === 0) for (const each of [this.#origins, this.#calls]) each.forgetProvisional();
    return answer;
  }
}

export function callsAmong(answer: Answer<Sinks>, fn?: Node): Answer<TracedCall[]> {
  // `super(…)` and `new this.constructor(…)` call a constructor without naming it.
  const isConstructor = fn?.parent?.type === "MethodDefinition" && fn.parent.kind === "constructor";
  let isComplete = localSinksOf(answer) !== undefined && !isConstructor;
  const calls: TracedCall[] = [];
  for (const use of someOf(answer).uses) {
    const parent = parentOf(use);
    const call = callOf(use);
    if (call) calls.push(call);
    else if (parent.type === "NewExpression") calls.push({ node: parent, args: parent.arguments });
    else if (!/^(?:Unary|Binary)Expression$|Statement$/.test(parent.type)) isComplete = false;
  }
  return answerWith(calls, isComplete);
}
