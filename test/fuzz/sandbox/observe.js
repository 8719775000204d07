// Runs a program in node:vm, to the end of its microtasks, and says what it did.
import { types } from "node:util";
import vm from "node:vm";
import { createDescriber } from "./describe.js";
import { createHost } from "./host.js";
import { lexicalNames, reportGlobals, wrap } from "./wrap.js";

const MOST_EVENTS = 2000;

// The promise does not cover the wording of a function or an error, so no conversion may show them.
const setUp = new vm.Script(`{
  const textOf = Function.prototype.toString;
  Function.prototype.toString = () => "function";
  Error.prototype.toString = function () { return this.name; };
  [globalThis, (record) => (${createHost})(record, textOf)]
}`);
const finish = new vm.Script("$run.finish()");

function createRealm() {
  // An ordinary global object, where Node has it: the default one has its own rules for declarations.
  const context = vm.createContext(vm.constants?.DONT_CONTEXTIFY ?? {}, { microtaskMode: "afterEvaluate" });
  const [global, createHost] = setUp.runInContext(context);
  return { context, global, createHost };
}

// A realm costs more than a run, so all share one but scripts, whose declarations cannot be undone.
let sharedRealm;

/**
 * Gives `events`, in order; `globals`, the global names that the program made; and `outcome`: "ended", "threw",
 * "invalid" if the engine cannot compile it, or "runaway" if it ran out of time, stack or room for events.
 * Of a script, the `publicNames` are read and called afterwards; by default those are its own globals.
 */
export function observe(code, tree, { sourceType, runsStrict, showsNames, publicNames, timeout }) {
  const isScript = sourceType === "script";
  const realm = isScript ? createRealm() : (sharedRealm ??= createRealm());
  const { context, global } = realm;
  const describe = createDescriber({ global, showsNames });
  const events = [];
  let outcome = "threw";
  let isRunaway = false;
  let readers = {};

  function record(what, ...values) {
    isRunaway ||= events.length >= MOST_EVENTS || values.some(isExhaustion);
    if (!isRunaway) events.push([what, ...values.map((value) => describe(value))].join(" "));
  }

  const host = realm.createHost(record);
  const $run = {
    failed: (error) => record("uncaught", error),
    ended(given) {
      outcome = "ended";
      readers = given;
    },
    finish() {
      host.runPostponed();
      for (const [name, read] of Object.entries(readers)) host.inspect(name, read);
    },
  };
  Object.assign(global, host.globals, { $run });
  const ownGlobals = () => Object.keys(global).filter((name) => name !== "$run" && !(name in host.globals));
  const declared = isScript ? lexicalNames(tree) : [];

  let program;
  try {
    program = new vm.Script(wrap(code, tree, { sourceType, runsStrict }));
  } catch (error) {
    return { outcome: "invalid", events: [String(error)], globals: [] };
  }
  const run = (script) => {
    try {
      script.runInContext(context, { timeout });
      return true;
    } catch (error) {
      $run.failed(error);
      return false;
    }
  };

  // Started from outside, the clock's first tick waits in the queue for the program's own microtasks.
  host.startClock();
  const hasEnded = run(program);
  const globals = [...ownGlobals(), ...declared].sort();
  if (isScript && hasEnded) run(new vm.Script(reportGlobals(publicNames ?? globals)));
  if (!isRunaway) run(finish);

  if (isRunaway && !isScript) sharedRealm = undefined;
  if (!isScript) for (const name of ownGlobals()) delete global[name];
  return { outcome: isRunaway ? "runaway" : outcome, events, globals };
}

function isExhaustion(value) {
  return types.isNativeError(value) && /call stack|timed out|Invalid string length|too big/.test(value.message);
}
