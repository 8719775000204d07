// Under `wholeProgram`, all chunks of an output are one program. This makes the plan for the methods of each.
import { identifiersIn } from "../../inliner/methods/names/words.js";
import { environmentOf, type Environment, type MethodPlan } from "../../inliner/methods/plan.js";
import { linkDataOf, planMethods, textsOfChunks } from "../../inliner/methods/program.js";
import type { ProgramText, SummarisedText } from "../../inliner/methods/program.js";
import { LISTERS, type MethodSummary } from "../../inliner/methods/summary/summary.js";
import { methodsKept } from "../../inliner/methods/warning.js";
import { explainWhy } from "../../inliner/methods/why.js";
import { ALL_TOKENS, tokensInText, type TokenSummary } from "../../inliner/packages/token-summary.js";
import type { ReasonCode } from "../../inliner/reasons.js";
import { BundleOrigins, withoutHashPlaceholders } from "../../project/origins.js";
import { LineTable } from "../../syntax/text/position.js";
import type { Warning } from "../../types.js";
import type { Job, Task, TaskOutcome } from "../tasks/types.js";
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
}

interface ChunkPlan {
  plan: MethodPlan;
  warnings: Warning[];
}

const FEDERATION = /federation|^(?:Container(?:Reference)?|(?:Consume|Provide)Shared|Share|Dll(?:Reference)?)Plugin/i;

export function isFederation(pluginName: string): boolean {
  return FEDERATION.test(pluginName);
}

/** The chunks of an output as one program. `run` is given the tasks that ask for summaries. */
export class ChunkProgram {
  readonly #environment: Environment;
  readonly #texts: ProgramText[];

  constructor(
    private readonly tasks: readonly Task[],
    private readonly facts: ProgramFacts,
    { notes, publicPath }: { notes: ModuleNotes; publicPath?: string | undefined },
    private readonly run: (task: Task) => Promise<TaskOutcome>,
  ) {
    const { pages, peers, hasUnseenImports, entries } = facts;
    const banners = new Set(tasks.map(({ constraints }) => constraints.surroundings ?? ""));
    const names = [...new Set(peers.flatMap(identifiersIn))].filter((word) => !LISTERS.has(word));
    const unparsed = [...pages, ...notes.pages, ...banners, names.sort().join(" ")];
    this.#environment = {
      ...environmentOf(tasks[0]?.options.define, unparsed),
      noinline: notes.methods,
      hasUnseenImports,
    };
    const chunks = tasks.map(({ code, options: { filename } }) => ({
      code,
      filename,
      isEntry: entries.includes(filename),
    }));
    this.#texts = textsOfChunks(chunks, publicPath);
  }

  /** The tokens of packages that may come from something other than the chunks and their imports. */
  tokensOutside(): TokenSummary {
    const { cause, entries, hasUnseenImports } = this.facts;
    return cause || entries.length > 0 || hasUnseenImports
      ? ALL_TOKENS
      : tokensInText(this.#environment.unparsed.join());
  }

  /** A plan for the methods of each chunk. */
  async plans(): Promise<ChunkPlan[]> {
    const [texts, environment] = [this.#texts, this.#environment];
    const keepAll = (reason: ReasonCode, culprit = 0): ChunkPlan[] =>
      texts.map((_, index) => ({
        plan: { kind: "kept", reason },
        warnings: index === culprit ? [{ ...methodsKept(reason), position: { line: 1, column: 1 } }] : [],
      }));
    if (this.facts.cause) return keepAll(this.facts.cause);
    // A single chunk needs no summary: its live methods are found during the rewrite, so that it is parsed only once.
    if (texts.length < 2)
      return texts.map(({ isEntry }) => ({ plan: { kind: "alone", isEntry, environment }, warnings: [] }));

    const summarised = await this.#summarise(this.tasks);
    if (typeof summarised === "number") return keepAll("unknown-importer", summarised);
    const { plans, warnings } = planMethods(summarised, environment, this.tasks[0]?.options ?? {});
    return plans.map((plan, index) => ({
      plan,
      warnings: warnings.flatMap(({ text, warning: { at, ...warning } }) =>
        text === index ? { ...warning, position: new LineTable(texts[index]?.code ?? "").positionAt(at) } : [],
      ),
    }));
  }

  /** Answers the option `why`. */
  async explain(why: string | string[]): Promise<string> {
    const asking = this.tasks.map((task) => ({ ...task, options: { ...task.options, why } }));
    const summarised = await this.#summarise(asking);
    if (typeof summarised === "number")
      return `Cannot say why, since ${withoutHashPlaceholders(asking[summarised]?.options.filename ?? "")} could not be read.`;
    const options = { ...asking[0]?.options, ...(this.facts.cause && { wholeProgram: false, audit: false }) };
    return explainWhy(summarised, this.#environment, options);
  }

  /** Gives the index of a chunk that cannot be read, if there is one. */
  async #summarise(tasks: readonly Task[]): Promise<SummarisedText[] | number> {
    const jobs = linkDataOf(this.#texts, this.#environment).map((linkData): Job => ({
      kind: "method-summary",
      linkData,
    }));
    const outcomes = await Promise.all(tasks.map((task, index) => this.run({ ...task, job: jobs[index] })));
    const unparsed = outcomes.findIndex(({ summary }) => !summary);
    if (unparsed >= 0) return unparsed;
    return tasks.map(({ code, options, origins = { root: "" } }, index) => ({
      summary: outcomes[index]?.summary as MethodSummary,
      origins: new BundleOrigins(options.filename, code, origins),
    }));
  }
}
