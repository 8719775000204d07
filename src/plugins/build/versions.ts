import { PLUGIN_NAME } from "./warnings.js";

/** As in the peer ranges of package.json. Vite is told by the Rollup or Rolldown that it runs. */
const OLDEST_VERSIONS = { esbuild: "0.17", Rolldown: "1.0", Rollup: "3.29", Rspack: "1.5", webpack: "5.80" };

/** The warning for a bundler that is too old. The plugin then stays out of the build. */
export function tooOld(bundler: keyof typeof OLDEST_VERSIONS, version: string | undefined): string | undefined {
  const oldest = OLDEST_VERSIONS[bundler];
  const [[major = 0, minor = 0], [leastMajor = 0, leastMinor = 0]] = [numbersOf(version ?? ""), numbersOf(oldest)];
  if ((major - leastMajor || minor - leastMinor) >= 0) return undefined;
  const found = version ? `this is ${version}` : "this one is older";
  return `${PLUGIN_NAME} needs ${bundler} ${oldest} or newer, and ${found}. Nothing was inlined or defined.`;
}

function numbersOf(version: string): number[] {
  return version.split(".").map(Number);
}
