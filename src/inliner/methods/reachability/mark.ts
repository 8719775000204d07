// Marks what is reachable in a whole program, from the top level of each text on.
import type { ReasonCode } from "../../reasons.js";
import { SpelledNames } from "../names/mentions.js";
import type { Environment, Verdict } from "../plan.js";
import { exposedBy } from "../summary/summary.js";
import type { Barrier, ClassSummary, Condition, Exposure, Method, MethodSummary, Unit } from "../summary/summary.js";
import { unitOf } from "./environment.js";
import { Hierarchy, type Text } from "./hierarchy.js";

export interface Marking {
  /** For each text, a verdict on each unit. */
  verdicts: Verdict[][];
  /** The first that keeps all methods, with the index of its text. */
  barrier: (Barrier & { text: number }) | undefined;
}

export function markReachable(texts: readonly Text[], environment: Environment): Marking {
  return new Marker(texts, environment).mark();
}

type Reach = Pick<Exposure, "reason" | "side" | "kinds">;
type MethodUnit = Unit & { method: Method };

class Marker {
  readonly #hierarchy: Hierarchy;
  readonly #textOf = new Map<Unit, Text>();
  readonly #live = new Set<Unit>();
  readonly #pending: Unit[] = [];
  readonly #spelled = new SpelledNames();
  readonly #conditions = new Set<Condition>();
  /** Yet to be applied. They wait for the pending units, since a barrier among those makes their traces needless. */
  readonly #exposures: [Exposure, Text][] = [];
  /** The exposures whose condition is not met so far. */
  readonly #conditional = new Map<Condition, [Exposure, Text][]>();
  readonly #reaches = new Map<ClassSummary, Map<string, Reach>>();
  readonly #reachesOfAll = new Map<string, Reach>();
  /** The methods of each class, by the unit that the class lives with. */
  readonly #methodsWithin = new Map<Unit, MethodUnit[]>();
  /** By name, the methods of live classes that are not known to live. */
  readonly #waiting = new Map<string, MethodUnit[]>();
  /** The methods of live classes that no listing is known to reach. */
  readonly #unlisted = new Set<MethodUnit>();
  readonly #methodKinds = new Set<Method["kind"]>();
  readonly #noinline: ReadonlySet<string>;
  /** By name, the text that the last call stands in. */
  readonly #callers = new Map<string, Text>();
  #barrier: Marking["barrier"];

  constructor(
    private readonly texts: readonly Text[],
    environment: Environment,
  ) {
    this.#noinline = new Set(environment.noinline);
    this.#hierarchy = new Hierarchy(texts);
    for (const text of texts) {
      const { units, classes } = text.summary;
      for (const unit of units) {
        this.#textOf.set(unit, text);
        if (!isMethod(unit)) continue;
        append(this.#methodsWithin, units[classOf(unit, text.summary).unit] as Unit, unit);
        this.#methodKinds.add(unit.method.kind);
      }
      const foreign = classes.filter((each) => this.#hierarchy.hasForeignParent(each));
      this.#reach(this.#hierarchy.withDescendants(foreign), { reason: "outside-superclass" });
    }
    const outer = unitOf(environment);
    this.#textOf.set(outer, texts[0] as Text);
    this.#keep(outer);
  }

  mark(): Marking {
    for (const { summary } of this.texts) this.#keep(summary.units[0] as Unit);
    while (this.#pending.length > 0) {
      for (let unit = this.#pending.pop(); unit; unit = this.#pending.pop()) this.#visit(unit);
      if (this.#barrier) break;
      for (const [exposure, text] of this.#exposures) this.#expose(exposure, text);
      this.#exposures.length = 0;
      if (this.#conditions.has("respells")) this.#spelled.respellAll();
      this.#spellListed();
      for (const [name, units] of this.#waiting) {
        const isBuilt = this.#spelled.canBeBuilt(name, this.#conditions.has("joins"));
        for (const unit of units) if (isBuilt || this.#whyExposed(unit)) this.#keep(unit);
        if (units.every((unit) => this.#live.has(unit))) this.#waiting.delete(name);
      }
    }
    const definitions = new Map<string, Unit[]>();
    for (const unit of this.#live) if (unit.method) append(definitions, unit.method.name, unit);
    const reason = this.#barrier?.reason;
    const verdictOn = (unit: Unit): Verdict => {
      if (reason) return unit.method && reason;
      if (!this.#live.has(unit)) return "unused";
      return isMethod(unit) ? this.#verdictOn(unit, definitions.get(unit.method.name)?.length === 1) : undefined;
    };
    return { verdicts: this.texts.map(({ summary }) => summary.units.map(verdictOn)), barrier: this.#barrier };
  }

  // A listing gives names as strings, which may be used on the objects of another class:
  //   for (const name of Object.getOwnPropertyNames(Api.prototype)) routes[name] = () => service[name]();
  #spellListed(): void {
    for (const unit of this.#unlisted) {
      if (!this.#reachesOf(unit).some(({ reason }) => reason === "listed-prototype")) continue;
      this.#unlisted.delete(unit);
      this.#spelled.addListed(unit.method.name);
    }
  }

  #verdictOn(unit: MethodUnit, isOnlyDefinition: boolean): Verdict {
    const { name, kind } = unit.method;
    const refusal = this.#pinOf(unit) ?? this.#whyExposed(unit);
    if (refusal) return refusal;
    const spelled = this.#spelled;
    if (spelled.isMentioned(name)) return "spelled-name";
    if (spelled.callsOf(name) > 1) return "multiple-uses";
    if (spelled.canBeBuilt(name, this.#conditions.has("joins"))) return "built-name";
    const isInSight = isOnlyDefinition && this.#callers.get(name) === this.#textOf.get(unit);
    return isInSight && kind === "method" && !this.#conditions.has("traps") ? "one-call" : "unknown-receiver";
  }

  #pinOf({ method }: MethodUnit): ReasonCode | undefined {
    return this.#noinline.has(method.name) ? "noinline" : method.pin;
  }

  #keep(unit: Unit): void {
    if (this.#live.size < this.#live.add(unit).size) this.#pending.push(unit);
  }

  #visit(unit: Unit): void {
    const text = this.#textOf.get(unit) as Text;
    this.#spelled.add(unit);
    for (const name of unit.calls) this.#callers.set(name, text);
    for (const index of unit.mentions) this.#keep(text.summary.units[index] as Unit);
    for (const names of [unit.calls, unit.names, unit.terms, unit.keys]) for (const name of names) this.#wake(name);
    for (const each of this.#methodsWithin.get(unit) ?? []) {
      const { name } = each.method;
      this.#unlisted.add(each);
      if (this.#pinOf(each) || this.#spelled.isMentioned(name) || this.#spelled.callsOf(name) > 0) this.#keep(each);
      else append(this.#waiting, name, each);
    }
    for (const condition of unit.conditions ?? []) this.#addCondition(condition);
    for (const exposure of unit.exposures ?? []) this.#exposures.push([exposure, text]);
    if (unit.barrier) this.#barrier ??= { ...unit.barrier, text: this.texts.indexOf(text) };
  }

  #wake(name: string): void {
    const units = this.#waiting.get(name);
    if (!units) return;
    this.#waiting.delete(name);
    for (const unit of units) this.#keep(unit);
  }

  #addCondition(condition: Condition): void {
    if (this.#conditions.size === this.#conditions.add(condition).size) return;
    for (const each of this.#conditional.get(condition) ?? []) this.#exposures.push(each);
  }

  #expose(exposure: Exposure, text: Text): void {
    const { when } = exposure;
    if (when && !this.#conditions.has(when)) return append(this.#conditional, when, [exposure, text]);
    if (this.#addsNothing(exposure)) return;
    const { classes, isPartial } = this.#hierarchy.resolve(exposedBy(exposure), text);
    if (isPartial) return void this.#reachesOfAll.set(keyOf(exposure), exposure);
    const family = this.#hierarchy.familyOf(classes);
    this.#reach(family, exposure);
    if (reachesParents(exposure) && [...family].some((each) => this.#hierarchy.hasUnknownParent(each)))
      this.#addCondition("inherits");
  }

  /** The program has no method of the kinds that it reaches, or all of them are reached in that way already. */
  #addsNothing({ kinds, side, reason }: Reach): boolean {
    if (kinds && !kinds.some((kind) => this.#methodKinds.has(kind))) return true;
    if (this.#reachesOfAll.has(keyOf({ kinds, reason }))) return true;
    return !reachesParents({ kinds, side }) && this.#reachesOfAll.has(keyOf({ kinds, side, reason }));
  }

  #reach(classes: Iterable<ClassSummary>, reach: Reach): void {
    const key = keyOf(reach);
    for (const each of classes) {
      const reaches = this.#reaches.get(each) ?? new Map<string, Reach>();
      if (!reaches.has(key)) this.#reaches.set(each, reaches.set(key, reach));
    }
  }

  #whyExposed(unit: MethodUnit): ReasonCode | undefined {
    return this.#reachesOf(unit)[0]?.reason;
  }

  #reachesOf(unit: MethodUnit): Reach[] {
    const { side, kind } = unit.method;
    const own = this.#reaches.get(classOf(unit, (this.#textOf.get(unit) as Text).summary));
    const applies = (reach: Reach) => (reach.side ?? side) === side && (reach.kinds?.includes(kind) ?? true);
    return [...(own?.values() ?? []), ...this.#reachesOfAll.values()].filter(applies);
  }
}

/** Whether it meets the condition `inherits`, for a class whose parent is not known. */
function reachesParents({ kinds, side }: Omit<Reach, "reason">): boolean {
  return !kinds && side !== "static";
}

function keyOf({ side, kinds, reason }: Reach): string {
  return `${side} ${kinds} ${reason}`;
}

function isMethod(unit: Unit): unit is MethodUnit {
  return unit.method !== undefined;
}

function classOf({ method }: MethodUnit, { classes }: MethodSummary): ClassSummary {
  return classes[method.owner] as ClassSummary;
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
