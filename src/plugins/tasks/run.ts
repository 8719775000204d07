// The only part of the plugins that loads the inliner. It runs in whichever thread is given the task.
import { inline } from "../../inline.js";
import { causeOf } from "../../project/diagnostic.js";
import { SourceError } from "../../syntax/errors.js";
import { parse } from "../../syntax/parse.js";
import type { InlineOptions } from "../../types.js";
import { summariseMethods } from "../../whole-program.js";
import { rewriteWithCopies } from "../helpers/copies.js";
import { findHelpers } from "../helpers/find.js";
import { annotate } from "./annotate.js";
import { addDirectives } from "./noinline-directive.js";
import { keepsPreloadPairs } from "./preloads.js";
import { standInFor, withoutStandIn } from "./surroundings.js";
import { failed, UNTOUCHED, type Task, type TaskOutcome } from "./types.js";

/** Never throws: code that cannot be read is left to the bundler. */
export function runTask(task: Task): TaskOutcome {
  try {
    if (task.findsHelpers) return { ...UNTOUCHED, helpers: findHelpers(task.code, task.options.filename) };
    if (task.addsDirectives) {
      const { filename } = task.options;
      const file = parse(task.code, { filename, isModule: undefined, markerComment: undefined });
      return { ...UNTOUCHED, rewritten: addDirectives(file, filename) };
    }
    if (task.linkData)
      return { ...UNTOUCHED, summary: summariseMethods(inputOf(task), optionsOf(task), task.linkData) };
    // Keeping all of Vite's preload calls in place costs bytes, so it is done only if a free rewrite mixes them up.
    for (const keepsPreloads of [false, true]) {
      const attempt = { ...task, constraints: { ...task.constraints, keepsPreloads } };
      const hasUseForCopies = task.constraints.helpers?.length && !task.options.markedOnly;
      const outcome = (hasUseForCopies && rewriteWithCopies(attempt, rewrite)) || rewrite(attempt);
      if (!outcome.rewritten || keepsPreloadPairs(task.code, outcome.rewritten.code)) return outcome;
    }
    return failed(
      "bundler",
      "the rewrite would separate an `import()` from the list of files that Vite preloads for it",
    );
  } catch (error) {
    if (!(error instanceof SourceError)) return failed("unreadable", causeOf(error));
    return failed(error.code, error.reason, { line: error.line, column: error.column });
  }
}

function rewrite(task: Task): TaskOutcome {
  const input = inputOf(task);
  const { code, map, inlined, kept, warnings } = inline(input, optionsOf(task));
  const bug = warnings.find((warning) => warning.code === "internal-error");
  if (bug) return { ...UNTOUCHED, failure: { ...bug, message: bug.message.replace(/^.*?because /, "") } };
  const findings = { inlined, kept: task.listsKept ? kept : [], warnings };
  if (code === input) return findings;
  const rewritten = { code, map: map ? JSON.stringify(map) : undefined };
  return { ...findings, rewritten: input === task.code ? rewritten : withoutStandIn(rewritten) };
}

/**
 * The stand-in assigns to each name of the banner and footer, so the inliner neither removes nor declares any of them.
 */
function inputOf({ code, constraints }: Task): string {
  return code + standInFor(constraints.surroundings ?? "", (name) => `${name} = 0`);
}

function optionsOf({ options, constraints }: Task): InlineOptions {
  return { ...options, annotate: (file) => annotate(file, constraints) };
}
