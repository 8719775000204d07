// Sentry's plugins put a debug ID in each chunk, and later read it back to file the chunk's source map under it. They
// derive it from the chunk before the rewrite, so two different rewrites of that chunk would upload two maps under one
// ID.
import type { Edited } from "../maps.js";
import { hashOf } from "./hash.js";

const DEBUG_ID = /(?<=sentry-dbid-)[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/;

/** Derives a rewritten chunk's debug ID from its new text. The ID keeps its length, so the source map still holds. */
export function renewDebugId({ code, map }: Edited): Edited {
  const [old] = (code.includes("sentry-dbid-") && DEBUG_ID.exec(code)) || [];
  if (old === undefined) return { code, map };
  // The digits 4 and 8 give the version and variant of a random UUID.
  const renewed = hashOf(code).replace(/(.{8})(.{4}).(.{3}).(.{3})(.{12})/, "$1-$2-4$3-8$4-$5");
  return { code: code.replaceAll(old, renewed), map };
}
