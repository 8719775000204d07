import { setImmediate as nextTurn } from "node:timers/promises";

const INTERRUPTIONS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Lets `action` finish before Ctrl-C or a request to stop ends the process. */
export async function withoutInterruption(action: () => void): Promise<void> {
  let received: NodeJS.Signals | undefined;
  const hold = (signal: NodeJS.Signals): void => void (received ??= signal);
  // Where the calling program has a listener of its own, a signal waits for the event loop anyway.
  const held = INTERRUPTIONS.filter((signal) => process.listenerCount(signal) === 0);
  for (const signal of held) process.on(signal, hold);
  try {
    action();
  } finally {
    // Signals are read between two turns of the event loop.
    await nextTurn();
    await nextTurn();
    for (const signal of held) process.off(signal, hold);
    if (received) process.kill(process.pid, received);
  }
}
