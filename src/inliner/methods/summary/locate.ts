import { mayLeadToPackage } from "../../../analysis/module-entries.js";
import type { ImportTarget } from "./summary.js";

export function locateOutside(specifier: string): ImportTarget {
  return mayLeadToPackage(specifier) ? "outside" : "platform";
}
