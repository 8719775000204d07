// The process of a hosted worker. It works on its main thread, which is there some 50 ms before another would be, and ends
// once the build's process has gone.
import { causeOf } from "../../project/diagnostic.js";
import { tuneV8 } from "../../project/threads/engine.js";
import { loadInliner } from "../tasks/load.js";
import type { Task } from "../tasks/types.js";
import type { HostMessage } from "./hosted-worker.js";
import { startWorker } from "./start.js";

function passOn(threadEvent: HostMessage["threadEvent"], value?: unknown): void {
  process.send?.({ threadEvent, value } satisfies HostMessage, () => undefined);
}

function run(task: Task): void {
  const outcome = loadInliner().runTaskInOwnThread(task);
  if (outcome.failure && outcome.failure.code !== "syntax") retryWithLargeStack(task);
  else passOn("message", outcome);
}

function retryWithLargeStack(task: Task): void {
  const worker = startWorker()
    .on("message", (outcome) => {
      if (!outcome) return;
      void worker.removeAllListeners("exit").terminate();
      passOn("message", outcome);
    })
    .on("error", (error) => passOn("error", causeOf(error)))
    .on("exit", (status) => passOn("exit", status));
  worker.postMessage(task);
}

process.on("message", run);
// Ctrl-C reaches both processes, and it is for the build to say whether that ends it.
process.on("SIGINT", () => undefined);
process.on("disconnect", () => process.exit());
if (!process.connected) process.exit();
passOn("online");
loadInliner();
tuneV8();
passOn("message", null);
