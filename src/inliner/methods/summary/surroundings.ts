import { isBuiltin } from "node:module";
import type { Target } from "./summary.js";

/** `node:module` can load any package. */
export function locateOutside(specifier: string): Target {
  return isBuiltin(specifier) && !/^(?:node:)?module$/.test(specifier) ? "platform" : "outside";
}
