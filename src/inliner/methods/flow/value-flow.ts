// Where values come from and where they go, worked out on demand. Properties are told apart by their names alone.
import type { Binding } from "../../../analysis/binding.js";
import { callOf } from "../../../analysis/calls.js";
import type { Facts } from "../../../analysis/facts.js";
import { answerWith, someOf, type Answer, type Holder } from "../../../analysis/flow/search.js";
import { parentOf, type Node } from "../../../syntax/tree/nodes.js";
import { isReadByLanguage } from "../names/platform.js";
import { closedSinksOf, Origins, type FlowQueries, type Sinks, type TracedCall } from "./answers.js";
import { findOrigins } from "./origins.js";
import { findSinks, type SinkOptions } from "./sinks.js";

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

/** How many questions may wait for each other, and how many one may lead to. */
const MAX_DEPTH = 12;
const MAX_QUESTIONS = 40;
const NO_NODES: readonly Node[] = [];
const UNKNOWN_CALLS = answerWith<TracedCall[]>([], false);
const UNKNOWN_ORIGINS = answerWith(new Origins(), false);

class Answers<Found> {
  readonly known = new Map<Node, Answer<Found>>();
  /** The questions that are still open, and those whose answers rest on a doubt. */
  readonly provisional = new Set<Node>();

  // Given `shared`, the references to a variable share an answer once it rests on no doubt. Here the second leads on to
  // the result:
  //   let prefix = () => "on";  prefix = prefix();
  constructor(readonly shared?: Map<Binding, Answer<Found>>) {}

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

  //   slots[name] = addon;  fill("active");  slots.active
  hasUnseenStores(name: string): boolean {
    return this.index.strings.has(name) || this.shared.has(name);
  }

  //   globalThis[value.name] = value;  publish(class Cart {});  globalThis.Cart
  hasUnseenGlobal(name: string): boolean {
    const { strings, keys } = this.index;
    return (
      strings.has(name) || keys.has(name) || this.shared.has(this.facts.sourceType === "script" ? name : `.${name}`)
    );
  }

  originsOf(node: Node): Answer<Origins> {
    return this.#answer(this.#origins, node, UNKNOWN_ORIGINS, () => findOrigins(node, this));
  }

  sinksOf(starts: Iterable<Holder>, options: SinkOptions = {}): Answer<Sinks> {
    return findSinks(starts, this, options);
  }

  /** The calls of a function, or of whatever function an expression gives. */
  callsOf(fn: Node): Answer<TracedCall[]> {
    return this.#answer(this.#calls, fn, UNKNOWN_CALLS, () => callsAmong(this.sinksOf([fn]), fn));
  }

  /** A question that leads back to itself, or too far, gets `unknown`. What rests on that is forgotten afterwards. */
  #answer<Found>(
    answers: Answers<Found>,
    node: Node,
    unknown: Answer<Found>,
    find: () => Answer<Found>,
  ): Answer<Found> {
    const { known, shared, provisional } = answers;
    if (this.#depth === 0) this.#questions = 0;
    const variable = node.type === "Identifier" ? node.binding : undefined;
    const earlier = known.get(node) ?? (variable && shared?.get(variable));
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
    if (this.#doubts === doubts && variable) shared?.set(variable, answer);
    if (--this.#depth === 0 || this.#doubts === doubts) provisional.delete(node);
    if (this.#depth === 0) for (const each of [this.#origins, this.#calls]) each.forgetProvisional();
    return answer;
  }
}

export function callsAmong(answer: Answer<Sinks>, fn?: Node): Answer<TracedCall[]> {
  const { uses, isExported, platformArguments } = someOf(answer);
  // `super(…)` and `new this.constructor(…)` call a constructor without naming it.
  const isConstructor = fn?.parent?.type === "MethodDefinition" && fn.parent.kind === "constructor";
  let isComplete = Boolean(closedSinksOf(answer)) && !isConstructor && !isExported && platformArguments.length === 0;
  const calls: TracedCall[] = [];
  for (const use of uses) {
    const parent = parentOf(use);
    const call = callOf(use);
    if (call) calls.push(call);
    else if (parent.type === "NewExpression") calls.push({ node: parent, args: parent.arguments });
    else if (!/^(?:Unary|Binary)Expression$|Statement$/.test(parent.type)) isComplete = false;
  }
  return answerWith(calls, isComplete);
}
