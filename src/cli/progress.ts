import type { Progress } from "../project/types.js";
import { formatNumber, plural } from "../report/units.js";
import type { Channel } from "./channel.js";

const QUIET_MS = 1000;
const FRAME_MS = 100;
const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const ERASE_LINE = "\r\u001b[K";

/** One line on a terminal, which appears once work has taken a second and is gone when the work is. */
export class ProgressLine {
  #progress: Progress | undefined;
  #startedAt: number | undefined;
  #frame: number | undefined;
  // The timer redraws the line while worker threads are busy. While the main thread is busy, only `update` can.
  readonly #timer = setInterval(() => this.#draw(), FRAME_MS).unref();

  constructor(private readonly terminal: Channel) {}

  update(progress: Progress): void {
    this.#startedAt ??= Date.now();
    this.#progress = progress;
    this.#draw();
  }

  clear(): void {
    clearInterval(this.#timer);
    if (this.#frame !== undefined) void this.terminal.write(ERASE_LINE);
  }

  #draw(): void {
    const elapsed = Date.now() - (this.#startedAt ?? Infinity);
    const frame = Math.floor(elapsed / FRAME_MS);
    if (!this.#progress || elapsed < QUIET_MS || frame === this.#frame) return;
    this.#frame = frame;
    const { stage, done, total } = this.#progress;
    const count = `${formatNumber(done)} of ${plural(total, "file")}`;
    const work = { linking: `Linking: ${count} read`, rewriting: `Inlining: ${count} done`, writing: "Writing" }[stage];
    const line = `${SPINNER[frame % SPINNER.length]} ${work} (${Math.floor(elapsed / 1000)} s)`;
    void this.terminal.write(ERASE_LINE + line.slice(0, (this.terminal.columns ?? 80) - 1));
  }
}
