// Brings in the code that a file is invited to take. The rules for one file inline it as they would their own, and a
// use that they leave goes back to the import: nothing of a guest stays but what stands at its uses.
import { callOf, onlyCalls } from "../../analysis/calls.js";
import type { Draft } from "../../draft.js";
import type { Context } from "../../inliner/context.js";
import { isMarkedCall } from "../../inliner/markers.js";
import type { ReasonCode } from "../../inliner/reasons.js";
import { isInExportPattern } from "../../inliner/spelling.js";
import { type RoundOptions } from "../../round.js";
import { isCallee, nearestStatement, propertyName, type Node } from "../../syntax/tree/nodes.js";
import type { Invitation } from "../brief.js";
import { isTag, topLevelNames } from "../summary/dialect.js";
import { importsOf } from "../summary/imports.js";
import type { Site } from "../summary/sites.js";
import { keyOf } from "../summary/summary.js";
import { isComparedWithConstant } from "../summary/syntax.js";
import { Attempt } from "./attempt.js";
import type { Guest } from "./seating.js";

/** Each attempt but the last leaves out some uses. Two are nearly always enough. */
const MAX_ATTEMPTS = 6;

export interface Reception {
  /** The local names of the imports that were added. */
  imported: string[];
  /** By `keyOf`, why some use has not taken the code. */
  declined: Map<string, ReasonCode>;
}

/** `context` is that of the draft's text, with initialisation proved. */
export function receive(
  draft: Draft,
  context: Context,
  invitations: readonly Invitation[],
  options: RoundOptions,
): Reception {
  const declined = new Map<string, ReasonCode>();
  const imports = importsOf(context.facts);
  const topLevel = topLevelNames(context.facts);
  let guests = invitations.map((invitation): Guest => {
    const sites = imports.get(keyOf(invitation))?.sites ?? [];
    return {
      invitation,
      sites: sites.filter((site) => isMeant(site, invitation)).sort((a, b) => a.node.start - b.node.start),
    };
  });
  const keepWilling = (objectionTo: (site: Site, guest: Guest) => ReasonCode | undefined) => {
    for (const guest of guests) {
      guest.sites = guest.sites.filter((site) => {
        const objection = objectionTo(site, guest);
        if (objection) declined.set(keyOf(guest.invitation), objection);
        return !objection;
      });
    }
    guests = guests.filter(({ sites }) => sites.length > 0);
  };
  keepWilling((site, { invitation }) =>
    hidesGlobal(invitation, topLevel) ? "name-clash" : whyNotAt(site, invitation, context),
  );

  for (let count = 0; guests.length > 0 && count < MAX_ATTEMPTS; count++) {
    const attempt = new Attempt(draft, guests, context, options);
    const objections = attempt.run();
    if (objections.size === 0) return { imported: attempt.commit(), declined };
    keepWilling((site) => objections.get(site));
  }
  return { imported: [], declined };
}

function isMeant({ node }: Site, { terms }: Invitation): boolean {
  switch (terms.kind) {
    case "only-use":
    case "reads":
      return true;
    case "comparisons":
      return isComparedWithConstant(node);
    case "marked-calls":
      return isCallee(node) && isMarkedCall(node.parent as Node);
    case "marked":
    case "tiny":
      return isCallee(node);
  }
}

// The guest's `Map` is the global one:
//   import { Map } from "immutable";  import { makeCache } from "./cache.js";
function hidesGlobal({ offer }: Invitation, topLevel: ReadonlySet<string>): boolean {
  return offer.globals.some((name) => topLevel.has(name));
}

function whyNotAt(
  { node, root }: Site,
  { offer, value, terms }: Invitation,
  { facts, keepNames }: Context,
): ReasonCode | undefined {
  // It gets parentheses, which could continue the statement before:
  //   log() ⏎ require("./time.js").HOUR.toFixed()
  if (!root && nearestStatement(node).start === node.start) return "call-position";
  if (isTag(node) || root?.name === "__proto__") return "used-as-value";
  if (node.type === "MemberExpression" && node.object.casts) return "types";
  if (root && root.binding?.kind !== "import" && !root.isSet) return "before-definition";
  if (isInExportPattern(root ?? node, facts)) return "commonjs-exports";
  if (node.type === "MemberExpression" && node.parent?.type === "ChainExpression") return "call-position";
  if (node.type === "MemberExpression" && isCallee(node) && !value.ignoresThis) return "this";
  if (offer.isAnonymous && keepNames && !(value.kind === "function" && onlyCalls(node))) return "function-name";
  return terms.kind !== "only-use" && passesItself(node) ? "recursive" : undefined;
}

// The copy would be the same call again:
//   export const apply = (f) => f(f);    apply(apply);
function passesItself(callee: Node): boolean {
  const spellingOf = (node: Node) =>
    node.type === "MemberExpression" ? propertyName(node) : node.type === "Identifier" ? node.name : undefined;
  return callOf(callee)?.args?.some((argument) => spellingOf(argument) === spellingOf(callee)) ?? false;
}
