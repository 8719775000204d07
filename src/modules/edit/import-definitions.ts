// Inlines the planned imports of a file. Each definition is copied in as a private variable, which the ordinary
// rewrites then inline. If they leave a use, the attempt is repeated with that use still reading the import. So no
// copied variable ever stays in the output.
import { callOf, onlyCalls } from "../../analysis/calls.js";
import { rulesOffAt } from "../../analysis/tool-patterns/tool-comments.js";
import type { Context } from "../../inliner/context.js";
import { readerOfPlace, whyNotEdited } from "../../inliner/gate.js";
import { isMarkedCall } from "../../inliner/markers.js";
import type { ReasonCode } from "../../inliner/reasons.js";
import type { Draft } from "../../pipeline/draft.js";
import type { RoundOptions } from "../../pipeline/round.js";
import { isCallee, isTag, nearestStatement, propertyName, type Node } from "../../syntax/tree/nodes.js";
import type { PlannedImport } from "../plan.js";
import { topLevelNames } from "../summary/dialect.js";
import { importsOf } from "../summary/imports.js";
import type { Site } from "../summary/sites.js";
import { keyOf } from "../summary/summary.js";
import { isComparedWithConstant } from "../summary/syntax.js";
import { Attempt } from "./attempt.js";
import type { ImportedDefinition } from "./splice-imports.js";

/** Each failed attempt excludes some uses from the next. Two attempts are nearly always enough. */
const MAX_ATTEMPTS = 6;

export interface ImportResult {
  /** The local names of the imports that were added. */
  imported: string[];
  /** For each import with a use that was not inlined, the reason, keyed by `keyOf`. */
  declined: Map<string, ReasonCode>;
}

/** `context` must be that of the draft's present text, with initialisation proved. */
export function importDefinitions(
  draft: Draft,
  context: Context,
  plannedImports: readonly PlannedImport[],
  options: RoundOptions,
): ImportResult {
  const declined = new Map<string, ReasonCode>();
  const imports = importsOf(context.facts);
  const topLevel = topLevelNames(context.facts);
  let definitions = plannedImports.map((planned): ImportedDefinition => {
    const sites = imports.get(keyOf(planned))?.sites.filter((site) => isSelected(site, planned)) ?? [];
    return { planned, sites: sites.sort((a, b) => a.node.start - b.node.start) };
  });
  const filterSites = (whyNot: (site: Site, definition: ImportedDefinition) => ReasonCode | undefined) => {
    for (const definition of definitions) {
      definition.sites = definition.sites.filter((site) => {
        const refusal = whyNot(site, definition);
        if (refusal) declined.set(keyOf(definition.planned), refusal);
        return !refusal;
      });
    }
    definitions = definitions.filter(({ sites }) => sites.length > 0);
  };
  filterSites((site, { planned }) =>
    hidesGlobal(planned, topLevel) ? "name-clash" : whyNotAt(site, planned, context),
  );

  for (let count = 0; definitions.length > 0 && count < MAX_ATTEMPTS; count++) {
    const attempt = new Attempt(draft, definitions, context, options);
    const refusals = attempt.run();
    if (refusals.size === 0) return { imported: attempt.commit(), declined };
    filterSites((site) => refusals.get(site));
  }
  return { imported: [], declined };
}

function isSelected({ node }: Site, { selection }: PlannedImport): boolean {
  switch (selection.kind) {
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

// Whether the importer declares a name that the copied code uses as a global, as it may use `Map` here:
//   import { Map } from "immutable";  import { makeCache } from "./cache.js";
function hidesGlobal({ candidate }: PlannedImport, topLevel: ReadonlySet<string>): boolean {
  return candidate.globals.some((name) => topLevel.has(name));
}

function whyNotAt(
  { node, root }: Site,
  { candidate, value, selection }: PlannedImport,
  context: Context,
): ReasonCode | undefined {
  if (!root && startsStatement(node)) return "call-position";
  if (isTag(node) || root?.name === "__proto__") return "used-as-value";
  if (node.type === "MemberExpression" && node.object.casts) return "types";
  if (root && root.binding?.kind !== "import" && !root.isInitialized) return "before-definition";
  if (candidate.kind !== "primitive" && rulesOffAt(node.start, context.facts) !== "") return "tool-comment";
  const isForced = selection.kind === "marked" || selection.kind === "marked-calls";
  const reader = whyNotEdited(node, context, isForced) ?? readerOfPlace(node, context);
  if (reader) return reader;
  if (node.type === "MemberExpression" && node.parent?.type === "ChainExpression") return "call-position";
  if (losesReceiver(node, value)) return "this";
  if (context.keepNames && losesName(node, candidate, value)) return "function-name";
  return selection.kind !== "only-use" && passesItself(node) ? "recursive" : undefined;
}

// A read through `require` is replaced by code in parentheses, which could continue the statement before:
//   log() ⏎ require("./time.js").HOUR.toFixed()
function startsStatement(node: Node): boolean {
  return nearestStatement(node).start === node.start;
}

// A call through a namespace passes that as `this`:
//   export function self() { return this; }    import * as tools from "./tools.js";  tools.self();
function losesReceiver(use: Node, { ignoresThis }: PlannedImport["value"]): boolean {
  return use.type === "MemberExpression" && isCallee(use) && !ignoresThis;
}

// An anonymous function takes its `.name` from the export, and a copy would get another:
//   export default () => 1;    import one from "./one.js";  log(one.name);
function losesName(use: Node, { isAnonymous }: PlannedImport["candidate"], { kind }: PlannedImport["value"]): boolean {
  return isAnonymous && !(kind === "function" && onlyCalls(use));
}

// Inlining a call that passes the function to itself would give the same call again:
//   export const apply = (f) => f(f);    apply(apply);
function passesItself(callee: Node): boolean {
  const nameOf = (node: Node) =>
    node.type === "MemberExpression" ? propertyName(node) : node.type === "Identifier" ? node.name : undefined;
  return callOf(callee)?.args?.some((argument) => nameOf(argument) === nameOf(callee)) ?? false;
}
