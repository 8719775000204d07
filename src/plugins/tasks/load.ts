/** Made by scripts/bundle-cli.js, as one file loads faster than the modules that it holds. */
const BUNDLE = new URL("../../bundle/plugin-tasks.js", import.meta.url);

/** For work on the main thread, which a build may never have. */
export async function loadInliner(): Promise<typeof import("./run.js")> {
  return (await import(BUNDLE.href)) as typeof import("./run.js");
}
