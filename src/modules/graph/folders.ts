// What lies beside a file, and what its package.json says, that could make an import mean another file.
import fs from "node:fs";
import path from "node:path";

const CODE_EXTENSION = /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte)$/i;
const PLATFORM = /\.(?:ios|android|native|web|windows|macos|browser|node|electron|expo|tvos|visionos)$/i;

/** How an import names its file: in full, by what it is compiled to as TypeScript does, or without an extension. */
export type Spelling = "exact" | "compiled" | "open";

interface Manifest {
  folder: string;
  /** What `browser` and `react-native` put in place of a package's name, or of the stem of a path. */
  swaps: Map<string, string[]>;
  /** The patterns of `imports` that have conditions, with how the paths that they lead to start. */
  conditional: { start: string; end: string | undefined; prefixes: string[] }[];
}

export function stemOf(file: string): string {
  return file.replace(CODE_EXTENSION, "");
}

export class Folders {
  /** By folder and then by stem, without a platform. */
  readonly #listings = new Map<string, Map<string, string[]>>();
  readonly #manifests = new Map<string, Manifest | undefined>();

  /** The folder of the nearest package.json. */
  packageOf(folder: string): string | undefined {
    return this.#manifestFor(folder)?.folder;
  }

  hasManifest(folder: string): boolean {
    return this.packageOf(folder) === folder;
  }

  /** How the paths start that a specifier may lead to, where the package.json leaves that to the one who loads it. */
  alternativesOfName(folder: string, specifier: string): string[] | undefined {
    const manifest = this.#manifestFor(folder);
    const matches = manifest?.conditional.filter(({ start, end }) =>
      end === undefined ? specifier === start : specifier.startsWith(start) && specifier.endsWith(end),
    );
    if (matches?.length) return matches.flatMap(({ prefixes }) => prefixes);
    const swaps = specifier.startsWith(".") ? undefined : manifest?.swaps.get(specifier);
    return swaps?.length ? swaps : undefined;
  }

  /** How the paths start of the files that an import of this one may load instead. */
  rivalsOf(file: string, spelling: Spelling): string[] {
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
  const prefixesIn = (target: unknown): string[] => {
    if (typeof target !== "string") return entriesOf(target).flatMap(([, each]) => prefixesIn(each));
    return [stemOf(path.join(folder, target.split("*")[0] ?? ""))];
  };
  const swaps = new Map<string, string[]>();
  for (const [key, target] of ["browser", "react-native"].flatMap((field) => entriesOf(fields.get(field)))) {
    // Bundlers differ on whether "lib/a.js" is a path or a package.
    for (const name of [key, stemOf(path.resolve(folder, key))])
      swaps.set(name, [...(swaps.get(name) ?? []), ...prefixesIn(target)]);
  }
  const conditional = entriesOf(fields.get("imports"))
    .filter(([, target]) => typeof target !== "string")
    .map(([key, target]) => {
      const [start = "", end] = key.split("*");
      return { start, end, prefixes: prefixesIn(target) };
    });
  return { folder, swaps, conditional };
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
