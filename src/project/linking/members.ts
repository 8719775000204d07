// The files of a project between their visits. Only texts and summaries are held.
import type { SavedDraft } from "../../draft.js";
import type { MethodPlan } from "../../inliner/methods/plan.js";
import type { ReasonCode } from "../../inliner/reasons.js";
import { Links } from "../../modules/graph/links.js";
import type { Module } from "../../modules/graph/module.js";
import { modulesInNewCycles } from "../../modules/graph/plan-module.js";
import { NO_CYCLES, type ModulePlan, type ProjectFacts } from "../../modules/plan.js";
import type { Diagnostic } from "../diagnostic.js";
import type { RewriteTask } from "../task.js";
import type { Job, Runner } from "../threads/runner.js";
import { visitFile, type Visited, type VisitTask } from "./visit-file.js";

/** A module with the work on it so far. */
export interface LinkedModule extends Module {
  task: RewriteTask;
  saved: SavedDraft;
  declined: ReadonlyMap<string, ReasonCode>;
  hasCrossModuleEdits: boolean;
  /** Why a visit failed. The file then stays as the one before left it. */
  failure?: Diagnostic;
}

const VISIT: Job<VisitTask, Visited> = { run: visitFile, fail: (_task, error) => ({ error }) };

export class Members {
  /** By real path. A file that could not be read is no member. */
  readonly #byPath = new Map<string, LinkedModule>();
  readonly #visited = new Set<string>();

  constructor(
    private readonly runner: Runner,
    /** Called after each visit, with the number of files that have had their first. */
    private readonly onVisit: (done: number) => void,
  ) {}

  at(path: string): LinkedModule | undefined {
    return this.#byPath.get(path);
  }

  of(module: Module): LinkedModule {
    return this.#byPath.get(module.path) as LinkedModule;
  }

  /** Most files are in no cycle, so each is first rewritten as if it were not. Those that are start again. */
  async visitAll(tasks: readonly RewriteTask[]): Promise<Links> {
    for (let pending = new Map(tasks.map((task) => [task, NO_CYCLES])); ;) {
      await this.#start(pending);
      const links = new Links(tasks.flatMap(({ source }) => this.at(source) ?? []));
      pending = new Map(
        modulesInNewCycles(links).map(([module, projectFacts]) => [this.of(module).task, projectFacts]),
      );
      if (pending.size === 0) return links;
    }
  }

  /** Gives the modules whose text has changed. */
  async revisit(plans: ReadonlyMap<Module, ModulePlan & { methodPlan?: MethodPlan }>): Promise<Set<Module>> {
    const changed = new Set<Module>();
    const visits = [...plans].flatMap(([module, plan]) => {
      const { name, path: source, saved, failure, task } = this.of(module);
      const options = plan.methodPlan ? { ...task.options, methodPlan: plan.methodPlan } : task.options;
      return failure ? [] : { name, source, size: saved.text.length, options, work: { saved, plan } };
    });
    await this.runner.each(VISIT, visits, ({ source, work }, outcome) => {
      const member = this.at(source) as LinkedModule;
      this.onVisit(this.#visited.size);
      if (outcome.error) return void (member.failure = outcome.error);
      const { summary, saved, declined, hasCrossModuleEdits } = outcome;
      if (saved.text !== member.saved.text) changed.add(member);
      summary.isSealed ||= member.summary.isSealed;
      Object.assign(member, { summary, saved, hasCrossModuleEdits: member.hasCrossModuleEdits || hasCrossModuleEdits });
      if ("plan" in work && work.plan.plannedImports.length > 0) member.declined = declined;
    });
    return changed;
  }

  /** Visits files as they are on disk, in place of any work on them so far. */
  async #start(tasks: ReadonlyMap<RewriteTask, ProjectFacts>): Promise<void> {
    const visits = new Map<VisitTask, RewriteTask>();
    for (const [task, projectFacts] of tasks) {
      const { name, source, size, options } = task;
      visits.set({ name, source, size, options, work: { projectFacts } }, task);
    }
    await this.runner.each(VISIT, [...visits.keys()], (visit, outcome) => {
      const task = visits.get(visit) as RewriteTask;
      const { name, source: path, destination } = task;
      this.onVisit(this.#visited.add(path).size);
      if (outcome.error) return void this.#byPath.delete(path);
      const { summary, saved, declined, hasCrossModuleEdits } = outcome;
      const projectFacts = tasks.get(task) as ProjectFacts;
      this.#byPath.set(path, {
        name,
        path,
        destination,
        summary,
        projectFacts,
        task,
        saved,
        declined,
        hasCrossModuleEdits,
      });
    });
  }
}
