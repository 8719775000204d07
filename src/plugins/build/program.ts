// Under `wholeProgram`, all chunks of an output are one program. This makes the plan for the methods of each.
import { wordsIn } from "../../inliner/methods/names/mentions.js";
import { environmentOf, type Environment, type MethodPlan } from "../../inliner/methods/plan.js";
import { linkDataOf, planMethods, textsOfChunks, type ProgramText } from "../../inliner/methods/program.js";
import { LISTERS, type MethodSummary } from "../../inliner/methods/summary/summary.js";
import { methodsKept } from "../../inliner/methods/warning.js";
import type { ReasonCode } from "../../inliner/reasons.js";
import { LineTable } from "../../syntax/text/position.js";
import type { Warning } from "../../types.js";
import type { Task, TaskOutcome } from "../tasks/types.js";
import type { ModuleNotes } from "./modules.js";

/** What a bundler knows of the program, and its chunks do not show. */
export interface ProgramFacts {
  /** Why it is not whole. */
  cause?: ReasonCode | undefined;
  /** The pages of the build. */
  pages: string[];
  /** The code of workers and the like. It has no hold of the program's objects, but can send names. */
  peers: string[];
  /** It takes modules from globals or from a loader. */
  hasUnseenImports: boolean;
  /** The chunks that may hand values to whoever loads them, through CommonJS. */
  entries: string[];
  /** What the chunks put before the name of another to import it, where they do not use a relative path. */
  publicPath?: string | undefined;
}

export interface ChunkPlan {
  plan: MethodPlan;
  warning?: Warning | undefined;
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
  const warningAt = (index: number, warning: Warning, plans: MethodPlan[]): ChunkPlan[] =>
    plans.map((plan, each) => ({ plan, warning: each === index ? warning : undefined }));
  const keepAll = (reason: ReasonCode, index = 0): ChunkPlan[] => {
    const plans = tasks.map((): MethodPlan => ({ kind: "kept", reason }));
    return warningAt(index, { ...methodsKept(reason), position: { line: 1, column: 1 } }, plans);
  };
  if (facts.cause) return keepAll(facts.cause);

  const environment = environmentFor(tasks, facts, notes);
  const texts = textsOf(tasks, facts);
  // A chunk that is alone is marked as it is rewritten, and so is read only once.
  if (texts.length < 2) return texts.map(({ isEntry }) => ({ plan: { kind: "alone", isEntry, environment } }));

  const linkData = linkDataOf(texts, environment);
  const outcomes = await Promise.all(tasks.map((task, index) => run({ ...task, linkData: linkData[index] })));
  const unread = outcomes.findIndex(({ summary }) => !summary);
  if (unread >= 0) return keepAll("unknown-importer", unread);
  const summarised = texts.map(({ targets }, index) => ({
    targets,
    summary: outcomes[index]?.summary as MethodSummary,
  }));
  const { plans, barrier } = planMethods(summarised, environment);
  if (!barrier) return plans.map((plan) => ({ plan }));
  const position = new LineTable(texts[barrier.text]?.code ?? "").positionAt(barrier.at);
  return warningAt(barrier.text, { ...methodsKept(barrier.reason), position }, plans);
}

function environmentFor(tasks: readonly Task[], facts: ProgramFacts, notes: ModuleNotes): Environment {
  const banners = new Set(tasks.map(({ constraints }) => constraints.surroundings ?? ""));
  const names = [...new Set(facts.peers.flatMap(wordsIn))].filter((word) => !LISTERS.has(word));
  const unread = [...facts.pages, ...notes.pages, ...banners, names.sort().join(" ")];
  const { hasUnseenImports } = facts;
  return { ...environmentOf(tasks[0]?.options.define, unread), noinline: notes.methods, hasUnseenImports };
}

function textsOf(tasks: readonly Task[], { entries, publicPath }: ProgramFacts): ProgramText[] {
  const chunks = tasks.map(({ code, options: { filename } }) => ({
    code,
    filename,
    isEntry: entries.includes(filename),
  }));
  return textsOfChunks(chunks, publicPath);
}
