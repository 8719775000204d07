// The _outline_: a finer summary, in which each named function and class is a unit, and imports lead to the units of
// other texts. With it, one marking shows the chain of uses that keeps each, and finds all that several rounds remove.
import { hasEffect, OBSERVABLE } from "../../../analysis/effects.js";
import {
  exportEntriesOf,
  importSpecifierOf,
  importSpecifiersOf,
  moduleRequestsOf,
  referenceOf,
  specifierOf,
  WHOLE,
} from "../../../analysis/module-entries.js";
import { isClass, parentOf, type Node } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import type { Import } from "../flow/answers.js";
import { Inventory } from "./inventory.js";
import { summariseInventory } from "./summarise.js";
import type { LinkData, MethodSummary, Unit } from "./summary.js";
import { bindingOfOwner } from "./units.js";

export function summariseWithOutline(context: Context, link: LinkData): MethodSummary {
  const inventory = new Inventory(context, "outline");
  const summary = summariseInventory(inventory, link);
  nameUnits(inventory);
  noteImports(inventory);
  return { ...summary, outline: { isEntry: link.isEntry, exports: exportsOf(inventory, link) } };
}

function nameUnits(inventory: Inventory): void {
  const { units, nodes } = inventory;
  for (const [index, { name, owner, key }] of inventory.methods)
    (units[index] as Unit).label = { name, owner: bindingOfOwner(owner)?.name, at: key.start };
  for (const [binding, index] of inventory.declarations) {
    const node = nodes[index] as Node;
    (units[index] as Unit).label = { name: binding.name, at: binding.declarations[0]?.start ?? node.start };
    const value = node.type === "VariableDeclarator" ? node.init : node;
    const isUsedUnseen = binding.hiddenUse !== undefined || inventory.facts.unboundNames.has(binding.name);
    if (isUsedUnseen || (value && isClass(value) && hasEffect(value, OBSERVABLE)))
      inventory.unitAround(parentOf(node)).references.push({ unit: index, at: node.start });
  }
}

function noteImports(inventory: Inventory): void {
  const { program } = inventory.facts;
  const note = (site: Node, imported: Import) =>
    (inventory.unitAround(site).imports ??= []).push({ ...imported, at: site.start });
  for (const statement of moduleRequestsOf(program)) note(statement, { specifier: specifierOf(statement), name: "" });
  for (const specifier of importSpecifiersOf(program))
    for (const read of specifier.local.binding?.reads ?? [])
      if (read.parent?.type !== "ExportDefaultDeclaration") note(read, referenceOf(specifier));
  for (const { node, specifier } of inventory.moduleLoads) note(node, { specifier: String(specifier), name: WHOLE });
}

/** An export uses its declaration only in an entry. Elsewhere, that is left to the imports of it. */
function exportsOf(inventory: Inventory, { isEntry, isLoadedUnseen }: LinkData): Map<string, number | Import> {
  const top = inventory.units[0] as Unit;
  const entries = [...exportEntriesOf(inventory.facts)];
  const places = new Set(entries.map(({ node }) => node.start));
  top.references = top.references.filter(({ at }) => !places.has(at));
  const exports = new Map<string, number | Import>();
  for (const { name, node, binding, from } of entries) {
    const imported = binding && importSpecifierOf(binding);
    const target = from ?? (imported ? referenceOf(imported) : binding && inventory.declarations.get(binding));
    if (target === undefined) continue;
    exports.set(name ?? `* ${from?.specifier}`, target);
    if (!isEntry && !isLoadedUnseen) continue;
    if (typeof target === "number") top.references.push({ unit: target, at: node.start });
    else (top.imports ??= []).push({ ...target, at: node.start });
  }
  return exports;
}
