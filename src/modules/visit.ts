// One turn of work on one file: follow the brief, rewrite until nothing changes, and sum the file up. It does no I/O.
import type { Facts } from "../analysis/facts.js";
import { proveInitialization } from "../analysis/initialization.js";
import { hasModuleSyntax } from "../analysis/source-type.js";
import type { Draft } from "../draft.js";
import { styleOf } from "../emit/style.js";
import type { Context } from "../inliner/context.js";
import type { ReasonCode } from "../inliner/reasons.js";
import { read, type RoundOptions } from "../round.js";
import { firstEndingAfter } from "../syntax/source-text.js";
import type { Node } from "../syntax/tree.js";
import type { Brief } from "./brief.js";
import { filler, partsAfter, type Edit } from "./edit/edits.js";
import { foldExports } from "./edit/fold-exports.js";
import { receive } from "./edit/guests.js";
import { inform } from "./edit/inform.js";
import { trimExports } from "./edit/trim-exports.js";
import { namesInUse, trimImports } from "./edit/trim-imports.js";
import { trimRequires } from "./edit/trim-requires.js";
import { isTypeScriptFile } from "./summary/dialect.js";
import { summarise } from "./summary/summarise.js";
import type { Summary } from "./summary/summary.js";

export interface Visit {
  summary: Summary;
  /** By `keyOf`, why an invitation was not followed. */
  declined: Map<string, ReasonCode>;
  /** An import or an export has changed, or code has come in. */
  hasCrossed: boolean;
}

/** The first visit, for which nothing is known of the project yet. */
export function meet(draft: Draft, given: RoundOptions): Visit {
  const options = { ...given, inform: (facts: Facts) => inform(facts, undefined) };
  return { summary: summaryOf(draft, settle(draft, options), options), declined: new Map(), hasCrossed: false };
}

export function revisit(draft: Draft, brief: Brief, given: RoundOptions): Visit {
  const options = { ...given, defines: [], inform: (facts: Facts) => inform(facts, brief.knowledge) };
  const isTypeScript = isTypeScriptFile(options.filename);
  const context = read(draft.edition.text, options);
  const formerlyUsed = namesInUse(context.facts);
  let declined = new Map<string, ReasonCode>();
  if (brief.unusedExports.length + brief.invitations.length > 0) proveInitialization(context.facts, () => undefined);
  // Code that is about to go takes no guests. Those for the rest come with the next brief.
  if (!apply(trimExports(context, brief, isTypeScript), draft, context.facts, options)) {
    const reception = receive(draft, context, brief.invitations, options);
    for (const name of reception.imported) formerlyUsed.add(name);
    declined = reception.declined;
  }
  let hasCrossed = draft.isEdited;
  let facts = settle(draft, options, hasCrossed ? undefined : context);
  const trim = () =>
    facts.sourceType === "module"
      ? trimImports(facts, { brief, isTypeScript, formerlyUsed })
      : trimRequires(facts, brief.invitations);
  while (apply(trim(), draft, facts, options)) {
    hasCrossed = true;
    facts = settle(draft, options);
    formerlyUsed.clear();
  }
  return { summary: summaryOf(draft, facts, options), declined, hasCrossed };
}

function settle(draft: Draft, options: RoundOptions, first?: Context): Facts {
  const facts = draft.settle(options, first);
  const folds = options.settings.markedOnly || isTypeScriptFile(options.filename) ? [] : foldExports(facts);
  if (folds.length === 0) return facts;
  draft.revise(
    partsAfter(
      folds.map(({ edit }) => edit),
      draft.edition.text.length,
    ),
    folds.map(({ change }) => change),
  );
  return draft.settle({ ...options, defines: [] });
}

/** Says whether there was anything to apply. */
function apply(edits: Edit[], draft: Draft, facts: Facts, { sourceType }: RoundOptions): boolean {
  if (edits.length === 0) return false;
  const parts = partsAfter(edits, draft.edition.text.length);
  // A file that is a module only by what is in it must not turn into a script.
  if (facts.sourceType === "module" && !sourceType && !staysModule(facts, edits)) {
    const { newline } = styleOf(facts.source);
    parts.push(filler(`${draft.edition.text.endsWith("\n") ? "" : newline}export {};${newline}`));
  }
  draft.revise(parts);
  return true;
}

function staysModule({ program }: Facts, edits: readonly Edit[]): boolean {
  const addsSyntax = ({ parts }: Edit) =>
    parts.some((part) => typeof part === "string" && /\b(?:import|export) /.test(part));
  // An edit at the start of a statement removes it, or its `export`.
  const cuts = edits.filter(({ start, end }) => end > start).sort((a, b) => a.start - b.start);
  const isCut = ({ start }: Node) => (cuts[firstEndingAfter(cuts, start)]?.start ?? Infinity) <= start;
  return edits.some(addsSyntax) || hasModuleSyntax({ ...program, body: program.body.filter((each) => !isCut(each)) });
}

function summaryOf({ edition }: Draft, facts: Facts, { filename, settings }: RoundOptions): Summary {
  const context = { ...settings, facts, hostSizes: new Map() };
  return summarise({ name: filename, context, edition, isTypeScript: isTypeScriptFile(filename) });
}
