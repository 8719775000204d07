// One turn of work on one file: follow the brief, rewrite until nothing changes, and sum the file up. It does no I/O.
import type { Binding } from "../analysis/binding.js";
import type { Facts } from "../analysis/facts.js";
import { proveInitialization } from "../analysis/initialization.js";
import { hasModuleSyntax } from "../analysis/source-type.js";
import { Draft } from "../draft.js";
import { styleOf } from "../emit/style.js";
import type { Context } from "../inliner/context.js";
import type { ReasonCode } from "../inliner/reasons.js";
import { read, type RoundOptions } from "../round.js";
import { firstEndingAfter } from "../syntax/source-text.js";
import { contains, type Node } from "../syntax/tree.js";
import type { Brief } from "./brief.js";
import { filler, partsAfter, type Edit } from "./edit/edits.js";
import { foldExports } from "./edit/fold-exports.js";
import { receive } from "./edit/guests.js";
import { inform } from "./edit/inform.js";
import { trimExports } from "./edit/trim-exports.js";
import { namesInUse, trimImports } from "./edit/trim-imports.js";
import { trimRequires } from "./edit/trim-requires.js";
import { isTypeScriptFile, namesInTypes } from "./summary/dialect.js";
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
  const options: RoundOptions = {
    ...given,
    defines: [],
    inform: (facts) => {
      inform(facts, brief.knowledge);
      // The rules for one file keep an import's last use for TypeScript's sake. Here the import is seen to afterwards.
      for (const binding of facts.bindings)
        if (binding.kind === "import" && !binding.pin) binding.whenUnused = undefined;
    },
  };
  const context = read(draft.edition.text, options);
  let formerlyUsed = namesInUse(context.facts);
  if (brief.unusedExports.length + brief.invitations.length > 0) proveInitialization(context.facts, () => undefined);
  // Code that is about to go takes no guests. Those for the rest come with the next brief.
  const { imported, declined } = dropExports(draft, context, brief, options)
    ? { imported: [], declined: new Map<string, ReasonCode>() }
    : receive(draft, context, brief.invitations, options);
  let hasCrossed = draft.isEdited;
  let facts = settle(draft, options, hasCrossed ? undefined : context);
  const added = new Set(imported);
  const trim = () =>
    facts.sourceType === "module"
      ? trimImports(facts, { brief, formerlyUsed, added })
      : trimRequires(facts, brief.invitations);
  while (apply(trim(), draft, facts, options)) {
    hasCrossed = true;
    formerlyUsed = namesInUse(facts);
    // A new import may by now be the only one that loads its module.
    added.clear();
    facts = settle(draft, options);
  }
  return { summary: summaryOf(draft, facts, options), declined, hasCrossed };
}

/** Says whether any has gone. */
function dropExports(draft: Draft, context: Context, brief: Brief, options: RoundOptions): boolean {
  const { facts } = context;
  const edits = trimExports(context, brief);
  if (!facts.isTyped || edits.length === 0) return apply(edits, draft, facts, options);
  // A declaration that has lost its `export` and cannot go is an error under `noUnusedLocals`. So try it out first.
  const trial = Draft.resume(draft.save());
  apply(edits, trial, facts, options);
  const known = unusedNames(facts);
  const stranded = [...unusedNames(trial.settle(options))].filter((name) => !known.has(name));
  if (stranded.length === 0) return apply(edits, draft, facts, options);
  const unusedExports = brief.unusedExports.filter((name) => !stranded.includes(name));
  return (
    unusedExports.length < brief.unusedExports.length &&
    dropExports(draft, context, { ...brief, unusedExports }, options)
  );
}

function unusedNames(facts: Facts): Set<string> {
  const inTypes = new Set(namesInTypes(facts));
  const isUnused = ({ name, kind, scope, isExported, reads, declarations: [id] }: Binding) =>
    scope === facts.program &&
    kind !== "import" &&
    !isExported &&
    !inTypes.has(name) &&
    [...reads].every((use) => id?.parent && contains(id.parent, use));
  return new Set(facts.bindings.filter(isUnused).map(({ name }) => name));
}

function settle(draft: Draft, options: RoundOptions, first?: Context): Facts {
  const facts = draft.settle(options, first);
  const folds = options.settings.markedOnly || facts.isTyped ? [] : foldExports(facts);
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
