// The process around a hosted worker. It passes messages on, and ends as soon as the build's process has gone.
import { causeOf } from "../../project/diagnostic.js";
import type { HostMessage } from "./hosted-worker.js";
import { startWorker } from "./start.js";

function passOn(threadEvent: HostMessage["threadEvent"], value?: unknown): void {
  process.send?.({ threadEvent, value } satisfies HostMessage);
}

const worker = startWorker({ ownsProcess: true })
  .on("online", () => passOn("online"))
  .on("message", (outcome) => passOn("message", outcome))
  .on("error", (error) => passOn("error", causeOf(error)))
  .on("exit", (status) => passOn("exit", status));
process.on("message", (task) => worker.postMessage(task));
// Ctrl-C reaches both processes, and it is for the build to say whether that ends it.
process.on("SIGINT", () => undefined);
process.on("disconnect", () => process.exit());
if (!process.connected) process.exit();
