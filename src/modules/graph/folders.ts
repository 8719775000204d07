// What lies beside a file, and what its package.json says, that could make an import mean another file.
import fs from "node:fs";
import path from "node:path";

const CODE_EXTENSION = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte)$/i;
const PLATFORM = /\.(?:ios|android|native|web|windows|macos|browser|node|electron|expo|tvos|visionos)$/i;

/** How an import names its file: in full, by what it is compiled to as TypeScript does, or without an extension. */
export type SpecifierStyle = "exact" | "compiled" | "open";

export interface Package {
  name: unknown;
  /** Only then can it import itself by its name. */
  hasExports: boolean;
}

interface Manifest extends Package {
  folder: string;
  type: unknown;
  /** What `browser` and `react-native` put in place of a package's name, or of the stem of a path. */
  swaps: Map<string, string[]>;
  /** The entries of `imports`, in the order in which Node tries them. */
  imports: [pattern: string, target: unknown][];
}

export interface ImportsEntry {
  /** That of the package.json. */
  folder: string;
  /** Paths from there and names of packages, under any condition. */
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
  /** By folder and then by stem, without a platform. */
  readonly #listings = new Map<string, Map<string, string[]>>();
  readonly #manifests = new Map<string, Manifest | undefined>();
  readonly #existing = new Map<string, boolean>();

  /** The folder of the nearest package.json. */
  packageOf(folder: string): string | undefined {
    return this.#manifestFor(folder)?.folder;
  }

  hasManifest(folder: string): boolean {
    return this.packageOf(folder) === folder;
  }

  /** Whether its package.json has `"type": "module"`. */
  holdsModules(folder: string): boolean {
    return this.#manifestFor(folder)?.type === "module";
  }

  exists(folder: string): boolean {
    const exists = this.#existing.get(folder) ?? fs.existsSync(folder);
    this.#existing.set(folder, exists);
    return exists;
  }

  /** All packages that a file lies in. */
  packagesAround(file: string): Package[] {
    const parent = path.dirname(file);
    const manifest = parent === file ? undefined : this.#manifestFor(parent);
    return manifest ? [manifest, ...this.packagesAround(manifest.folder)] : [];
  }

  /** Where the nearest `node_modules` has the package that a specifier names, which may be a single file. */
  installationOf(folder: string, specifier: string): string | undefined {
    const [modules, parent] = [path.join(folder, "node_modules"), path.dirname(folder)];
    const place = path.join(modules, packageNameOf(specifier));
    if (this.exists(modules) && ["", ".js", ".json"].some((extension) => this.exists(place + extension))) return place;
    return parent === folder ? undefined : this.installationOf(parent, specifier);
  }

  importsEntryFor(folder: string, specifier: string): ImportsEntry | undefined {
    const manifest = this.#manifestFor(folder);
    if (!manifest) return undefined;
    for (const [pattern, target] of manifest.imports) {
      const wildcard = wildcardIn(pattern, specifier);
      if (wildcard === undefined) continue;
      const targets = stringsIn(target).map((each) => each.split("*").join(wildcard));
      return { folder: manifest.folder, targets, isConditional: typeof target !== "string" };
    }
    return undefined;
  }

  /** How the paths start that `browser` or `react-native` may put in place of a package. */
  swapsOfName(folder: string, specifier: string): string[] | undefined {
    const swaps = this.#manifestFor(folder)?.swaps.get(specifier);
    return swaps?.length ? swaps : undefined;
  }

  /** How the paths start of the files that an import of this one may load instead. */
  rivalsOf(file: string, spelling: SpecifierStyle): string[] {
    const [folder, name] = [path.dirname(file), path.basename(file)];
    const stem = stemOf(name);
    const isRival = (other: string) => {
      if (stemOf(other) !== stem) return true;
      return other !== name && (spelling === "open" || (spelling === "compiled" && familyOf(other) === familyOf(name)));
    };
    const rivals = (this.#listingOf(folder).get(stem) ?? []).filter(isRival).map((other) => path.join(folder, other));
    const { swaps } = this.#manifestFor(folder) ?? {};
    const swapped = swaps?.get(stemOf(file)) ?? (stem === "index" ? swaps?.get(folder) : undefined);
    return swapped ? [...rivals, file, ...swapped] : rivals;
  }

  #listingOf(folder: string): Map<string, string[]> {
    let listing = this.#listings.get(folder);
    if (listing) return listing;
    this.#listings.set(folder, (listing = new Map<string, string[]>()));
    for (const name of attempt(() => fs.readdirSync(folder)) ?? []) {
      const stem = stemOf(name).replace(PLATFORM, "");
      if (CODE_EXTENSION.test(name)) listing.set(stem, [...(listing.get(stem) ?? []), name]);
    }
    return listing;
  }

  #manifestFor(folder: string): Manifest | undefined {
    if (!this.#manifests.has(folder)) {
      const parent = path.dirname(folder);
      this.#manifests.set(folder, readManifest(folder) ?? (parent === folder ? undefined : this.#manifestFor(parent)));
    }
    return this.#manifests.get(folder);
  }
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

/** What cannot be read says nothing. */
function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
