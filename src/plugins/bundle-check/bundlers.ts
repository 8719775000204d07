// Adapters that run the user's esbuild or Rolldown through one interface, each with its default settings for a
// production build.
import { builtinModules } from "node:module";
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { Importers } from "../../modules/chunks/graph.js";
import { causeOf, fileError, ProjectError, type Diagnostic } from "../../project/diagnostic.js";
import { relativePath } from "../../project/files/paths.js";
import { isInstalled, loadPackage, notInstalled } from "../../project/packages.js";
import { BUNDLERS, type BundlerName, type MinifierName, type Platform } from "../../project/types.js";
import { OptionError } from "../../syntax/errors.js";
import { importersOf } from "../build/importers.js";
import { listedChunksOf } from "../esbuild/program.js";

export interface BundleInput {
  /** Absolute. */
  entry: string;
  cwd: string;
  /** The names of packages that are left out. */
  external: string[];
  define: Record<string, string> | undefined;
  platform: Platform;
  /** Whether what `import()` loads must get chunks of its own, as it does by default only with Rolldown. */
  splits: boolean;
  /** Without it the chunks keep their variable names, and have maps whose sources are paths from `cwd`. */
  minify: boolean;
}

export interface BundledFile {
  code: string;
  map?: string | undefined;
  filename: string;
  /** Whether this is the chunk of an entry whose exports outside code may use. */
  hasPublicExports: boolean;
  importers: Importers | undefined;
  /** The names of the chunks that it imports statically. */
  imports: string[];
}

/** Returns the JavaScript chunks, as ES modules, with that of the entry first. Rejects with a `ProjectError`. */
export type RunBundler = (input: BundleInput) => Promise<BundledFile[]>;

export const OWN_MINIFIER: Record<BundlerName, MinifierName> = { esbuild: "esbuild", rolldown: "oxc" };

const ASSET =
  /\.(?:s?[ac]ss|less|styl|svg|a?png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|mp[34]|webm|wav|ogg|pdf|wasm)(?:\?.*)?$/;
const HINT =
  "--bundle runs the bundler without its plugins. To check the build that you have, give maxSize to inline-once/vite " +
  "or the plugin for your bundler. For a Node program, pass --platform node.";

/** The bundler that was named, else the one that the named minifier belongs to, else the first that is installed. */
export function findBundler(
  name: BundlerName | undefined,
  minifier: MinifierName | undefined,
  cwd: string,
): BundlerName {
  if (name && !isInstalled(name, cwd)) throw notInstalled(`--bundler ${name}`, name);
  const installed = BUNDLERS.filter((each) => isInstalled(each, cwd));
  const found = name ?? installed.find((each) => OWN_MINIFIER[each] === minifier) ?? installed[0];
  if (found) return found;
  throw new OptionError(
    "--bundle uses your project's own esbuild or rolldown, and neither is installed. " +
      "Install one, as with: npm install --save-dev esbuild",
  );
}

export async function loadBundler(name: BundlerName, cwd: string): Promise<RunBundler> {
  return name === "esbuild" ? esbuild(await loadPackage(name, cwd)) : rolldown(await loadPackage(name, cwd));
}

function definesOf({ define }: BundleInput): Record<string, string> {
  return { "process.env.NODE_ENV": '"production"', ...define };
}

/** Matches the specifiers of Node's built-ins, of the external packages and of the files in those. */
function externalPattern({ external }: BundleInput): RegExp {
  const anyOf = (names: readonly string[]) =>
    names.map((name) => name.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|");
  return new RegExp(
    `^(?:node:|(?:${anyOf(builtinModules)})$${external.length > 0 ? `|(?:${anyOf(external)})(?:/|$)` : ""})`,
  );
}

function failure(file: string, message: string, place?: { line: number; column: number } | null): Diagnostic {
  const position = place ? { position: { line: place.line, column: place.column + 1 } } : {};
  return { ...fileError(file, "bundler-failed", `${causeOf(message)}.`, HINT), ...position };
}

const ENTRY_CHUNK = "bundle.out";

function esbuild({ build }: typeof import("esbuild")): RunBundler {
  return async (input) => {
    const { entry, cwd, minify, platform, splits } = input;
    const leaveOut: import("esbuild").Plugin = {
      name: "leave-out",
      setup(bundler) {
        bundler.onResolve({ filter: externalPattern(input) }, () => ({ external: true }));
        bundler.onLoad({ filter: ASSET }, () => ({ contents: "export default ''" }));
      },
    };
    try {
      const { outputFiles, metafile } = await build({
        ...{
          entryPoints: [{ in: entry, out: ENTRY_CHUNK }],
          absWorkingDir: cwd,
          outdir: cwd,
          write: false,
          logLevel: "silent",
        },
        ...{ bundle: true, format: "esm", define: definesOf(input), plugins: [leaveOut] },
        ...{ platform, splitting: splits, metafile: true },
        // esbuild folds constants across modules only while it bundles, so that much minifying is done here.
        ...(minify ? { minify } : { minifySyntax: true, sourcemap: "external" }),
      } as const satisfies import("esbuild").BuildOptions);
      const texts = new Map(outputFiles.map((file) => [relativePath(cwd, file.path), file.text]));
      const isEntry = (filename: string) => filename === `${ENTRY_CHUNK}.js`;
      const listed = listedChunksOf(metafile.outputs).filter(({ fileName }) => fileName.endsWith(".js"));
      const hasExports = listed.some(({ fileName, exports }) => isEntry(fileName) && exports.length > 0);
      const importers = importersOf(listed, hasExports);
      const chunks = listed.map(({ fileName: filename, imports }) => {
        const [code = "", map] = [texts.get(filename), texts.get(`${filename}.map`)];
        const hasPublicExports = hasExports && isEntry(filename);
        return { code, map, filename, imports, hasPublicExports, importers: importers.get(filename) };
      });
      return chunks.sort((a, b) => Number(isEntry(b.filename)) - Number(isEntry(a.filename)));
    } catch (error) {
      const { errors } = error as Partial<import("esbuild").BuildFailure>;
      if (!errors) throw error;
      const fileOf = (file = entry) => relativePath(cwd, path.resolve(cwd, file));
      throw new ProjectError(errors.map(({ text, location }) => failure(fileOf(location?.file), text, location)));
    }
  };
}

function rolldown({ build }: typeof import("rolldown")): RunBundler {
  return async (input) => {
    const { entry, cwd, minify, platform } = input;
    let hasExports = false;
    try {
      const { output } = await build({
        ...{ input: entry, cwd, platform, write: false, external: externalPattern(input) },
        transform: { define: definesOf(input) },
        plugins: [
          {
            name: "leave-out",
            load: { filter: { id: ASSET }, handler: () => ({ code: "export default ''", moduleType: "js" }) },
            buildEnd() {
              hasExports = this.getModuleInfo(entry)?.exports.length !== 0;
            },
          },
        ],
        // By default Rolldown treats a package that is not installed as external, which would understate the size.
        onLog: (_level, log, handle) => (log.code === "UNRESOLVED_IMPORT" ? handle("error", log) : undefined),
        output: { dir: cwd, format: "esm", ...(minify ? { minify } : { sourcemap: "hidden" }) },
      });
      const chunks = output
        .filter((file) => file.type === "chunk")
        .sort((a, b) => Number(b.isEntry) - Number(a.isEntry));
      // The chunks of a library are all public, and an application's entry exports nothing.
      const importers = importersOf(chunks, hasExports, { getModuleInfo: () => ({ exports: [] }) });
      return chunks.map(({ code, map, fileName, isEntry, imports }) => ({
        code,
        map: map?.toString(),
        filename: fileName,
        imports,
        hasPublicExports: isEntry && hasExports,
        importers: importers.get(fileName),
      }));
    } catch (error) {
      type Log = import("rolldown").RolldownError;
      const errors = (error as { errors?: Log[] }).errors ?? [error as Log];
      const wordsOf = (message: string) =>
        stripVTControlCharacters(message).replace(/^\[\w+\] (?:Error: |Warning: )?/, "");
      throw new ProjectError(
        errors.map(({ id = entry, message, loc }) =>
          failure(relativePath(cwd, path.resolve(cwd, id)), wordsOf(message), loc),
        ),
      );
    }
  };
}
