import fs from "node:fs";
import { type Diagnostic, fileError } from "../diagnostic.js";
import { decode, type Encoding } from "../files/encoding.js";
import { splitMapComment } from "../source-maps/map-comment.js";

export const MAX_FILE_BYTES = 32 * 1024 * 1024;

/** A file as the inliner sees it: decoded, and without the comment that names its map. */
export function readCode(file: string): { code: string; url?: string; encoding: Encoding } {
  const { text, encoding } = decode(fs.readFileSync(file));
  return { ...splitMapComment(text), encoding };
}

export function tooLarge(name: string): Diagnostic {
  const message = `This file is too large: the limit is ${MAX_FILE_BYTES / 1024 / 1024} MiB.`;
  return fileError(name, "too-large", message, "Skip it with --ignore, or pass it through with --keep-going.");
}
