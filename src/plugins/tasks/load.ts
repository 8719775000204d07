import { bundled } from "../bundled.js";

/** For work on the main thread, which a build may never have. */
export async function loadInliner(): Promise<typeof import("./run.js")> {
  return (await import(bundled("plugin-tasks").href)) as typeof import("./run.js");
}
