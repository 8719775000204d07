// One turn of work on one file: follow the brief, rewrite until nothing changes, and sum the file up. It does no I/O.
import type { Facts } from "../analysis/facts.js";
import { proveInitialization } from "../analysis/initialization.js";
import type { Draft } from "../draft.js";
import type { Context } from "../inliner/context.js";
import { contextOf } from "../inliner/driver.js";
import type { ReasonCode } from "../inliner/reasons.js";
import { read, type RoundOptions } from "../round.js";
import type { Brief, Knowledge } from "./brief.js";
import { apply } from "./edit/apply.js";
import { dropExports } from "./edit/drop-exports.js";
import { partsAfter } from "./edit/edits.js";
import { foldExports } from "./edit/fold-exports.js";
import { receive } from "./edit/guests.js";
import { inform } from "./edit/inform.js";
import { isSureToLoad, namesInUse, trimImports } from "./edit/trim-imports.js";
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

/** The first visit, before which no summary of the file exists. */
export function firstVisit(draft: Draft, knowledge: Knowledge, given: RoundOptions): Visit {
  const options = { ...given, inform: (facts: Facts) => inform(facts, knowledge) };
  return { summary: summaryOf(draft, settle(draft, options), options), declined: new Map(), hasCrossed: false };
}

export function revisit(draft: Draft, brief: Brief, given: RoundOptions): Visit {
  const options: RoundOptions = {
    ...given,
    defines: [],
    inform: (facts) => {
      inform(facts, brief.knowledge);
      // The rules for one file keep an import's last use for TypeScript's sake. Here the import is seen to afterwards.
      for (const binding of facts.isTyped ? facts.bindings : []) {
        if (binding.kind === "import" && !binding.pin && isSureToLoad(binding)) binding.whenUnused = undefined;
      }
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

function summaryOf({ edition }: Draft, facts: Facts, { filename, settings }: RoundOptions): Summary {
  const context = contextOf(facts, settings);
  return summarise({ name: filename, context, edition, isTypeScript: isTypeScriptFile(filename) });
}
