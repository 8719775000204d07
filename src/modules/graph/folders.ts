// Answers, with a cache, what the file system and package.json hold that could make an import load another file.
import fs from "node:fs";
import path from "node:path";
import { append, getOrInsert } from "../../syntax/collections.js";

const CODE_EXTENSION = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte)$/i;
const PLATFORM = /\.(?:ios|android|native|web|windows|macos|browser|node|electron|expo|tvos|visionos)$/i;

/**
 * How an import names its file: `exact`ly, by the `compiled` name as in TypeScript (`./a.js` for `a.ts`), or `open`,
 * without an extension.
 */
export type SpecifierStyle = "exact" | "compiled" | "open";

/** What is read from a package.json. */
export interface Manifest {
  folder: string;
  name: unknown;
  /** Its package.json has `exports`. Only then can a package import itself by its name. */
  hasExports: boolean;
  type: unknown;
  sideEffects: unknown;
  /**
   * The path prefixes of the files that the field `browser` or `react-native` may load instead of another, keyed by a
   * package's name or by a path without its extension.
   */
  swaps: Map<string, string[]>;
  /** The entries of `imports`, in the order in which Node tries them. */
  imports: [pattern: string, target: unknown][];
}

/** The entry in the `imports` of a package.json that matches a specifier. */
export interface ImportsEntry {
  /** The folder of the package.json. */
  folder: string;
  /** The targets under all conditions: paths relative to `folder`, and names of packages. */
  targets: string[];
  isConditional: boolean;
}

/** `@scope/name` for `@scope/name/file.js`. */
export function packageNameOf(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

/** Where a pattern matches, what its `*` stands for, if it has one. */
export function wildcardIn(pattern: string, specifier: string): string | undefined {
  const [start = "", end] = pattern.split("*");
  if (end === undefined) return specifier === pattern ? "" : undefined;
  const matches = specifier.length >= pattern.length && specifier.startsWith(start) && specifier.endsWith(end);
  return matches ? specifier.slice(start.length, specifier.length - end.length) : undefined;
}

export function stemOf(file: string): string {
  return file.replace(CODE_EXTENSION, "");
}

export class Folders {
  /** The code files of each folder, keyed by their name without extension and platform: `a` for `a.ios.js`. */
  readonly #listings = new Map<string, Map<string, string[]>>();
  readonly #manifests = new Map<string, Manifest | undefined>();
  readonly #existing = new Map<string, boolean>();

  /** The nearest package.json. */
  manifestFor(folder: string): Manifest | undefined {
    const parent = path.dirname(folder);
    const read = () => readManifest(folder) ?? (parent === folder ? undefined : this.manifestFor(parent));
    return getOrInsert(this.#manifests, folder, read);
  }

  hasManifest(folder: string): boolean {
    return this.manifestFor(folder)?.folder === folder;
  }

  exists(folder: string): boolean {
    return getOrInsert(this.#existing, folder, () => fs.existsSync(folder));
  }

  /** The package.json of each package that a file lies in. */
  manifestsAround(file: string): Manifest[] {
    const parent = path.dirname(file);
    const manifest = parent === file ? undefined : this.manifestFor(parent);
    return manifest ? [manifest, ...this.manifestsAround(manifest.folder)] : [];
  }

  /** Where the nearest `node_modules` has the package that a specifier names, which may be a single file. */
  installationOf(folder: string, specifier: string): string | undefined {
    const [modules, parent] = [path.join(folder, "node_modules"), path.dirname(folder)];
    const place = path.join(modules, packageNameOf(specifier));
    if (this.exists(modules) && ["", ".js", ".json"].some((extension) => this.exists(place + extension))) return place;
    return parent === folder ? undefined : this.installationOf(parent, specifier);
  }

  importsEntryFor(folder: string, specifier: string): ImportsEntry | undefined {
    const manifest = this.manifestFor(folder);
    if (!manifest) return undefined;
    for (const [pattern, target] of manifest.imports) {
      const wildcard = wildcardIn(pattern, specifier);
      if (wildcard === undefined) continue;
      const targets = stringsIn(target).map((each) => each.split("*").join(wildcard));
      return { folder: manifest.folder, targets, isConditional: typeof target !== "string" };
    }
    return undefined;
  }

  /** The path prefixes of the files that an import of this one may load instead, such as `a.ios.js` for `a.js`. */
  alternativesTo(file: string, style: SpecifierStyle): string[] {
    const [folder, name] = [path.dirname(file), path.basename(file)];
    const stem = stemOf(name);
    const isAlternative = (other: string) => {
      if (stemOf(other) !== stem) return true;
      return other !== name && (style === "open" || (style === "compiled" && familyOf(other) === familyOf(name)));
    };
    const listing = getOrInsert(this.#listings, folder, () => readListing(folder));
    const alternatives = (listing.get(stem) ?? []).filter(isAlternative).map((other) => path.join(folder, other));
    const { swaps } = this.manifestFor(folder) ?? {};
    const swapped = swaps?.get(stemOf(file)) ?? (stem === "index" ? swaps?.get(folder) : undefined);
    return swapped ? [...alternatives, file, ...swapped] : alternatives;
  }
}

function readListing(folder: string): Map<string, string[]> {
  const listing = new Map<string, string[]>();
  for (const name of attempt(() => fs.readdirSync(folder)) ?? [])
    if (CODE_EXTENSION.test(name)) append(listing, stemOf(name).replace(PLATFORM, ""), name);
  return listing;
}

/** `a.ts` compiles to `a.js`, `a.mts` to `a.mjs` and `a.cts` to `a.cjs`. */
function familyOf(name: string): string {
  return /\.([cm])[jt]s$/i.exec(name)?.[1] ?? "";
}

function readManifest(folder: string): Manifest | undefined {
  const text = attempt(() => fs.readFileSync(path.join(folder, "package.json"), "utf8"));
  if (text === undefined) return undefined;
  const fields = new Map(entriesOf(attempt((): unknown => JSON.parse(text.trim()))));
  const prefixesIn = (target: unknown): string[] => stringsIn(target).map((each) => stemOf(path.join(folder, each)));
  const swaps = new Map<string, string[]>();
  for (const [key, target] of ["browser", "react-native"].flatMap((field) => entriesOf(fields.get(field)))) {
    // Bundlers differ on whether "lib/a.js" is a path or a package.
    for (const name of [key, stemOf(path.resolve(folder, key))])
      swaps.set(name, [...(swaps.get(name) ?? []), ...prefixesIn(target)]);
  }
  const baseLength = (pattern: string) => (pattern.includes("*") ? pattern.indexOf("*") : Number.MAX_SAFE_INTEGER);
  const imports = entriesOf(fields.get("imports")).sort(
    ([a], [b]) => baseLength(b) - baseLength(a) || b.length - a.length,
  );
  return {
    folder,
    name: fields.get("name"),
    type: fields.get("type"),
    sideEffects: fields.get("sideEffects"),
    hasExports: fields.has("exports"),
    swaps,
    imports,
  };
}

function stringsIn(json: unknown): string[] {
  return typeof json === "string" ? [json] : entriesOf(json).flatMap(([, each]) => stringsIn(each));
}

function entriesOf(json: unknown): [string, unknown][] {
  return typeof json === "object" && json !== null ? Object.entries(json) : [];
}

/** Gives `undefined` where a file is missing or malformed. */
function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
