// Bytes to text and back, so that whatever is not edited keeps its exact bytes.
import { isUtf8 } from "node:buffer";
import fs from "node:fs";

export interface Encoding {
  charset: "utf8" | "utf16le" | "utf16be" | "latin1";
  /** The byte-order mark, which is no part of the text. */
  mark: readonly number[];
}

const MARKED: Encoding[] = [
  { charset: "utf8", mark: [0xef, 0xbb, 0xbf] },
  { charset: "utf16le", mark: [0xff, 0xfe] },
  { charset: "utf16be", mark: [0xfe, 0xff] },
];

/**
 * What is neither well-formed UTF-16 with a mark nor UTF-8 is read as Latin-1, which has a character for every byte.
 */
export function decode(bytes: Buffer): { text: string; encoding: Encoding } {
  const found = MARKED.find(({ mark }) => mark.every((byte, index) => bytes[index] === byte));
  const { charset, mark }: Encoding = found ?? { charset: "utf8", mark: [] };
  const body = bytes.subarray(mark.length);
  const isWellFormed = charset === "utf8" ? isUtf8(body) : body.length % 2 === 0;
  if (!isWellFormed) return { text: body.toString("latin1"), encoding: { charset: "latin1", mark } };
  const text = charset === "utf16be" ? Buffer.from(body).swap16().toString("utf16le") : body.toString(charset);
  return { text, encoding: { charset, mark } };
}

export function encode(text: string, { charset, mark }: Encoding): Buffer {
  const body =
    charset === "utf16be"
      ? Buffer.from(text, "utf16le").swap16()
      : Buffer.from(charset === "latin1" ? escapeBeyondLatin1(text) : text, charset);
  return mark.length === 0 ? body : Buffer.concat([Buffer.from(mark), body]);
}

// In a Latin-1 file, a character beyond Latin-1 can only come from a string in `define`, where an escape means the
// same.
function escapeBeyondLatin1(text: string): string {
  return text.replace(/[\u0100-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function readText(file: string): string {
  return decode(fs.readFileSync(file)).text;
}
