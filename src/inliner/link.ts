// What linking the chunks of a build has found out about one of them, for its rewrites to use.
import type { Binding } from "../analysis/binding.js";
import type { Facts } from "../analysis/facts.js";
import { importSpecifiersOf, referenceOf } from "../analysis/module-entries.js";
import { assumeConstant, assumeRunsEarly } from "../analysis/outside-facts.js";
import type { TokenSummary } from "./packages/token-summary.js";
import type { ExportValues, Passed } from "./propagation/solver/premises.js";

export interface LinkSettings {
  /** Its exports may be used before it has run, since it is in an import cycle or one leads to it. */
  mayRunEarly: boolean;
  /** The imports that never change, by `keyOfImport`. Some are helpers of a bundler or compiler. */
  constants: Record<string, ConstantImport>;
  /** The local name of each exported function that other chunks only call, with the arguments of those calls. */
  callers: [string, Passed][];
  /** Under `wholeProgram`, the tokens of packages that the other chunks may hand out. */
  tokens: TokenSummary | undefined;
}

interface ConstantImport {
  helper?: { kind: string } | undefined;
  values?: ExportValues | undefined;
}

export interface ImportedName {
  specifier: string;
  name: string;
}

export function keyOfImport({ specifier, name }: ImportedName): string {
  return `${specifier} ${name}`;
}

/** Adds the results of linking to the facts about the chunk. It must run before initialisation is proved. */
export function assumeLinked(facts: Facts, link: LinkSettings): void {
  assumeRunsEarly(facts, link.mayRunEarly);
  for (const [binding, { helper }] of constantImportsOf(facts, link)) assumeConstant(binding, helper);
}

/** The imports that never change, and are initialised by the time that the chunk runs. */
export function constantImportsOf(
  { program }: Facts,
  { mayRunEarly, constants }: LinkSettings,
): [Binding, ConstantImport][] {
  return (mayRunEarly ? [] : importSpecifiersOf(program)).flatMap((specifier): [Binding, ConstantImport][] => {
    const { binding } = specifier.local;
    const known = constants[keyOfImport(referenceOf(specifier))];
    return known && binding ? [[binding, known]] : [];
  });
}
