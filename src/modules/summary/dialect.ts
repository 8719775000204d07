// What TypeScript and JSX add to the rules for modules. Types are no part of the tree, so this goes by their text.
import type { Facts } from "../../analysis/facts.js";
import { topLevelBindingsOf } from "../../analysis/module-entries.js";
import { unseenUsesIn } from "../../inliner/typescript/names.js";
import type { Span } from "../../syntax/tree/nodes.js";

/** The names in the types, enums, namespaces and decorators of a file, or of a part of it. */
export function namesInTypes(facts: Facts, span: Span = facts.program): string[] {
  return unseenUsesIn(span, facts).map(({ name }) => name);
}

/** Every name that the top level declares, be it for a value or a type. */
export function topLevelNames(facts: Facts): Set<string> {
  return new Set([...topLevelBindingsOf(facts).keys(), ...(facts.program.unseenNames ?? [])]);
}

// Whether an import has the name of a JSX factory. The compiler turns an element into a call of that, although no
// identifier in the file refers to it:
//   import { h } from "./dom.js";  export const rule = <hr />;
export function mayBeFactory(name: string, facts: Facts): boolean {
  return facts.factoryNames.includes(name);
}
