// From a specifier to the file that it loads, where every runtime and bundler would agree on one.
import { isBuiltin } from "node:module";
import path from "node:path";
import { ResolverFactory } from "oxc-resolver";
import { isPackageSpecifier } from "../../analysis/source-type.js";
import { isTypeScriptFile } from "../summary/dialect.js";
import { Folders, stemOf } from "./folders.js";

export type Resolution =
  | { kind: "file"; path: string }
  /** A package or data, neither of which imports anything back. */
  | { kind: "outside" }
  /** It may be any of the files whose paths start like one of these. */
  | { kind: "doubtful"; prefixes: string[] }
  /** No such file is there, though one for each platform may be. */
  | { kind: "missing"; prefixes: string[] }
  /** It may be any file, or run a second instance of one. */
  | { kind: "anything" };

const OUTSIDE: Resolution = { kind: "outside" };
const ANYTHING: Resolution = { kind: "anything" };

const DATA =
  /\.(?:json\w?|ya?ml|toml|csv|txt|md|xml|html|s?[ac]ss|less|styl|svg|a?png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|mp[34]|webm|wav|ogg|pdf|node|glsl|wgsl|graphql|gql|sql)$/i;
const RELATIVE = /^\.\.?(?:\/|$)/;
const HAS_SCHEME = /^(?:https?|data|node|npm|jsr|bun|cloudflare):/;

const OPTIONS = {
  extensions: [".js", ".mjs", ".cjs", ".jsx", ".ts", ".tsx", ".mts", ".cts", ".json", ".vue", ".svelte"],
  extensionAlias: {
    ".js": [".js", ".ts", ".tsx", ".jsx"],
    ".jsx": [".jsx", ".tsx"],
    ".mjs": [".mjs", ".mts"],
    ".cjs": [".cjs", ".cts"],
  },
  conditionNames: ["import", "require", "node"],
};

export class Resolver {
  readonly folders = new Folders();
  readonly #plain = new ResolverFactory(OPTIONS);
  /** Knows `paths` and `imports`, and no packages. */
  readonly #aliases = this.#plain.cloneWithOptions({ ...OPTIONS, tsconfig: "auto", modules: [], exportsFields: [] });
  readonly #known = new Map<string, Resolution>();
  #byName: Map<string, string[]> | undefined;

  /** `files` are the real paths of the project's code. */
  constructor(private readonly files: ReadonlySet<string>) {}

  resolve(importer: string, specifier: string): Resolution {
    // Which tsconfig.json applies depends on the file, not only on its folder.
    const key = `${RELATIVE.test(specifier) ? path.dirname(importer) + path.extname(importer) : importer}\0${specifier}`;
    const resolution = this.#known.get(key) ?? this.#resolve(importer, specifier);
    this.#known.set(key, resolution);
    return resolution;
  }

  #resolve(importer: string, specifier: string): Resolution {
    const [plain = ""] = specifier.split(/(?<=.)[?#]/);
    const folder = path.dirname(importer);
    if (HAS_SCHEME.test(specifier)) return OUTSIDE;
    if (plain !== specifier) return DATA.test(plain) ? OUTSIDE : ANYTHING;
    const alternatives = this.folders.alternativesOfName(folder, specifier);
    if (alternatives) return { kind: "doubtful", prefixes: alternatives };
    if (isBuiltin(specifier)) return OUTSIDE;

    const isRelative = RELATIVE.test(specifier);
    const { path: file } = isRelative
      ? this.#plain.sync(folder, specifier)
      : this.#aliases.resolveFileSync(importer, specifier);
    if (file !== undefined) return this.#found(file, importer, specifier);
    if (DATA.test(specifier)) return OUTSIDE;
    if (isRelative) return { kind: "missing", prefixes: prefixesOf(path.resolve(folder, decoded(specifier))) };
    return isPackageSpecifier(specifier) ? this.#package(folder, specifier) : ANYTHING;
  }

  #found(file: string, importer: string, specifier: string): Resolution {
    if (DATA.test(file)) return OUTSIDE;
    if (!this.files.has(file)) return !RELATIVE.test(specifier) && file.includes("node_modules") ? OUTSIDE : ANYTHING;
    const isExact = path.basename(file) === path.posix.basename(specifier);
    const isFolder = !isExact && stemOf(path.basename(file)) !== stemOf(path.posix.basename(specifier));
    const named = isFolder && RELATIVE.test(specifier) ? path.resolve(path.dirname(importer), specifier) : undefined;
    // Its fields `main`, `module` and `browser` may each name another file.
    if (named !== undefined && this.folders.hasManifest(named))
      return { kind: "doubtful", prefixes: [named + path.sep, file] };
    const spelling =
      isExact && !isTypeScriptFile(importer) ? "exact" : /\.[cm]?[jt]sx?$/.test(specifier) ? "compiled" : "open";
    const rivals = this.folders.rivalsOf(file, spelling);
    return rivals.length > 0 ? { kind: "doubtful", prefixes: [file, ...rivals] } : { kind: "file", path: file };
  }

  // What looks like a package may be the project itself, or an alias that only its bundler knows:
  //   import { total } from "shop/cart";
  #package(folder: string, specifier: string): Resolution {
    const { path: file } = this.#plain.sync(folder, specifier);
    if (file !== undefined) return this.files.has(file) ? ANYTHING : OUTSIDE;
    const prefixes = this.#filesByName().get(stemOf(path.posix.basename(specifier)));
    return prefixes ? { kind: "doubtful", prefixes } : OUTSIDE;
  }

  #filesByName(): Map<string, string[]> {
    if (this.#byName) return this.#byName;
    const byName = new Map<string, string[]>();
    for (const file of this.files) {
      const stem = stemOf(path.basename(file));
      const name = stem === "index" ? path.basename(path.dirname(file)) : stem;
      const namesakes = byName.get(name) ?? [];
      byName.set(name, namesakes);
      namesakes.push(file);
    }
    return (this.#byName = byName);
  }
}

/** For `./a.js` that is missing: `a.ios.js`, `a/index.web.js` and the like. */
function prefixesOf(missing: string): string[] {
  return [`${stemOf(missing)}.`, path.join(missing, "index.")];
}

/** Node reads a specifier as a URL. */
function decoded(specifier: string): string {
  try {
    return decodeURIComponent(specifier);
  } catch {
    return specifier;
  }
}
