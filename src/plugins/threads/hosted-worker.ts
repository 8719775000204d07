// A worker in a process of its own. V8 takes its settings for a whole process, and those of the build are not ours
// to change.
import { type ChildProcess, fork, type ForkOptions, type SpawnOptions } from "node:child_process";
import { EventEmitter } from "node:events";
import path from "node:path";
import { bundled } from "../../project/bundled.js";
import { isObject } from "../../project/json.js";
import { hasFewCores } from "../../project/threads/engine.js";
import { startWorker, THREAD_FLAGS, type WorkerLike } from "./start.js";

/** An event of the thread, as its process passes it on. */
export interface HostMessage {
  threadEvent: "online" | "message" | "error" | "exit";
  value: unknown;
}

export const PAYS_TO_HOST_WORKER = hasFewCores() && canStartHost();

function canStartHost(): boolean {
  // In Electron or a packaged program, this would start the application again.
  const isNode = /^node(?:js)?(?:\.exe)?$/i.test(path.basename(process.execPath)) && !process.versions["bun"];
  // A new process would not be held to the permissions of this one, and might wait for a debugger.
  const isRestricted = Object.hasOwn(process, "permission") || process.env["NODE_OPTIONS"]?.includes("--inspect");
  return isNode && !isRestricted;
}

/** Where the process does not start, a thread of this one takes over. */
export class HostedWorker extends EventEmitter implements WorkerLike {
  #host: ChildProcess | undefined;
  #substitute: WorkerLike | undefined;
  /** Messages wait here until the thread runs. Before that, a preloaded script that listens could take them. */
  #waiting: object[] | undefined = [];
  #keepsAlive = true;

  constructor() {
    super();
    try {
      this.#host = startHost()
        .on("message", (message) => this.#receive(message))
        .on("error", (error) => this.#fail("error", error))
        .on("exit", (status, signal) => this.#fail("exit", status ?? signal));
    } catch (error) {
      this.#fail("error", error);
    }
  }

  postMessage(message: object): void {
    if (this.#waiting) this.#waiting.push(message);
    else if (this.#substitute) this.#substitute.postMessage(message);
    // A process that is gone tells so by its own events.
    else if (this.#host?.connected) this.#host.send(message, () => undefined);
  }

  ref(): void {
    this.#keepAlive(true);
  }

  unref(): void {
    this.#keepAlive(false);
  }

  terminate(): void {
    this.#waiting = undefined;
    // A preloaded script may catch any other signal.
    this.#host?.kill("SIGKILL");
    this.#substitute?.terminate();
  }

  #receive(message: unknown): void {
    // Others use the channel too: under `node --watch`, each process reports the files that it loads.
    if (!isObject(message) || !("threadEvent" in message)) return;
    this.#sendWaiting();
    this.emit(String(message["threadEvent"]), message["value"]);
  }

  #sendWaiting(): void {
    const messages = this.#waiting ?? [];
    this.#waiting = undefined;
    for (const message of messages) this.postMessage(message);
  }

  #keepAlive(isNeeded: boolean): void {
    this.#keepsAlive = isNeeded;
    for (const handle of [this.#host, this.#host?.channel, this.#substitute]) handle?.[isNeeded ? "ref" : "unref"]();
  }

  #fail(event: "error" | "exit", cause: unknown): void {
    if (this.#substitute) return;
    if (!this.#waiting) return void this.emit(event, cause);
    this.#host = undefined;
    try {
      this.#substitute = startWorker();
    } catch (error) {
      return queueMicrotask(() => this.emit("error", error));
    }
    for (const name of ["message", "error", "exit"])
      this.#substitute.on(name, (each: unknown) => this.emit(name, each));
    this.#sendWaiting();
    this.#keepAlive(this.#keepsAlive);
  }
}

function startHost(): ChildProcess {
  const heapFlags = process.execArgv.filter((flag) => /^--max.old.space.size=/.test(flag));
  const options: ForkOptions & SpawnOptions = {
    execArgv: ["--v8-pool-size=1", ...THREAD_FLAGS, ...heapFlags],
    // Reading certificates can double the time that Node takes to start, and this process connects to nothing.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    serialization: "advanced",
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    windowsHide: true,
  };
  return fork(bundled("plugin-host.cjs"), options);
}
