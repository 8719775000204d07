// Puts what is found about nodes into the terms of a summary.
import { someOf, type Answer } from "../../../analysis/flow/search.js";
import { isClass, isFunction, type Node } from "../../../syntax/tree/nodes.js";
import type { Origins } from "../flow/answers.js";
import type { ValueFlow } from "../flow/value-flow.js";
import type { Inventory } from "./inventory.js";
import { ANY_CLASS } from "./summary.js";
import type { ClassSummary, Condition, Exposure, LinkContext, Subjects } from "./summary.js";

export class Recorder {
  readonly classes: ClassSummary[] = [];
  readonly classIndexes = new Map<Node, number>();

  constructor(
    readonly inventory: Inventory,
    readonly flow: ValueFlow,
    readonly linkContext: LinkContext,
  ) {}

  /** The index of a class or constructor function. */
  indexOf(owner: Node): number {
    let index = this.classIndexes.get(owner);
    if (index === undefined) {
      index = this.classes.push({ unit: this.inventory.indexAround(owner), parents: [] }) - 1;
      this.classIndexes.set(owner, index);
    }
    return index;
  }

  subjectsOf(node: Node | undefined): Subjects {
    return node ? this.subjectsAmong(this.flow.retracedOriginsOf(node)) : ANY_CLASS;
  }

  /** Those of any of the nodes, without the doubt that there may be others. */
  knownSubjectsOf(nodes: readonly (Node | undefined)[]): Subjects {
    const all = nodes.map((node) => this.subjectsOf(node));
    return {
      classes: all.flatMap(({ classes }) => classes),
      imports: all.flatMap(({ imports }) => imports),
      isPlatform: all.some(({ isPlatform }) => isPlatform),
      isPartial: false,
    };
  }

  // A listing counts on every value that a property may have:
  //   registry[name] = Shape;  Object.getOwnPropertyNames(registry.shape.prototype);
  listedSubjectsOf(node: Node | undefined): Subjects {
    const subjects = this.subjectsOf(node);
    return node && someOf(this.flow.originsOf(node)).isFoundByName ? { ...subjects, isPartial: true } : subjects;
  }

  subjectsAmong(origins: Answer<Origins>): Subjects {
    const { values, owners, imports, platform } = someOf(origins);
    const classes = [...values, ...owners].filter((each) => isClass(each) || isFunction(each));
    return {
      classes: classes.map((each) => this.indexOf(each)),
      imports,
      isPlatform: platform.size > 0,
      isPartial: !origins.isComplete,
    };
  }

  /** It counts while the code at `site` lives. */
  expose(site: Node, exposure: Exposure): void {
    (this.inventory.unitAround(site).exposures ??= []).push(exposure);
  }

  /** It holds while the code at `site` lives. */
  noteCondition(site: Node, condition: Condition): void {
    (this.inventory.unitAround(site).conditions ??= []).push(condition);
  }
}

/** Subjects without the doubt that there may be others. */
export function known(subjects: Subjects): Subjects {
  return { ...subjects, isPartial: false };
}
