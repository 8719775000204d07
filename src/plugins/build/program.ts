// Under `wholeProgram`, all chunks of an output are one program. This makes the plan for the methods of each.
import { identifiersIn } from "../../inliner/methods/names/words.js";
import { environmentOf, type Environment, type MethodPlan } from "../../inliner/methods/plan.js";
import { linkDataOf, planMethods, textsOfChunks } from "../../inliner/methods/program.js";
import type { LinkData, ProgramText, SummarisedText } from "../../inliner/methods/program.js";
import { LISTERS, type MethodSummary } from "../../inliner/methods/summary/summary.js";
import { methodsKept } from "../../inliner/methods/warning.js";
import { explainWhy } from "../../inliner/methods/why.js";
import { ALL_TOKENS, tokensInText, type TokenSummary } from "../../inliner/packages/token-summary.js";
import type { ReasonCode } from "../../inliner/reasons.js";
import { BundleOrigins, withoutHashPlaceholders } from "../../project/origins.js";
import { LineTable } from "../../syntax/text/position.js";
import type { Warning } from "../../types.js";
import type { Task, TaskOutcome } from "../tasks/types.js";
import type { ModuleNotes } from "./modules.js";

/** What a bundler knows of the program that cannot be read from its chunks. */
export interface ProgramFacts {
  /** Why code outside the build may use the program's objects, so that all methods must stay. */
  cause?: ReasonCode | undefined;
  /** The text of the build's HTML pages, whose inline scripts and event handlers may call methods. */
  pages: string[];
  /**
   * The code of workers and other separate scripts. It cannot reach the program's objects, but may send it a method's
   * name.
   */
  peers: string[];
  /**
   * Whether the program gets external modules other than by `import` or `require`: from globals, or from an AMD or
   * System loader.
   */
  hasUnseenImports: boolean;
  /** The file names of the chunks that may export values to whoever loads them. */
  entries: string[];
  /** The URL prefix with which chunks import each other, where they do not use relative paths. */
  publicPath?: string | undefined;
}

export interface ChunkPlan {
  plan: MethodPlan;
  warnings: Warning[];
}

const FEDERATION = /federation|^(?:Container(?:Reference)?|(?:Consume|Provide)Shared|Share|Dll(?:Reference)?)Plugin/i;

export function isFederation(pluginName: string): boolean {
  return FEDERATION.test(pluginName);
}

/** Gives a plan for each task. `run` is given the tasks that ask for summaries. */
export async function planChunks(
  tasks: readonly Task[],
  facts: ProgramFacts,
  notes: ModuleNotes,
  run: (task: Task) => Promise<TaskOutcome>,
): Promise<ChunkPlan[]> {
  const keepAll = (reason: ReasonCode, culprit = 0): ChunkPlan[] =>
    tasks.map((_, index) => ({
      plan: { kind: "kept", reason },
      warnings: index === culprit ? [{ ...methodsKept(reason), position: { line: 1, column: 1 } }] : [],
    }));
  if (facts.cause) return keepAll(facts.cause);

  const environment = environmentFor(tasks, facts, notes);
  const texts = textsOf(tasks, facts);
  // A single chunk needs no summary: its live methods are found during the rewrite, so that it is parsed only once.
  if (texts.length < 2)
    return texts.map(({ isEntry }) => ({ plan: { kind: "alone", isEntry, environment }, warnings: [] }));

  const summarised = await summarise(tasks, texts, environment, run);
  if (typeof summarised === "number") return keepAll("unknown-importer", summarised);
  const { plans, warnings } = planMethods(summarised, environment, tasks[0]?.options ?? {});
  return plans.map((plan, index) => ({
    plan,
    warnings: warnings.flatMap(({ text, warning: { at, ...warning } }) =>
      text === index ? { ...warning, position: new LineTable(texts[index]?.code ?? "").positionAt(at) } : [],
    ),
  }));
}

/** Answers the option `why` for the chunks of an output. */
export async function whyInChunks(
  tasks: readonly Task[],
  why: string | string[],
  facts: ProgramFacts,
  notes: ModuleNotes,
  run: (task: Task) => Promise<TaskOutcome>,
): Promise<string> {
  const environment = environmentFor(tasks, facts, notes);
  const asking = tasks.map((task) => ({ ...task, options: { ...task.options, why } }));
  const summarised = await summarise(asking, textsOf(tasks, facts), environment, run);
  if (typeof summarised === "number")
    return `Cannot say why, since ${withoutHashPlaceholders(tasks[summarised]?.options.filename ?? "")} could not be read.`;
  return explainWhy(summarised, environment, {
    ...asking[0]?.options,
    ...(facts.cause && { wholeProgram: false, audit: false }),
  });
}

/** Gives the index of a chunk that cannot be read, if there is one. */
async function summarise(
  tasks: readonly Task[],
  texts: readonly ProgramText[],
  environment: Environment,
  run: (task: Task) => Promise<TaskOutcome>,
): Promise<SummarisedText[] | number> {
  const linkData = linkDataOf(texts, environment);
  const outcomes = await Promise.all(
    tasks.map((task, index) =>
      run({ ...task, job: { kind: "method-summary", linkData: linkData[index] as LinkData } }),
    ),
  );
  const unparsed = outcomes.findIndex(({ summary }) => !summary);
  if (unparsed >= 0) return unparsed;
  return tasks.map(({ code, options, origins = { root: "" } }, index) => ({
    targets: texts[index]?.targets ?? [],
    summary: outcomes[index]?.summary as MethodSummary,
    origins: new BundleOrigins(options.filename, code, origins),
  }));
}

/** The tokens of packages that may come from something other than the chunks and their imports. */
export function tokensOutsideOf(tasks: readonly Task[], facts: ProgramFacts, notes: ModuleNotes): TokenSummary {
  const { unparsed, hasUnseenImports } = environmentFor(tasks, facts, notes);
  return facts.cause || facts.entries.length > 0 || hasUnseenImports ? ALL_TOKENS : tokensInText(unparsed.join());
}

function environmentFor(tasks: readonly Task[], facts: ProgramFacts, notes: ModuleNotes): Environment {
  const banners = new Set(tasks.map(({ constraints }) => constraints.surroundings ?? ""));
  const names = [...new Set(facts.peers.flatMap(identifiersIn))].filter((word) => !LISTERS.has(word));
  const unparsed = [...facts.pages, ...notes.pages, ...banners, names.sort().join(" ")];
  const { hasUnseenImports } = facts;
  return { ...environmentOf(tasks[0]?.options.define, unparsed), noinline: notes.methods, hasUnseenImports };
}

function textsOf(tasks: readonly Task[], { entries, publicPath }: ProgramFacts): ProgramText[] {
  const chunks = tasks.map(({ code, options: { filename } }) => ({
    code,
    filename,
    isEntry: entries.includes(filename),
  }));
  return textsOfChunks(chunks, publicPath);
}
