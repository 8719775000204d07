// Marks what is reachable in a whole program, breadth first from the top level of each text.
import { append } from "../../../syntax/collections.js";
import type { ReasonCode } from "../../reasons.js";
import { identifiersIn, usesInUnparsed, Vocabulary, type NameUse } from "../names/words.js";
import type { Environment, Verdict } from "../plan.js";
import { ESCAPED_CLASSES, LISTERS } from "../summary/summary.js";
import type { ClassSummary, Exposure, Method, Unit } from "../summary/summary.js";
import { Exposures, type ActiveExposure, type LiveSite, type Trust } from "./exposures.js";
import { unitsBehind, type SummarisedText } from "./hierarchy.js";

/** What first made a unit live. */
export interface Cause {
  site: LiveSite;
  reason: ReasonCode | "reference" | "whole-program";
}

export type MethodUnit = Unit & { method: Method };

export class Marking {
  /** The live units. The top level of a text has no cause. */
  readonly causes = new Map<Unit, Cause | undefined>();
  readonly #textOf = new Map<Unit, SummarisedText>();
  readonly #pending: Unit[] = [];
  readonly #exposures: Exposures;
  readonly #vocabulary: Vocabulary<LiveSite>;
  /** For the name of each method, the calls of it and the first other use. */
  readonly #names = new Map<string, { calls: LiveSite[]; other?: LiveSite }>();
  /** The methods whose functions have a `name`, and can be read as values. */
  readonly #functionNames = new Set<string>();
  /** The members that are used, until it is known that a proxy may make other names from theirs. */
  readonly #members: NameUse[] = [];
  /** The methods of each class, by the unit that the class lives with. */
  readonly #methodsWithin = new Map<Unit, MethodUnit[]>();
  /** By name, the methods of live classes that are not known to live. */
  readonly #waiting = new Map<string, MethodUnit[]>();
  /** The methods of live classes that no listing is known to reach. */
  readonly #unlisted = new Set<MethodUnit>();
  readonly #untracedListings = new Set<LiveSite>();
  readonly #noinline: ReadonlySet<string>;

  /** With `keepsAll`, each method lives with its class, for that reason. */
  constructor(
    private readonly texts: readonly SummarisedText[],
    environment: Environment,
    isTrusted: Trust,
    private readonly keepsAll?: Cause["reason"],
  ) {
    this.#noinline = new Set(environment.noinline);
    this.#exposures = new Exposures(texts, isTrusted);
    for (const text of texts) {
      const { units } = text.summary;
      for (const unit of units) {
        this.#textOf.set(unit, text);
        if (!isMethod(unit)) continue;
        append(this.#methodsWithin, units[this.#classOf(unit).unit] as Unit, unit);
        this.#names.set(unit.method.name, { calls: [] });
        if (unit.method.kind === "method") this.#functionNames.add(unit.method.name);
      }
    }
    this.#vocabulary = new Vocabulary(this.#names.keys());
    const outer = unitOf(environment);
    this.#textOf.set(outer, { ...(texts[0] as SummarisedText), origins: undefined });
    this.#keep(outer, undefined);
    // The entries go first, so that each chain of causes starts at one if it can.
    this.#markFrom(texts.filter(({ summary }) => summary.outline?.isEntry));
    this.#markFrom(texts);
  }

  /** For each text, the verdicts on its methods. */
  verdicts(): Verdict[][] {
    const definitions = new Map<string, Unit[]>();
    for (const unit of this.causes.keys()) if (unit.method) append(definitions, unit.method.name, unit);
    const verdictOn = (unit: MethodUnit) =>
      this.causes.has(unit) ? this.#verdictOn(unit, definitions.get(unit.method.name)?.length === 1) : "unused";
    return this.texts.map(({ summary }) => summary.units.filter(isMethod).map(verdictOn));
  }

  /** If only untraced code (a join, a proxy or a listing) may make the name of a method, the site of that code. */
  untracedKeyFor({ method }: MethodUnit): LiveSite | undefined {
    const source = this.#builtFrom(method.name);
    if (source && this.#untracedListings.has(source)) return source;
    return [this.#exposures.siteOf("joins"), this.#exposures.siteOf("rewords")].find((site) => site === source);
  }

  reaching(unit: MethodUnit): ActiveExposure[] {
    return this.#exposures.reaching(unit.method, this.#classOf(unit));
  }

  #verdictOn(unit: MethodUnit, isOnlyDefinition: boolean): Verdict {
    const { name, kind } = unit.method;
    const refusal = this.#refusalOf(unit) ?? this.reaching(unit)[0]?.reason;
    if (refusal) return refusal;
    const { calls = [], other } = this.#names.get(name) ?? {};
    if (other) return "spelled-name";
    if (calls.length > 1) return "multiple-uses";
    if (this.#builtFrom(name) !== undefined || calls.length === 0) return "built-name";
    const isCalledInOwnText = isOnlyDefinition && calls[0]?.text === this.#textOf.get(unit);
    return isCalledInOwnText && kind === "method" && !this.#exposures.siteOf("traps") ? "one-call" : "unknown-receiver";
  }

  #refusalOf({ method }: MethodUnit): ReasonCode | undefined {
    if (this.#noinline.has(method.name)) return "noinline";
    return method.refusal ?? (method.name.replace(/[_$]/g, "").length < 2 ? "built-name" : undefined);
  }

  #builtFrom(name: string): LiveSite | undefined {
    const join = this.#exposures.siteOf("joins");
    return this.#vocabulary.sourceOf(name) ?? (join && this.#vocabulary.hasEdgeOf(name) ? join : undefined);
  }

  #classOf(unit: MethodUnit): ClassSummary {
    return this.#textOf.get(unit)?.summary.classes[unit.method.owner] as ClassSummary;
  }

  #markFrom(roots: readonly SummarisedText[]): void {
    for (const { summary } of roots) this.#keep(summary.units[0] as Unit, undefined);
    while (this.#pending.length > 0) {
      for (const unit of this.#pending) this.#visit(unit);
      this.#pending.length = 0;
      this.#keepUnnamed();
    }
  }

  /** The site that is given as the cause where a method stays only because its class does. */
  #siteOfClass(unit: MethodUnit): LiveSite {
    const text = this.#textOf.get(unit) as SummarisedText;
    return { text, unit: text.summary.units[this.#classOf(unit).unit] as Unit, at: unit.label?.at ?? 0 };
  }

  #keep(unit: Unit, cause: Cause | undefined): void {
    if (this.causes.has(unit)) return;
    this.causes.set(unit, cause);
    this.#pending.push(unit);
  }

  #visit(unit: Unit): void {
    const text = this.#textOf.get(unit) as SummarisedText;
    for (const { unit: index, at } of unit.references)
      this.#keep(text.summary.units[index] as Unit, { reason: "reference", site: { text, unit, at } });
    for (const imported of unit.imports ?? [])
      for (const each of unitsBehind(imported, text, this.texts))
        this.#keep(each, { reason: "reference", site: { text, unit, at: imported.at } });
    for (const use of unit.uses) this.#noteUse(use, { text, unit, at: use.at });
    for (const each of this.#methodsWithin.get(unit) ?? []) {
      const { name } = each.method;
      const refusal = this.#refusalOf(each) ?? this.keepsAll;
      const { calls = [], other: site = calls[0] } = this.#names.get(name) ?? {};
      this.#unlisted.add(each);
      if (site) this.#keep(each, { site, reason: "spelled-name" });
      else if (refusal) this.#keep(each, { site: this.#siteOfClass(each), reason: refusal });
      else append(this.#waiting, name, each);
    }
    this.#exposures.add(unit, text);
  }

  #noteUse(use: NameUse, site: LiveSite): void {
    const { kind, text } = use;
    const isMember = kind === "call" || kind === "member";
    if (isMember) this.#members.push(use);
    else if (kind !== "type") this.#vocabulary.add(use, site);
    // A method that is read may show its name:  store[this.onSave.name.slice(2).toLowerCase()]();
    if (kind === "member" && this.#functionNames.has(text)) this.#vocabulary.add(use, site);
    if (kind.endsWith("fix")) return;
    for (const name of isMember ? [text] : identifiersIn(text)) {
      const uses = this.#names.get(name);
      if (!uses) continue;
      if (kind === "call") uses.calls.push(site);
      else uses.other ??= site;
      for (const unit of this.#waiting.get(name) ?? []) this.#keep(unit, { reason: "spelled-name", site });
      this.#waiting.delete(name);
    }
  }

  /** Keeps the methods that are exposed, and those whose names can be made. */
  #keepUnnamed(): void {
    this.#exposures.apply();
    const proxy = this.#exposures.siteOf("rewords");
    if (proxy) for (const use of this.#members.splice(0)) this.#vocabulary.add(use, proxy);
    // A listing gives names as strings, which may be used on the objects of another class:
    //   for (const name of Object.getOwnPropertyNames(Api.prototype)) routes[name] = () => service[name]();
    for (const unit of this.#unlisted) {
      const listings = this.reaching(unit).filter(({ reason }) => reason === "listed-prototype");
      // Where only getters are reached, they are run or shown, and their names are not made into others.
      const { site, isWholesale } = listings.find(({ kinds }) => !kinds?.includes("accessor")) ?? {};
      if (!site) continue;
      if (isWholesale) this.#untracedListings.add(site);
      this.#unlisted.delete(unit);
      this.#vocabulary.add({ kind: "key", text: unit.method.name }, site);
    }
    for (const [name, units] of this.#waiting) {
      const site = this.#builtFrom(name);
      for (const unit of units) {
        const [reach] = this.reaching(unit);
        if (reach) this.#keep(unit, { reason: reach.reason, site: reach.site ?? this.#siteOfClass(unit) });
        else if (site) this.#keep(unit, { reason: "built-name", site });
      }
      if (units.every((unit) => this.causes.has(unit))) this.#waiting.delete(name);
    }
  }
}

/** What the environment of a program adds to it, in the terms of a unit that always lives. */
function unitOf({ unparsed, hasUnseenImports }: Environment): Unit {
  const text = unparsed.join("\n");
  const exposures: Exposure[] = [];
  if (hasUnseenImports) exposures.push({ at: 0, subjects: ESCAPED_CLASSES, reason: "outside-code" });
  if (identifiersIn(text).some((word) => LISTERS.has(word)))
    exposures.push({ at: 0, subjects: "all", reason: "listed-prototype" });
  return { size: 0, uses: usesInUnparsed(text, 0), references: [], exposures };
}

export function isMethod(unit: Unit): unit is MethodUnit {
  return unit.method !== undefined;
}
