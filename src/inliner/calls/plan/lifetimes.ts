// Checks that inlining keeps no object in memory that the call let go, and frees none that it kept. V8 keeps the
// variables that closures capture in one context per scope, and a suspended function keeps all its variables.
import { bindingOf, enclosingFunctionOf, ownerOf, type Binding } from "../../../analysis/binding.js";
import { bodyOf } from "../../../analysis/body.js";
import { variableScopeOf } from "../../../analysis/declarations.js";
import { isConstant } from "../../../analysis/definitions.js";
import { hasOnlyKnownReferences } from "../../../analysis/flow/uses.js";
import {
  holdsMoreAt,
  isForeignInstance,
  isHeldWeakly,
  makesLastingClosure,
  mayHoldObject,
  mayWaitAfter,
  storesThrough,
} from "../../../analysis/lifetimes.js";
import { isPlainPrimitive } from "../../../analysis/values.js";
import { statementAround, type Node } from "../../../syntax/tree/nodes.js";
import type { Context } from "../../context.js";
import { capturesExtraLocal, type BoundCall } from "./call-site.js";
import type { Inlining } from "./inlining.js";

export function changesLifetime(inlining: Inlining, context: Context): boolean {
  return (
    outlastsWait(inlining, context) ||
    closureGainsContext(inlining) ||
    sharesContext(inlining) ||
    shortensLifetime(inlining)
  );
}

// A variable that only keeps an object alive would no longer be captured, and would die when its scope's code has run:
//   let tray;  function createTray() { tray = new Tray(icon); }  createTray();  app.on("quit", () => {});
function shortensLifetime({ fn, call }: BoundCall): boolean {
  const caller = enclosingFunctionOf(call);
  const isUsedHere = (use: Node) => enclosingFunctionOf(use) === fn;
  const isInOtherClosure = (use: Node) => !isUsedHere(use) && enclosingFunctionOf(use) !== caller;
  const isOnlyKeeper = (variable: Binding) =>
    hasOnlyKnownReferences(variable) &&
    ownerOf(variable) === caller &&
    !variable.reads.some(isInOtherClosure) &&
    !variable.writes.some(isInOtherClosure) &&
    (variable.writes.some(storesForeignInstance) ||
      variable.reads.some(isHeldWeakly) ||
      (variable.reads.every(isUsedHere) && variable.uses.some((use) => isUsedHere(use) && storesThrough(use))));
  if (!bodyOf(fn).free.some(isOnlyKeeper)) return false;
  return caller.type === "Program" || makesLastingClosure(variableScopeOf(call), (node) => node === fn);
}

// A variable that keeps an instance alive may be read by other functions too, since those may be inlined as well:
//   let tray;  function create() { tray = new Tray(icon); }  function label() { tray.setTitle("x"); }  create();  label();
function storesForeignInstance({ parent }: Node): boolean {
  return parent?.type === "AssignmentExpression" && isForeignInstance(parent.right);
}

// The body's variables would live on while the caller is suspended, even in a block of their own:
//   function warmUp() { const table = load(); log(table.length); }  async function serve() { warmUp(); await closed; }
function outlastsWait(inlining: Inlining, { facts }: Context): boolean {
  const { call, locals, argumentPlans } = inlining;
  const hasOwnVariables =
    inlining.form === "block" && (inlining.lift.variables > 0 || inlining.resultStrategy === "result");
  if ((!hasOwnVariables && locals.length + inlining.extraLocals === 0) || !mayWaitAfter(call, facts)) return false;
  return (
    hasOwnVariables ||
    locals.some((local) => holdsOwnObject(local, inlining)) ||
    argumentPlans.some((each) => each.strategy === "temporary" && !each.parameter && !isPlainPrimitive(each.value))
  );
}

function holdsOwnObject(local: Binding, { argumentPlans }: BoundCall): boolean {
  const plan =
    local.writes.length === 0 ? argumentPlans.find(({ parameter }) => parameter?.binding === local) : undefined;
  return plan ? !isPlainPrimitive(plan.value) : mayHoldObject(local);
}

// A closure of the body would keep alive what the caller's closures capture. Here each view would hold all earlier
// steps:
//   const makeView = (state) => ({ read: () => state.n });
//   function step(state, previous) { return [makeView(state), keys.some((key) => previous[key])]; }
function closureGainsContext({ fn, call, argumentPlans }: BoundCall): boolean {
  const { size, ownSize, captured } = bodyOf(fn);
  if (size === ownSize || ![...fn.params, fn.body].some((part) => makesLastingClosure(part))) return false;
  const held = argumentPlans.flatMap(({ value, parameter }) => {
    const isHeld = parameter?.binding && captured.has(parameter.binding) && parameter.binding.writes.length === 0;
    const variable = isHeld && bindingOf(value);
    return variable && isConstant(variable) ? variable : [];
  });
  return holdsMoreAt(call, fn, held);
}

// The caller's closures would keep alive what the body's closures capture:
//   function count(done) { const rows = load(); rows.forEach((row) => log(row, rows)); listen(done); }  count(() => {});
function sharesContext(inlining: Inlining): boolean {
  if (inlining.form === "expression") return false;
  const { fn, call, locals, placement, resultStrategy } = inlining;
  const { captured } = bodyOf(fn);
  const arriving = locals.filter((local) => captured.has(local) && holdsOwnObject(local, inlining));
  if (arriving.length === 0 && !capturesExtraLocal(inlining)) return false;
  const isConfined = ({ kind, scope, declarations }: Binding) =>
    kind === "var"
      ? [...placement.lowered].some((each) => each === declarations[0]?.parent?.parent)
      : placement.hasOwnBlock || (scope !== fn && scope !== fn.body);
  const staysInBlock = arriving.every(isConfined) && (placement.hasOwnBlock || !capturesExtraLocal(inlining));
  const block: Node = resultStrategy === "substitute" && placement.hasOwnBlock ? statementAround(call) : call;
  return makesLastingClosure(staysInBlock ? block : variableScopeOf(call), (node) => node === fn);
}
