// The locations that the functions of a text share, each with its cell: variables, parameters and results.
import { mayReadCallee } from "../../../analysis/arguments.js";
import { holdsArguments, type Binding } from "../../../analysis/binding.js";
import { namedFunctionOf, ownNameOf } from "../../../analysis/call-sites.js";
import { holderOf } from "../../../analysis/calls.js";
import { definitionOf, isAnnotated } from "../../../analysis/definitions.js";
import type { Facts } from "../../../analysis/facts.js";
import { isFunction, type FunctionNode, type Node } from "../../../syntax/tree/nodes.js";
import { Cell, Network, NO_VALUE, OBJECT, REACHED, UNKNOWN, type Reach } from "./cells.js";
import { Locals } from "./locals.js";
import { ANY, union } from "./value-set.js";

export interface Variable {
  /** All that is ever assigned to it. */
  readonly assigned: Cell;
  /** The function that it is the name of. */
  readonly callee: Callee | undefined;
  /** For a variable that is followed through its function: that function, and its place in the state. */
  owner: Node | undefined;
  slot: number;
}

export interface Callee {
  readonly fn: FunctionNode;
  /** What the calls pass, by index. */
  readonly passed: readonly Cell[];
  readonly results: Cell;
  /** Only the reads of its name can lead to it. */
  readonly isPrivate: boolean;
  /** It is called where that cannot be seen. */
  hasEscaped: boolean;
}

/** What a call passes. From a spread on, nothing is known. */
export interface Arguments {
  listed: readonly Cell[];
  others: Cell;
}

export const UNKNOWN_ARGUMENTS: Arguments = { listed: [], others: UNKNOWN };

export class Program extends Network {
  readonly locals: Locals;
  readonly callees = new Map<FunctionNode, Callee>();
  /** The functions, class members and top level that may run. */
  readonly entered = new Set<Node>();
  readonly #variables = new Map<Binding, Variable>();

  /** `walk` adds the code of a function, a class member or the top level to the network. */
  constructor(
    readonly facts: Facts,
    private readonly walk: (code: Node) => void,
  ) {
    super();
    this.locals = new Locals(facts.bindings, hasKnownValues);
    for (const [owner, locals] of this.locals.byOwner)
      for (const [slot, local] of locals.entries()) Object.assign(this.variable(local), { owner, slot });
  }

  variable(binding: Binding): Variable {
    let variable = this.#variables.get(binding);
    if (variable) return variable;
    const fn = functionNamedBy(binding);
    const assigned = hasKnownValues(binding) ? new Cell() : fn ? OBJECT : UNKNOWN;
    variable = { assigned, callee: fn && this.callee(fn), owner: undefined, slot: -1 };
    this.#variables.set(binding, variable);
    return variable;
  }

  hasMet(binding: Binding): boolean {
    return this.#variables.has(binding);
  }

  /** The values of a variable at a place that may come before its declaration, and after any of its assignments. */
  valuesAtAnyTime(binding: Binding): Cell {
    const { assigned } = this.variable(binding);
    return binding.kind === "var" ? this.derive(assigned, NO_VALUE, union) : assigned;
  }

  callee(fn: FunctionNode): Callee {
    let callee = this.callees.get(fn);
    if (callee) return callee;
    const holder = holderOf(fn);
    const results = fn.async || fn.generator ? OBJECT : new Cell();
    const isPrivate = holder !== undefined && functionNamedBy(holder) === fn && !holder.isExported;
    callee = { fn, passed: fn.params.map(() => new Cell()), results, isPrivate, hasEscaped: false };
    this.callees.set(fn, callee);
    return callee;
  }

  call(callee: Callee, { listed, others }: Arguments, reach: Reach): void {
    if (callee.hasEscaped) return;
    for (const [index, cell] of callee.passed.entries()) this.flow(listed[index] ?? others, cell, reach);
    this.enter(callee.fn, reach);
  }

  /** For a function that gets to where anything may call it. */
  escape(callee: Callee, reach: Reach): void {
    this.call(callee, UNKNOWN_ARGUMENTS, reach);
    callee.hasEscaped ||= !reach.isEmpty;
  }

  enter(code: Node, reach: Reach): void {
    if (this.entered.has(code)) return;
    this.whenReached(reach, () => {
      if (this.entered.size === this.entered.add(code).size) return;
      if (isFunction(code) && reachesItselfUnseen(code)) this.escape(this.callee(code), REACHED);
      this.walk(code);
    });
  }

  /** For code that is not looked into: its variables may have any value, and the functions that it names any caller. */
  giveUpOn(binding: Binding, isAssigned: boolean): void {
    const { assigned, callee } = this.variable(binding);
    if (isAssigned && !assigned.isFinal) this.add(assigned, ANY);
    if (callee) this.escape(callee, REACHED);
  }
}

/** Whether all that gives a variable its values is in sight, as an expression. */
function hasKnownValues(binding: Binding): boolean {
  const { kind } = binding;
  const isPlain = kind === "var" || kind === "let" || kind === "const" || kind === "parameter";
  return isPlain && !binding.pin && !binding.isAliased && !holdsArguments(binding) && !isKeptAsWritten(binding);
}

function isKeptAsWritten(binding: Binding): boolean {
  const definition = definitionOf(binding);
  return definition !== undefined && isAnnotated(definition, "noinline");
}

/** The one function that a name can stand for. */
function functionNamedBy(binding: Binding): FunctionNode | undefined {
  const declarer = binding.kind === "self" ? binding.declarations[0]?.parent : undefined;
  if (binding.pin || binding.writes.length > 0 || holdsArguments(binding)) return undefined;
  if (declarer) return isFunction(declarer) ? declarer : undefined;
  return isKeptAsWritten(binding) ? undefined : namedFunctionOf(binding)?.value;
}

//   (function walk(depth) { with (tree) walk(2); })(1);    (function (depth) { arguments.callee(2); })(1);
function reachesItselfUnseen(fn: FunctionNode): boolean {
  const ownName = ownNameOf(fn);
  return mayReadCallee(fn) || (ownName !== undefined && !functionNamedBy(ownName));
}
