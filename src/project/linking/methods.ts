// Under `wholeProgram`, finds the reachable methods of all files together, and has each file remove or inline the
// others.
import path from "node:path";
import { MappedText } from "../../emit/pieces.js";
import type { InlinerSettings } from "../../inliner/context.js";
import type { Environment, MethodPlan } from "../../inliner/methods/plan.js";
import { linkDataOf, planMethods, type ProgramText } from "../../inliner/methods/program.js";
import type { ImportTarget, MethodSummary } from "../../inliner/methods/summary/summary.js";
import { trustOptionsOf } from "../../inliner/methods/trust.js";
import { methodsKept } from "../../inliner/methods/warning.js";
import type { Graph } from "../../modules/graph/graph.js";
import type { Links } from "../../modules/graph/links.js";
import type { Module } from "../../modules/graph/module.js";
import { planFor, projectFactsFor } from "../../modules/graph/plan-module.js";
import type { ModulePlan } from "../../modules/plan.js";
import { digestOf } from "../../modules/sweeps.js";
import type { ModuleOrigins } from "../../syntax/text/origins.js";
import { LineTable } from "../../syntax/text/position.js";
import { quoter, type Diagnostic } from "../diagnostic.js";
import { readTextOrEmpty } from "../files/read.js";
import { readCode } from "../input/read-code.js";
import { BundleOrigins } from "../origins.js";
import type { Job, Runner } from "../threads/runner.js";
import type { LinkedModule, LinkedModules } from "./linked-modules.js";
import { summariseFile, type Summarised, type SummaryTask } from "./visit-file.js";

const SUMMARISE: Job<SummaryTask, Summarised> = { run: summariseFile, fail: (_task, error) => ({ error }) };

/** The most rounds of finding reachable methods. Real programs need three or four. */
const MAX_MARKINGS = 20;

export interface LinkedProgram {
  linked: LinkedModules;
  links: Links;
  entries: readonly Module[];
  environment: Environment;
  settings: InlinerSettings;
  runner: Runner;
  cwd: string;
  /** The name of a file of code that could not be read, if there is one. */
  unparsedFile: string | undefined;
}

export class ProgramMethods {
  /** The warnings about code that keeps methods which nothing names. */
  warnings: Diagnostic[] = [];
  readonly #modules: LinkedModule[];
  /** By name, each summary with a digest of its task, so that a file is parsed again only when that has changed. */
  readonly #summaries = new Map<string, { key: string; summary: MethodSummary }>();
  /** A digest of the last method plan that each module has had, and of its text at the time. */
  readonly #followed = new Map<Module, string>();
  readonly #environment: Environment;

  constructor(private readonly program: LinkedProgram) {
    this.#modules = program.links.modules.map((module) => program.linked.of(module));
    const data = this.#modules.flatMap(importedDataOf).map(readTextOrEmpty);
    this.#environment = { ...program.environment, unparsed: [...program.environment.unparsed, ...data] };
  }

  /**
   * Alternates method removal with `sweep`, which inlines across modules, until neither changes anything. Removing a
   * method can leave an export unused, and removing an export can leave a method uncalled.
   * No code moves between files at first, so that each decision is reported in the file that declares the class.
   */
  async rewriteToFixedPoint(sweep: (movesCode: boolean) => Promise<Graph>): Promise<Graph> {
    const alternate = async (movesCode: boolean): Promise<Graph> => {
      for (let count = 0; ; count++) {
        const graph = await sweep(movesCode);
        if (count === MAX_MARKINGS || !(await this.#rewrite(graph, !movesCode))) return graph;
      }
    };
    await alternate(false);
    return alternate(true);
  }

  /** One round of method removal. Returns whether any file has changed. */
  async #rewrite(graph: Graph, reportsAnew: boolean): Promise<boolean> {
    const { linked, settings, unparsedFile } = this.program;
    const methodPlans = this.#plan(unparsedFile ?? (await this.#summarise(graph)));
    const visits = new Map<Module, ModulePlan & { methodPlan: MethodPlan }>();
    for (const [index, module] of this.#modules.entries()) {
      const [methodPlan, { saved }] = [methodPlans[index] as MethodPlan, module];
      const key = digestOf([methodPlan, saved.text]);
      if (this.#followed.get(module) === key) continue;
      this.#followed.set(module, key);
      // Earlier reasons for keeping methods are dropped, since their classes may have been removed since.
      if (reportsAnew)
        saved.refusals = saved.refusals.filter(({ kind, name }) => kind !== "method" || name.startsWith("#"));
      if (methodPlan.kind === "marked" && methodPlan.names.length === 0) continue;
      // No code moves between files on this visit, since each plan counts on the calls being where they are.
      visits.set(module, {
        ...planFor(module, graph, settings),
        plannedImports: [],
        unusedExports: new Set(),
        methodPlan,
      });
    }
    return (await linked.revisit(visits)).size > 0;
  }

  /** Brings the summaries up to date. Gives the name of a file that could not be summarised, if there is one. */
  async #summarise(graph: Graph): Promise<string | undefined> {
    const keys = new Map<SummaryTask, string>();
    for (const [index, linkData] of linkDataOf(this.#texts(), this.#environment).entries()) {
      const module = this.#modules[index] as LinkedModule;
      const [{ name, options }, { text }] = [module.task, module.saved];
      const task = { name, text, size: text.length, options, linkData, projectFacts: projectFactsFor(module, graph) };
      const key = digestOf(task);
      if (this.#summaries.get(name)?.key !== key) keys.set(task, key);
    }
    const failed: string[] = [];
    await this.program.runner.each(SUMMARISE, [...keys.keys()], (task, outcome) => {
      if (outcome.error) failed.push(task.name);
      else this.#summaries.set(task.name, { key: keys.get(task) as string, summary: outcome.summary });
    });
    return failed.sort()[0];
  }

  #plan(unreadableFile: string | undefined): MethodPlan[] {
    if (unreadableFile !== undefined) {
      const reason = "unknown-importer";
      this.warnings = [{ severity: "warning", ...methodsKept(reason), file: unreadableFile }];
      return this.#modules.map(() => ({ kind: "kept", reason }));
    }
    const texts = this.#modules.map((module) => ({
      summary: this.#summaries.get(module.name)?.summary as MethodSummary,
      origins: originsOf(module, this.program.cwd),
    }));
    const { plans, warnings } = planMethods(texts, this.#environment, trustOptionsOf(this.program.settings));
    this.warnings = warnings.map(({ text, warning: { at, ...warning } }) => ({
      severity: "warning",
      ...warning,
      ...placeIn(this.#modules[text] as LinkedModule, at),
    }));
    return plans;
  }

  /** The text and imports of each module. One that an unresolved import may refer to counts as an entry. */
  #texts(): ProgramText[] {
    const { links, entries } = this.program;
    const indexes = new Map(links.modules.map((module, index) => [module, index]));
    const open = new Set([entries]);
    const targetsOf = (module: Module) =>
      module.summary.loads.flatMap(({ specifier }): [string, ImportTarget][] => {
        const target = links.targetOf(module, specifier);
        if (target.kind === "opaque") open.add(target.modules);
        if (target.kind === "module") return [[specifier, indexes.get(target.module) as number]];
        return isData(specifier) ? [[specifier, "platform"]] : [];
      });
    const targets = links.modules.map(targetsOf);
    // A computed import may load any module, and so get its exports:
    //   const { default: Plugin } = await import(`./plugins/${name}.js`);
    const isLoadedUnseen = links.modules.some(({ summary }) => summary.computedLoadAt !== undefined);
    const exposed = new Set([...open].flat());
    return this.#modules.map((module, index) => ({
      code: module.saved.text,
      // With a directive such as "use server", a framework calls the exports without importing them.
      isEntry: exposed.has(module) || module.summary.isIsolated,
      isLoadedUnseen,
      targets: targets[index] ?? [],
    }));
  }
}

function isData(specifier: string): boolean {
  return /^\.\.?\/.*\.json$/.test(specifier);
}

const TEXT_FILE = /\.(?:json[c5]?|ya?ml|toml|ini|[ct]sv|xml|txt|md|tpl|tmpl|graphql|gql)$/i;

// The data files that a module imports, which may name its methods:
//   import routes from "./routes.yaml";  controller[routes[0].action]();
function importedDataOf({ path: file, summary }: Module): string[] {
  return summary.loads.flatMap(({ specifier }) => {
    if (!specifier.startsWith(".")) return [];
    const target = path.resolve(file, "..", specifier.replace(/\?.*/, ""));
    // `require` finds a JSON file without its extension.
    return TEXT_FILE.test(target) ? target : `${target}.json`;
  });
}

/** All code of a module counts as its own, also what has been copied in from another file. */
function originsOf(module: LinkedModule, root: string): ModuleOrigins {
  const source = new BundleOrigins(module.name, "", { root }).moduleAt(0);
  return { moduleAt: () => source, placeOf: (at) => ({ ...source, position: placeIn(module, at).position }) };
}

function placeIn(
  { name, path: file, saved }: LinkedModule,
  at: number,
): Pick<Diagnostic, "file" | "position" | "sourceLine"> {
  const { code } = readCode(file);
  const position = new LineTable(code).positionAt(MappedText.from(saved).originOf(at));
  return { file: name, position, sourceLine: quoter(code)(position) };
}
