// Finds and replaces what one text says about the bytes of other files: digests, ETags and a service worker's
// revisions.
import { createHash } from "node:crypto";

export interface Digest {
  algorithm: string;
  encoding: "hex" | "base64";
  value: string;
}

/** The new digest and size of a file that has changed. */
export interface Renewal {
  value: string;
  size: number;
}

export interface Renewals {
  /** For the file that had this digest. The new digest is of the same kind. */
  byDigest: (digest: Digest) => Renewal | undefined;
  /** For the files that a URL may refer to. The new digest is in hex. */
  byUrl: (url: string) => Renewal | undefined;
}

const ALGORITHM_OF_HEX_LENGTH: Record<number, string> = {
  32: "md5",
  40: "sha1",
  64: "sha256",
  96: "sha384",
  128: "sha512",
};
/** A digest as in an `integrity` attribute. HTML and JSON may escape its `+`, `/` and `=`. */
const INTEGRITY =
  /\b(sha(?:256|384|512))-((?:[\w+/=-]|&#?\w+;(?<!&quot;|&apos;|&#3[49];|&#x2[27];)|\\+\/|\\+u00(?:2[bf]|3d))+)/gi;
const HEX = /(?<![\da-z])[\da-f]{32,128}(?![\da-z])/gi;
/**
 * An ETag, made of a file's length and SHA-1. Nitro's server lists each with the size that it sends as
 * `Content-Length`.
 */
const ETAG = /(?<=")[\da-f]+-([\w+/]{27})(\\?")(?:([^{}]{0,100}\bsize"?:\s*)[\de.]+)?/g;
/** A `{ url, revision }` entry of Workbox's precache list, with its keys in any order and with any quotes. */
const ENTRY = /\{[^{}]{0,500}\brevision\b[^{}]{0,500}\}/g;
const fieldNamed = (key: string): RegExp => new RegExp(`(?<=\\b${key}["']?\\s*:\\s*["'\`])[^"'\`]+`);
const [URL_FIELD, REVISION_FIELD] = [fieldNamed("url"), fieldNamed("revision")];
const MIN_REVISION_LENGTH = 8;

export function digestOf(bytes: Uint8Array, { algorithm, encoding }: Omit<Digest, "value">): string {
  return createHash(algorithm).update(bytes).digest(encoding);
}

/** A text with its digests and revisions up to date. Digests keep their length, so that a source map still fits. */
export function renewDigests(text: string, { byDigest, byUrl }: Renewals): string {
  const renew = (digest: Digest): string | undefined => byDigest(digest)?.value;
  const renewHex = (value: string): string => {
    const algorithm = ALGORITHM_OF_HEX_LENGTH[value.length];
    const renewed = algorithm && renew({ algorithm, encoding: "hex", value: value.toLowerCase() });
    return renewed ? (/[A-F]/.test(value) ? renewed.toUpperCase() : renewed) : value;
  };
  // A revision that is no digest only has to differ from the last.
  const renewEntry = (entry: string): string =>
    entry.replace(REVISION_FIELD, (revision) => {
      const renewal = renewHex(revision) === revision ? byUrl(URL_FIELD.exec(entry)?.[0] ?? "") : undefined;
      const length = Math.max(revision.length, MIN_REVISION_LENGTH);
      return renewal?.value.padEnd(length, "0").slice(0, length) ?? revision;
    });
  const renewIntegrity = (whole: string, algorithm: string, written: string): string => {
    const renewed = renew(integrityOf(algorithm, written));
    return renewed ? `${algorithm}-${renewed}` : whole;
  };
  const renewEtag = (whole: string, value: string, quote: string, sizeKey?: string): string => {
    const renewal = byDigest({ algorithm: "sha1", encoding: "base64", value: `${value}=` });
    if (!renewal) return whole;
    const size = sizeKey === undefined ? "" : sizeKey + renewal.size;
    return `${renewal.size.toString(16)}-${renewal.value.slice(0, -1)}${quote}${size}`;
  };
  const revised = text.includes("revision") ? text.replace(ENTRY, renewEntry) : text;
  return revised.replace(HEX, renewHex).replace(INTEGRITY, renewIntegrity).replace(ETAG, renewEtag);
}

export function mayHoldDigest(text: string): boolean {
  return [INTEGRITY, HEX, ETAG].some((pattern) => text.search(pattern) >= 0) || text.includes("revision");
}

export function integritiesIn(text: string): Digest[] {
  return [...text.matchAll(INTEGRITY)].map(([, algorithm = "", written = ""]) => integrityOf(algorithm, written));
}

function integrityOf(algorithm: string, written: string): Digest {
  const value = Buffer.from(unescaped(written), "base64").toString("base64");
  return { algorithm: algorithm.toLowerCase(), encoding: "base64", value };
}

const ENTITIES: Record<string, string> = { "&plus;": "+", "&sol;": "/", "&equals;": "=" };

function unescaped(text: string): string {
  return text
    .replace(/&#x(\w+);|\\+u(\w{4})/gi, (_, entity?: string, unit = "") =>
      String.fromCharCode(parseInt(entity ?? unit, 16)),
    )
    .replace(/&#(\d+);/g, (_, code: string) => String.fromCharCode(Number(code)))
    .replace(/&\w+;|\\/g, (each) => ENTITIES[each] ?? "");
}
