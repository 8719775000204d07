// Finds every place where a file reads an export of another.
import type { Binding } from "../../analysis/binding.js";
import type { Facts } from "../../analysis/facts.js";
import { importSpecifiersOf, referenceOf, WHOLE } from "../../analysis/module-entries.js";
import { getOrInsert } from "../../syntax/collections.js";
import { isTypeOnly, type Node } from "../../syntax/tree/nodes.js";
import { mayBeFactory, namesInTypes } from "./dialect.js";
import { requiredNames } from "./requires.js";
import { memberRead, unseenUse, variableReads, type Imported } from "./sites.js";
import { keyOf } from "./summary.js";

/** All that a file imports or requires, keyed by `keyOf`. */
export function importsOf(facts: Facts): Map<string, Imported> {
  const imports = new Map<string, Imported>();
  for (const each of facts.sourceType === "module" ? importedNames(facts) : requiredNames(facts)) {
    const known = getOrInsert(imports, keyOf(each), () => ({ ...each, sites: [] }));
    for (const site of each.sites) known.sites.push(site);
    known.hasUnseenUses ||= each.hasUnseenUses;
  }
  return imports;
}

function* importedNames(facts: Facts): Generator<Imported> {
  const inTypes = new Set(namesInTypes(facts));
  for (const node of importSpecifiersOf(facts.program)) {
    const { binding } = node.local;
    const reference = referenceOf(node);
    const isPlain = binding && !isTypeOnly(node) && !isTypeOnly(node.parent as Node) && isPlainBinding(binding);
    if (!isPlain || (reference.name === WHOLE && binding.isExported)) {
      yield unseenUse(reference, node);
      continue;
    }
    const mayBeUsedByJsx = mayBeFactory(binding.name, facts) || (facts.hasElements && binding.reads.length === 0);
    if (mayBeUsedByJsx || inTypes.has(binding.name)) yield unseenUse(reference, node);
    if (reference.name === WHOLE) for (const use of binding.reads) yield memberRead(reference.specifier, use);
    else yield variableReads(reference, node, binding);
  }
}

function isPlainBinding({ hiddenUse, writes, declarations }: Binding): boolean {
  return !hiddenUse && writes.length === 0 && declarations.length === 1;
}
