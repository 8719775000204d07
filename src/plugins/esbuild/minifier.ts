// Minifies a rewritten file once more, with the build's own options.
import type { BuildOptions, PluginBuild, TransformOptions } from "esbuild";
import { chainEdits, type Edited } from "../maps.js";
import { standInFor, withoutStandIn } from "../tasks/surroundings.js";
import { formatOf, surroundingsOf } from "./options.js";

/** The options for minifying again, if the build minifies. Those that are done with, such as `define`, are left out. */
export function minifierOptionsOf(options: BuildOptions): TransformOptions | undefined {
  const { minify, minifySyntax, minifyWhitespace, minifyIdentifiers, target, supported, charset, lineLimit } = options;
  if (!(minify || minifySyntax || minifyWhitespace || minifyIdentifiers)) return undefined;
  const format = formatOf(options);
  const isWrapped = format === "iife";
  return {
    ...{ minify, minifySyntax, minifyWhitespace, minifyIdentifiers, target, supported, charset },
    // Before 0.18.12, esbuild rejects this option even with the value `undefined`.
    ...(lineLimit !== undefined && { lineLimit }),
    ...(options.jsx === "preserve" && { loader: "jsx", jsx: "preserve" }),
    // A format lets top-level names be minified. "iife" would wrap the code once more.
    format: isWrapped ? undefined : format,
    platform: options.platform,
    // In an "iife", tree shaking would remove the variable of `globalName`, which nothing in the file uses.
    treeShaking: !isWrapped && (options.treeShaking ?? options.bundle),
    ignoreAnnotations: options.ignoreAnnotations,
    legalComments: "inline",
    logLevel: "silent",
  };
}

export async function minifyAgain(build: PluginBuild, options: TransformOptions, rewritten: Edited): Promise<Edited> {
  const surroundings = surroundingsOf(build.initialOptions);
  const standIn = standInFor(surroundings, (name) => name);
  // Without `import` or `export`, a file that mentions `module` or `exports` would be converted from CommonJS.
  const moduleMark = options.format === "esm" ? "\nexport {};" : "";
  const { code, map } = await build.esbuild.transform(rewritten.code + standIn + moduleMark, {
    ...options,
    sourcemap: rewritten.map !== undefined,
  });
  const minified = chainEdits(rewritten, { code, map: map || undefined });
  return standIn ? withoutStandIn(minified) : minified;
}
