// A network of cells whose sets of values only grow, and the worklist that runs it to its least fixed point. Rules run
// as they are added. Most cells are final from the start, and no rule has to watch those.
import { ANY, BOOLEAN, isAny, isEmpty, NONE, TRUTHY, UNDEFINED, union, type ValueSet } from "./value-set.js";

type Rule = () => void;

export class Cell {
  watchers: Rule[] | undefined = undefined;

  constructor(
    public values: ValueSet = NONE,
    /** Its values can grow no more. */
    public isFinal = isAny(values),
  ) {}

  get isEmpty(): boolean {
    return isEmpty(this.values);
  }
}

export const UNKNOWN = new Cell(ANY, true);
export const OBJECT = new Cell(TRUTHY, true);
export const TRUE_OR_FALSE = new Cell(BOOLEAN, true);
export const NO_VALUE = new Cell(UNDEFINED, true);

/** A cell for a point in the code. It is empty until that point is reached, and then full. */
export type Reach = Cell;
export const REACHED: Reach = UNKNOWN;
export const NEVER: Reach = new Cell(NONE, true);

export class Network {
  #pending: Rule[] = [];

  add(cell: Cell, values: ValueSet): void {
    const all = union(cell.values, values);
    if (all === cell.values) return;
    cell.values = all;
    cell.isFinal = isAny(all);
    for (const rule of cell.watchers ?? []) this.#pending.push(rule);
  }

  /** Where `reach` is reached, `to` has all the values of `from`. */
  flow(from: Cell, to: Cell, reach: Reach): void {
    if (to.isFinal || reach === NEVER) return;
    if (from.isFinal && reach.isFinal) return this.add(to, from.values);
    this.#watch(from, reach, () => reach.isEmpty || this.add(to, from.values));
  }

  /** A cell with what a monotone function makes of two others. */
  derive(a: Cell, b: Cell, compute: (a: ValueSet, b: ValueSet) => ValueSet): Cell {
    if (a.isFinal && b.isFinal) return finalCell(compute(a.values, b.values));
    const cell = new Cell();
    this.#watch(a, b, () => this.add(cell, compute(a.values, b.values)));
    return cell;
  }

  /** A cell that is empty until a point is reached, and then has the values of another. */
  gate(cell: Cell, reach: Reach): Cell {
    return reach.isEmpty ? this.derive(cell, reach, (values, reached) => (isEmpty(reached) ? NONE : values)) : cell;
  }

  /** A point that is reached once `reach` is, and `leadsOn` holds for the values of a cell. */
  narrow(reach: Reach, cell: Cell, leadsOn: (values: ValueSet) => boolean): Reach {
    if (reach === NEVER || leadsOn(cell.values)) return reach;
    return this.derive(reach, cell, (reached, values) => (!isEmpty(reached) && leadsOn(values) ? ANY : NONE));
  }

  /** Has an action run once a point is reached, but not within this call. */
  whenReached(reach: Reach, action: Rule): void {
    if (!reach.isEmpty) this.#pending.push(action);
    else if (!reach.isFinal) (reach.watchers ??= []).push(action);
  }

  run(): void {
    while (this.#pending.length > 0) {
      const rules = this.#pending;
      this.#pending = [];
      for (const rule of rules) rule();
    }
  }

  #watch(a: Cell, b: Cell, rule: Rule): void {
    if (!a.isFinal) (a.watchers ??= []).push(rule);
    if (!b.isFinal) (b.watchers ??= []).push(rule);
    rule();
  }
}

export function finalCell(values: ValueSet): Cell {
  return isAny(values) ? UNKNOWN : isEmpty(values) ? NEVER : new Cell(values, true);
}
