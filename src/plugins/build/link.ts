// Rewrites the chunks of an output as one program, where the bundler tells who may import them.
import { locatorFor, type LinkedChunk } from "../../modules/chunks/graph.js";
import { applyEdits } from "../../modules/chunks/import-edits.js";
import type { TextEdit } from "../../modules/chunks/import-uses.js";
import { linkChunks } from "../../modules/chunks/link.js";
import { chainEdits, editOf } from "../maps.js";
import type { Job, Task, TaskOutcome } from "../tasks/types.js";
import type { Chunk } from "./chunk.js";

/** A chunk's rewrite, with the edits of its imports and exports still to be made. */
export interface LinkedTask {
  task: Task;
  /** Absent where only markers and defines are applied, so that its imports and exports stay as they are. */
  outcome: Promise<TaskOutcome> | undefined;
  edits: TextEdit[];
}

export interface LinkedOutput {
  rewrites: LinkedTask[];
  /** The indexes of the chunks whose rewrites must be taken or left together. */
  groups: number[][];
}

type Run = (task: Task) => Promise<TaskOutcome>;

/** Where the output cannot be linked, each chunk is rewritten alone. */
export async function rewriteLinked(
  chunks: readonly Chunk[],
  tasks: readonly Task[],
  publicPath: string | undefined,
  run: Run,
): Promise<LinkedOutput> {
  const start = (task: Task): LinkedTask => ({
    task,
    outcome: task.options.markedOnly ? undefined : run(task),
    edits: [],
  });
  const linkable = await summarise(chunks, tasks, run);
  if (!linkable) return { rewrites: tasks.map(start), groups: tasks.map((_, index) => [index]) };
  const rewrites: LinkedTask[] = [];
  const { edits, groups } = await linkChunks(linkable, locatorFor(publicPath), async (index, link) => {
    rewrites[index] = start({ ...(tasks[index] as Task), link });
    return (await rewrites[index].outcome)?.linked;
  });
  return { rewrites: rewrites.map((each, index) => ({ ...each, edits: edits[index] ?? [] })), groups };
}

/** Absent unless some of the chunks import others, and all are ES modules that can be read. */
async function summarise(
  chunks: readonly Chunk[],
  tasks: readonly Task[],
  run: Run,
): Promise<LinkedChunk[] | undefined> {
  if (!mayLink(chunks) || tasks.every(({ options }) => options.markedOnly)) return undefined;
  const jobOf = (index: number): Job => ({ kind: "chunk-summary", isImported: isImported(chunks[index] as Chunk) });
  const outcomes = await Promise.all(tasks.map((task, index) => run({ ...task, job: jobOf(index) })));
  const linked = chunks.flatMap(({ filename, importers, isLibrary }, index) => {
    const summary = outcomes[index]?.chunkSummary;
    return summary && importers
      ? { filename, summary, ...importers, ...(isLibrary && { publicExports: true as const }) }
      : [];
  });
  return linked.length === chunks.length ? linked : undefined;
}

export function mayLink(chunks: readonly Chunk[]): boolean {
  return chunks.every(({ sourceType }) => sourceType === "module") && chunks.some(isImported);
}

function isImported({ importers }: Chunk): boolean {
  return importers !== undefined && importers.importerCount > 0;
}

export function withEdits(outcome: TaskOutcome, edits: readonly TextEdit[], { code, options }: Task): TaskOutcome {
  if (edits.length === 0) return outcome;
  const text = applyEdits(outcome.rewritten?.code ?? code, edits);
  return { ...outcome, rewritten: chainEdits(outcome.rewritten, editOf(text, options.sourceMap)) };
}
