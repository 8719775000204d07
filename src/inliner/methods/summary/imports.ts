// Finds where a text meets code outside the program: its imports, its globals, and the loaders of other module systems.
import { isBuiltin } from "node:module";
import { GLOBAL_OBJECTS } from "../../../analysis/built-ins.js";
import { someOf } from "../../../analysis/flow/search.js";
import { useOf } from "../../../analysis/flow/uses.js";
import {
  importSpecifiersOf,
  moduleRequestsOf,
  referenceOf,
  specifierOf,
  WHOLE,
} from "../../../analysis/module-entries.js";
import { isCallee, parentOf, type Node } from "../../../syntax/tree/nodes.js";
import { localSinksOf } from "../flow/answers.js";
import { holdsRequire, isNameOfShim, isUnparsedLink, namesOwnChunk, startsAmdModule } from "../flow/loaders.js";
import type { ModuleLoad } from "../flow/loaders.js";
import { ProgramBoundary } from "./boundary.js";
import { valuePutInto } from "./crossing-values.js";
import { recordErrors } from "./errors.js";
import { recordLostClass } from "./escapes.js";
import type { Recorder } from "./recorder.js";
import { subjectsOfImport } from "./summary.js";

const reason = "outside-code";

export function recordImports(recorder: Recorder): void {
  const { inventory, link } = recorder;
  const { facts } = inventory;
  const isInShim = (node: Node) => inventory.isInRequireShim(node);
  for (const load of inventory.moduleLoads) recordModuleLoad(load, recorder);
  for (const specifier of importSpecifiersOf(facts.program)) {
    const { binding } = specifier.local;
    const target = recorder.locate(referenceOf(specifier).specifier);
    if (!binding || typeof target === "number" || (binding.reads.length > 0 && binding.reads.every(isInShim))) continue;
    new ProgramBoundary(recorder, reason, { isByNode: target === "platform" }).receive(specifier.local, binding);
  }
  for (const statement of moduleRequestsOf(facts.program)) {
    const specifier = specifierOf(statement);
    if (!isBuiltin(specifier) && recorder.locate(specifier) === "outside") recorder.noteCondition(statement, "imports");
  }
  const outside = new ProgramBoundary(recorder, reason);
  for (const binding of new Set([...facts.bindings, ...facts.globals.values()])) {
    if (!holdsRequire(binding, facts)) continue;
    // A chunk that imports a stand-in for `require` recognises it only by its name.
    if (binding.isExported && !isNameOfShim(binding.name)) outside.leak(binding.declarations[0] ?? facts.program);
    for (const use of binding.reads)
      if (!isCallee(use) && !isInShim(use) && !isInspected(use)) outside.receive(use, use);
  }
  // An element is a call of a runtime that the compiler imports.
  for (const element of facts.dialect?.elements ?? []) outside.leak(element);
  for (const node of inventory.unparsed) if (isUnparsedLink(node, link.isEntry, facts)) outside.leak(node);
  for (const use of facts.globals.get("define")?.reads ?? []) if (startsAmdModule(use)) outside.leak(use);
  // A WebAssembly module calls its imports by names that only its binary has:
  //   WebAssembly.instantiateStreaming(fetch("game.wasm"), { env: new Host() });
  for (const use of facts.globals.get("WebAssembly")?.reads ?? []) {
    const call = parentOf(use).parent;
    if (call && "arguments" in call && call.arguments[1]) outside.hand(call.arguments[1]);
  }
  if (recorder.mayMeet("imports", "loads")) recordGlobals(recorder);
  recordErrors(recorder);
}

// These uses of `require` load nothing:
//   require.main === module    require.resolve("./worker.js")
function isInspected(require: Node): boolean {
  const use = useOf(require);
  return "name" in use && (use.name === "main" || use.name === "resolve");
}

function recordModuleLoad({ node: load, source, specifier }: ModuleLoad, recorder: Recorder): void {
  const target = specifier === undefined ? undefined : recorder.locate(specifier);
  if (specifier !== undefined && typeof target === "number")
    return recordLostClass(load, subjectsOfImport({ specifier, name: WHOLE }), recorder);
  if (target === "platform") return new ProgramBoundary(recorder, reason, { isByNode: true }).receive(load, load);
  if (!source || namesOwnChunk(source)) return;
  // A computed path may lead to an entry of the program too, whose exports are handed outside in any case.
  const isLazy = !target || load.type === "ImportExpression";
  recorder.noteCondition(load, isLazy ? "loads" : "imports");
  new ProgramBoundary(recorder, target ? reason : "computed-import", {
    factKind: isLazy ? "imports" : undefined,
  }).receive(load, load);
}

// A package can find what it is not handed:
//   import { start } from "server";  globalThis.adapter = new Adapter();  start();
function recordGlobals(recorder: Recorder): void {
  const { globals } = recorder.inventory.facts;
  const boundary = new ProgramBoundary(recorder, reason, { when: "imports" });
  for (const use of GLOBAL_OBJECTS.flatMap((name) => globals.get(name)?.reads ?? [])) {
    const answer = recorder.flow.sinksOf([use]);
    if (!localSinksOf(answer)) boundary.leak(use);
    for (const value of someOf(answer).uses.flatMap((each) => valuePutInto(each) ?? [])) boundary.hand(value);
  }
}
