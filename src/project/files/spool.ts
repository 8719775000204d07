import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const MEMORY_BYTES = 16 * 1024 * 1024;

/** Holds output until a run is known to be good: the first megabytes in memory, the rest in a file. */
export class Spool {
  #bytesInMemory = 0;
  #bytesInFile = 0;
  #descriptor: number | undefined;

  /** Stores bytes, and returns a function that reads them back. */
  hold(bytes: Uint8Array): () => Uint8Array {
    if (this.#bytesInMemory + bytes.length > MEMORY_BYTES) return this.#spill(bytes);
    this.#bytesInMemory += bytes.length;
    return keeping(bytes);
  }

  close(): void {
    if (this.#descriptor !== undefined) fs.closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  #spill(bytes: Uint8Array): () => Uint8Array {
    const descriptor = (this.#descriptor ??= openNamelessFile());
    const [position, length] = [this.#bytesInFile, bytes.length];
    fs.writeFileSync(descriptor, bytes);
    this.#bytesInFile += length;
    return () => {
      const copy = Buffer.allocUnsafe(length);
      if (fs.readSync(descriptor, copy, 0, length, position) < length)
        throw new Error("a temporary file was cut short");
      return copy;
    };
  }
}

// A small Buffer is a view of a shared pool, and would keep all of that alive.
function keeping(bytes: Uint8Array): () => Uint8Array {
  const own = bytes.length < bytes.buffer.byteLength ? new Uint8Array(bytes) : bytes;
  return () => own;
}

// The file is unlinked at once, so the system frees it when the process ends, even by a kill.
function openNamelessFile(): number {
  const file = path.join(os.tmpdir(), `inline-once-${crypto.randomUUID()}`);
  const descriptor = fs.openSync(file, "wx+", 0o600);
  fs.unlinkSync(file);
  return descriptor;
}
