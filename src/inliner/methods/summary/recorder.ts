// Writes findings about nodes into a summary, which refers to units and classes by their indexes.
import { someOf } from "../../../analysis/flow/search.js";
import { mayLeadToPackage } from "../../../analysis/module-entries.js";
import { getOrInsert } from "../../../syntax/collections.js";
import { isClass, isFunction, type Node } from "../../../syntax/tree/nodes.js";
import { ValueFlow } from "../flow/value-flow.js";
import type { Inventory } from "./inventory.js";
import { ESCAPED_CLASSES } from "./summary.js";
import type { ClassSummary, Condition, Exposure, ImportTarget, LazySubjects, LinkData, Subjects } from "./summary.js";

export class Recorder {
  readonly classes: ClassSummary[] = [];
  readonly #classIndexes = new Map<Node, number>();
  readonly #conditions = new Set<Condition>();
  readonly flow: ValueFlow;
  readonly targets: ReadonlyMap<string, ImportTarget>;

  constructor(
    readonly inventory: Inventory,
    readonly link: LinkData,
  ) {
    this.flow = new ValueFlow(inventory.facts, inventory.properties, new Set(link.shared));
    this.targets = new Map(link.targets);
  }

  locate(specifier: string): ImportTarget {
    return this.targets.get(specifier) ?? (mayLeadToPackage(specifier) ? "outside" : "platform");
  }

  /** The index of a class or constructor function. */
  indexOf(owner: Node): number {
    const add = () => this.classes.push({ unit: this.inventory.indexAround(owner), parents: [] }) - 1;
    return getOrInsert(this.#classIndexes, owner, add);
  }

  // A value that has passed through a property may be another than those that are stored under its name:
  //   registry[name] = Shape;  Object.getOwnPropertyNames(registry.shape.prototype);
  subjectsOf(node: Node | undefined): Subjects {
    if (!node) return ESCAPED_CLASSES;
    const subjects = this.namedSubjectsOf(node);
    return someOf(this.flow.originsOf(node)).isFoundByName ? { ...subjects, isPartial: true } : subjects;
  }

  /** Like `subjectsOf`, but trusts a property's name, as bundles need for `class extends base_1.Shape`. */
  namedSubjectsOf(node: Node): Subjects {
    const origins = this.flow.originsOf(node);
    const { values, owners, imports, platform } = someOf(origins);
    const classes = [...values, ...owners].filter((each) => isClass(each) || isFunction(each));
    return {
      classes: classes.map((each) => this.indexOf(each)),
      imports,
      isPlatform: platform.size > 0,
      isPartial: !origins.isComplete,
    };
  }

  /** An exposure, like an escape and a condition, counts only if the code at `site` is live. */
  expose(site: Node, exposure: Omit<Exposure, "at">): void {
    const factKind = exposure.reason === "listed-prototype" ? "listings" : undefined;
    (this.inventory.unitAround(site).exposures ??= []).push({ factKind, ...exposure, at: site.start });
  }

  noteEscape(site: Node, subjects: LazySubjects): void {
    (this.inventory.unitAround(site).escapes ??= []).push(subjects);
  }

  noteCondition(site: Node, name: Condition): void {
    (this.inventory.unitAround(site).conditions ??= []).push({ name, at: site.start });
    this.#conditions.add(name);
  }

  /** Whether the program may meet one of some conditions. If not, what counts only under them needs no search. */
  mayMeet(...conditions: Condition[]): boolean {
    return !this.link.isAlone || conditions.some((name) => this.#conditions.has(name));
  }
}
