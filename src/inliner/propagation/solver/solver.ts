// The solver's state across functions: a cell for each variable, parameter and result, and which functions may run.
import { mayReadCallee } from "../../../analysis/arguments.js";
import { holdsArguments, type Binding } from "../../../analysis/binding.js";
import { namedFunctionOf, ownNameOf } from "../../../analysis/call-sites.js";
import { holderOf } from "../../../analysis/calls.js";
import { definitionOf, isAnnotated } from "../../../analysis/definitions.js";
import type { Facts } from "../../../analysis/facts.js";
import { addNew, append, getOrInsert } from "../../../syntax/collections.js";
import { isFunction, type Expression, type FunctionNode, type Node } from "../../../syntax/tree/nodes.js";
import { Cell, finalCell, Network, NO_VALUE, OBJECT, REACHED, UNKNOWN, type Reach } from "./cells.js";
import type { Fork } from "./forks.js";
import { Locals } from "./locals.js";
import type { ExportValues, Premises } from "./premises.js";
import { ANY, NONE, UNDEFINED, union } from "./value-set.js";

export interface Variable {
  /** All that is ever assigned to it. */
  readonly assigned: Cell;
  /** The function that the variable always holds, if there is one. */
  readonly callee: SolverCallee | undefined;
  /** For a variable that is tracked flow-sensitively: its function, and its index in `State.locals`. */
  owner: Node | undefined;
  slot: number;
}

export interface SolverCallee {
  readonly fn: FunctionNode;
  /** For each parameter, the arguments of all calls. */
  readonly passed: readonly Cell[];
  readonly results: Cell;
  /** The function can be reached only by reading its name. */
  readonly isPrivate: boolean;
  /** Unknown code may call the function. */
  hasEscaped: boolean;
}

/** The arguments of a call: those before any spread, and one cell for all later positions. */
export interface Arguments {
  listed: readonly Cell[];
  others: Cell;
}

const UNKNOWN_ARGUMENTS: Arguments = { listed: [], others: UNKNOWN };

export class Solver extends Network {
  readonly locals: Locals;
  readonly callees = new Map<FunctionNode, SolverCallee>();
  /** The functions, class members and top level that may run. */
  readonly entered = new Set<Node>();
  /** By import, the calls of it. Any other use counts as a call with unknown arguments. */
  readonly callsOfImports = new Map<Binding, { args: Arguments; reach: Reach }[]>();
  /** The places where code may turn out to be dead. Outer code comes before the code inside it. */
  readonly forks: Fork[] = [];
  /** The expressions that may turn out to have one value. An operand comes before its operation. */
  readonly expressions: { node: Expression; value: Cell }[] = [];
  /** By `Location.id`, what is stored there. */
  readonly #locations = new Map<string, Cell>();
  /** For each key of `Premises.makers`, a point that is reached once one of its makers has run. */
  readonly #made = new Map<string, Reach>();
  readonly #variables = new Map<Binding, Variable>();

  /** `walk` adds the code of a function, a class member or the top level to the network. */
  constructor(
    readonly facts: Facts,
    readonly premises: Premises,
    private readonly walk: (code: Node) => void,
  ) {
    super();
    this.locals = new Locals(facts.bindings.filter((each) => this.#mayChange(each) && hasKnownValues(each)));
    for (const [owner, locals] of this.locals.byOwner)
      for (const [slot, local] of locals.entries()) Object.assign(this.variable(local), { owner, slot });
  }

  /** Whether more may be known of a variable at one read than at another. */
  #mayChange({ declarations, reads, writes }: Binding): boolean {
    if (declarations.length !== 1 || writes.length > 0) return declarations.length > 0;
    return this.premises.locationAt !== undefined && reads.some((read) => this.isSwitchedOn(read));
  }

  /** Whether `object` is the `node` of a `switch (node.kind)` on a known location, which proves it to be an object. */
  isSwitchedOn(object: Node): boolean {
    const member = object.parent;
    const isSubject = member?.type === "MemberExpression" && member.parent?.type === "SwitchStatement";
    return isSubject && member.object === object && this.locationAt(member) !== undefined;
  }

  variable(binding: Binding): Variable {
    let variable = this.#variables.get(binding);
    if (variable) return variable;
    const fn = functionNamedBy(binding);
    const assigned = hasKnownValues(binding)
      ? new Cell()
      : fn
        ? OBJECT
        : finalCell(this.#importedAs(binding)?.values ?? ANY);
    variable = { assigned, callee: fn && this.callee(fn), owner: undefined, slot: -1 };
    this.#variables.set(binding, variable);
    return variable;
  }

  #importedAs(binding: Binding): ExportValues | undefined {
    return binding.hiddenUse ? undefined : this.premises.imports?.get(binding);
  }

  /** Whether the solver has a cell for a variable: reachable code names it, or it is assigned more than once. */
  isTracked(binding: Binding): boolean {
    return this.#variables.has(binding);
  }

  /** The values of a variable at a place that may come before its declaration, and after any of its assignments. */
  valuesAtAnyTime(binding: Binding): Cell {
    const { assigned } = this.variable(binding);
    return binding.kind === "var" ? this.derive(assigned, NO_VALUE, union) : assigned;
  }

  /** All that is stored into the location that a member or a property stands for, if the premises name one. */
  locationAt(node: Node): Cell | undefined {
    const location = this.premises.locationAt?.(node);
    if (!location) return undefined;
    return getOrInsert(this.#locations, location.id, () => new Cell(location.isAlwaysSet ? NONE : UNDEFINED));
  }

  /** A point that is reached once an operand of a comparison may equal another value; see `Premises.operands`. */
  mayMatch(operand: Node): Reach {
    const key = this.premises.operands?.get(operand);
    return key === undefined ? REACHED : this.#pointOfMaking(key);
  }

  /** The values of a member without a location: `undefined` while `Premises.missing` holds for it, and then any. */
  valuesOfMember(member: Node): Cell {
    const key = this.premises.missing?.get(member);
    return key === undefined ? UNKNOWN : this.derive(this.#pointOfMaking(key), NO_VALUE, union);
  }

  noteMakers(node: Node, reach: Reach): void {
    const keys = this.premises.makers?.get(node);
    if (keys) for (const key of keys) this.flow(REACHED, this.#pointOfMaking(key), reach);
  }

  #pointOfMaking(key: string): Reach {
    return getOrInsert(this.#made, key, () => new Cell());
  }

  callee(fn: FunctionNode): SolverCallee {
    let callee = this.callees.get(fn);
    if (callee) return callee;
    const holder = holderOf(fn);
    const results = fn.async || fn.generator ? OBJECT : new Cell();
    const isPrivate =
      holder !== undefined &&
      functionNamedBy(holder) === fn &&
      (!holder.isExported || this.premises.callers?.has(holder) === true);
    callee = { fn, passed: fn.params.map(() => new Cell()), results, isPrivate, hasEscaped: false };
    this.callees.set(fn, callee);
    return callee;
  }

  call(callee: SolverCallee, { listed, others }: Arguments, reach: Reach): void {
    if (callee.hasEscaped) return;
    for (const [index, cell] of callee.passed.entries()) this.flow(listed[index] ?? others, cell, reach);
    this.enter(callee.fn, reach);
  }

  /** Notes a call of an imported function, and gives its results. */
  callImport(binding: Binding, args: Arguments, reach: Reach): Cell {
    append(this.callsOfImports, binding, { args, reach });
    return finalCell(this.#importedAs(binding)?.results ?? ANY);
  }

  /** Notes a read that is no known call, by which a function or an import in the variable escapes. */
  noteRead(binding: Binding, reach: Reach): void {
    const { callee } = this.variable(binding);
    if (callee) this.escape(callee, reach);
    else if (binding.kind === "import") this.callImport(binding, UNKNOWN_ARGUMENTS, reach);
  }

  /** Notes that from a point on, unknown code may call a function with any arguments. */
  escape(callee: SolverCallee, reach: Reach): void {
    this.call(callee, UNKNOWN_ARGUMENTS, reach);
    callee.hasEscaped ||= !reach.isEmpty;
  }

  enter(code: Node, reach: Reach): void {
    if (this.entered.has(code)) return;
    this.whenReached(reach, () => {
      if (!addNew(this.entered, code)) return;
      if (isFunction(code) && reachesItselfUnseen(code)) this.escape(this.callee(code), REACHED);
      this.walk(code);
    });
  }

  /** For a name in code that is not analysed: it may be assigned any value, and a function that it holds escapes. */
  giveUpOn(binding: Binding, isAssigned: boolean): void {
    const { assigned } = this.variable(binding);
    if (isAssigned && !assigned.isFinal) this.add(assigned, ANY);
    this.noteRead(binding, REACHED);
  }
}

/** Whether every value of a variable comes from an expression that the solver sees. */
function hasKnownValues(binding: Binding): boolean {
  const { kind } = binding;
  const isPlain = kind === "var" || kind === "let" || kind === "const" || kind === "parameter";
  return isPlain && !binding.hiddenUse && !binding.isAliased && !holdsArguments(binding) && !isKeptAsWritten(binding);
}

function isKeptAsWritten(binding: Binding): boolean {
  const definition = definitionOf(binding);
  return definition !== undefined && isAnnotated(definition, "noinline");
}

/** The one function that a name can stand for. */
function functionNamedBy(binding: Binding): FunctionNode | undefined {
  const declarer = binding.kind === "self" ? binding.declarations[0]?.parent : undefined;
  if (binding.hiddenUse || binding.writes.length > 0 || holdsArguments(binding)) return undefined;
  if (declarer) return isFunction(declarer) ? declarer : undefined;
  return isKeptAsWritten(binding) ? undefined : namedFunctionOf(binding)?.value;
}

// A function can call itself without a read that the walk would count:
//   (function walk(depth) { with (tree) walk(2); })(1);    (function (depth) { arguments.callee(2); })(1);
function reachesItselfUnseen(fn: FunctionNode): boolean {
  const ownName = ownNameOf(fn);
  return mayReadCallee(fn) || (ownName !== undefined && !functionNamedBy(ownName));
}
