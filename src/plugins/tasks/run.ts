// The only part of the plugins that loads the inliner. It runs in whichever thread is given the task.
import { inline } from "../../inline.js";
import { chooseLetters } from "../../letters/choose.js";
import { rewriteUnderPlan } from "../../modules/chunks/rewrite.js";
import { summariseChunk } from "../../modules/chunks/summary.js";
import { summariseMethods } from "../../pipeline/summarise-methods.js";
import { causeOf } from "../../project/diagnostic.js";
import { BundleOrigins } from "../../project/origins.js";
import { SourceError } from "../../syntax/errors.js";
import { checkSyntax, parse } from "../../syntax/parse.js";
import type { InlineOptions } from "../../types.js";
import { annotate } from "./annotate.js";
import { addDirectives } from "./noinline-directive.js";
import { keepsPreloadPairs } from "./preloads.js";
import { standInFor, withoutStandIn } from "./surroundings.js";
import { failed, UNTOUCHED, type Job, type Task, type TaskOutcome } from "./types.js";

/** Never throws: code that cannot be read is left to the bundler. */
export function runTask(task: Task): TaskOutcome {
  try {
    return task.job ? { ...UNTOUCHED, ...runJob(task.job, task) } : rewriteKeepingPreloads(task);
  } catch (error) {
    if (!(error instanceof SourceError)) return failed("unreadable", causeOf(error));
    return failed(error.code, error.reason, { line: error.line, column: error.column });
  }
}

function runJob(job: Job, task: Task): Partial<TaskOutcome> {
  const { code, options } = task;
  const { filename, sourceType } = options;
  switch (job.kind) {
    case "chunk-summary":
      return { chunkSummary: summariseChunk(inputOf(task), optionsOf(task), job.isImported) };
    case "method-summary":
      return { summary: summariseMethods(inputOf(task), optionsOf(task), job.linkData) };
    case "letters":
      return { rewritten: { code: chooseLetters(code, filename, sourceType), map: undefined } };
    case "directives": {
      const file = parse(code, { filename, isModule: undefined, markerComment: undefined });
      return { rewritten: addDirectives(file, filename) };
    }
    case "syntax-check":
      checkSyntax(code, { filename, isModule: true, markerComment: undefined });
      return {};
  }
}

/** Keeping all of Vite's preload calls in place costs bytes, so it is done only if a free rewrite mixes them up. */
function rewriteKeepingPreloads(task: Task): TaskOutcome {
  for (const keepsPreloads of [false, true]) {
    const attempt = { ...task, constraints: { ...task.constraints, keepsPreloads } };
    const outcome = task.link
      ? rewriteUnderPlan(task.code, task.link, (text, options) => rewrite(attempt, text, options))
      : rewrite(attempt, task.code, {});
    if (!outcome.rewritten || keepsPreloadPairs(task.code, outcome.rewritten.code)) return outcome;
  }
  return failed("bundler", "the rewrite would separate an `import()` from the list of files that Vite preloads for it");
}

/** `text` is the task's code, with any stubs. */
function rewrite(task: Task, text: string, options: InlineOptions): TaskOutcome {
  const input = inputOf({ ...task, code: text });
  const { code, map, inlined, kept, warnings } = inline(input, { ...optionsOf(task), ...options });
  const bug = warnings.find((warning) => warning.code === "internal-error");
  if (bug) return { ...UNTOUCHED, failure: { ...bug, message: bug.message.replace(/^.*?because /, "") } };
  const findings = { inlined, kept: task.listsKept ? kept : [], warnings };
  if (code === input && text === task.code) return findings;
  const rewritten = { code, map: map ? JSON.stringify(map) : undefined };
  return { ...findings, rewritten: input === text ? rewritten : withoutStandIn(rewritten) };
}

/**
 * The stand-in assigns to each name of the banner and footer, so the inliner neither removes nor declares any of them.
 */
function inputOf({ code, constraints }: Task): string {
  return code + standInFor(constraints.surroundings ?? "", (name) => `${name} = 0`);
}

function optionsOf({ code, options, constraints, origins: hints }: Task): InlineOptions {
  const origins = hints && new BundleOrigins(options.filename, code, hints);
  return { ...options, origins, annotate: (file) => annotate(file, constraints) };
}
