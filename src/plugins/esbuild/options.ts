// What the options of a build mean for the plugin.
import type { BuildOptions, Format } from "esbuild";

const FORMAT_OF_PLATFORM = { browser: "iife", node: "cjs", neutral: "esm" } as const;

export function cwdOf({ absWorkingDir }: BuildOptions): string {
  return absWorkingDir ?? process.cwd();
}

export function whyOutputIsUnreachable({ write, outfile, outdir }: BuildOptions): string | undefined {
  const isPrinted = write !== false && !outfile && !outdir;
  return isPrinted
    ? "esbuild prints the output itself, since neither outfile, outdir nor write: false is set"
    : undefined;
}

export function formatOf({ format, bundle, platform = "browser" }: BuildOptions): Format | undefined {
  return format ?? (bundle ? FORMAT_OF_PLATFORM[platform] : undefined);
}

export function minifiesNames({ minify, minifyIdentifiers }: BuildOptions): boolean {
  return Boolean(minify || minifyIdentifiers);
}

export function ignoresAnnotations({ ignoreAnnotations, treeShaking }: BuildOptions): boolean {
  return ignoreAnnotations === true || treeShaking === false;
}

export function surroundingsOf({ banner, footer }: BuildOptions): string {
  return [banner?.["js"], footer?.["js"]].join("\n");
}
