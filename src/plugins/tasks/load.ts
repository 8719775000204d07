import { loadBundled } from "../../project/bundled.js";

export function loadInliner(): typeof import("./run.js") {
  return loadBundled("plugin-tasks.cjs") as typeof import("./run.js");
}
