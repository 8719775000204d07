// Removes the variables of a `require` whose constants have all been inlined. The call itself always stays.
import { bindingOf } from "../../analysis/binding.js";
import type { Facts } from "../../analysis/facts.js";
import { quotedIfNeeded, type Reference } from "../../analysis/module-entries.js";
import { isHinted } from "../../analysis/tool-patterns/tool-comments.js";
import { keyName, listAround, parentOf, type Node, type NodeOf } from "../../syntax/tree/nodes.js";
import { requireCallsOf } from "../summary/requires.js";
import { keyOf } from "../summary/summary.js";
import { removingItems, replacing, type Edit } from "./edits.js";

/** `constants` are exports that are known to be no getters, so it makes no difference if they are no longer read. */
export function trimRequires(facts: Facts, constants: readonly Reference[]): Edit[] {
  const keys = new Set(constants.map(keyOf));
  const specifiers = new Set(constants.map(({ specifier }) => specifier));
  return [...requireCallsOf(facts)].flatMap(({ call, specifier }) => {
    const declarator = call.parent;
    if (declarator?.type !== "VariableDeclarator" || !specifiers.has(specifier)) return [];
    const { id } = declarator;
    if (id.type !== "ObjectPattern") return isUnused(id) ? onlyCalling(declarator, call) : [];
    const goes = (property: Node) => {
      const name = property.type === "Property" && isUnused(property.value) && keyName(property.key, property.computed);
      return typeof name === "string" && keys.has(keyOf({ specifier, name: quotedIfNeeded(name) }));
    };
    const { properties } = id;
    if (!properties.some(goes) || properties.some(({ type }) => type === "RestElement")) return [];
    if (!properties.every(goes)) return removingItems(properties, goes, facts.source);
    const edits = onlyCalling(declarator, call);
    return edits.length > 0 ? edits : [replacing(id, "{}")];
  });
}

function isUnused(target: Node): boolean {
  const binding = bindingOf(target);
  return binding !== undefined && binding.uses.length === 0 && binding.declarations.length === 1 && !binding.hiddenUse;
}

/** Turns `const a = require(…)` into `require(…)`. Gives no edit where the statement holds anything more. */
function onlyCalling(declarator: Node, call: Node): Edit[] {
  const declaration = parentOf(declarator) as NodeOf<"VariableDeclaration">;
  const isAlone =
    declaration.declarations.length === 1 && listAround(declaration) && !declaration.kind.endsWith("using");
  // A comment that instructs a tool about the call would be removed with the text before the call.
  return isAlone && !call.outer && !isHinted(call) ? [replacing({ start: declaration.start, end: call.start })] : [];
}
