// From the inventory of a text to its summary.
import type { Node } from "../../../syntax/tree/nodes.js";
import { ValueFlow } from "../flow/value-flow.js";
import { isMadeOfWords, spellKey, spellTracedParts } from "../names/keys.js";
import { recordEscapes } from "./escapes.js";
import { recordExports } from "./exports.js";
import { recordImports } from "./imports.js";
import type { Inventory } from "./inventory.js";
import { Pins } from "./pins.js";
import { Recorder } from "./recorder.js";
import { recordReflection } from "./reflection.js";
import { ANY_CLASS, LISTERS, type LinkContext, type MethodSummary, type Unit } from "./summary.js";

export function summariseInventory(inventory: Inventory, linkContext: LinkContext): MethodSummary {
  const { facts, units } = inventory;
  const flow = new ValueFlow(facts, inventory.properties, (word) => linkContext.isShared(word));
  const recorder = new Recorder(inventory, flow, linkContext);
  const pins = new Pins(inventory);
  for (const [index, site] of inventory.methods) {
    const { name, side, kind, owner } = site;
    const unit = units[index] as Unit;
    unit.method = {
      name,
      side,
      kind,
      owner: recorder.indexOf(owner),
      pin: pins.of(site, inventory.nodes[index] as Node),
    };
    // The compiler may need the method that this one overrides.
    if (inventory.context.types.checksDeadCode) unit.names.push(name);
  }
  for (const [node] of inventory.classes) {
    const summary = recorder.classes[recorder.indexOf(node)];
    if (node.superClass) summary?.parents.push(recorder.subjectsOf(node.superClass));
    if (!pins.isDecorated(node)) continue;
    recorder.expose(node, { subjects: recorder.subjectsOf(node), reason: "decorated" });
  }
  for (const built of inventory.joins) spellTracedParts(built, false, flow, inventory.unitAround(built));
  for (const { key, isCalled } of inventory.computedKeys) {
    // A key that is not called is mostly an index.
    if (!isCalled && !isMadeOfWords(key)) continue;
    const { joins, respells } = spellKey(key, isCalled, flow, inventory.unitAround(key));
    if (joins) recorder.noteCondition(key, "joins");
    if (respells) recorder.noteCondition(key, "respells");
  }
  for (const use of facts.globals.get("Proxy")?.reads ?? []) recorder.noteCondition(use, "traps");
  for (const load of flow.loadsOf("Proxy")) recorder.noteCondition(load, "traps");
  // In a namespace or a decorator, nothing shows what is listed.
  for (const { name, meaning, holder } of facts.dialect?.uses ?? []) {
    if (meaning !== "value") continue;
    if (name === "eval") inventory.unitAround(holder).barrier ??= { reason: "direct-eval", at: holder.start };
    if (
      (name === "Object" || name === "Reflect") &&
      [...LISTERS].some((each) => facts.source.slice(holder).includes(each))
    )
      recorder.expose(holder, { subjects: ANY_CLASS, reason: "listed-prototype" });
  }
  const exports = recordExports(recorder);
  recordReflection(recorder);
  recordEscapes(recorder);
  recordImports(recorder);
  return { ...exports, units, classes: recorder.classes };
}
