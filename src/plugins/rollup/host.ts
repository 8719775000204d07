import type { OutcomeCache } from "../build/cache.js";
import type { Shipping } from "../build/chunk.js";
import type { Reporter } from "../build/reporter.js";
import type { HookContext, Rendering } from "./types.js";

/** The tool that runs a build: Rollup or Rolldown on its own, or Vite, which adds settings and steps to them. */
export interface Host<Context = HookContext> {
  /** The package that exports Rolldown's minifier. */
  oxcPackage: string;
  reporter: Reporter;
  /** Whether it closes each build after the last output. Otherwise each output is reported on its own. */
  closesBuilds: boolean;
  /** The cache of each output, by its key. It is kept from build to build. */
  caches: Map<string, OutcomeCache>;
  settings?(context: Context): HostSettings;
  /** Adds the host's own steps to those of Rolldown, if that is the bundler. */
  shipping?(context: Context, rendering: Rendering, rolldown: Shipping | undefined): Shipping | undefined;
  /** The code of the workers that the host has built apart. */
  workers?: { code: string[] };
}

export interface HostSettings {
  /** The folder of the project. */
  root?: string | undefined;
  /** The name of Vite's environment. */
  environment?: string | undefined;
  /** The environment is not one to rewrite, so it gets only markers and defines, and is not reported. */
  isLeftOut?: boolean;
  isLibrary?: boolean;
  isFederated?: boolean;
  isWorker?: boolean;
  /** Whether browsers load the chunks as they are, so that no bundler reads what the entries export. */
  isServed?: boolean;
  /** Whether a minifier other than Rolldown's will change the names of functions. */
  dropsNames?: boolean;
}
