// The state of each file while a project is linked. A visit parses one file, rewrites it and summarises it for the
// others. Between visits only its text and its summary are held, and no syntax tree.
import type { MethodPlan } from "../../inliner/methods/plan.js";
import { Links } from "../../modules/graph/links.js";
import type { Module } from "../../modules/graph/module.js";
import { modulesInNewCycles } from "../../modules/graph/plan-module.js";
import { NO_CYCLES, type ModulePlan, type ProjectFacts } from "../../modules/plan.js";
import type { Visit } from "../../modules/visit.js";
import type { SavedDraft } from "../../pipeline/draft.js";
import type { Diagnostic } from "../diagnostic.js";
import type { RewriteTask } from "../task.js";
import type { Job, Runner } from "../threads/runner.js";
import { visitFile, type Visited, type VisitTask } from "./visit-file.js";

/** A module, with its text as the visits so far have left it. */
export interface LinkedModule extends Module, Visit {
  task: RewriteTask;
  saved: SavedDraft;
  /** Why a visit failed. The file then keeps the text that it had before that visit. */
  failure?: Diagnostic;
}

const VISIT: Job<VisitTask, Visited> = { run: visitFile, fail: (_task, error) => ({ error }) };

export class LinkedModules {
  /** By real path. A file that could not be read or parsed is absent. */
  readonly #byPath = new Map<string, LinkedModule>();
  readonly #visited = new Set<string>();

  constructor(
    private readonly runner: Runner,
    /** Called after each visit, with the number of files that have been visited at least once. */
    private readonly onVisit: (done: number) => void,
  ) {}

  at(path: string): LinkedModule | undefined {
    return this.#byPath.get(path);
  }

  of(module: Module): LinkedModule {
    return this.#byPath.get(module.path) as LinkedModule;
  }

  /** Each file is first rewritten as if it were in no import cycle. Those that turn out to be in one are done again. */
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

  /** Applies a plan to each of some modules, and returns those whose text has changed. */
  async revisit(plans: ReadonlyMap<Module, ModulePlan & { methodPlan?: MethodPlan }>): Promise<Set<Module>> {
    const changed = new Set<Module>();
    const visits = [...plans].flatMap(([module, plan]) => {
      const { name, path: source, saved, failure, task } = this.of(module);
      const options = plan.methodPlan ? { ...task.options, methodPlan: plan.methodPlan } : task.options;
      return failure ? [] : { name, source, size: saved.text.length, options, work: { saved, plan } };
    });
    await this.runner.each(VISIT, visits, ({ source, work }, outcome) => {
      const current = this.at(source) as LinkedModule;
      this.onVisit(this.#visited.size);
      if (outcome.error) return void (current.failure = outcome.error);
      if (outcome.saved.text !== current.saved.text) changed.add(current);
      outcome.summary.isIsolated ||= current.summary.isIsolated;
      outcome.hasCrossModuleEdits ||= current.hasCrossModuleEdits;
      if ("plan" in work && work.plan.plannedImports.length === 0) outcome.declined = current.declined;
      Object.assign(current, outcome);
    });
    return changed;
  }

  /** Visits files as they are on disk, discarding any earlier visits to them. */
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
      const projectFacts = tasks.get(task) as ProjectFacts;
      if (outcome.error) this.#byPath.delete(path);
      else this.#byPath.set(path, { ...outcome, name, path, destination, projectFacts, task });
    });
  }
}
