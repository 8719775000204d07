// Switches off one condition at a time, and looks for a program that notices.
import { once } from "node:events";
import { isDeepStrictEqual } from "node:util";
import { Worker } from "node:worker_threads";
import { check } from "../typescript/compiler.js";

/** In processor time, so that a busy machine gives the same result. */
const MAX_TASK_MICROSECONDS = 8e6;

/** A program behaves differently, fails to type-check or declares other types, or rewriting it fails or hangs. */
export const HARMS = ["behaviour", "types", "fallback", "endless"];

class Runner {
  #worker;

  constructor(folder) {
    this.folder = folder;
  }

  /** Gives nothing for a task that does not end. */
  async ask(task, details) {
    this.#worker ??= new Worker(new URL("worker.js", import.meta.url), { workerData: { folder: this.folder } });
    const start = process.cpuUsage();
    const patience = new AbortController();
    const watch = setInterval(() => process.cpuUsage(start).user > MAX_TASK_MICROSECONDS && patience.abort(), 200);
    try {
      this.#worker.postMessage([task, details]);
      return (await once(this.#worker, "message", { signal: patience.signal }))[0];
    } catch (error) {
      await this.stop();
      if (task === "attempt" && (patience.signal.aborted || error.code === "ERR_WORKER_OUT_OF_MEMORY"))
        return undefined;
      throw error;
    } finally {
      clearInterval(watch);
    }
  }

  async stop() {
    await this.#worker?.terminate();
    this.#worker = undefined;
  }
}

/**
 * Gives each condition with the strongest `sign` that it is off, and the program that shows it as `witness`.
 * `folder` holds the switched build.
 */
export async function tryConditions(folder, conditions) {
  const runner = new Runner(folder);
  try {
    const surveys = [];
    for (const program of await runner.ask("list")) {
      for (const all of [true, false]) {
        const { reached, ...result } = await runner.ask("survey", { name: program.name, all });
        surveys.push({ ...program, ...result, all, reached: new Set(reached) });
      }
    }
    const verdicts = [];
    for (const condition of conditions) {
      const reaching = surveys.filter(({ reached }) => reached.has(condition.id));
      verdicts.push({ ...condition, ...(await tryOne(condition, reaching, runner)) });
    }
    return withTypeErrors(verdicts);
  } finally {
    await runner.stop();
  }
}

/** Stops at the first harm. Until then it gathers the TypeScript that has changed as `suspects`. */
async function tryOne({ id }, surveys, runner) {
  const verdict = { sign: surveys.length > 0 ? "no difference" : "not reached", suspects: [] };
  for (const { name, input, all, code, text } of surveys) {
    const { sign, suspect } = (await runner.ask("attempt", { name, all, id, code, text })) ?? { sign: "endless" };
    if (HARMS.includes(sign)) return { sign, witness: name, suspects: [] };
    if (sign && verdict.sign !== "text") Object.assign(verdict, { sign, witness: name });
    if (suspect) verdict.suspects.push({ name, input, output: suspect });
  }
  return verdict;
}

/** The compiler is slow to start, so it sees all suspects at once. */
function withTypeErrors(verdicts) {
  const paths = new Map();
  for (const { name, input, output } of verdicts.flatMap(({ suspects }) => suspects)) {
    for (const text of [input, output]) if (!paths.has(text)) paths.set(text, `${paths.size}/${name}`);
  }
  const checked = paths.size > 0 ? check(Object.fromEntries([...paths].map(([text, file]) => [file, text]))) : {};
  const isHarmed = ({ input, output }) => !isDeepStrictEqual(checked[paths.get(input)], checked[paths.get(output)]);
  return verdicts.map(({ suspects, ...verdict }) => {
    const harmed = suspects.find(isHarmed);
    return harmed ? { ...verdict, sign: "types", witness: harmed.name } : verdict;
  });
}
