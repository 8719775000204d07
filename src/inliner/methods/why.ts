// Answers `why`: the shortest chain of uses that keeps a function, a class or a method.
import { describePlace } from "../../syntax/text/origins.js";
import { REASONS } from "../reasons.js";
import type { Environment } from "./plan.js";
import type { SummarisedText } from "./reachability/hierarchy.js";
import { Marking, type Cause } from "./reachability/mark.js";
import { formerNamesOf } from "./summary/patterns.js";
import type { Unit } from "./summary/summary.js";
import { trustFor, type TrustOptions } from "./trust.js";

export interface WhyOptions extends TrustOptions {
  why?: string | string[] | undefined;
  wholeProgram?: boolean | undefined;
  audit?: boolean | undefined;
}

/** Each summary has an outline. Gives a paragraph for each function, class or method of the names asked for. */
export function explainWhy(texts: readonly SummarisedText[], environment: Environment, options: WhyOptions): string {
  const markings = [new Marking(texts, environment, trustFor(options))];
  if (!options.wholeProgram && !options.audit)
    markings.push(new Marking(texts, environment, trustFor(options), "whole-program"));
  const paragraphsOn = (name: string) => {
    const found = texts.flatMap((text) =>
      text.summary.units.filter((unit) => hasName(unit, name)).map((unit) => explain(unit, text, markings)),
    );
    return found.length > 0 ? found : `The program has no function, class or method \`${name}\`.\n`;
  };
  return [options.why ?? []].flat().flatMap(paragraphsOn).join("\n");
}

/** Whether a unit has a name. A bundler may have added to that of a function or class. */
function hasName({ label, method }: Unit, wanted: string): boolean {
  if (!label) return false;
  if (!method) return formerNamesOf(label.name).includes(wanted);
  return wanted === label.name || formerNamesOf(label.owner ?? "").some((owner) => wanted === `${owner}.${label.name}`);
}

function explain(target: Unit, text: SummarisedText, markings: readonly Marking[]): string {
  const subject = `${nameOf(target)} (${placeOf(text, target.label?.at ?? 0)})`;
  const marking = markings.find(({ causes }) => causes.has(target));
  if (!marking) return `Nothing keeps ${subject}.\n`;
  const links: string[] = [];
  for (let unit = target, cause; (cause = marking.causes.get(unit)); unit = cause.site.unit)
    links.unshift(`  ${placeOf(cause.site.text, cause.site.at)}: ${describeLink(cause, unit)}\n`);
  return `${subject} is kept by:\n${links.join("")}`;
}

const VERBS: Partial<Record<Cause["reason"], string>> = {
  reference: "uses",
  "spelled-name": "has the name of",
  "built-name": "may build the name of",
  "listed-prototype": "may list",
  "entry-export": "exports the class of",
  "outside-code": "may hand outside the class of",
  "computed-import": "may hand to a computed import the class of",
  "direct-eval": "has a direct `eval`, which may call",
};

function describeLink({ site, reason }: Cause, unit: Unit): string {
  const user = nameOf(site.unit);
  if (!unit.label) return `${user} loads a module`;
  if (reason === "whole-program") return `${user} has ${nameOf(unit)}, and only --whole-program removes methods`;
  const verb = VERBS[reason];
  return verb || reason === "reference"
    ? `${user} ${verb} ${nameOf(unit)}`
    : `${user} has ${nameOf(unit)}, which stays because ${REASONS[reason].why}`;
}

function nameOf({ label }: Unit): string {
  return label ? `\`${label.owner ? `${label.owner}.` : ""}${label.name}\`` : "the top level";
}

function placeOf({ origins }: SummarisedText, at: number): string {
  return origins ? describePlace(origins.placeOf(at)) : "a page or other text";
}
