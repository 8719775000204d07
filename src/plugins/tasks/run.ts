// The only part of the plugins that loads the inliner. It runs in whichever thread is given the task.
import { inline } from "../../inline.js";
import type { Context } from "../../inliner/context.js";
import type { LinkSettings } from "../../inliner/link.js";
import { chooseLetters } from "../../letters/choose.js";
import type { LinkPlan } from "../../modules/chunks/link.js";
import { analyseChunk, rewriteUnderPlan } from "../../modules/chunks/rewrite.js";
import { summariseChunk } from "../../modules/chunks/summary.js";
import { causeOf } from "../../project/diagnostic.js";
import { BundleOrigins } from "../../project/origins.js";
import { SourceError } from "../../syntax/errors.js";
import { checkSyntax, parse } from "../../syntax/parse.js";
import type { InlineOptions } from "../../types.js";
import { summariseMethods } from "../../pipeline/summarise-methods.js";
import { annotate } from "./annotate.js";
import { addDirectives } from "./noinline-directive.js";
import { keepsPreloadPairs } from "./preloads.js";
import { standInFor, withoutStandIn } from "./surroundings.js";
import { failed, UNTOUCHED, type Task, type TaskOutcome } from "./types.js";

/** Never throws: code that cannot be read is left to the bundler. */
export function runTask(task: Task): TaskOutcome {
  try {
    if (task.summarisesChunk) return { ...UNTOUCHED, chunkSummary: summariseChunk(contextFor(task)) };
    if (task.checksSyntax) {
      checkSyntax(task.code, { filename: task.options.filename, isModule: true, markerComment: undefined });
      return UNTOUCHED;
    }
    if (task.choosesLetters) {
      const code = chooseLetters(task.code, task.options.filename, task.options.sourceType);
      return { ...UNTOUCHED, rewritten: { code, map: undefined } };
    }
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
      const outcome = task.link ? rewriteLinked(attempt, task.link) : rewrite(attempt);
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

function rewriteLinked(task: Task, plan: LinkPlan): TaskOutcome {
  const taskWith = (link: LinkSettings): Task => ({ ...task, options: { ...task.options, link } });
  return rewriteUnderPlan(task.code, plan, {
    rewrite: (text, link) => rewrite(taskWith(link), text),
    analyserOf: ({ failure, rewritten }, link) =>
      failure ? undefined : () => contextFor(taskWith(link), rewritten?.code),
  });
}

function contextFor(task: Task, code = task.code): Context {
  const options = optionsOf(task);
  return analyseChunk(inputOf({ ...task, code }), options, code.startsWith(task.code) ? options.origins : undefined);
}

/** `text` is the task's code, with any stubs. */
function rewrite(task: Task, text = task.code): TaskOutcome {
  const input = inputOf({ ...task, code: text });
  const { code, map, inlined, kept, warnings } = inline(input, optionsOf(task));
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
