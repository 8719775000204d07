// From the inventory of a text to its summary.
import { recordEscapes } from "./escapes.js";
import { recordExports } from "./exports.js";
import { recordHeritage } from "./heritage.js";
import { recordImports } from "./imports.js";
import type { Inventory } from "./inventory.js";
import { recordKeys } from "./keys.js";
import { recordProxies } from "./proxies.js";
import { Recorder } from "./recorder.js";
import { recordReflection } from "./reflection.js";
import { Refusals } from "./refusals.js";
import type { LinkData, MethodSummary, Unit } from "./summary.js";

export function summariseInventory(inventory: Inventory, link: LinkData): MethodSummary {
  const { facts, units } = inventory;
  const recorder = new Recorder(inventory, link);
  const refusals = new Refusals(inventory);
  for (const [index, site] of inventory.methods) {
    const { name, side, kind, owner, key } = site;
    const unit = units[index] as Unit;
    unit.method = { name, side, kind, owner: recorder.indexOf(owner), refusal: refusals.of(site) };
    // The compiler may need the method that this one overrides.
    if (inventory.context.types.checksDeadCode) unit.uses.push({ kind: "member", text: name, at: key.start });
  }
  for (const node of inventory.classes)
    if (refusals.isDecorated(node)) recorder.expose(node, { subjects: recorder.subjectsOf(node), reason: "decorated" });
  const unparsedEvals = facts.dialect?.uses.filter(({ name, meaning }) => name === "eval" && meaning === "value") ?? [];
  for (const site of [...inventory.directEvals, ...unparsedEvals.map(({ holder }) => holder)])
    recorder.expose(site, { subjects: "all", reason: "direct-eval" });
  const exports = recordExports(recorder);
  for (const record of [recordHeritage, recordKeys, recordProxies, recordReflection, recordEscapes, recordImports])
    record(recorder);
  return { ...exports, units, classes: recorder.classes, targets: recorder.targets };
}
