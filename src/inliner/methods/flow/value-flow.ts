// Where values come from and where they go, worked out on demand. Properties are told apart by their names alone.
// Each answer says whether it is complete.
import type { Binding } from "../../../analysis/binding.js";
import { callOf } from "../../../analysis/calls.js";
import type { Facts } from "../../../analysis/facts.js";
import { isFunction, parentOf, type Node } from "../../../syntax/tree/nodes.js";
import { isReadByLanguage } from "../names/platform.js";
import { Origins, type Calls, type FlowQueries, type Sinks } from "./answers.js";
import { traceHolder, traceOrigins } from "./origins.js";
import { traceSinks } from "./sinks.js";

/** By name, what a text does with properties. */
export interface PropertyIndex {
  /** The members that are read, and the properties of patterns. */
  loads: Map<string, Node[]>;
  /** The values that are assigned, or stand in a literal or a class. */
  stores: Map<string, Node[]>;
  /** The strings that are one word. */
  strings: Set<string>;
  /** Whether it gets hold of a whole module, whose members are not to be found by name. */
  hasNamespaces: boolean;
}

/** How many questions may wait for each other, and how many one may lead to. */
const MAX_DEPTH = 12;
const MAX_QUESTIONS = 40;
/** By then, the answers that have been settled use up the steps of a trace. */
const MAX_RETRACES = 8;
const NO_NODES: readonly Node[] = [];
const UNKNOWN_CALLS: Calls = { calls: [], isComplete: false };
const UNKNOWN_ORIGINS = Object.assign(new Origins(), { isPartial: true });

class Answers<Answer> {
  readonly known = new Map<Node, Answer>();
  /** The questions that are still open, and those whose answers rest on a doubt. */
  readonly provisional = new Set<Node>();

  // Given `shared`, the mentions of a variable share an answer once it rests on no doubt. Here the second leads on to the
  // result:
  //   let prefix = () => "on";  prefix = prefix();
  constructor(readonly shared?: Map<Binding, Answer>) {}

  forgetProvisional(): void {
    if (this.provisional.size === 0) return;
    for (const node of this.provisional) this.known.delete(node);
    this.provisional.clear();
  }
}

export class ValueFlow implements FlowQueries {
  readonly #origins = new Answers<Origins>(new Map());
  readonly #holders = new Answers<Origins>(new Map());
  readonly #calls = new Answers<Calls>();
  readonly #retraced = new Set<Node>();
  #depth = 0;
  #questions = 0;
  #doubts = 0;
  /** How many answers have rested on no doubt. */
  #settled = 0;

  /** `isShared` says whether another text of the program has a word. */
  constructor(
    readonly facts: Facts,
    private readonly index: PropertyIndex,
    readonly isShared: (word: string) => boolean,
  ) {}

  loadsOf(name: string): readonly Node[] {
    return this.index.loads.get(name) ?? NO_NODES;
  }

  storesOf(name: string): readonly Node[] {
    return this.index.stores.get(name) ?? NO_NODES;
  }

  hasUnseenLoads(name: string): boolean {
    // The result of a proxy's trap goes to a call that is spelled the same.
    if (name === "getPrototypeOf") return false;
    return this.index.strings.has(name) || isReadByLanguage(name) || this.isShared(name);
  }

  originsOf(node: Node): Origins {
    return this.#answer(this.#origins, node, UNKNOWN_ORIGINS, () => traceOrigins(node, this));
  }

  originsOfHolder(object: Node): Origins {
    if (this.index.hasNamespaces) return this.originsOf(object);
    return this.#answer(this.#holders, object, UNKNOWN_ORIGINS, () => traceHolder(object, this));
  }

  // For a caller that goes by what is found, even where there may be more. One trace runs out of questions here:
  //   value = make1();  …  value = make50();  value = makePlugin();  globalThis.plugin = value;
  /** Traces again while that settles more of the questions on the way. It replaces an answer, so it is not for a trace. */
  retracedOriginsOf(node: Node): Origins {
    for (let count = 0; count < MAX_RETRACES && !this.#retraced.has(node); count++) {
      const [earlier, settled] = [this.#origins.known.get(node), this.#settled];
      this.#origins.known.delete(node);
      if (node.type === "Identifier" && node.binding) this.#origins.shared?.delete(node.binding);
      const origins = this.originsOf(node);
      // With more answers to follow, a trace may run out of steps before it gets to what an earlier one found.
      if (earlier) origins.include(earlier);
      if (this.#questions < MAX_QUESTIONS || this.#settled === settled) break;
    }
    this.#retraced.add(node);
    return this.originsOf(node);
  }

  sinksOf(starts: Iterable<Node | Binding>, stopsAtEscape = false): Sinks {
    return traceSinks(starts, this, stopsAtEscape);
  }

  /** The calls of a function, or of whatever function an expression gives. */
  callsOf(fn: Node): Calls {
    return this.#answer(this.#calls, fn, UNKNOWN_CALLS, () => callsAmong(this.sinksOf([fn]), fn));
  }

  /** The one expression that a pattern takes apart. */
  sourceOf(pattern: Node): Node | undefined {
    const parent = parentOf(pattern);
    if (parent.type === "VariableDeclarator") return parent.init ?? undefined;
    if (parent.type === "AssignmentExpression") return parent.right;
    if (!isFunction(parent)) return undefined;
    const { calls, isComplete } = this.callsOf(parent);
    const isOnlyParameter = isComplete && calls.length === 1 && parent.params[0] === pattern;
    return isOnlyParameter ? calls[0]?.args?.[0] : undefined;
  }

  /** A question that leads back to itself, or too far, gets `unknown`. What rests on that is forgotten afterwards. */
  #answer<Answer>(answers: Answers<Answer>, node: Node, unknown: Answer, find: () => Answer): Answer {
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
    if (this.#doubts === doubts) this.#settled++;
    if (this.#doubts === doubts && variable) shared?.set(variable, answer);
    if (--this.#depth === 0 || this.#doubts === doubts) provisional.delete(node);
    if (this.#depth === 0) for (const each of [this.#origins, this.#holders, this.#calls]) each.forgetProvisional();
    return answer;
  }
}

export function callsAmong(sinks: Sinks, fn?: Node): Calls {
  const isConstructor = fn?.parent?.type === "MethodDefinition" && fn.parent.kind === "constructor";
  // `super(…)` and `new this.constructor(…)` call a constructor without naming it.
  const found: Calls = { calls: [], isComplete: !isConstructor };
  if (sinks.isLost || sinks.isExported || sinks.platformArguments.length > 0) found.isComplete = false;
  for (const use of sinks.uses) {
    const parent = parentOf(use);
    const call = callOf(use);
    if (call) found.calls.push(call);
    else if (parent.type === "NewExpression") found.calls.push({ node: parent, args: parent.arguments });
    else if (!/^(?:Unary|Binary)Expression$|Statement$/.test(parent.type)) found.isComplete = false;
  }
  return found;
}

/** The expression itself, or the reads of the variable that it initialises. */
export function withAliases(value: Node): readonly Node[] {
  const { parent } = value;
  const binding = parent?.type === "VariableDeclarator" && parent.id.type === "Identifier" && parent.id.binding;
  return binding ? binding.reads : [value];
}
