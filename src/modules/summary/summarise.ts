// Makes the summary of a file: what it loads, uses and exports.
import { callOf } from "../../analysis/calls.js";
import { OBSERVABLE, ownEffect, READS, runsAny } from "../../analysis/effects.js";
import type { Facts } from "../../analysis/facts.js";
import { memberUse } from "../../analysis/flow/uses.js";
import { importSpecifierOf, referenceOf, specifierOf, type Reference } from "../../analysis/module-entries.js";
import { hasToolDirective } from "../../analysis/strictness.js";
import type { MappedText } from "../../emit/pieces.js";
import { isMarkedCall } from "../../inliner/markers.js";
import { isCallee, isTypeOnly, type Node } from "../../syntax/tree/nodes.js";
import { commonJsExportsOf } from "./commonjs-exports.js";
import { exportsOf } from "./exports.js";
import type { SummarisedFile } from "./import-candidates.js";
import { importsOf } from "./imports.js";
import { loadsOf } from "./loads.js";
import type { Imported } from "./sites.js";
import type { ImportUse, Summary } from "./summary.js";
import { isComparedWithConstant } from "./syntax.js";
import { moduleRulesOf, typingOf } from "./type-rules.js";

/** The facts of `file` must be those of a tree that no rewrite has edited. */
export function summarise(file: SummarisedFile): Summary {
  const { context, mapped } = file;
  const { facts } = context;
  const rules = moduleRulesOf(facts);
  const { sourceType, program, source } = facts;
  const { loads, untracked, computedLoadAt, mayRunAnyFile } = loadsOf(facts);
  const isModule = sourceType === "module";
  return {
    sourceType,
    typing: typingOf(facts),
    isIsolated: hasFrameworkDirective(facts),
    loads,
    computedLoadAt: computedLoadAt === undefined ? undefined : mapped.originOf(computedLoadAt),
    mayRunAnyFile,
    uses: [...importsOf(facts).values(), ...untracked].map((each) => importUseOf(each, mapped)),
    ...(sourceType === "commonjs" && !rules.isCompiled
      ? commonJsExportsOf(file)
      : { exports: isModule ? exportsOf(file) : new Map(), isSetAtOnce: false }),
    stars: program.body.flatMap((each) =>
      each.type === "ExportAllDeclaration" && !each.exported ? specifierOf(each) : [],
    ),
    inertGiven: isModule && !rules.mayDeclareTypes(source.text) ? importsReadAtStart(facts) : undefined,
  };
}

// A framework runs such a module elsewhere, and gives its importers stand-ins for its exports:
//   "use client";  export const TITLE = "Shop";
function hasFrameworkDirective({ program }: Facts): boolean {
  return hasToolDirective(program);
}

function importUseOf({ specifier, name, at, sites, hasUnseenUses }: Imported, mapped: MappedText): ImportUse {
  const called = sites.map(({ node }) => node).filter(isCallee);
  return {
    specifier,
    name,
    at: mapped.originOf(sites[0]?.node.start ?? at),
    reads: sites.length,
    calls: called.length,
    hasUnseenUses,
    hasMarkedCall: called.some((node) => isMarkedCall(callOf(node)?.node ?? node)),
    isMethod: sites.some(({ node }) => node.type === "MemberExpression" && memberUse(node).kind === "method"),
    isCompared: sites.some(({ node }) => isComparedWithConstant(node)),
  };
}

// Gives the imports that a module reads while it runs, or nothing if running it has an effect. Once its import is
// dropped, a module may run later or never, so it must neither have an effect nor read what may change:
//   import { count } from "./counter.js";  export const countAtStart = count;
function importsReadAtStart({ program }: Facts): Reference[] | undefined {
  const reads: Reference[] = [];
  const matters = (node: Node): boolean => {
    if (node.type !== "Identifier" || !node.binding) return (ownEffect(node) & OBSERVABLE) !== 0;
    const { binding, role } = node;
    if (role === "declare" || node.parent?.type === "ExportSpecifier") return false;
    const imported = role === "read" && importSpecifierOf(binding);
    if (imported) {
      reads.push(referenceOf(imported));
      return false;
    }
    return (ownEffect(node) & (binding.kind === "global" ? OBSERVABLE | READS : OBSERVABLE)) !== 0;
  };
  return program.body.some((statement) => !isTypeOnly(statement) && runsAny(statement, matters)) ? undefined : reads;
}
