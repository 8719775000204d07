import { isBuiltin } from "node:module";
import type { ImportTarget } from "./summary.js";

/** `node:module` can load any package. */
export function locateOutside(specifier: string): ImportTarget {
  return isBuiltin(specifier) && !/^(?:node:)?module$/.test(specifier) ? "platform" : "outside";
}
