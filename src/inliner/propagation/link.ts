// What a solved text can tell the texts that it is linked with, as plain data.
import type { Binding } from "../../analysis/binding.js";
import { statementAround } from "../../syntax/tree/nodes.js";
import { passedByEither, type ExportValues, type Passed } from "./solver/premises.js";
import type { Solver } from "./solver/solver.js";
import { ANY, isAny, isExact, NONE, UNDEFINED, union } from "./solver/value-set.js";

/** The values of an export, once its module has run. Absent where they would fold no test and no call. */
export function valuesOfExport(binding: Binding, solver: Solver): ExportValues | undefined {
  const { assigned, callee } = solver.variable(binding);
  const isSureToBeSet =
    binding.kind !== "var" || binding.declarations.some((each) => statementAround(each).parent === binding.scope);
  const values = isSureToBeSet ? assigned.values : union(assigned.values, UNDEFINED);
  const results = callee?.results.values ?? ANY;
  return isExact(values) || !isAny(results) ? { values, results } : undefined;
}

/** The arguments of all reachable calls of an import. Absent where they are unknown, or it is not only called. */
export function passedToImport(binding: Binding, solver: Solver): Passed | undefined {
  if (binding.hiddenUse || binding.isExported) return undefined;
  let passed = NO_CALLS;
  for (const { args, reach } of solver.callsOfImports.get(binding) ?? []) {
    if (!reach.isEmpty)
      passed = passedByEither(passed, { listed: args.listed.map(({ values }) => values), others: args.others.values });
  }
  return isAny(passed.others) && passed.listed.every(isAny) ? undefined : passed;
}

const NO_CALLS: Passed = { listed: [], others: NONE };
