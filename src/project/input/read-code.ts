import fs from "node:fs";
import { type Diagnostic, fileError } from "../diagnostic.js";
import { decode, type Encoding } from "../files/encoding.js";
import { splitMapComment } from "../source-maps/map-comment.js";

export const MAX_FILE_BYTES = 32 * 1024 * 1024;

export interface Code {
  text: string;
  encoding: Encoding;
  /** The text as the inliner sees it, without the comment that names its map. */
  code: string;
  /** The URL in that comment. */
  url?: string;
}

export function decodeCode(bytes: Buffer): Code {
  const decoded = decode(bytes);
  return { ...decoded, ...splitMapComment(decoded.text) };
}

export function readCode(file: string): Code {
  return decodeCode(fs.readFileSync(file));
}

export function tooLarge(name: string): Diagnostic {
  const message = `This file is too large: the limit is ${MAX_FILE_BYTES / 1024 / 1024} MiB.`;
  return fileError(name, "too-large", message, "Skip it with --ignore, or pass it through with --keep-going.");
}
