import { hasDefines } from "../../inliner/defines/read.js";
import type { InliningOptions } from "../../types.js";
import { definesNotApplied, PLUGIN_NAME } from "./warnings.js";

/** As in the peer ranges of package.json. For Vite, the version of the Rollup or Rolldown that it runs is checked. */
const OLDEST_VERSIONS = { esbuild: "0.17", Rolldown: "1.0", Rollup: "3.29", Rspack: "1.5", webpack: "5.80" };

/** For a bundler that is too old, a sentence that says so, without a full stop. */
export function tooOld(bundler: keyof typeof OLDEST_VERSIONS, version: string | undefined): string | undefined {
  const oldest = OLDEST_VERSIONS[bundler];
  if (version && version.localeCompare(oldest, "en", { numeric: true }) >= 0) return undefined;
  const found = version ? `this is ${version}` : "this one is older";
  return `${PLUGIN_NAME} needs ${bundler} ${oldest} or newer, and ${found}`;
}

/** The message of a plugin that stays out of a build. That fails the build only where it would lack its defines. */
export function stayingOut(cause: string, options: InliningOptions): { text: string; isError: boolean } {
  const isError = hasDefines(options);
  return { text: isError ? definesNotApplied(cause, options) : `Nothing was inlined: ${cause}.`, isError };
}
