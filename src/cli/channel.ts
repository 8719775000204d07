import fs from "node:fs";
import type { Writable } from "node:stream";
import picocolors from "picocolors";
import { errorCodeOf } from "../project/diagnostic.js";

export type OutputStream = Writable & { isTTY?: boolean; columns?: number; fd?: number };
export type Colors = ReturnType<typeof picocolors.createColors>;

/** Standard output or standard error. */
export class Channel {
  readonly isTTY: boolean;
  /** Whether it is a terminal that understands escape sequences. */
  readonly isTerminal: boolean;
  readonly colors: Colors;
  /** Why the stream stopped taking text. */
  #failure: Error | undefined;

  constructor(
    private readonly stream: OutputStream,
    env: NodeJS.ProcessEnv,
  ) {
    this.isTTY = stream.isTTY === true;
    this.isTerminal = this.isTTY && env["TERM"] !== "dumb";
    this.colors = picocolors.createColors(this.isTerminal && !env["NO_COLOR"]);
    stream.on("error", (error) => (this.#failure ??= error));
  }

  get columns(): number | undefined {
    return this.stream.columns || undefined;
  }

  /** Whether it goes to a file, or to a device such as /dev/null, and so to no reader. */
  get isRedirected(): boolean {
    const stats = this.isTTY || this.stream.fd === undefined ? undefined : fs.fstatSync(this.stream.fd);
    return stats !== undefined && (stats.isFile() || stats.isCharacterDevice());
  }

  /** Whether the reader has gone, as `head` does once it has enough. */
  get isClosed(): boolean {
    return errorCodeOf(this.#failure) === "EPIPE";
  }

  /** Why output was lost, such as a full disk. A closed pipe does not count. */
  get fault(): Error | undefined {
    return this.isClosed ? undefined : this.#failure;
  }

  async write(data: string | Uint8Array): Promise<void> {
    if (this.#failure || data.length === 0) return;
    try {
      await this.#send(data);
    } catch (error) {
      this.#failure ??= error as Error;
    }
  }

  async #send(data: string | Uint8Array): Promise<void> {
    const { fd } = this.stream;
    // Node's stream for a file takes a partial write, as on a disk that fills up, for a success.
    if (fd !== undefined && fs.fstatSync(fd).isFile()) return fs.writeFileSync(fd, data);
    return new Promise((resolve, reject) => this.stream.write(data, (error) => (error ? reject(error) : resolve())));
  }
}
