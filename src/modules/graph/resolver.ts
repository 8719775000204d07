// Resolves a specifier to a file of the project, but only where Node, TypeScript and bundlers would all agree on it.
// Otherwise it says which files may be meant.
import { isBuiltin } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { isPackageSpecifier } from "../../analysis/source-type.js";
import { append, getOrInsert } from "../../syntax/collections.js";
import { isTypeScriptFile } from "../../syntax/language.js";
import { BUNDLER_RULES, fileFinder, NODE_RULES } from "./file-finder.js";
import { Folders, packageNameOf, stemOf, wildcardIn, type Manifest } from "./folders.js";
import { Tsconfigs, type Tsconfig } from "./tsconfig.js";

export type Resolution =
  | { kind: "file"; path: string }
  /** A package or data, neither of which imports anything back. */
  | { kind: "outside" }
  /** It may be any file whose path starts with one of the prefixes. */
  | { kind: "doubtful"; prefixes: string[] }
  /** There is no such file, but there may be variants for platforms, whose paths start with one of the prefixes. */
  | { kind: "missing"; prefixes: string[] }
  /** It may be any file, or run a second instance of one. */
  | { kind: "anything" };

export interface Importer {
  /** Its real path. */
  path: string;
  /** It is JavaScript without `import` statements, which Node runs as it is. */
  isCommonJs: boolean;
}

const OUTSIDE: Resolution = { kind: "outside" };
const ANYTHING: Resolution = { kind: "anything" };

const DATA =
  /\.(?:json\w?|ya?ml|toml|csv|txt|md|xml|html|s?[ac]ss|less|styl|svg|a?png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|mp[34]|webm|wav|ogg|pdf|node|glsl|wgsl|graphql|gql|sql)$/i;
const DECLARATIONS = /\.d\.[cm]?ts$/i;
const RELATIVE = /^\.\.?(?:\/|$)/;
const HAS_SCHEME = /^(?:https?|data|node|npm|jsr|bun|cloudflare):/;

export class Resolver {
  readonly folders = new Folders();
  readonly #findAsBundler = fileFinder(BUNDLER_RULES);
  readonly #findAsNode = fileFinder(NODE_RULES);
  readonly #tsconfigs = new Tsconfigs();
  readonly #known = new Map<string, Resolution>();
  readonly #outputStems: Set<string>;
  /** The files by the name that an alias may give them: `cart` for `cart.js` and for `cart/index.js`. */
  readonly #byName = new Map<string, string[]>();
  #ownPackages: Manifest[] | undefined;

  /** `files` maps the real path of each file of code to the path of its output. */
  constructor(private readonly files: ReadonlyMap<string, string>) {
    this.#outputStems = new Set([...files].flatMap(([file, output]) => (file === output ? [] : stemOf(output))));
    for (const file of files.keys()) {
      const stem = stemOf(path.basename(file));
      append(this.#byName, stem === "index" ? path.basename(path.dirname(file)) : stem, file);
    }
  }

  resolve(importer: Importer, specifier: string): Resolution {
    // Which tsconfig.json applies depends on the file, not only on its folder.
    const place = RELATIVE.test(specifier) ? path.dirname(importer.path) + path.extname(importer.path) : importer.path;
    const key = `${place}\0${importer.isCommonJs}\0${specifier}`;
    return getOrInsert(this.#known, key, () => this.#resolve(importer, specifier));
  }

  // Whether a package's name means the same installation in two folders. Each gets the one in its nearest
  // `node_modules`, and a package that is not installed yet may end up in either:
  //   node_modules/dep    legacy/node_modules/dep
  findsSamePackage(here: string, there: string, specifier: string): boolean {
    if (here === there || isBuiltin(specifier) || !isPackageSpecifier(specifier)) return true;
    const installation = this.folders.installationOf(here, specifier);
    return installation !== undefined && installation === this.folders.installationOf(there, specifier);
  }

  #resolve(importer: Importer, specifier: string): Resolution {
    const [plain = ""] = specifier.split(/(?<=.)[?#]/);
    const folder = path.dirname(importer.path);
    if (HAS_SCHEME.test(specifier)) return OUTSIDE;
    if (plain !== specifier) return DATA.test(plain) ? OUTSIDE : ANYTHING;
    if (RELATIVE.test(specifier) || path.isAbsolute(specifier)) return this.#resolveUrl(folder, specifier, importer);

    // Node does not read tsconfig.json, so where both know a name, it may mean either.
    const tsconfig = this.#tsconfigs.applyingTo(importer.path);
    const aliased = (tsconfig?.pathsFor?.(specifier) ?? [])
      .map((target) => this.#findAsBundler(path.dirname(target), `./${path.basename(target)}`))
      .find((file) => file !== undefined);
    const byAlias = aliased === undefined ? [] : [this.#classify(aliased, folder, specifier, importer)];
    const byNode = this.#resolveBareName(folder, specifier, importer);
    if (aliased !== undefined && isPackageSpecifier(specifier) && this.#isRunByNode(importer)) byAlias.push(OUTSIDE);
    const swaps = this.folders.manifestFor(folder)?.swaps.get(specifier);
    const resolutions = [...byAlias, ...(byNode ? [byNode] : []), ...(swaps?.length ? [doubtful(swaps)] : [])];
    if (aliased === undefined && !DATA.test(specifier) && hasPathsEntry(tsconfig, specifier)) return ANYTHING;
    return resolutions.length > 0 ? anyOf(resolutions) : this.#resolveUnknownName(specifier);
  }

  /** Whether Node may run a file as it is. If so, a package's name means that package, whatever tsconfig.json says. */
  #isRunByNode({ path: file, isCommonJs }: Importer): boolean {
    if (isCommonJs || /\.mjs$/i.test(file)) return true;
    return /\.js$/i.test(file) && this.folders.manifestFor(path.dirname(file))?.type === "module";
  }

  // Node reads a specifier as a URL, and most bundlers as a path:
  //   import "./a%20b.js"; // "a b.js" or "a%20b.js"
  #resolveUrl(folder: string, specifier: string, importer: Importer): Resolution {
    const decoded = decodedPathOf(folder, specifier);
    const asPath = this.#resolvePath(folder, specifier, importer);
    return decoded === undefined ? asPath : anyOf([asPath, this.#resolvePath(folder, decoded, importer)]);
  }

  #resolvePath(folder: string, specifier: string, importer: Importer): Resolution {
    const file = this.#findAsBundler(folder, specifier);
    if (file === undefined)
      return DATA.test(specifier) ? OUTSIDE : this.#resolveMissing(path.resolve(folder, specifier));
    const found = this.#classify(file, folder, specifier, importer);
    // `require("./config")` tries config.js, config.json, config.node and the folder, and never config.cjs.
    const required = this.#findAsNode(folder, specifier);
    if (required === undefined) return importer.isCommonJs ? anyOf([found, OUTSIDE]) : found;
    return required === file ? found : anyOf([found, this.#classify(required, folder, specifier, importer)]);
  }

  // A missing file may be an output that is yet to be built, and so may be made from any input:
  //   require("../dist/index.js");    require(".."); // whose package.json has "main": "dist/index.js"
  #resolveMissing(file: string): Resolution {
    const isOutput = this.#outputStems.has(stemOf(file)) || this.#outputStems.has(path.join(file, "index"));
    if (isOutput || this.folders.hasManifest(file) || !this.folders.exists(path.dirname(file))) return ANYTHING;
    // For `./a.js`: `a.ios.js`, `a/index.web.js` and the like.
    return { kind: "missing", prefixes: [`${stemOf(file)}.`, path.join(file, "index.")] };
  }

  /** Resolves a specifier that is no path as Node does. Gives nothing where Node does not know the name. */
  #resolveBareName(folder: string, specifier: string, importer: Importer): Resolution | undefined {
    if (isBuiltin(specifier)) return OUTSIDE;
    if (specifier.startsWith("#")) return this.#resolveSubpathImport(folder, specifier, importer);
    if (!isPackageSpecifier(specifier)) return undefined;
    // A package's own name leads to its inputs, or to what is built from them:
    //   import { total } from "shop/cart";
    const own = this.#ownPackageFor(specifier);
    const isInstalled = this.folders.installationOf(folder, specifier) !== undefined;
    if (own && (own.hasExports || isInstalled)) return DATA.test(specifier) ? OUTSIDE : ANYTHING;
    if (!isInstalled) return undefined;
    const file = this.#findAsBundler(folder, specifier);
    return file !== undefined && this.files.has(file) ? ANYTHING : OUTSIDE;
  }

  /** Resolves `#name` by the `imports` of package.json. */
  #resolveSubpathImport(folder: string, specifier: string, importer: Importer): Resolution | undefined {
    const entry = this.folders.importsEntryFor(folder, specifier);
    if (!entry) return undefined;
    const resolutions = entry.targets
      .filter((target) => !DECLARATIONS.test(target))
      .map((target): Resolution => {
        if (target.startsWith("#")) return ANYTHING;
        if (!RELATIVE.test(target)) return this.#resolveBareName(entry.folder, target, importer) ?? OUTSIDE;
        const resolution = this.#resolveUrl(entry.folder, target, importer);
        return resolution.kind === "missing" ? ANYTHING : resolution;
      });
    // It may be that none of the conditions holds.
    return anyOf(entry.isConditional ? [...resolutions, OUTSIDE] : resolutions);
  }

  /** What looks like a package that is not installed may be an alias that only a bundler knows. */
  #resolveUnknownName(specifier: string): Resolution {
    if (DATA.test(specifier)) return OUTSIDE;
    if (!isPackageSpecifier(specifier) || this.#ownPackageFor(specifier)) return ANYTHING;
    const namesakes = this.#byName.get(stemOf(path.posix.basename(specifier)));
    return namesakes ? doubtful(namesakes) : OUTSIDE;
  }

  #ownPackageFor(specifier: string): Manifest | undefined {
    this.#ownPackages ??= [...new Set([...this.files.keys()].flatMap((file) => this.folders.manifestsAround(file)))];
    const name = packageNameOf(specifier);
    return this.#ownPackages.find((each) => each.name === name);
  }

  /**
   * Judges a file that was found: whether it is one of the project's, and whether another tool might pick a different
   * one.
   */
  #classify(file: string, folder: string, specifier: string, importer: Importer): Resolution {
    if (DATA.test(file)) return OUTSIDE;
    if (!this.files.has(file)) return !RELATIVE.test(specifier) && file.includes("node_modules") ? OUTSIDE : ANYTHING;
    const isExact = path.basename(file) === path.posix.basename(specifier);
    const isFolder = !isExact && stemOf(path.basename(file)) !== stemOf(path.posix.basename(specifier));
    const named = isFolder && RELATIVE.test(specifier) ? path.resolve(folder, specifier) : undefined;
    // In a folder with a package.json, the fields `main`, `module` and `browser` may each name another file.
    if (named !== undefined && this.folders.hasManifest(named)) return doubtful([named + path.sep, file]);
    const style =
      isExact && !isTypeScriptFile(importer.path) ? "exact" : /\.[cm]?[jt]sx?$/.test(specifier) ? "compiled" : "open";
    const alternatives = this.folders.alternativesTo(file, style);
    return alternatives.length > 0 ? doubtful([file, ...alternatives]) : { kind: "file", path: file };
  }
}

/** Whether `paths` has a pattern for this name in particular, and not only `*`. */
function hasPathsEntry(tsconfig: Tsconfig | undefined, specifier: string): boolean {
  const patterns = Object.keys(tsconfig?.compilerOptions.paths ?? {});
  return patterns.some((pattern) => pattern !== "*" && wildcardIn(pattern, specifier) !== undefined);
}

function doubtful(prefixes: string[]): Resolution {
  return { kind: "doubtful", prefixes };
}

/** Merges the results that different tools, or one tool under different conditions, may get for a specifier. */
function anyOf(resolutions: Resolution[]): Resolution {
  if (resolutions.some(({ kind }) => kind === "anything")) return ANYTHING;
  const [first = OUTSIDE] = resolutions;
  if (resolutions.every((each) => isDeepStrictEqual(each, first))) return first;
  return doubtful(
    resolutions.flatMap((each) => ("prefixes" in each ? each.prefixes : "path" in each ? each.path : [])),
  );
}

/** The path that a specifier means when it is read as a URL, if that differs from reading it as a path. */
function decodedPathOf(folder: string, specifier: string): string | undefined {
  if (!/[%\\\s]/.test(specifier)) return undefined;
  try {
    const decoded = fileURLToPath(new URL(specifier, pathToFileURL(folder + path.sep)));
    return path.resolve(decoded) === path.resolve(folder, specifier) ? undefined : decoded;
  } catch {
    return undefined;
  }
}
