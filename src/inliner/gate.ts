// The gate: whether the tools that run after us, down to the garbage collector, would still see the same program after
// an edit. Each question gives the reason against, or nothing. Plans ask so that they can decline, and the editor asks
// again as it edits. `isForced` says that a marker or a define has asked for the edit, which may then override a hint
// (a comment for a tool) or change a function whose text is read.
import { bindingOf, enclosingFunctionOf, ownerOf, type Binding } from "../analysis/binding.js";
import { bodyOf, resultsOf } from "../analysis/body.js";
import { onlyCalls, type Call } from "../analysis/calls.js";
import { holdsMoreAt, isCaptured, makesLastingClosure, mayHoldObject } from "../analysis/lifetimes.js";
import { holdsNeededUse, wouldJoinPureLookup } from "../analysis/purity.js";
import { isInFollowedCall, wouldCompleteUrl } from "../analysis/tool-patterns/bundlers.js";
import { wouldCreateExport } from "../analysis/tool-patterns/commonjs.js";
import { namesHook } from "../analysis/tool-patterns/hooks.js";
import { changesTimeOfBraces } from "../analysis/tool-patterns/jsx.js";
import { readerOfKey, readerOfMembers, readerOfPathFrom } from "../analysis/tool-patterns/paths.js";
import { isHinted, rulesOffAt } from "../analysis/tool-patterns/tool-comments.js";
import { leftEdgeOf, outcomesOf, readerNeeding } from "../analysis/tool-patterns/tool-patterns.js";
import { contains, isAnonymous, isCallee, isFunction, isNamed, isStatement, listAround } from "../syntax/tree/nodes.js";
import type { FunctionNode, Identifier, Node, Reader } from "../syntax/tree/nodes.js";
import type { Context } from "./context.js";
import type { ReasonCode } from "./reasons.js";

/** Whether the text of a node may change at all, as by losing a parameter. The other questions include this one. */
export function whyNotEdited(node: Node, { facts }: Pick<Context, "facts">, isForced = false): Reader | undefined {
  for (let at = facts.toolPatterns.hasReadOnlyCode ? node : null; at; at = at.parent) {
    const { protection } = at;
    if (protection?.isReadOnly && !(isForced && yieldsToMarker(protection.reader))) return protection.reader;
  }
  return undefined;
}

/** Whether a marker on a function or a call overrides what this reader protects. */
export function yieldsToMarker(reader: Reader): boolean {
  return reader === "function-text" || reader === "tool-comment";
}

/** Whether `value` may replace the expression `place`. Without a value, the question is about a new variable. */
export function whyNotReplaced(
  place: Node,
  value: Node | undefined,
  context: Context,
  isForced = false,
): ReasonCode | undefined {
  if (value?.type === "Identifier" && isNamed(place, value.name)) return whyNotUnshadowed(place, value, context);
  if (value && wouldCreateExport(place, value, context.facts)) return "commonjs-exports";
  return whyNotPlaced(place, value, context, isForced) ?? (value && whyNotReadDirectly(place, value));
}

// A closure that reads the variable instead of the member captures it, and then the closures outside the block keep it
// alive:
//   function open(rows) { { const box = Object.freeze({ rows }); sort(box, () => box.rows); } listen(() => {}); }
function whyNotReadDirectly(place: Node, value: Node): "lifetime" | undefined {
  if (place.type !== "MemberExpression") return undefined;
  const [holder, held] = [bindingOf(place.object), bindingOf(value)];
  if (!holder || !held || holder.scope === held.scope) return undefined;
  if (holder.scope.parent === held.scope && held.kind === "parameter") return undefined;
  return enclosingFunctionOf(place) === ownerOf(holder) ? undefined : whyNotCaptured(held, place);
}

// A bundler tells a global from a variable of the same name:
//   function load(module) { return module.require("fsevents"); }  load(module);
function whyNotUnshadowed(place: Node, value: Identifier, { facts }: Context): "bundler" | undefined {
  const isSame = bindingOf(place) === value.binding;
  return !isSame && readerOfPathFrom(value, place, facts.toolPatterns) === "bundler" ? "bundler" : undefined;
}

// A bundler follows `process.env` or `require` into a variable or a pattern, but not into a parameter or a member:
//   function read({ API_URL }) { … }  read(process.env);    const host = { load: require };  host.load("fsevents");
function whyNotHeld(value: Node, { facts: { toolPatterns } }: Context): Reader | undefined {
  if (value.protection?.reader === "placeholder") return "placeholder";
  return !toolPatterns.isChunk && readerOfMembers(value, toolPatterns) === "bundler" ? "bundler" : undefined;
}

/**
 * The part of `whyNotReplaced` that holds for the results of an inlined body too. A result that Node would take for a
 * list of exports is allowed, since it can stand behind a comma: `module.exports = (0, { a })`.
 */
function whyNotPlaced(
  place: Node,
  value: Node | undefined,
  context: Context,
  isForced: boolean,
): ReasonCode | undefined {
  return (
    whyNotEdited(place, context, isForced) ??
    readerOfPlace(place, context) ??
    (value && whyNotValueAt(place, value, context)) ??
    (context.facts.hasElements && changesTimeOfBraces(place, value) ? "framework" : undefined)
  );
}

/** Whether the body of `fn` may replace a call, so that each of its results comes to stand in the call's place. */
export function whyNotInlinedAt(
  call: Call,
  fn: FunctionNode,
  context: Context,
  isForced = false,
): ReasonCode | undefined {
  // A default value is dropped if the call passes an argument for it, so no tool may need it.
  for (const parameter of fn.params) {
    let reader = parameter.type === "Identifier" ? undefined : readerNeeding(parameter);
    if (parameter.type === "AssignmentPattern") reader ??= whyNotHeld(parameter.right, context);
    if (reader) return reader;
  }
  for (const argument of isForced ? [] : (call.args ?? [])) {
    const reader = whyNotHeld(argument, context);
    if (reader) return reader;
  }
  const results = resultsOf(fn);
  if (results.length === 0) return whyNotEdited(call.node, context, isForced) ?? readerOfPlace(call.node, context);
  for (const result of results) {
    let reader = whyNotPlaced(call.node, result, context, isForced);
    for (const argument of startsWithInput(result, fn) ? call.node.arguments : [])
      reader ??= whyNotValueAt(call.node, argument, context);
    if (reader) return reader;
  }
  return undefined;
}

/** Whether code may be removed from the file, except for the parts of it that are `staying`. */
export function whyNotRemoved(
  code: Node,
  context: Context,
  staying: readonly Node[] = [],
  isForced = false,
): ReasonCode | undefined {
  const reader = code.parent && whyNotEdited(code.parent, context, isForced);
  if (reader) return reader;
  const { toolPatterns } = context.facts;
  const isTakenApart = staying.some((part) => part !== code);
  if (!isForced && isTakenApart && wouldLoseHint(code, context, staying)) return "tool-comment";
  if (!toolPatterns.hasNeededCode && !context.types.hasUnseenUses) return undefined;
  // The declaration goes with its last declarator: `var /* c8 ignore start */ Size;`
  const declaration = code.type === "VariableDeclarator" ? code.parent?.protection : undefined;
  if (declaration?.isNeeded) return declaration.reader;
  return holdsNeededUse(code, staying) ? (readerNeeding(code) ?? "types") : undefined;
}

/** Whether each of some expressions, declarators or members may be removed with nothing in its place. */
export function canRemoveAll(nodes: readonly Node[], context: Context): boolean {
  return nodes.every((node) => !whyNotRemoved(node, context) && !whyNotReplaced(node, undefined, context));
}

// In each of these the hint would go with the code around it, and the code that it speaks of would stay:
//   // @ts-expect-error ⏎ if (order.coupon) { ⏎ } else { pay(); }
//   const limits = { ⏎ most: 86400, // eslint-disable-line no-magic-numbers ⏎ least: 1 };
//   menu({ /* translators: a verb */ label: __("Open") });
/** Whether a hint is lost if new code replaces `code` and keeps the parts that are `staying`, by default any part. */
export function wouldLoseHint(code: Node, { facts }: Context, staying: readonly Node[] = [code]): boolean {
  if (!facts.toolPatterns.hasImmovableCode) return false;
  // The hint above a statement of a list goes with it. Any other would stay, and speak of the new code.
  const isLeftBehind = isHinted(code) && !listAround(code);
  return isLeftBehind || staying.some((part) => leavesHint(part, code));
}

/** Whether a part that is taken out of `code` would lose a hint around it, on it or in it. */
function leavesHint(part: Node, code: Node): boolean {
  for (let at = part.parent; at && at !== code.parent; at = at.parent)
    if (isHinted(at) && at.protection?.isReadOnly) return true;
  // A statement or a function moves with the comments inside it.
  return isStatement(part) || isFunction(part) ? isHinted(part) : bodyOf(part).immovableFor === "tool-comment";
}

/** Whether code may move to another place in the text, or come to stand inside more or fewer brackets. */
export function whyNotMoved(code: Node, context: Context, isForced = false): Reader | undefined {
  const reader = context.facts.toolPatterns.hasImmovableCode ? bodyOf(code).immovableFor : undefined;
  if (reader && !(isForced && yieldsToMarker(reader))) return reader;
  return (code.parent ? whyNotEdited(code.parent, context, isForced) : undefined) ?? whyNotHeld(code, context);
}

// A closure keeps alive all variables that any closure of the scopes around it captures:
//   function onClose() {}  function open(rows) { rows.sort((a, b) => rows.indexOf(a)); listen(onClose); }
/** Whether the closures in `code` may be created at `site` instead, without keeping more alive. */
export function whyNotMadeAt(site: Node, code: Node): "lifetime" | undefined {
  const isCalledThere = isFunction(code) && !code.async && !code.generator && onlyCalls(site);
  const lasts = (isFunction(code) && !isCalledThere) || makesLastingClosure(isFunction(code) ? code.body : code);
  return lasts && holdsMoreAt(site, code, []) ? "lifetime" : undefined;
}

// The listener would hold the rows, once they are captured in its scope:
//   function show(rows) { later(() => log(rows)); }  function open(rows) { show(rows); listen(() => {}); }
/** Whether a variable may gain a reference at `site`, which is in a closure or in `arriving` code that makes one. */
export function whyNotCaptured(binding: Binding, site: Node, arriving?: Node): "lifetime" | undefined {
  if (isCaptured(binding) || !mayHoldObject(binding)) return undefined;
  const isOwn = (node: Node) =>
    node === arriving || (isFunction(node) && node !== binding.scope && contains(node, site));
  const scope = isFunction(binding.scope) ? binding.scope.body : binding.scope;
  return makesLastingClosure(scope, isOwn) ? "lifetime" : undefined;
}

// Code does not enter or leave the part of a file in which a comment has switched rules off:
//   /* c8 ignore start */ function trace() { debug(); } /* c8 ignore stop */  trace();
export function whyNotMovedTo(site: Node, code: Node, { facts }: Context, isForced = false): Reader | undefined {
  return isForced || rulesOffAt(code.start, facts) === rulesOffAt(site.start, facts) ? undefined : "tool-comment";
}

/** The tool that matches the code at a place, so that nothing else may stand there. */
export function readerOfPlace(place: Node, { facts: { toolPatterns } }: Context): Reader | undefined {
  // A hint applies to whatever stands at its place. `whyNotEdited` protects the code that it needs unchanged.
  if (place.protection && place.protection.reader !== "tool-comment") return place.protection.reader;
  if (!toolPatterns.isChunk && isInFollowedCall(place)) return "bundler";
  if (toolPatterns.hasHooks && namesHook(place.type === "CallExpression" ? place.callee : place)) return "framework";
  if (toolPatterns.paths.size === 0) return undefined;
  // Node's search for exports needs only the paths that the analysis has marked, which were handled above.
  const reader = readerOfPathFrom(place, place, toolPatterns);
  return reader && reader !== "commonjs-exports" ? reader : readerOfKey(place, toolPatterns);
}

/** Whether `value`, put at a place, would form new code that a tool matches, such as `require("x")`. */
function whyNotValueAt(place: Node, value: Node, { facts }: Context): ReasonCode | undefined {
  const { toolPatterns } = facts;
  if (value.protection?.reader === "placeholder") return "placeholder";
  if (wouldLoseKeyName(place, value)) return "function-name";
  if (wouldJoinPureLookup(place, value)) return "pure";
  if (!toolPatterns.isChunk && wouldCompleteUrl(place, value)) return "bundler";
  if (toolPatterns.hasHooks && namesHook(value)) return "framework";
  if (toolPatterns.paths.size === 0) return undefined;
  for (const outcome of toolPatterns.isChunk ? [value] : outcomesOf(value)) {
    const reader = readerOfPathFrom(outcome, place, toolPatterns);
    if (reader && (outcome === value || reader === "bundler")) return reader;
  }
  return undefined;
}

// A minifier takes the function out of a literal that is read on the spot, and so away from the key that names it:
//   const actions = { save: () => {} };  register(actions.save);    is not    register({ save: () => {} }.save);
function wouldLoseKeyName(place: Node, value: Node): boolean {
  const { parent } = place;
  const isRead = parent?.type === "MemberExpression" && parent.object === place && !isCallee(parent);
  return isRead && value.type === "ObjectExpression" && namesCodeByKey(value);
}

function namesCodeByKey(value: Node): boolean {
  if (value.type !== "ObjectExpression") return isAnonymous(value);
  return value.properties.some((each) => each.type === "Property" && namesCodeByKey(each.value));
}

/**
 * Whether a result starts with `this`, a parameter or `arguments`, so that an argument will come to stand at its start.
 */
function startsWithInput(result: Node, fn: FunctionNode): boolean {
  const start = leftEdgeOf(result).at(-1);
  if (start?.type !== "Identifier") return start?.type === "ThisExpression";
  const { binding } = start;
  return (binding?.kind === "parameter" || binding?.kind === "arguments") && ownerOf(binding) === fn;
}
