// One turn of work on one file: follow the plan, rewrite until nothing changes, and sum the file up. It does no I/O.
import type { Facts } from "../analysis/facts.js";
import { proveInitialization } from "../analysis/flow/initialization.js";
import { assumeRemovable } from "../analysis/outside-facts.js";
import type { Draft } from "../draft.js";
import type { Context } from "../inliner/context.js";
import { contextOf } from "../inliner/driver.js";
import type { ReasonCode } from "../inliner/reasons.js";
import { read, type RoundOptions } from "../round.js";
import { apply } from "./edit/apply.js";
import { dropExports } from "./edit/drop-exports.js";
import { spliceFile } from "./edit/edits.js";
import { foldExports } from "./edit/fold-exports.js";
import { importDefinitions } from "./edit/import-definitions.js";
import { inform } from "./edit/inform.js";
import { isSureToLoad, namesInUse, trimImports } from "./edit/trim-imports.js";
import { trimRequires } from "./edit/trim-requires.js";
import type { ModulePlan, ProjectFacts } from "./plan.js";
import { summarise } from "./summary/summarise.js";
import type { Summary } from "./summary/summary.js";
import { moduleRulesOf } from "./summary/type-rules.js";

export interface Visit {
  summary: Summary;
  /** By `keyOf`, why a planned import was not made. */
  declined: Map<string, ReasonCode>;
  /** An import or an export has changed, or code has come in. */
  hasCrossModuleEdits: boolean;
}

/** The first visit, before which no summary of the file exists. */
export function firstVisit(draft: Draft, projectFacts: ProjectFacts, given: RoundOptions): Visit {
  const options = { ...given, inform: (facts: Facts) => inform(facts, projectFacts) };
  return {
    summary: summaryOf(draft, settle(draft, options), options),
    declined: new Map(),
    hasCrossModuleEdits: false,
  };
}

export function revisit(draft: Draft, plan: ModulePlan, given: RoundOptions): Visit {
  const options: RoundOptions = {
    ...given,
    defines: [],
    inform: (facts) => {
      inform(facts, plan.projectFacts);
      // The rules for one file keep an import's last use for TypeScript's sake. Here the import is seen to afterwards.
      for (const binding of moduleRulesOf(facts).reportsUnused ? facts.bindings : []) {
        if (binding.kind === "import" && !binding.pin && isSureToLoad(binding)) assumeRemovable(binding);
      }
    },
  };
  const context = read(draft.mapped.text, options);
  let formerlyUsed = namesInUse(context.facts);
  if (plan.unusedExports.length + plan.plannedImports.length > 0) proveInitialization(context.facts, () => undefined);
  // Code that is about to go imports no definitions. Those for the rest come with the next plan.
  const { imported, declined } = dropExports(draft, context, plan, options)
    ? { imported: [], declined: new Map<string, ReasonCode>() }
    : importDefinitions(draft, context, plan.plannedImports, options);
  let hasCrossModuleEdits = draft.isEdited;
  let facts = settle(draft, options, hasCrossModuleEdits ? undefined : context);
  const added = new Set(imported);
  const trim = () =>
    facts.sourceType === "module"
      ? trimImports(facts, { plan, formerlyUsed, added })
      : trimRequires(facts, plan.plannedImports);
  while (apply(trim(), draft, facts, options)) {
    hasCrossModuleEdits = true;
    formerlyUsed = namesInUse(facts);
    // A new import may by now be the only one that loads its module.
    added.clear();
    facts = settle(draft, options);
  }
  return { summary: summaryOf(draft, facts, options), declined, hasCrossModuleEdits };
}

function settle(draft: Draft, options: RoundOptions, first?: Context): Facts {
  const facts = draft.settleAndRead(options, first);
  const mayFold = !options.settings.markedOnly && moduleRulesOf(facts).allowsRespelledExports;
  const folds = mayFold ? foldExports(contextOf(facts, options.settings)) : [];
  if (folds.length === 0) return facts;
  draft.revise(
    spliceFile(
      folds.map(({ edit }) => edit),
      facts,
      options,
    ),
    folds.map(({ change }) => change),
  );
  return draft.settleAndRead({ ...options, defines: [] });
}

function summaryOf({ mapped }: Draft, facts: Facts, { filename, settings }: RoundOptions): Summary {
  const context = contextOf(facts, settings);
  return summarise({ name: filename, context, mapped });
}
