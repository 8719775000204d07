// The user's own minifiers behind one function. Each runs with its default settings and without comments.
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { OptionError } from "../../syntax/errors.js";
import { causeOf } from "../diagnostic.js";
import type { MinifierName } from "../types.js";

export interface MinifyInput {
  filename: string;
  isModule: boolean;
}

/** Rejects where the minifier cannot read the code. */
export type Minify = (code: string, input: MinifyInput) => Promise<string>;

interface Adapter {
  packageName: string;
  adapt: (loaded: never) => Minify;
}

const ADAPTERS: Record<MinifierName, Adapter> = {
  esbuild: {
    packageName: "esbuild",
    adapt:
      (esbuild: typeof import("esbuild")) =>
      async (code, { filename, isModule }) => {
        const loader = /\.[cm]?(ts|tsx|jsx)$/.exec(filename)?.[1] as "ts" | "tsx" | "jsx" | undefined;
        const format = isModule ? "esm" : undefined;
        return (await esbuild.transform(code, { minify: true, legalComments: "none", loader, format })).code;
      },
  },
  oxc: {
    packageName: "oxc-minify",
    adapt:
      (oxc: typeof import("oxc-minify")) =>
      async (code, { filename, isModule }) => {
        const result = await oxc.minify(filename, code, { module: isModule });
        if (result.errors[0]) throw new Error(result.errors[0].message);
        return result.code;
      },
  },
  swc: {
    packageName: "@swc/core",
    adapt:
      (swc: typeof import("@swc/core")) =>
      async (code, { isModule }) =>
        (await swc.minify(code, { compress: true, mangle: true, module: isModule, format: { comments: false } })).code,
  },
  terser: {
    packageName: "terser",
    adapt:
      (terser: typeof import("terser")) =>
      async (code, { isModule }) =>
        (await terser.minify(code, { module: isModule, format: { comments: false } })).code ?? "",
  },
  "uglify-js": {
    packageName: "uglify-js",
    adapt:
      (uglify: Uglify) =>
      async (code, { isModule }) => {
        const result = uglify.minify(code, { module: isModule });
        if (result.error) throw result.error;
        return result.code;
      },
  },
};

/** What is used of uglify-js, which ships no types. */
interface Uglify {
  minify(code: string, options: { module: boolean }): { code: string; error?: Error };
}

/** Finds the minifier as the project in `cwd` would. */
export function resolveMinifier(name: MinifierName, cwd: string): string {
  const { packageName } = ADAPTERS[name];
  try {
    return createRequire(path.join(cwd, "package.json")).resolve(packageName);
  } catch {
    throw new OptionError(
      `--minifier ${name} uses your project's own ${packageName}, which is not installed. ` +
        `Install it with: npm install --save-dev ${packageName}`,
    );
  }
}

export async function loadMinifier(name: MinifierName, cwd: string): Promise<Minify> {
  const { packageName, adapt } = ADAPTERS[name];
  const url = pathToFileURL(resolveMinifier(name, cwd)).href;
  try {
    const loaded = (await import(url)) as { default?: unknown };
    return adapt((loaded.default ?? loaded) as never);
  } catch (error) {
    throw new OptionError(`Cannot load ${packageName}: ${causeOf(error)}. Try installing it again.`);
  }
}
