// What the link of a build's chunks tells the rewrites for one of them.
import type { Facts } from "../analysis/facts.js";
import { assumeConstant, assumeRunsEarly } from "../analysis/outside-facts.js";
import { importBehind } from "./methods/flow/origins.js";
import type { Helper } from "./wrappers/helpers/templates.js";

export interface LinkSettings {
  /** Its exports may be used before it has run, since it is in an import cycle or one leads to it. */
  mayRunEarly: boolean;
  /** By `keyOfImport`, the imports that never change. Some are helpers of the bundler. */
  constants: Record<string, { helper?: Helper | undefined }>;
}

export interface ImportedName {
  specifier: string;
  name: string;
}

export function keyOfImport({ specifier, name }: ImportedName): string {
  return `${specifier} ${name}`;
}

/** Adds what the link tells to the facts about the chunk, before anything is proved. */
export function assumeLinked(facts: Facts, { mayRunEarly, constants }: LinkSettings): void {
  assumeRunsEarly(facts, mayRunEarly);
  for (const statement of mayRunEarly ? [] : facts.program.body) {
    for (const { local } of statement.type === "ImportDeclaration" ? statement.specifiers : []) {
      const known = constants[keyOfImport(importBehind(local))];
      if (known && local.binding) assumeConstant(local.binding, known.helper);
    }
  }
}
