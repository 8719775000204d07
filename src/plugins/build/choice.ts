// Rewrites the chunks of an output twice, in full and with only their markers and defines, and keeps what ships
// smaller.
import { mayReadDefines } from "../../inliner/defines/read.js";
import type { Size } from "../../project/types.js";
import { UNTOUCHED, type Task, type TaskOutcome } from "../tasks/types.js";
import type { OutcomeCache } from "./cache.js";
import { shippedSize, weigh, type Chunk, type ChunkOutcome } from "./chunk.js";
import { rewriteLinked, withEdits, type LinkedTask } from "./link.js";
import { mayHoldMarkers } from "./modules.js";

export interface TaskRunner {
  run(task: Task): Promise<TaskOutcome>;
  cache: OutcomeCache;
}

/** Gives an outcome for each chunk. The chunks that are measured have their `shipping`. */
export async function rewriteChunks(
  chunks: readonly Chunk[],
  tasks: readonly Task[],
  publicPath: string | undefined,
  runner: TaskRunner,
): Promise<ChunkOutcome[]> {
  const linking = rewriteLinked(chunks, tasks, publicPath, (task) => runner.cache.get(task, () => runner.run(task)));
  // The originals are minified while the workers rewrite them.
  const candidates = chunks.map((chunk, index) => new Candidates(chunk, tasks[index] as Task, runner));
  const { rewrites, groups } = await linking;
  const outcomes: ChunkOutcome[] = [];
  const choose = async (group: number[]) => {
    const members = group.map((index) => candidates[index] as Candidates);
    const full = await Promise.all(
      members.map((each, place) => each.full(rewrites[group[place] as number] as LinkedTask)),
    );
    const isAudit = tasks[0]?.options.audit === true;
    const chosen = await smallerOf(full, isAudit, () => Promise.all(members.map((each) => each.required())));
    for (const [place, index] of group.entries()) outcomes[index] = chosen[place] as ChunkOutcome;
  };
  await Promise.all(groups.map(choose));
  return outcomes;
}

/** The two ways in which one chunk can ship. */
class Candidates {
  #required: Promise<ChunkOutcome> | undefined;

  constructor(
    private readonly chunk: Chunk,
    private readonly task: Task,
    private readonly runner: TaskRunner,
  ) {
    if (chunk.shipping) void this.required();
  }

  /** With only the markers and defines, which are applied even where they make it larger. */
  required(): Promise<ChunkOutcome> {
    const { chunk, runner } = this;
    const task = { ...this.task, options: { ...this.task.options, markedOnly: true } };
    const hasWork = mayHoldMarkers(task.code, task.options) || mayReadDefines(task.code, task.options);
    return (this.#required ??= runner.cache.get({ ...task, edits: [] }, async () =>
      weigh(chunk, hasWork ? await runner.run(task) : UNTOUCHED, () => shippedSize(chunk, chunk.code)),
    ));
  }

  async full({ task, outcome, edits }: LinkedTask): Promise<ChunkOutcome> {
    const { chunk, runner } = this;
    if (!outcome) return this.required();
    const unfinished = await outcome;
    return runner.cache.get({ ...task, edits }, async () => {
      const edited = withEdits(unfinished, edits, task);
      // A minifier that measures the text checks its syntax too.
      const unchecked = edits.length > 0 && !chunk.shipping?.minifier ? edited.rewritten : undefined;
      const check = unchecked && (await runner.run({ ...task, code: unchecked.code, job: { kind: "syntax-check" } }));
      const original = async () => (chunk.shipping ? (await this.required()).sizes?.before : undefined);
      return weigh(chunk, check?.failure ? check : edited, original);
    });
  }
}

/**
 * Chooses for chunks that must be taken or left together. A tie goes to those that have only markers and defines. An
 * audit adds code, and is always taken.
 */
async function smallerOf(
  full: ChunkOutcome[],
  isAudit: boolean,
  requiredOnes: () => Promise<ChunkOutcome[]>,
): Promise<ChunkOutcome[]> {
  const hasFailed = full.some(({ failure }) => failure);
  if (!hasFailed && full.every(({ sizes }) => !sizes) && full.every((each) => !each.isRejected)) return full;
  const required = await requiredOnes();
  const total = (outcomes: ChunkOutcome[], key: keyof Size) =>
    outcomes.reduce((sum, { sizes }) => sum + (sizes?.after[key] ?? NaN), 0);
  const growth = (key: keyof Size) => total(full, key) - total(required, key);
  const isComparable = !required.some(({ failure, sizes }) => failure || !sizes);
  const isUsable = !hasFailed && !full.some(({ isRejected }) => isRejected);
  if (isUsable && (isAudit || !isComparable || (growth("compressed") || growth("raw")) < 0)) return full;
  return required.map((each, index) => {
    const { warnings, failure, rewritten, kept } = full[index] as ChunkOutcome;
    if (each.rewritten) return rewritten ? { ...each, warnings } : each;
    return { ...each, warnings, kept: rewritten ? each.kept : kept, failure: failure ?? each.failure };
  });
}
