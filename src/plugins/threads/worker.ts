// A thread of the pool: it sends an empty message once it has loaded, and answers each task with its outcome.
import { parentPort, workerData } from "node:worker_threads";
import { tuneV8 } from "../../project/threads/engine.js";
import { loadInliner } from "../tasks/load.js";
import type { Task } from "../tasks/types.js";
import type { WorkerData } from "./start.js";

const { runTask } = loadInliner();
if ((workerData as WorkerData).ownsProcess) tuneV8();
parentPort?.on("message", (task: Task) => {
  parentPort?.postMessage(runTask({ ...task, options: { ...task.options, hasVmModules: true } }));
});
parentPort?.postMessage(null);
