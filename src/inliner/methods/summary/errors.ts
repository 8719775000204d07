// Errors cross the boundary of the program in both directions, by no path that a search could follow.
import { bodyOf } from "../../../analysis/body.js";
import { callOf } from "../../../analysis/calls.js";
import { someOf } from "../../../analysis/flow/search.js";
import { useOf } from "../../../analysis/flow/uses.js";
import { isFunction, parentOf, type Node } from "../../../syntax/tree/nodes.js";
import { areAllCallees } from "../flow/origins.js";
import { ProgramBoundary } from "./boundary.js";
import { forEachCall, holderOfLoad } from "./built-in-calls.js";
import { bindingsIn, isPlainError, rejectersAt } from "./crossing-values.js";
import type { Recorder } from "./recorder.js";

const reason = "outside-code";

export function recordErrors(recorder: Recorder): void {
  if (recorder.mayMeet("is-called")) recordThrown(recorder);
  if (recorder.mayMeet("is-called", "imports", "loads")) recordCaught(recorder);
}

// Outside code that calls a function gets what it throws, in whichever text that is made:
//   import { find } from "./carts.js";  export const handler = (event) => String(find(Number(event.id)));
function recordThrown(recorder: Recorder): void {
  const { thrown, facts } = recorder.inventory;
  const callers = new ProgramBoundary(recorder, reason, { when: "is-called" });
  const handError = (value: Node) => isPlainError(value) || callers.hand(value);
  thrown.forEach(handError);
  // The platform throws what these are given:
  //   controller.abort(new Timeout());  controller.signal.throwIfAborted();
  for (const name of ["abort", "throw"])
    forEachCall(name, recorder.flow, (site, call) => (call?.args ? call.args.forEach(handError) : callers.leak(site)));
  for (const use of facts.globals.get("Promise")?.reads ?? [])
    for (const reject of rejectersAt(use)) callers.receive(use, reject);
}

// What is caught may come from outside:
//   try { connect(); } catch (error) { error.retryWith(new Backoff()); }
function recordCaught(recorder: Recorder): void {
  const { inventory, flow } = recorder;
  const throwers = new ProgramBoundary(recorder, reason, { when: "runs-outside" });
  const parameters = new Set(inventory.caught);
  const callbacksOf = (name: string, index: number) =>
    flow.loadsOf(name).flatMap((load) => callOf(load)?.args?.[index] ?? []);
  for (const callback of [...callbacksOf("catch", 0), ...callbacksOf("then", 1)]) {
    const origins = flow.originsOf(callback);
    const functions = [...someOf(origins).values].filter(isFunction);
    if (!areAllCallees(origins) || functions.some((fn) => bodyOf(fn).argumentsBinding)) throwers.leak(callback);
    for (const { params } of functions) if (params[0]) parameters.add(params[0]);
  }
  for (const { reads } of [...parameters].flatMap(bindingsIn))
    for (const read of reads) if (!isRethrownOrDescribed(read)) throwers.receive(read, read);
  if (flow.loadsOf("allSettled").length > 0)
    for (const load of flow.loadsOf("reason")) throwers.receive(load, holderOfLoad(load));
}

// An error that is thrown again is followed from where it is caught next, and these members are strings or numbers:
//   catch (error) { failures.push(error.message); throw error; }
function isRethrownOrDescribed(error: Node): boolean {
  const use = useOf(error);
  if (use.kind === "read") return /^(?:name|message|stack|code|status|statusCode)$/.test(use.name ?? "");
  return parentOf(error).type === "ThrowStatement";
}
