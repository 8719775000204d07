// Applies the exposures of the live code: the ways, such as a listing or an export, to reach methods without a name.
import { append } from "../../../syntax/collections.js";
import type { Reflection } from "../../packages/types.js";
import { isReadByNode } from "../names/platform.js";
import type { ClassSummary, Condition, Exposure, LazySubjects, Method, Unit } from "../summary/summary.js";
import { Hierarchy, type SummarisedText } from "./hierarchy.js";

/** A place in live code. */
export interface LiveSite {
  text: SummarisedText;
  unit: Unit;
  at: number;
}

/** An exposure that has taken effect. */
export interface ActiveExposure extends Omit<Exposure, "subjects" | "when" | "at" | "factKind"> {
  /** Absent where the reason lies in the class itself. */
  site: LiveSite | undefined;
  /** It keeps the methods of classes that have not been traced to it. */
  isWholesale: boolean;
}

/** Whether the code at a site keeps no methods wholesale. Without a `kind`, no fact about a package can say so. */
export type Trust = (site: LiveSite, kind: Reflection | undefined) => boolean;

/** The kind of fact about a package that can vouch for code which meets a condition. */
const KINDS: Partial<Record<Condition, Reflection>> = {
  lists: "listings",
  copies: "listings",
  "names-link": "listings",
  inherits: "listings",
  loads: "imports",
  joins: "keys",
  rewords: "keys",
};

type Placed = [Exposure, LiveSite];

export class Exposures {
  readonly #hierarchy: Hierarchy;
  /** The conditions that the live code meets, each with the first site that does. */
  readonly #conditions = new Map<Condition, LiveSite>();
  readonly #pending: Placed[] = [];
  readonly #conditional = new Map<Condition, Placed[]>();
  /** The classes that escape. They are not searched for until an exposure needs them. */
  readonly #escapes: [LazySubjects, SummarisedText][] = [];
  readonly #escaped = new Set<ClassSummary>();
  readonly #ofClass = new Map<ClassSummary, ActiveExposure[]>();
  readonly #ofEscaped: ActiveExposure[] = [];
  readonly #ofAll: ActiveExposure[] = [];

  constructor(
    texts: readonly SummarisedText[],
    private readonly isTrusted: Trust,
  ) {
    const hierarchy = (this.#hierarchy = new Hierarchy(texts));
    const foreign = texts.flatMap(({ summary }) => summary.classes).filter((each) => hierarchy.hasForeignParent(each));
    const inheriting = hierarchy.withDescendants(foreign);
    this.#reach(inheriting, { reason: "outside-superclass", site: undefined, isWholesale: false });
  }

  /** Notes the exposures of a unit that has become live. They take effect with the next `apply`. */
  add(unit: Unit, text: SummarisedText): void {
    for (const { name, at } of unit.conditions ?? []) this.#meet(name, { text, unit, at });
    for (const exposure of unit.exposures ?? []) this.#pending.push([exposure, { text, unit, at: exposure.at }]);
    for (const subjects of unit.escapes ?? []) this.#escapes.push([subjects, text]);
  }

  apply(): void {
    for (const [exposure, site] of this.#pending) this.#expose(exposure, site);
    this.#pending.length = 0;
    for (const [subjects, text] of this.#ofEscaped.length > 0 ? this.#escapes.splice(0) : [])
      for (const each of this.#hierarchy.familyOf(this.#hierarchy.resolve([subjects], text).classes))
        this.#escaped.add(each);
  }

  siteOf(condition: Condition): LiveSite | undefined {
    return this.#conditions.get(condition);
  }

  /** The exposures that reach a method: first those of its own class, and last those of all classes. */
  reaching({ name, side, kind }: Method, owner: ClassSummary): ActiveExposure[] {
    const reaches = [this.#ofClass.get(owner) ?? [], this.#escaped.has(owner) ? this.#ofEscaped : [], this.#ofAll];
    const applies = (reach: ActiveExposure) =>
      (reach.side ?? side) === side && (reach.kinds?.includes(kind) ?? true) && (!reach.isByNode || isReadByNode(name));
    return reaches.flatMap((list) => list.filter(applies));
  }

  #meet(condition: Condition, site: LiveSite): void {
    if (this.#conditions.has(condition) || (condition !== "traps" && this.isTrusted(site, KINDS[condition]))) return;
    this.#conditions.set(condition, site);
    if (condition === "loads" && !this.#conditions.has("imports")) this.#meet("imports", site);
    if (condition === "imports" || condition === "is-called") this.#meet("runs-outside", site);
    for (const each of this.#conditional.get(condition) ?? []) this.#pending.push(each);
  }

  #expose(exposure: Exposure, site: LiveSite): void {
    const { subjects, when, factKind, ...limits } = exposure;
    const { side, kinds, isByNode } = limits;
    const cause = when && this.#conditions.get(when);
    if (when && !cause) return append(this.#conditional, when, [exposure, site]);
    // The blame then goes to the import of the package, not to the code that sets a global or catches an error.
    const isByOutside = when === "imports" || when === "runs-outside";
    const reach = { ...limits, site: (isByOutside && cause) || site, isWholesale: !isByNode };
    if (subjects === "all") return void (this.isTrusted(site, undefined) || this.#ofAll.push(reach));
    const { classes, isPartial } = this.#hierarchy.resolve([subjects], site.text);
    if (isPartial) {
      if (this.isTrusted(site, factKind) && !isByNode) return;
      if (!this.#ofEscaped.some((each) => this.#repeats(each, reach))) this.#ofEscaped.push(reach);
    }
    const family = this.#hierarchy.familyOf(classes);
    // Where a known class is lost and some listing may get it, the blame goes to that listing.
    const isLost = cause !== undefined && !isByOutside && !isPartial;
    this.#reach(family, isLost ? { ...reach, site: cause } : { ...reach, isWholesale: isPartial });
    const reachesInherited = !kinds && side !== "static" && !isByNode && !isPartial;
    if (reachesInherited && [...family].some((each) => this.#hierarchy.hasUnknownParent(each)))
      this.#meet("inherits", isLost ? cause : site);
  }

  /** Whether two exposures are of one kind and in one module. One is then enough, since a warning names a module. */
  #repeats(a: ActiveExposure, b: ActiveExposure): boolean {
    const keyOf = ({ reason, side, kinds, isByNode }: ActiveExposure) => `${reason} ${side} ${kinds} ${isByNode}`;
    const fileOf = ({ site }: ActiveExposure) => site?.text.origins?.moduleAt(site.at).file;
    return keyOf(a) === keyOf(b) && (a.isByNode === true || fileOf(a) === fileOf(b));
  }

  #reach(classes: Iterable<ClassSummary>, reach: ActiveExposure): void {
    const isSame = (other: ActiveExposure) => other.isWholesale === reach.isWholesale && this.#repeats(other, reach);
    for (const each of classes) if (!this.#ofClass.get(each)?.some(isSame)) append(this.#ofClass, each, reach);
  }
}
