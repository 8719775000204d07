// Puts what is found about nodes into the terms of a summary.
import { someOf } from "../../../analysis/flow/search.js";
import { mayLeadToPackage } from "../../../analysis/module-entries.js";
import { isClass, isFunction, type Node } from "../../../syntax/tree/nodes.js";
import { ValueFlow } from "../flow/value-flow.js";
import type { Inventory } from "./inventory.js";
import { ESCAPED_CLASSES } from "./summary.js";
import type { ClassSummary, Condition, Exposure, ImportTarget, LazySubjects, LinkData, Subjects } from "./summary.js";

export class Recorder {
  readonly classes: ClassSummary[] = [];
  readonly #classIndexes = new Map<Node, number>();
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
    let index = this.#classIndexes.get(owner);
    if (index === undefined) {
      index = this.classes.push({ unit: this.inventory.indexAround(owner), parents: [] }) - 1;
      this.#classIndexes.set(owner, index);
    }
    return index;
  }

  // A value that has passed through a property may be another than those that are stored under its name:
  //   registry[name] = Shape;  Object.getOwnPropertyNames(registry.shape.prototype);
  subjectsOf(node: Node | undefined): Subjects {
    if (!node) return ESCAPED_CLASSES;
    const subjects = this.namedSubjectsOf(node);
    return someOf(this.flow.originsOf(node)).isFoundByName ? { ...subjects, isPartial: true } : subjects;
  }

  /** For a superclass or an export, which bundles reach by name, as in `class extends base_1.Shape`. */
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

  // Each of these counts while the code at `site` lives.

  expose(site: Node, exposure: Omit<Exposure, "at">): void {
    const factKind = exposure.reason === "listed-prototype" ? "listings" : undefined;
    (this.inventory.unitAround(site).exposures ??= []).push({ factKind, ...exposure, at: site.start });
  }

  noteEscape(site: Node, subjects: LazySubjects): void {
    (this.inventory.unitAround(site).escapes ??= []).push(subjects);
  }

  noteCondition(site: Node, name: Condition): void {
    (this.inventory.unitAround(site).conditions ??= []).push({ name, at: site.start });
  }
}
