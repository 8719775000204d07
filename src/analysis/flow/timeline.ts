// Proves that one piece of code has finished whenever another runs.
//
// The surrounding code is flattened into a _row_ of _steps_ that are sure to run in order: statements, declarators and
// the operands of commas. A point runs after a step if it is later in that row. So does a point in a function that is
// unreachable until then, because it is created later or is only referenced by code that itself runs later.
import { getOrInsert } from "../../syntax/collections.js";
import {
  childToward,
  contains,
  indexIn,
  isCallee,
  isClass,
  isFunction,
  isStatement,
  listAround,
  parentOf,
  withExport,
  type Node,
} from "../../syntax/tree/nodes.js";
import { bindingOf, isOwnCodeOf, type Binding } from "../binding.js";
import { bodyOf } from "../body.js";
import { isSharedByIterations } from "../definitions.js";
import { hasEffect, INTERRUPTS, OBSERVABLE, ownEffect, runsAny } from "../effects.js";
import type { Facts } from "../facts.js";
import { timingOf } from "../order.js";

/** The place of a step in the row, as the index of its statement, then of its part in that, and so on. */
type Time = readonly number[];

const BEFORE_ALL: Time = [-1];
const NEVER: Time = [Infinity];

function isAfter(a: Time, b: Time): boolean {
  const index = a.findIndex((each, at) => each !== b[at]);
  return index >= 0 && (a[index] as number) > (b[index] ?? Infinity);
}

const later = (a: Time, b: Time) => (isAfter(a, b) ? a : b);
const earlier = (a: Time, b: Time) => (isAfter(a, b) ? b : a);

interface Step {
  /** If the step only stores code in a variable or a member: the reads of that, which are the only way to the code. */
  reads: readonly Node[] | undefined;
  /** When the step runs. A function declaration takes effect before the first statement of its list. */
  time: Time;
  /** The lower and the upper bound, as known so far, on the time at which the step's code becomes reachable. */
  reachedFrom: Time;
  reachedBy: Time;
}

/** How many references and steps one query may look at. The prover of initialisation lifts this limit. */
const LIMIT = 20_000;

/** Assignment targets that the caller knows to be plain properties, each with all of its reads if those are known. */
export type PlainStores = ReadonlyMap<Node, readonly Node[] | undefined>;

const timelines = new WeakMap<Facts, { editedAt: number | undefined; timeline: Timeline }>();

/** Whether `step`, a statement, declarator or expression, has finished whenever `point` runs. */
export function hasRun(step: Node, point: Node, facts: Facts): boolean {
  const { editedAt } = facts.program;
  let latest = timelines.get(facts);
  if (!latest || latest.editedAt !== editedAt)
    timelines.set(facts, (latest = { editedAt, timeline: new Timeline(facts) }));
  return latest.timeline.hasRun(step, point);
}

/** Answers `hasRun`. Its caches hold until the next edit, and work best if later steps are asked about first. */
export class Timeline {
  readonly #parts = new Map<Node, readonly Node[] | undefined>();
  readonly #steps = new Map<Node, Step>();
  /** For each step, the time of the latest step up to it that can run other code or leave the row. */
  readonly #interruptions = new Map<Node, Time>();
  #budget = 0;

  constructor(
    private readonly facts: Facts,
    private readonly limit = LIMIT,
    private readonly plainStores: PlainStores = new Map(),
  ) {}

  hasRun(code: Node, point: Node): boolean {
    const step = stepThatRuns(code, point);
    if (dominates(step, point)) return true;
    const row = this.#rowOf(step);
    const start = row && this.#stepAround(point, row);
    if (!row || !start) {
      const call = this.#callThatRuns(step, row ?? step);
      return call !== undefined && !contains(call, point) && this.hasRun(call, point);
    }
    const last = this.#lastStepIn(step);
    this.#budget = this.limit;
    if (!isInClosure(point, start)) return isAfter(this.#timeOf(start, row), this.#timeOf(last, row));
    // A closure that is reachable before the step can only run there if some step can call it.
    return this.#isReachedAfter(start, this.#interruptionUpTo(last, row), row);
  }

  /** The call of the IIFE that has this `body`, if it cannot return without running `step`. */
  #callThatRuns(step: Node, body: Node): Node | undefined {
    const fn = body.parent;
    if (!fn || !isFunction(fn) || fn.body !== body || fn.async || fn.generator || !isCallee(fn)) return undefined;
    return bodyOf(fn).returns.every((each) => this.hasRun(step, each)) ? parentOf(fn) : undefined;
  }

  /** Whether the code of `start` is unreachable until after `deadline`. It searches its callers, theirs, and so on. */
  #isReachedAfter(start: Node, deadline: Time, row: Node): boolean {
    /** Each step visited so far, mapped to the step whose code it references. */
    const callees = new Map<Step, Step | undefined>([[this.#stepAt(start, row), undefined]]);
    let earliest = NEVER;
    for (const step of callees.keys()) {
      if (isAfter(step.reachedFrom, deadline)) earliest = earlier(earliest, step.reachedFrom);
      else if (!step.reads || !isAfter(step.reachedBy, deadline)) return noteReached(step, callees);
      else if ((this.#budget -= step.reads.length) < 0) return false;
      else {
        for (const read of step.reads) {
          const around = this.#stepAround(read, row);
          if (!around) return noteReached(Object.assign(step, { reachedBy: step.time }), callees);
          const caller = this.#stepAt(around, row);
          if (!callees.has(caller)) callees.set(caller, step);
        }
      }
    }
    for (const step of callees.keys()) step.reachedFrom = later(step.reachedFrom, earliest);
    return true;
  }

  #stepAt(node: Node, row: Node): Step {
    let step = this.#steps.get(node);
    if (step) return step;
    const time = isHoisted(node) ? [...this.#timeOf(parentOf(withExport(node)), row), -1] : this.#timeOf(node, row);
    const reads = privateHolderOf(node, row, this.facts)?.reads ?? this.#readsOfStoredFunction(node);
    const isOnlyImported = node.type === "FunctionDeclaration" && !node.id;
    const reachedFrom = isOnlyImported && runsBeforeImporters(row, this.facts) ? NEVER : time;
    step = { reads, time, reachedFrom, reachedBy: reads ? NEVER : reachedFrom };
    this.#steps.set(node, step);
    return step;
  }

  #readsOfStoredFunction(step: Node): readonly Node[] | undefined {
    const isStore = step.type === "AssignmentExpression" && isFunction(step.right);
    return isStore ? this.plainStores.get(step.left) : undefined;
  }

  #interrupts(step: Node): boolean {
    return runsAny(step, (node) => (ownEffect(node) & INTERRUPTS) !== 0 && !this.plainStores.has(node));
  }

  #interruptionUpTo(step: Node, row: Node): Time {
    const passed: Node[] = [];
    let time: Time | undefined;
    for (let at: Node | undefined = step; at && !time; at = this.#stepBefore(at, row)) {
      passed.push(at);
      time = this.#interruptions.get(at);
      if (!time && (this.#budget-- < 0 || this.#interrupts(at))) time = this.#timeOf(at, row);
    }
    for (const each of passed) this.#interruptions.set(each, time ?? BEFORE_ALL);
    return time ?? BEFORE_ALL;
  }

  /** The outermost list of statements that cannot finish without the step. */
  #rowOf(step: Node): Node | undefined {
    let at = step;
    while (at.parent && this.#partsOf(at.parent)) at = at.parent;
    return listAround(at) && parentOf(at);
  }

  /** The step of a row that holds a node. */
  #stepAround(node: Node, row: Node): Node | undefined {
    const path: Node[] = [];
    for (let at: Node | null = node; at !== row; at = at.parent) {
      if (!at) return undefined;
      path.push(at);
    }
    return path.findLast((each) => !this.#partsOf(each)) ?? node;
  }

  #timeOf(step: Node, row: Node): Time {
    const time: number[] = [];
    for (let at = step; at !== row; at = parentOf(at)) time.push(indexIn(this.#siblingsOf(at), at));
    return time.reverse();
  }

  #stepBefore(step: Node, row: Node): Node | undefined {
    for (let at = step; at !== row; at = parentOf(at)) {
      const siblings = this.#siblingsOf(at);
      const previous = siblings[indexIn(siblings, at) - 1];
      if (previous) return this.#lastStepIn(previous);
    }
    return undefined;
  }

  #lastStepIn(node: Node): Node {
    const last = this.#partsOf(node)?.at(-1);
    return last ? this.#lastStepIn(last) : node;
  }

  #siblingsOf(part: Node): readonly Node[] {
    return listAround(part) ?? this.#partsOf(parentOf(part)) ?? [];
  }

  #partsOf(node: Node): readonly Node[] | undefined {
    // Only for a block does the answer take a search.
    return node.type === "BlockStatement"
      ? getOrInsert(this.#parts, node, () => partsInOrder(node))
      : partsInOrder(node);
  }
}

/** Propagates the time by which a caller is reachable to the functions that it leads to. Always returns `false`. */
function noteReached(caller: Step, callees: ReadonlyMap<Step, Step | undefined>): false {
  let time = caller.reachedBy;
  for (let step = callees.get(caller); step; step = callees.get(step)) {
    time = later(time, step.time);
    step.reachedBy = earlier(step.reachedBy, time);
  }
  return false;
}

/** For an expression, the outermost part of its statement that cannot finish without it and does not hold `point`. */
function stepThatRuns(code: Node, point: Node): Node {
  let step = code;
  while (!isStatement(step) && step.type !== "VariableDeclarator" && step.parent?.type !== "ForStatement") {
    const { parent } = step;
    if (!parent || timingOf(step) !== "always" || isOwnCodeOf(parent, step)) break;
    if (parent.type === "SequenceExpression" && contains(parent, point)) break;
    if (
      (partsInOrder(parent) && parent.parent?.type === "ExpressionStatement") ||
      parent.type === "ExpressionStatement"
    )
      break;
    step = parent;
  }
  return step;
}

/** The children of a node that does nothing but run them all, in order. */
export function partsInOrder(node: Node): readonly Node[] | undefined {
  switch (node.type) {
    case "BlockStatement":
      return listAround(node) && !node.body.some(declaresResource) ? node.body : undefined;
    case "ExportDefaultDeclaration":
    case "ExportNamedDeclaration":
      return node.declaration && isStatement(node.declaration) ? [node.declaration] : undefined;
    case "VariableDeclaration":
      return declaresResource(node) ? undefined : node.declarations;
    case "ExpressionStatement":
      return [node.expression];
    case "SequenceExpression":
      return node.expressions;
    default:
      return undefined;
  }
}

/** Whether a statement is a `using` declaration, which runs code at the end of its block. */
function declaresResource(statement: Node): boolean {
  return statement.type === "VariableDeclaration" && statement.kind.endsWith("using");
}

function isInClosure(point: Node, step: Node): boolean {
  for (let at = point; at !== step; at = parentOf(at)) if (isOwnCodeOf(parentOf(at), at)) return true;
  return false;
}

export function isHoisted(statement: Node): boolean {
  if (statement.type === "LabeledStatement") return isHoisted(statement.body);
  return (("declaration" in statement && statement.declaration) || statement).type === "FunctionDeclaration";
}

/** Whether a step only creates a function, class or object, without running its code or letting it escape. */
function onlyHoldsCode(step: Node): boolean {
  if (step.type === "FunctionDeclaration") return true;
  if (step.type === "ClassDeclaration") return !hasEffect(step, INTERRUPTS) && !hasEffect(step.body, OBSERVABLE);
  const value = step.type === "VariableDeclarator" ? step.init : undefined;
  if (!value || isFunction(value)) return Boolean(value);
  return (isClass(value) || value.type === "ObjectExpression") && !hasEffect(value, OBSERVABLE);
}

/** The variable of a step whose code can only be reached through the uses of that variable in this file. */
function privateHolderOf(step: Node, row: Node, facts: Facts): Binding | undefined {
  const binding = "id" in step ? bindingOf(step.id) : undefined;
  if (!binding || binding.hiddenUse || binding.declarations.length > 1 || binding.writes.length > 0) return undefined;
  if (isSharedByIterations(binding) || (binding.isExported && !runsBeforeImporters(row, facts))) return undefined;
  return onlyHoldsCode(step) ? binding : undefined;
}

/** Whether a row is the top level of a module that finishes before any importer runs: one in no import cycle. */
function runsBeforeImporters(row: Node, facts: Facts): boolean {
  return row === facts.program && !mayBeCalledEarly(facts);
}

// Whether an export may be called before its module has run, as by a package that imports its user back:
//   import "plugin";  var registry = registry || {};  export function register(name) { registry = registry || {}; … }
export function mayBeCalledEarly({ mayRunEarly, mayLoadPackage }: Facts): boolean {
  return mayRunEarly || mayLoadPackage;
}

/**
 * Whether a step dominates a point, judging only by their positions in the text. The step is a statement, a declarator,
 * an operand of a comma, or an expression that is a statement.
 */
export function dominates(step: Node, point: Node): boolean {
  const isPart = step.type === "VariableDeclarator" || step.parent?.type === "ExpressionStatement";
  const statement = withExport(isPart ? parentOf(step) : step);
  const owner = parentOf(statement);
  const place = childToward(owner, point);
  // A `var` outlives its block: `{ const size = 1; var box = { size }; } log(box);`
  if (!place) return owner.type === "BlockStatement" && listAround(owner) !== undefined && dominates(owner, point);
  if (place === statement) {
    const other = step.type === "VariableDeclarator" ? childToward(parentOf(step), point) : undefined;
    return other !== undefined && (other.rank ?? 0) > (step.rank ?? 0);
  }
  if (owner.type === "SequenceExpression") return indexIn(owner.expressions, place) > indexIn(owner.expressions, step);
  if (owner.type === "ForStatement") return owner.init === statement;
  if (owner.type === "ForInStatement" || owner.type === "ForOfStatement") {
    return owner.left === statement && owner.body === place;
  }
  return listAround(statement) !== undefined && (place.rank ?? -Infinity) > (statement.rank ?? 0) && !isHoisted(place);
}
