// Decides whether a wrapper can be inlined where it first runs, and whether a module needs its own function scope there.
import { enclosingFunctionOf, type Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { variableScopeOf } from "../../../analysis/declarations.js";
import { definitionOf } from "../../../analysis/definitions.js";
import { makesLastingClosure, mayHoldObject, mayWaitAfter } from "../../../analysis/lifetimes.js";
import { isAnnotatedPure } from "../../../analysis/purity.js";
import { modeOf } from "../../../analysis/strictness.js";
import { isFunction, type CallNode, type Node, type NodeOf } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { whyNotReplaced } from "../../gate.js";
import { isShadowedAt, wouldShadow } from "../../names.js";
import { whyNotMovable } from "../../portability.js";
import { canBeUnwrapped, type Wrapper } from "./wrapper.js";

/** The top level of a file, or of the function that a bundler has put around all of it. */
export type Region = NodeOf<"Program" | "BlockStatement">;

export interface FirstRun {
  wrapper: Wrapper;
  call: CallNode;
  /** The step that contains the call, and does nothing before it. */
  step: Node;
  /** The first calls of the modules that are running at that time. Once inlined, this module moves along with them. */
  outerCalls: readonly CallNode[];
}

export function canInline(run: FirstRun, inlinesPureCalls: boolean, context: Context): boolean {
  if (!inlinesPureCalls && isAnnotatedPure(run.call)) return false;
  return canBeUnwrapped(run.wrapper, context) && canMove(run, context) && !isHiddenFurtherOut(run, context);
}

/** Whether the modules that this one requires may be inlined within it. */
export function canInlineWithin(wrapper: Wrapper, region: Region, context: Context): boolean {
  return (
    !wrapper.mayLeave &&
    !hasClashingLocal(wrapper, region, region.body[0], context) &&
    !capturesOnlyWhileRunning(wrapper)
  );
}

// The caller may later be inlined into a strict module, so sloppy code only moves to a call in sloppy code.
function canMove({ wrapper, call }: FirstRun, context: Context): boolean {
  if (whyNotReplaced(call, undefined, context)) return false;
  if (wrapper.kind === "immediate") return true;
  if (modeOf(call) === "strict" && modeOf(wrapper.fn) !== "strict") return false;
  const refusal = whyNotMovable(wrapper.fn, call, context);
  if (refusal === "lifetime") return hasLastingScope(enclosingFunctionOf(call));
  // A reserved name is harmless here: neither place is in a function in which `await` or `yield` is a keyword.
  return refusal === "reserved-name" ? !isShadowedAt(call, bodyOf(wrapper.fn).free, context) : refusal === undefined;
}

// A module moves along with the one that requires it, perhaps into a third that has its own scope and shadows a name:
//   (() => { require_list(); class Event {} })();    // list requires a module that says `new Event()`
function isHiddenFurtherOut({ wrapper, outerCalls }: FirstRun, context: Context): boolean {
  return (
    wrapper.kind !== "immediate" && outerCalls.some((call) => isShadowedAt(call, bodyOf(wrapper.fn).free, context))
  );
}

/**
 * Whether closures that outlive a module keep its captured variables alive anyway, so that another's closures may join
 * them.
 */
function hasLastingScope(fn: Node): boolean {
  return isFunction(fn) && makesLastingClosure(fn.body);
}

/** Whether the statements of a module can join the scope around `site` without a change of meaning. */
export function canShareScope(wrapper: Wrapper, site: Node, region: Region, context: Context): boolean {
  const body = bodyOf(wrapper.fn);
  if (wrapper.mayLeave || body.hasUsing || body.locals.some((local) => local.hiddenUse)) return false;
  if (modeOf(wrapper.fn) !== modeOf(site)) return false;
  if (capturesOnlyWhileRunning(wrapper) || wouldHoldWhileWaiting(wrapper, site, context)) return false;
  // Any other module of the region may yet be inlined in the same function.
  return [variableScopeOf(site), region].every((scope) => !hasClashingLocal(wrapper, scope, site, context));
}

// The closures of all other modules would hold the rows:
//   var rows = load();  function cell(n) { return rows[n]; }  exports.size = cell(0) + cell(1);
function capturesOnlyWhileRunning({ fn }: Wrapper): boolean {
  const isHeld = (local: Binding) => local.scope === fn.body && mayHoldData(local);
  return [...bodyOf(fn).captured].some(isHeld) && !hasLastingScope(fn);
}

// A file that is suspended at a top-level `await` keeps all its variables alive:
//   var load = __commonJS(() => { var rows = read(); log(rows); });  load();  await serve();
function wouldHoldWhileWaiting({ fn }: Wrapper, site: Node, { facts }: Context): boolean {
  const { locals, captured } = bodyOf(fn);
  const isHeld = (local: Binding) => local.scope !== fn && !captured.has(local) && mayHoldData(local);
  return facts.hasTopLevelAwait && locals.some(isHeld) && mayWaitAfter(site, facts);
}

function mayHoldData(local: Binding): boolean {
  const value = definitionOf(local)?.value;
  return !(value && isFunction(value)) && mayHoldObject(local);
}

function hasClashingLocal({ fn }: Wrapper, scope: Node, site: Node | undefined, context: Context): boolean {
  return bodyOf(fn).locals.some((local) => local.scope === fn.body && site && wouldShadow(local, site, scope, context));
}
