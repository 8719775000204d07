// Watches the modules of a build go by, and gets a thread ready while the bundler is still at work.
import { isCodeFile } from "../../syntax/language.js";
import { BYTES_WORTH_A_THREAD, pool } from "./pool.js";

/** A shorter sample takes longer to send than to rewrite, and the first chunk may have to wait for a longer one. */
const MIN_SAMPLE_BYTES = 3_000;
const MAX_SAMPLE_BYTES = 30_000;

/** One for each build, since each starts out as small. */
export class WarmUp {
  #bytes = 0;

  /** `read` is called only while there is a use for the text. */
  noteModule(file: string, read: () => string): void {
    if (pool.isWarm || !isCodeFile(file)) return;
    const code = read();
    this.#bytes += code.length;
    if (this.#bytes < BYTES_WORTH_A_THREAD) return;
    if (this.#bytes - code.length < BYTES_WORTH_A_THREAD) pool.prepare();
    const hasFitLength = code.length >= MIN_SAMPLE_BYTES && code.length <= MAX_SAMPLE_BYTES;
    if (hasFitLength && /\.[cm]?js$/.test(file)) pool.warmUpWith(code);
  }
}
