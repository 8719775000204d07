// Adapters that run each supported minifier through one interface.
import type { MinifierName } from "../types.js";

export interface MinifyInput {
  filename: string;
  isModule: boolean;
  /** Set where the output is going to ship. Without it a minifier has its default settings, and keeps no comment. */
  constraints?: MinifierLimits;
}

export interface MinifierLimits {
  /** The newest edition of the language whose syntax may be brought in: 5, or a year. Nothing is lowered to it. */
  ecma: number;
  asciiOnly: boolean;
  /**
   * Keep the names of functions and classes, also inferred ones. Only oxc can, so the others just remove white space.
   */
  keepNames: boolean;
  sourceMap: boolean;
}

export interface Minified {
  code: string;
  map?: string | object | null | undefined;
}

/** Rejects where the minifier cannot read the code. */
export type Minify = (code: string, input: MinifyInput) => Promise<Minified>;

interface Adapter {
  /** The package to install, followed by other modules that export the same `minify`. */
  specifiers: [string, ...string[]];
  /** The oldest edition that it can write. */
  oldestEcma: number;
  adapt: (loaded: never) => Minify;
}

/** The quickest minifier comes first. */
export const ADAPTERS: Record<MinifierName, Adapter> = {
  oxc: { specifiers: ["oxc-minify", "rolldown/utils"], oldestEcma: 2015, adapt: oxc },
  esbuild: { specifiers: ["esbuild"], oldestEcma: 5, adapt: esbuild },
  swc: { specifiers: ["@swc/core"], oldestEcma: 5, adapt: swc },
  terser: { specifiers: ["terser"], oldestEcma: 5, adapt: terser },
  "uglify-js": { specifiers: ["uglify-js"], oldestEcma: 5, adapt: uglify },
};

function oxc({ minify }: typeof import("oxc-minify")): Minify {
  return async (code, { filename, isModule, constraints }) => {
    const { ecma, asciiOnly, keepNames = false, sourceMap } = constraints ?? {};
    const names = { function: keepNames, class: keepNames };
    const result = await minify(filename, code, {
      module: isModule,
      ...(constraints && {
        compress: { target: `es${ecma}`, keepNames: names },
        mangle: { toplevel: isModule, keepNames: names },
        codegen: { removeWhitespace: true, legalComments: "inline", asciiOnly },
        sourcemap: sourceMap,
      }),
    });
    if (result.errors[0]) throw new Error(result.errors[0].message);
    return result;
  };
}

/**
 * The syntax that esbuild introduces to shorten code. It is switched off by feature, since a `target` would also lower
 * it.
 */
const YEAR_OF_FEATURE = {
  "exponent-operator": 2016,
  "optional-catch-binding": 2019,
  "optional-chain": 2020,
  "nullish-coalescing": 2020,
  "logical-assignment": 2021,
};

function esbuild({ transform }: typeof import("esbuild")): Minify {
  return (code, { filename, isModule, constraints }) => {
    const loader = /\.[cm]?(ts|tsx|jsx)$/.exec(filename)?.[1] as "ts" | "tsx" | "jsx" | undefined;
    const format = isModule ? "esm" : undefined;
    if (!constraints) return transform(code, { minify: true, legalComments: "none", loader, format });
    const { ecma, asciiOnly, keepNames, sourceMap } = constraints;
    const features = Object.entries(YEAR_OF_FEATURE).map(([feature, year]) => [feature, year <= ecma] as const);
    return transform(code, {
      format,
      // Without this name, esbuild takes a module that mentions `exports` for CommonJS, and wraps it.
      sourcefile: isModule ? "chunk.mjs" : undefined,
      // esbuild's own `keepNames` adds helpers, which would be globals in a script.
      ...(keepNames ? { minifyWhitespace: true } : { minify: true }),
      ...(ecma === 5 ? { target: "es5" } : { supported: Object.fromEntries(features) }),
      charset: asciiOnly ? "ascii" : "utf8",
      legalComments: "inline",
      sourcemap: sourceMap && "external",
    });
  };
}

/** The options for terser, which swc takes too. */
function terserOptions({ isModule, constraints }: MinifyInput) {
  if (!constraints) return { module: isModule, compress: true, mangle: true, format: { comments: false as const } };
  const { asciiOnly, keepNames, sourceMap } = constraints;
  const ecma = constraints.ecma === 5 ? (5 as const) : constraints.ecma < 2020 ? (2015 as const) : (2020 as const);
  return {
    module: isModule,
    ecma,
    // A directive such as "use client" is read by another tool.
    compress: !keepNames && { ecma, directives: false, arrows: ecma > 5 },
    mangle: !keepNames && { toplevel: isModule },
    format: { comments: "some" as const, ascii_only: asciiOnly },
    sourceMap,
  };
}

function swc({ minify }: typeof import("@swc/core")): Minify {
  return (code, input) => minify(code, terserOptions(input));
}

function terser({ minify }: typeof import("terser")): Minify {
  return async (source, input) => {
    const { code = "", map } = await minify(source, terserOptions(input));
    return { code, map };
  };
}

/** What is used of uglify-js, which ships no types. */
interface Uglify {
  minify(code: string, options: object): { code: string; map?: string; error?: Error };
}

function uglify({ minify }: Uglify): Minify {
  return async (code, { isModule, constraints }) => {
    const result = minify(code, {
      module: isModule,
      ...(constraints && {
        // Whether `arguments[0]` follows its parameter depends on strictness, which a script may not know.
        compress: !constraints.keepNames && { directives: false, arguments: false },
        mangle: !constraints.keepNames,
        output: { comments: "some", ascii_only: constraints.asciiOnly },
        sourceMap: constraints.sourceMap,
      }),
    });
    if (result.error) throw result.error;
    return result;
  };
}
