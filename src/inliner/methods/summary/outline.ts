// A finer summary, in which each named function and class is a unit, and imports lead to the units of other texts. With
// it, one marking shows the chain of uses that keeps each, and finds all that would go over several rounds.
import type { Binding } from "../../../analysis/binding.js";
import { hasEffect, OBSERVABLE } from "../../../analysis/effects.js";
import { constantOf } from "../../../analysis/values.js";
import { isClass, keyName, parentOf, type Identifier, type Node } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import type { Import } from "../flow/answers.js";
import { importBehind } from "../flow/origins.js";
import { exportedBindingsOf } from "./exports.js";
import { Inventory } from "./inventory.js";
import { summariseInventory } from "./summarise.js";
import type { LinkContext, MethodSummary, Unit } from "./summary.js";
import { bindingOfOwner, codeDeclaredBy, declaredBinding } from "./units.js";

export function summariseWithOutline(context: Context, linkContext: LinkContext): MethodSummary {
  const inventory = new Inventory(context, (node) => codeDeclaredBy(node) ?? declaredBinding(node, context));
  const summary = summariseInventory(inventory, linkContext);
  nameUnits(inventory);
  noteImports(inventory);
  return { ...summary, outline: { isEntry: linkContext.isEntry, exports: exportsOf(inventory, linkContext) } };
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
  const note = (site: Node, imported: Import) =>
    (inventory.unitAround(site).imports ??= []).push({ ...imported, at: site.start });
  for (const statement of inventory.facts.program.body)
    if ("source" in statement && statement.source)
      note(statement, { specifier: String(statement.source.value), name: "" });
  for (const {
    kind,
    declarations: [local],
    reads,
  } of inventory.facts.bindings)
    for (const read of kind === "import" && local ? reads : [])
      if (read.parent?.type !== "ExportDefaultDeclaration") note(read, importBehind(local as Identifier));
  for (const load of inventory.moduleLoads) {
    const source = load.type === "ImportExpression" ? load.source : load.arguments[0];
    note(load, { specifier: String(source && constantOf(source)?.value), name: "*" });
  }
}

/** An export uses its declaration only in an entry. Elsewhere, that is left to the imports of it. */
function exportsOf(inventory: Inventory, { isEntry, isLoadedUnseen }: LinkContext): Map<string, number | Import> {
  const isUsed = isEntry || isLoadedUnseen;
  const { facts, declarations } = inventory;
  const top = inventory.units[0] as Unit;
  const locals = exportedBindingsOf(facts);
  const exports = new Map<string, number | Import>();
  const add = (name: string | undefined, target: number | Import | undefined, site: Node) => {
    top.references = top.references.filter(({ at }) => at !== site.start);
    if (target === undefined) return;
    exports.set(name ?? "", target);
    if (isUsed && typeof target === "number") top.references.push({ unit: target, at: site.start });
    else if (isUsed && typeof target === "object") (top.imports ??= []).push({ ...target, at: site.start });
  };
  const targetOf = (binding: Binding | undefined) =>
    binding?.kind === "import"
      ? importBehind(binding.declarations[0] as Identifier)
      : binding && declarations.get(binding);
  for (const statement of facts.program.body) {
    const specifier = "source" in statement && statement.source ? String(statement.source.value) : undefined;
    if (statement.type === "ExportAllDeclaration" && specifier)
      add(
        statement.exported ? keyName(statement.exported, false) : `* ${specifier}`,
        { specifier, name: "*" },
        statement,
      );
    else if (statement.type === "ExportDefaultDeclaration") {
      const { declaration } = statement;
      add(
        "default",
        targetOf(declaration.type === "Identifier" ? declaration.binding : codeDeclaredBy(declaration)),
        declaration,
      );
    } else if (statement.type === "ExportNamedDeclaration") {
      for (const { local, exported } of statement.specifiers) {
        const name = keyName(local, false) ?? "";
        add(keyName(exported, false), specifier ? { specifier, name } : targetOf(locals.get(name)), local);
      }
      const { declaration } = statement;
      for (const each of declaration?.type === "VariableDeclaration" ? declaration.declarations : [declaration])
        if (each && "id" in each && each.id?.type === "Identifier")
          add(each.id.name, targetOf(each.id.binding), each.id);
    }
  }
  return exports;
}
