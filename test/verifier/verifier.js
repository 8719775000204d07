// The verifier. It analyses each printed text afresh, and holds the edited tree and its facts to the result.
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { proveInitialization } from "../../dist/analysis/flow/initialization.js";
import { parse } from "../../dist/syntax/parse.js";
import { factFaults } from "./kept-facts.js";
import { nameFaults } from "./same-names.js";
import { printingFault, splicingFault } from "./same-tree.js";
import { structureFaults } from "./well-formed.js";

/** Collects faults, as messages, from all rewriting in this thread until `stop` is called. */
export function watchTrees() {
  const faults = [];
  const listeners = Object.entries({
    "inline-once:printed": (message) => faults.push(...verify(message, faultOfPrinted)),
    "inline-once:spliced": (message) => faults.push(...verify(message, faultOfSpliced)),
  });
  for (const [name, listener] of listeners) subscribe(name, listener);
  return { take: () => faults.splice(0), stop: () => listeners.forEach((each) => unsubscribe(...each)) };
}

function verify(message, faultOf) {
  const { parts, facts, filename } = message;
  const text = parts.map((part) => part.text ?? facts.source.slice(part)).join("");
  try {
    const fault = faultOf(message, text);
    return fault ? [`${filename}: ${fault.what}, at\n${excerpt(text, fault.at)}`] : [];
  } catch (error) {
    const at = text.split("\n", (error.position?.line ?? 1) - 1).join("\n").length + (error.position?.column ?? 0);
    // A text that is too deep to read is refused as input is.
    return error.code === "too-deep"
      ? []
      : [`${error.position ? error.message : error.stack}, at\n${excerpt(text, at)}`];
  }
}

function faultOfPrinted({ facts: kept, analyseAfresh }, text) {
  const fresh = analyseAfresh(text);
  const twins = new Map();
  const fault = printingFault(kept, fresh.program, twins);
  if (fault) return fault;
  proveInitialization(fresh, () => undefined);
  const comparison = { kept, fresh, twins, bindings: new Map() };
  // Each check relies on those before it.
  for (const check of [structureFaults, nameFaults, factFaults])
    for (const { what, node } of check(comparison)) return { what, at: twins.get(node)?.start ?? 0 };
  return undefined;
}

function faultOfSpliced({ facts, parts, filename }, text) {
  const { program } = parse(text, { filename, isModule: facts.sourceType === "module" });
  return splicingFault({ ...facts, parts }, program);
}

function excerpt(text, at) {
  return `${text.slice(Math.max(at - 200, 0), at)}▶${text.slice(at, at + 200)}`;
}
