import fs from "node:fs";
import { decode, type Encoding } from "./encoding.js";
import { splitMapComment } from "./map-comment.js";

/** A file as the inliner sees it: decoded, and without the comment that names its map. */
export function readCode(file: string): { code: string; url?: string; encoding: Encoding } {
  const { text, encoding } = decode(fs.readFileSync(file));
  return { ...splitMapComment(text), encoding };
}
