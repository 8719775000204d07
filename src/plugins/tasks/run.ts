// The only part of the plugins that loads the inliner. It runs in whichever thread is given the task.
import { inline } from "../../inline.js";
import { causeOf } from "../../project/diagnostic.js";
import { SourceError } from "../../syntax/errors.js";
import { summariseMethods } from "../../whole-program.js";
import { rewriteWithCopies } from "../helpers/copies.js";
import { chainEdits } from "../maps.js";
import { pin } from "./pin.js";
import { keepsPreloadPairs } from "./preloads.js";
import { failed, UNTOUCHED, type Task, type TaskOutcome } from "./types.js";
import { unpin } from "./unpin.js";

export { findHelpers } from "../helpers/find.js";

/** Never throws: code that cannot be read is left to the bundler. */
export function runTask(task: Task): TaskOutcome {
  try {
    if (task.linkData) {
      const code = pin(task, false)?.code ?? task.code;
      return { ...UNTOUCHED, summary: summariseMethods(code, task.options, task.linkData) };
    }
    // Pinning takes a parse, so it waits until a rewrite has shown that it is needed.
    for (const pinsPreloads of [false, true]) {
      const run = (each: Task): TaskOutcome => rewrite(each, pinsPreloads);
      const hasUseForCopies = task.constraints.helpers?.length && !task.options.markedOnly;
      const outcome = (hasUseForCopies && rewriteWithCopies(task, run)) || run(task);
      if (!outcome.rewritten || keepsPreloadPairs(task.code, outcome.rewritten.code)) return outcome;
    }
    return UNTOUCHED;
  } catch (error) {
    if (!(error instanceof SourceError)) return failed("unreadable", causeOf(error));
    return failed(error.code, error.reason, { line: error.line, column: error.column });
  }
}

/** For a thread that was started with `THREAD_FLAGS`. */
export function runTaskInOwnThread(task: Task): TaskOutcome {
  return runTask({ ...task, options: { ...task.options, hasVmModules: true } });
}

function rewrite(task: Task, pinsPreloads: boolean): TaskOutcome {
  const pinned = pin(task, pinsPreloads);
  const input = pinned?.code ?? task.code;
  const { code, map, inlined, kept, warnings } = inline(input, task.options);
  const findings = { inlined, kept: task.listsKept ? kept : [], warnings };
  if (code === input) return findings;
  const rewritten = chainEdits(pinned, { code, map: map ? JSON.stringify(map) : undefined });
  return { ...findings, rewritten: pinned ? unpin(rewritten, task.options.filename) : rewritten };
}
