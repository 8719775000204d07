// Inlines across the files of a project: rewrites and summarises each file, and then visits files again for as long
// as the summaries of the others allow more.
import path from "node:path";
import type { Environment } from "../../inliner/methods/plan.js";
import type { Links } from "../../modules/graph/links.js";
import { LoadOrder } from "../../modules/graph/order.js";
import { projectFactsFor } from "../../modules/graph/plan-module.js";
import { projectRefusalsOf } from "../../modules/graph/refusals.js";
import type { Boundary, Culprit } from "../../modules/graph/usage.js";
import { moduleRulesOf } from "../../modules/summary/type-rules.js";
import { sweep } from "../../modules/sweeps.js";
import { roundOptionsOf } from "../../pipeline/round-options.js";
import { getOrInsert } from "../../syntax/collections.js";
import { LineTable } from "../../syntax/text/position.js";
import { placeOf } from "../diagnostic.js";
import { readText } from "../files/encoding.js";
import { relativePath } from "../files/paths.js";
import type { Inputs } from "../input/inputs.js";
import { readCode } from "../input/read-code.js";
import type { RewriteTask } from "../task.js";
import type { Runner } from "../threads/runner.js";
import type { RewriteSettings } from "../types.js";
import { LinkedModules } from "./linked-modules.js";
import { ProgramMethods } from "./methods.js";

export interface LinkOptions {
  settings: RewriteSettings;
  /** The real paths of the files that `--entry` names, if it names any. */
  entries: readonly string[] | undefined;
  keepGoing: boolean;
  runner: Runner;
  /** Present under `wholeProgram`. */
  environment: Environment | undefined;
  /** Called after each visit, with the number of files that have been visited at least once. */
  onVisit: (done: number) => void;
}

/** Files that can import the inputs, in languages that the tool does not parse. */
const UNPARSED_CODE = /\.(?:vue|svelte|astro|mdx|marko|coffee)$/i;
const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)/g;

/** Sets `linked` on each task whose file could be parsed. The other tasks report their errors when they are run. */
export async function link(tasks: readonly RewriteTask[], inputs: Inputs, options: LinkOptions): Promise<void> {
  const { settings, entries, keepGoing, runner, onVisit, environment } = options;
  const linked = new LinkedModules(runner, onVisit);
  const links = await linked.visitAll(tasks);
  const unparsed = tasks.find((task) => !linked.at(task.source));
  if (unparsed && !keepGoing) return;
  // Depths follow the imports as they are on disk, before linking removes any.
  new LoadOrder(links).waves.forEach((wave, depth) => {
    for (const module of wave) linked.of(module).task.depth = depth;
  });

  const unparsedImporter = unparsedCodeIn(inputs) ?? entries?.find((entry) => !linked.at(entry));
  const boundary = {
    entries: entries?.flatMap((entry) => linked.at(entry) ?? []),
    declared: entries ? namedByDeclarations(inputs, links) : [],
    unknownImporter: unparsed?.name ?? (unparsedImporter && relativePath(settings.cwd, unparsedImporter)),
  };
  const inlining = roundOptionsOf(settings.inline).settings;
  const sweepAll = (movesCode = true) => sweep(links, boundary, inlining, (plans) => linked.revisit(plans), movesCode);
  const program = { linked, links, entries: boundary.entries ?? [], settings: inlining, runner, cwd: settings.cwd };
  const methods = environment && new ProgramMethods({ ...program, environment, unparsedFile: unparsed?.name });
  const graph = await (methods ? methods.rewriteToFixedPoint(sweepAll) : sweepAll());
  inputs.diagnostics.push(...(methods?.warnings ?? []));

  const refusals = projectRefusalsOf(graph, inlining, (module) => linked.of(module).declined, describer(settings.cwd));
  for (const [module, projectRefusals] of refusals) {
    const { task, saved, hasCrossModuleEdits, failure } = linked.of(module);
    // The file cannot go back to its original text if that may import a removed export, even in code that was dead.
    const isBound = graph.hasEntries && (hasCrossModuleEdits || module.summary.loads.length > 0);
    task.linked = { saved, projectFacts: projectFactsFor(module, graph), projectRefusals, isBound };
    task.warning = failure && { ...failure, severity: "warning" };
  }
}

function unparsedCodeIn({ others }: Inputs): string | undefined {
  return others.find(({ input, linkTo }) => linkTo === undefined && UNPARSED_CODE.test(input.path))?.input.path;
}

/** The TypeScript modules that a declaration file among the inputs refers to. */
function namedByDeclarations({ others }: Inputs, links: Links): Boundary["declared"] {
  if (!links.modules.some(({ summary }) => moduleRulesOf(summary).isCompiled)) return [];
  return others
    .filter(({ input }) => /\.d\.[cm]?ts$/i.test(input.path))
    .flatMap(({ input }) =>
      [...readText(input.realPath).matchAll(SPECIFIER)].flatMap(([, specifier = ""]) => {
        const module = links.fileFor(input.realPath, specifier);
        return module && moduleRulesOf(module.summary).isCompiled ? { module, by: input.name } : [];
      }),
    );
}

function describer(cwd: string): (culprit: Culprit) => string {
  const tables = new Map<string, LineTable>();
  return ({ name, at }) => {
    if (at === undefined) return name;
    const lines = getOrInsert(tables, name, () => new LineTable(readCode(path.resolve(cwd, name)).code));
    return placeOf({ file: name, position: lines.positionAt(at) });
  };
}
