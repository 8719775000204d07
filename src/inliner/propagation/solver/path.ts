// The current point in the walk of one function: whether it is reached, and what the local variables hold there.
import type { Binding } from "../../../analysis/binding.js";
import type { Identifier, Node } from "../../../syntax/tree/nodes.js";
import { Cell, NEVER, NO_VALUE, OBJECT, REACHED, TRUE_OR_FALSE, UNKNOWN, type Reach } from "./cells.js";
import type { Solver } from "./solver.js";
import { isAny, mayGive, type Test } from "./value-set.js";

export interface State {
  readonly reach: Reach;
  /** The values of the local variables, indexed by `Variable.slot`. */
  readonly locals: readonly Cell[];
}

export class Path {
  state: State;
  /** How many nodes deep the walk is. */
  depth = 0;
  /** How many optional chains the walk is inside. */
  chains = 0;
  /** By slot, the cells that gather what the loops and `try` statements around this point assign. */
  readonly #gathering: Cell[][];

  constructor(
    readonly solver: Solver,
    readonly owner: Node,
  ) {
    const locals = solver.locals.byOwner.get(owner) ?? [];
    // A `var` starts as `undefined`. Any other variable has no value, since it throws until it is initialised.
    this.state = { reach: REACHED, locals: locals.map(({ kind }) => (kind === "var" ? NO_VALUE : NEVER)) };
    this.#gathering = locals.map(() => []);
  }

  get reach(): Reach {
    return this.state.reach;
  }

  set reach(reach: Reach) {
    if (reach !== this.state.reach) this.state = { reach, locals: this.state.locals };
  }

  read(use: Identifier, binding: Binding): Cell {
    const { assigned, owner, slot } = this.solver.variable(binding);
    if (owner === this.owner) return this.state.locals[slot] as Cell;
    return use.isInitialized && binding.declarations.length === 1 ? assigned : this.solver.valuesAtAnyTime(binding);
  }

  write(binding: Binding, value: Cell): void {
    const { reach, locals } = this.state;
    const { assigned, owner, slot } = this.solver.variable(binding);
    this.solver.flow(value, assigned, reach);
    if (owner !== this.owner) return;
    for (const cell of this.#gathering[slot] ?? []) this.solver.flow(value, cell, reach);
    if (locals[slot] !== value) this.state = { reach, locals: locals.with(slot, value) };
  }

  /** Notes that a variable is now known to hold an object. */
  noteObject(binding: Binding): void {
    const { owner, slot } = this.solver.variable(binding);
    if (owner === this.owner) this.state = { reach: this.reach, locals: this.state.locals.with(slot, OBJECT) };
  }

  /** The point that is reached from here if a value passes a test, or if it fails it. */
  where(value: Cell, test: Test, passes: boolean): Reach {
    if (isAny(value.values) || (value === TRUE_OR_FALSE && test === "truthy")) return this.reach;
    return this.solver.narrow(this.reach, value, (values) => mayGive(values, test, passes));
  }

  /** Walks both arms of a test, and joins their end states. Gives the union of their values. */
  branch(value: Cell, test: Test, walkArm: (passes: boolean) => Cell): Cell {
    const start = this.state;
    const firstStart = (this.reach = this.where(value, test, true));
    const firstResult = walkArm(true);
    const first = this.state;
    this.state = start;
    const secondStart = (this.reach = this.where(value, test, false));
    const secondResult = walkArm(false);
    const second = this.state;
    if (first !== second) this.join([first, second]);
    if (first.reach === firstStart && second.reach === secondStart) this.reach = start.reach;
    if (firstResult === secondResult) return firstResult;
    return this.#merge([first, second], (_, index) => (index === 0 ? firstResult : secondResult));
  }

  /** Continues the walk where several paths meet, with their states merged. */
  join(states: readonly State[]): void {
    const live = states.filter(({ reach }) => reach !== NEVER);
    const { locals } = live[0] ?? this.state;
    const isUnchanged = live.every((state) => state.locals === locals);
    this.state = {
      reach: this.#merge(live, ({ reach }) => reach),
      locals: isUnchanged ? locals : locals.map((_, slot) => this.#merge(live, (state) => state.locals[slot] as Cell)),
    };
  }

  /** Walks a loop or a `try`, with a state that covers every point in it, so that no back edge is needed. */
  region(node: Node, walk: (anywhere: State) => void): void {
    const { reach } = this.state;
    const assigned = (this.solver.locals.assignedIn.get(node) ?? []).map((each) => this.solver.variable(each));
    const slots = assigned.filter(({ owner }) => owner === this.owner).map(({ slot }) => slot);
    const locals = slots.length > 0 ? [...this.state.locals] : (this.state.locals as Cell[]);
    for (const slot of slots) {
      const cell = new Cell();
      this.solver.flow(locals[slot] as Cell, cell, reach);
      this.#gathering[slot]?.push((locals[slot] = cell));
    }
    walk({ reach, locals });
    for (const slot of slots) this.#gathering[slot]?.pop();
  }

  /** A φ function: a cell with the values of `cellAt` in each state that is reached. */
  #merge(states: readonly State[], cellAt: (state: State, index: number) => Cell): Cell {
    const first = states[0] ? cellAt(states[0], 0) : NEVER;
    if (states.every((state, index) => cellAt(state, index) === first)) return first;
    const merged = new Cell();
    for (const [index, state] of states.entries()) this.solver.flow(cellAt(state, index), merged, state.reach);
    return merged.isFinal ? UNKNOWN : merged;
  }
}
