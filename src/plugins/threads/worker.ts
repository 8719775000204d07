// A thread of the pool: it sends an empty message once it has loaded, and answers each task with its outcome.
import { parentPort } from "node:worker_threads";
import { runTask } from "../tasks/run.js";
import type { Task } from "../tasks/types.js";

parentPort?.on("message", (task: Task) => {
  parentPort?.postMessage(runTask({ ...task, options: { ...task.options, hasVmModules: true } }));
});
parentPort?.postMessage(null);
