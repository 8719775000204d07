// Tries one program after another, and shrinks those that fail.
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { programs } from "./arbitrary.js";
import { checkProgram } from "./check.js";

/** Program `n` of a hunt has the seed `seed + n`, so any one of them can be run again alone. */
export async function hunt(inline, { seed, count, seconds, mostFailures, ignoredKinds, onFailure }) {
  const deadline = Date.now() + seconds * 1000;
  const tally = { tried: 0, outcomes: {}, rewritten: { default: 0, all: 0 }, forms: {}, failing: {}, failures: [] };
  const shapes = new Set();

  while (tally.tried < count && Date.now() < deadline && tally.failures.length < mostFailures) {
    const { verdict, failure } = trySeed(inline, seed + tally.tried++, ignoredKinds);
    increment(tally.outcomes, verdict.outcome);
    for (const { all, forms } of verdict.rewrites) {
      increment(tally.rewritten, all ? "all" : "default");
      if (all) forms.forEach((form) => increment(tally.forms, form));
    }
    if (verdict.failure) increment(tally.failing, verdict.failure.kind);
    if (failure && !shapes.has(shapeOf(failure))) {
      shapes.add(shapeOf(failure));
      tally.failures.push(failure);
      onFailure(failure);
    }
    // Lets Node forget the promises that programs rejected and never handled.
    await setImmediate();
  }
  return tally;
}

function trySeed(inline, seed, ignoredKinds) {
  let verdict;
  let failure;
  const holds = (program) => {
    const latest = checkProgram(inline, program);
    verdict ??= latest;
    // A smaller program counts only if it fails in the same way.
    const kind = latest.failure?.kind;
    if (!kind || kind !== verdict.failure.kind || ignoredKinds.includes(kind)) return true;
    failure = { seed, ...latest.failure };
    return false;
  };
  const { errorInstance, failed } = fc.check(fc.property(programs, holds), { seed, numRuns: 1 });
  if (failed && !failure) throw errorInstance;
  return { verdict, failure };
}

// Failures count as one if they crash at the same place, or differ only in their short names and numbers.
function shapeOf({ kind, detail, source }) {
  const text = kind === "crash" ? detail : source.replace(/\b([a-z]|result)(\$1)?\d*\b/g, "_");
  return kind + text.replace(/\d+|\s/g, "");
}

function increment(counts, key) {
  counts[key] = (counts[key] ?? 0) + 1;
}
