// Under `wholeProgram`, all chunks of an output are one program. This makes the plan for the methods of each.
import { wordsIn } from "../../inliner/methods/names/mentions.js";
import { environmentOf, type Environment, type MethodPlan } from "../../inliner/methods/plan.js";
import { linkDataOf, planMethods, textsOfChunks, type ProgramText } from "../../inliner/methods/program.js";
import { LISTERS, type MethodSummary } from "../../inliner/methods/summary/summary.js";
import { methodsKept } from "../../inliner/methods/warning.js";
import { ALL_TOKENS, tokensInText, type TokenSummary } from "../../inliner/packages/token-summary.js";
import type { ReasonCode } from "../../inliner/reasons.js";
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
  /** The file names of the chunks that may export values through CommonJS to whoever loads them. */
  entries: string[];
  /** The URL prefix with which chunks import each other, where they do not use relative paths. */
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
  // A single chunk needs no summary: its live methods are found during the rewrite, so that it is parsed only once.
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

/** The tokens of packages that may come from something other than the chunks and their imports. */
export function tokensOutsideOf(tasks: readonly Task[], facts: ProgramFacts, notes: ModuleNotes): TokenSummary {
  const { unread, hasUnseenImports } = environmentFor(tasks, facts, notes);
  return facts.cause || facts.entries.length > 0 || hasUnseenImports ? ALL_TOKENS : tokensInText(unread.join());
}

// In output without a `require`, esbuild and Rolldown declare one, which the analysis knows by the name `__require`.
// Minified or numbered, it is known only by its error message, and may load code that calls any method:
//   var r = (x) => { if (typeof require < "u") return require(x); throw Error("Dynamic require of " + x); };  r(name)(hooks);
const RENAMED_REQUIRE = /(?:Dynamic require of|Calling \\?`require\\?` for)(?<!\b__require ?=[^]{0,600})/;

function environmentFor(tasks: readonly Task[], facts: ProgramFacts, notes: ModuleNotes): Environment {
  const banners = new Set(tasks.map(({ constraints }) => constraints.surroundings ?? ""));
  const names = [...new Set(facts.peers.flatMap(wordsIn))].filter((word) => !LISTERS.has(word));
  const unread = [...facts.pages, ...notes.pages, ...banners, names.sort().join(" ")];
  const hasUnseenImports = facts.hasUnseenImports || tasks.some(({ code }) => RENAMED_REQUIRE.test(code));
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
