// Inlines across the files of a project: visits each, and then again as long as it can learn from the others.
// Only texts and summaries are held between visits.
import path from "node:path";
import type { SavedDraft } from "../draft.js";
import { roundOptionsOf } from "../inline.js";
import type { ReasonCode } from "../inliner/reasons.js";
import type { Brief } from "../modules/brief.js";
import { knowledgeFor } from "../modules/graph/briefing.js";
import { Links } from "../modules/graph/links.js";
import type { Module } from "../modules/graph/module.js";
import type { Boundary, Exposure } from "../modules/graph/usage.js";
import { verdictsOf } from "../modules/graph/verdicts.js";
import { sweep } from "../modules/sweeps.js";
import { LineTable } from "../syntax/position.js";
import { type Diagnostic, placeOf } from "./diagnostic.js";
import { readText } from "./encoding.js";
import type { Inputs } from "./inputs.js";
import { relativePath } from "./paths.js";
import { readCode } from "./read-code.js";
import type { RewriteTask } from "./rewrite-file.js";
import type { Job, Runner } from "./runner.js";
import type { RewriteSettings } from "./types.js";
import { type Visited, visitFile, type VisitTask } from "./visit-file.js";

export interface LinkOptions {
  settings: RewriteSettings;
  /** The real paths of the only ways in, where they are known. */
  entries: readonly string[] | undefined;
  keepGoing: boolean;
  runner: Runner;
  /** Called after each visit, with the number of files that have had their first. */
  onVisit: (done: number) => void;
}

/** A module with the work on it so far. */
interface Member extends Module {
  task: RewriteTask;
  saved: SavedDraft;
  declined: ReadonlyMap<string, ReasonCode>;
  hasCrossed: boolean;
  /** Why a visit failed. The file then stays as the one before left it. */
  failure?: Diagnostic;
}

const VISIT: Job<VisitTask, Visited> = { run: visitFile, fail: (_task, error) => ({ error }) };

/** Files that can import, in languages that are not read. */
const UNREAD_CODE = /\.(?:vue|svelte|astro|mdx|marko|coffee)$/i;

/** Gives each task whose file could be read what has been made of it. The others are left to report their errors. */
export async function link(tasks: readonly RewriteTask[], inputs: Inputs, options: LinkOptions): Promise<void> {
  const { settings, entries, keepGoing } = options;
  const members = await meetAll(tasks, options);
  const unread = tasks.find((task) => !members.has(task.source));
  if (unread && !keepGoing) return;

  const strangers = [
    ...inputs.others
      .filter(({ input, linkTo }) => linkTo === undefined && UNREAD_CODE.test(input.path))
      .map(({ input }) => input.path),
    ...(entries ?? []).filter((entry) => !members.has(entry)),
  ];
  const links = new Links([...members.values()]);
  const boundary = {
    entries: entries?.flatMap((entry) => members.get(entry) ?? []),
    declared: entries ? namedByDeclarations(inputs, links) : [],
    unknownImporter: unread?.name ?? (strangers[0] && relativePath(settings.cwd, strangers[0])),
  };
  const inlining = roundOptionsOf(settings.inline).settings;
  const memberOf = (module: Module) => members.get(module.path) as Member;
  const graph = await sweep(links, boundary, inlining, (briefs) =>
    revisitAll(
      [...briefs].map(([module, brief]) => [memberOf(module), brief]),
      options,
    ),
  );

  const declinedBy = (module: Module) => memberOf(module).declined;
  for (const [module, verdicts] of verdictsOf(graph, inlining, { declinedBy, describe: describer(settings.cwd) })) {
    const { task, saved, hasCrossed, failure } = memberOf(module);
    // The original may read an export that has gone, if only in code that the draft has lost.
    const isBound = graph.hasEntries && (hasCrossed || module.summary.loads.length > 0);
    task.linked = { saved, knowledge: knowledgeFor(module, graph), verdicts, isBound };
    task.warning = failure && { ...failure, severity: "warning" };
  }
}

/** By real path, in the order of the tasks. */
async function meetAll(
  tasks: readonly RewriteTask[],
  { settings, runner, onVisit }: LinkOptions,
): Promise<Map<string, Member>> {
  const outcomes = new Map<string, Visited>();
  const visits = tasks.map(({ name, source, size }) => ({ name, source, size, options: settings.inline }));
  await runner.each(VISIT, visits, ({ source }, outcome) => onVisit(outcomes.set(source, outcome).size));
  const members = new Map<string, Member>();
  for (const task of tasks) {
    const { name, source, destination } = task;
    const outcome = outcomes.get(source);
    if (!outcome || outcome.error) continue;
    const { summary, saved } = outcome;
    members.set(source, {
      name,
      path: source,
      destination,
      summary,
      task,
      saved,
      declined: new Map(),
      hasCrossed: false,
    });
  }
  return members;
}

async function revisitAll(briefs: [Member, Brief][], { settings, runner, onVisit }: LinkOptions): Promise<Set<Module>> {
  const changed = new Set<Module>();
  const visits = new Map<VisitTask, Member>();
  for (const [member, brief] of briefs) {
    const { name, path: source, saved, failure } = member;
    if (!failure)
      visits.set({ name, source, size: saved.text.length, options: settings.inline, again: { saved, brief } }, member);
  }
  await runner.each(VISIT, [...visits.keys()], (task, outcome) => {
    const member = visits.get(task) as Member;
    onVisit(Infinity);
    if (outcome.error) return void (member.failure = outcome.error);
    const { summary, saved, declined, hasCrossed } = outcome;
    if (saved.text !== member.saved.text) changed.add(member);
    summary.isSealed ||= member.summary.isSealed;
    Object.assign(member, { summary, saved, hasCrossed: member.hasCrossed || hasCrossed });
    if (task.again?.brief.invitations.length) member.declined = declined;
  });
  return changed;
}

/** The TypeScript modules that a declaration file among the inputs refers to. */
function namedByDeclarations({ others }: Inputs, links: Links): Boundary["declared"] {
  if (!links.modules.some(({ summary }) => summary.isTypeScript)) return [];
  return others
    .filter(({ input }) => /\.d\.[cm]?ts$/i.test(input.path))
    .flatMap(({ input }) =>
      [...readText(input.realPath).matchAll(/\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)/g)].flatMap(
        ([, specifier = ""]) => {
          const module = links.fileFor(input.realPath, specifier);
          return module?.summary.isTypeScript ? { module, by: input.name } : [];
        },
      ),
    );
}

function describer(cwd: string): (culprit: NonNullable<Exposure["culprit"]>) => string {
  const tables = new Map<string, LineTable>();
  return ({ name, at }) => {
    if (at === undefined) return name;
    const lines = tables.get(name) ?? new LineTable(readCode(path.resolve(cwd, name)).code);
    tables.set(name, lines);
    return placeOf({ file: name, position: lines.positionAt(at) });
  };
}
