// A thread of the pool: it sends an empty message once it has loaded, and answers each task with its outcome.
import { parentPort } from "node:worker_threads";
import { loadInliner } from "../tasks/load.js";
import type { Task } from "../tasks/types.js";

const { runTaskInOwnThread } = loadInliner();
parentPort?.on("message", (task: Task) => parentPort?.postMessage(runTaskInOwnThread(task)));
parentPort?.postMessage(null);
