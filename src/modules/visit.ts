// A _visit_ to one file: carry out its plan, rewrite it until nothing changes, and summarise it. It does no I/O.
import type { Facts } from "../analysis/facts.js";
import { proveInitialization } from "../analysis/flow/initialization.js";
import { assumeRemovable } from "../analysis/outside-facts.js";
import type { Context } from "../inliner/context.js";
import { contextOf } from "../inliner/driver.js";
import type { ReasonCode } from "../inliner/reasons.js";
import type { Draft } from "../pipeline/draft.js";
import { read, type RoundOptions } from "../pipeline/round.js";
import { apply } from "./edit/apply.js";
import { dropExports } from "./edit/drop-exports.js";
import { foldExports } from "./edit/fold-exports.js";
import { importDefinitions } from "./edit/import-definitions.js";
import { inform } from "./edit/inform.js";
import { ImportTrimmer, isSureToLoad, namesInUse } from "./edit/trim-imports.js";
import { trimRequires } from "./edit/trim-requires.js";
import type { ModulePlan, ProjectFacts } from "./plan.js";
import { summarise } from "./summary/summarise.js";
import type { Summary } from "./summary/summary.js";
import { moduleRulesOf } from "./summary/type-rules.js";

export interface Visit {
  summary: Summary;
  /** Why a planned import was not inlined, keyed by `keyOf`. */
  declined: Map<string, ReasonCode>;
  /** An import or an export has changed, or code has been copied in from another file. */
  hasCrossModuleEdits: boolean;
}

/** The first visit, before which no summary of the file exists. */
export function firstVisit(draft: Draft, projectFacts: ProjectFacts, given: RoundOptions): Visit {
  const options = { ...given, inform: (facts: Facts) => inform(facts, projectFacts) };
  const summary = summaryOf(draft, rewriteAndFoldExports(draft, options), options);
  return { summary, declined: new Map(), hasCrossModuleEdits: false };
}

export function revisit(draft: Draft, plan: ModulePlan, given: RoundOptions): Visit {
  const options: RoundOptions = {
    ...given,
    defines: [],
    inform: (facts) => {
      inform(facts, plan.projectFacts);
      // In TypeScript the rewrites keep an import's last use, as the compiler would report or drop an unused import.
      // Here the import is removed or made bare afterwards, so the use may go.
      for (const binding of moduleRulesOf(facts).reportsUnused ? facts.bindings : []) {
        if (binding.kind === "import" && !binding.hiddenUse && isSureToLoad(binding)) assumeRemovable(binding);
      }
    },
  };
  const context = read(draft.mapped.text, options);
  let formerlyUsed = namesInUse(context.facts);
  if (plan.unusedExports.size + plan.plannedImports.length > 0) proveInitialization(context.facts);
  // If exports are dropped, no code is copied in on this visit, as it might land in code that is about to be removed.
  const { imported, declined } = dropExports(draft, context, plan, options)
    ? { imported: [], declined: new Map<string, ReasonCode>() }
    : importDefinitions(draft, context, plan.plannedImports, options);
  let hasCrossModuleEdits = draft.isEdited;
  let facts = rewriteAndFoldExports(draft, options, hasCrossModuleEdits ? undefined : context);
  const added = new Set(imported);
  const trim = () =>
    facts.sourceType === "module"
      ? new ImportTrimmer(facts, { plan, formerlyUsed, added }).trim()
      : trimRequires(facts, plan.plannedImports);
  while (apply(trim(), draft, facts, options)) {
    hasCrossModuleEdits = true;
    formerlyUsed = namesInUse(facts);
    // An added import may by now be the only one that loads its module, so it is treated like any other.
    added.clear();
    facts = rewriteAndFoldExports(draft, options);
  }
  return { summary: summaryOf(draft, facts, options), declined, hasCrossModuleEdits };
}

function rewriteAndFoldExports(draft: Draft, options: RoundOptions, first?: Context): Facts {
  const facts = draft.rewriteAndAnalyse(options, first);
  return foldExports(draft, facts, options) ? draft.rewriteAndAnalyse({ ...options, defines: [] }) : facts;
}

function summaryOf({ mapped }: Draft, facts: Facts, { filename, settings }: RoundOptions): Summary {
  const context = contextOf(facts, settings);
  return summarise({ name: filename, context, mapped });
}
