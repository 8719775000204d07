// File names stay, so whatever depends on the bytes of a rewritten file is brought up to date: a compressed twin, an
// `integrity` attribute, a service worker's list. Those may have dependents in turn. What cannot be updated is an error.
import fs from "node:fs";
import path from "node:path";
import { unescape } from "node:querystring";
import { type Diagnostic, fileError, ProjectError } from "../diagnostic.js";
import { decode, encode } from "../files/encoding.js";
import { relativePath, statOf } from "../files/paths.js";
import type { Transaction } from "../files/transaction.js";
import type { Inputs } from "../input/inputs.js";
import { type Digest, digestOf, integritiesIn, renewDigests } from "./digests.js";
import { isPage, isRemote, scriptsIn, spellsOut } from "./pages.js";
import { filesAround, readIfText, TWINS, withoutExtension } from "./text-files.js";

interface BuildFile {
  /** Where it is read, and where it goes. */
  source: string;
  destination: string;
  isInput: boolean;
  /** Its bytes before the run, if it holds text. */
  text: Buffer | undefined;
  /** It is a script inside the page at these paths, and is written with that. */
  isInline?: boolean;
}

/** Adds the updates to the transaction, and gives the paths of those files. */
export function updateDependents(inputs: Inputs, transaction: Transaction, cwd: string): string[] {
  const placements = [...inputs.code, ...inputs.others].filter(({ linkTo }) => linkTo === undefined);
  if (!placements.some(({ destination }) => transaction.written(destination))) return [];
  const files = new Map<string, BuildFile>();
  const add = (source: string, destination: string, isInput: boolean): void => {
    if (!files.has(destination)) files.set(destination, { source, destination, isInput, text: readIfText(source) });
  };
  for (const { input, destination } of placements) add(input.realPath, destination, true);
  // In place, what was not named ships too. A map that has been composed is ours all the same.
  if (inputs.target.kind === "in-place") {
    for (const file of filesAround(inputs.bases, cwd)) add(file, file, transaction.written(file) !== undefined);
  }
  for (const { destination, isInput } of [...files.values()]) {
    for (const twin of isInput ? Object.keys(TWINS).map((extension) => destination + extension) : []) {
      if (statOf(twin)?.isFile()) add(twin, twin, true);
    }
  }
  return new Updater(files, transaction, cwd).updateAll();
}

class Updater {
  /** The new bytes of each file that has been looked at, if it has any. */
  readonly #outcomes = new Map<BuildFile, Uint8Array | undefined>();
  /** By algorithm and encoding, and then by the digest before the run. */
  readonly #byDigest = new Map<string, Map<string, BuildFile[]>>();
  readonly #byName: Map<string, BuildFile[]>;
  readonly #allNames: string;
  readonly #inlineScripts: BuildFile[];
  readonly #updated: string[] = [];
  readonly #errors = new Map<BuildFile, Diagnostic>();

  constructor(
    private readonly files: ReadonlyMap<string, BuildFile>,
    private readonly transaction: Transaction,
    private readonly cwd: string,
  ) {
    this.#byName = groupBy(files.values(), ({ destination }) => path.basename(destination));
    this.#allNames = [...files.keys()].join("\n").toLowerCase();
    this.#inlineScripts = [...files.values()].flatMap(inlineScriptsOf);
  }

  updateAll(): string[] {
    for (const file of this.files.values()) this.#newBytesOf(file);
    if (this.#errors.size > 0) throw new ProjectError([...this.#errors.values()]);
    return this.#updated.sort();
  }

  #newBytesOf(file: BuildFile): Uint8Array | undefined {
    if (this.#outcomes.has(file)) return this.#outcomes.get(file);
    const rewritten = file.isInline ? undefined : this.transaction.written(file.destination);
    // This is what a file sees that lists itself.
    this.#outcomes.set(file, rewritten);
    const original = this.#originalOf(file);
    const updated = original ? this.#compressed(file, original) : this.#renewed(file, rewritten ?? file.text);
    if (!updated) return rewritten;
    this.#outcomes.set(file, updated);
    if (file.isInline) return updated;
    this.transaction.write(file.destination, updated, statOf(file.source)?.mode);
    // It is renamed before what it vouches for. After a kill, the next run then comes to the bytes that it names.
    this.transaction.rank(file.destination, this.#updated.push(relativePath(this.cwd, file.destination)));
    return updated;
  }

  #originalOf({ destination }: BuildFile): BuildFile | undefined {
    return TWINS[path.extname(destination)] && this.files.get(withoutExtension(destination));
  }

  #compressed(twin: BuildFile, original: BuildFile): Uint8Array | undefined {
    const bytes = this.#newBytesOf(original);
    const compress = TWINS[path.extname(twin.destination)]?.compress;
    if (bytes && !compress) this.#refuse(twin, original, "cannot be made again here", "Make it after this step.");
    return bytes && compress?.(bytes);
  }

  #renewed(file: BuildFile, bytes: Uint8Array | undefined): Uint8Array | undefined {
    if (!bytes) return undefined;
    const { text, encoding } = decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    let subject: BuildFile | undefined;
    const changed = (other: BuildFile): Uint8Array | undefined => {
      const newBytes = other === file ? undefined : this.#newBytesOf(other);
      if (newBytes) subject ??= other;
      return newBytes;
    };
    const renewed = renewDigests(text, {
      changedWith: (digest) => {
        const outcomes = this.#filesWith(digest).map(changed);
        const renewals = new Set(outcomes.map((each) => each && digestOf(each, digest)));
        if (renewals.size > 1 && subject) {
          this.#refuse(
            file,
            subject,
            "has one digest for it and for a copy that is not rewritten alike",
            "Rewrite both or neither.",
          );
        }
        return outcomes[0];
      },
      changedAt: (url) => (this.#byName.get(fileNameIn(url)) ?? []).flatMap((other) => changed(other) ?? []),
    });
    if (!subject || renewed === text) return undefined;
    if (isPage(file.source)) this.#refuseRemoteCopies(file, text);
    if (TWINS[path.extname(file.destination)]) {
      this.#refuse(file, subject, "is there only in compressed form", "Compress the build after this step.");
    } else if (!file.isInput) {
      this.#refuse(
        file,
        subject,
        "is not among the inputs",
        "Name the folder that holds both, and do not ignore this file.",
      );
    }
    return file.isInput ? encode(renewed, encoding) : undefined;
  }

  // The copy on another server keeps its bytes, and a browser would refuse it under a new digest:
  //   <script src="https://example.com/jquery.js" integrity="sha384-…">    vendor/jquery.js, as a fallback
  #refuseRemoteCopies(page: BuildFile, html: string): void {
    for (const { src = "", integrity = "" } of scriptsIn(html)) {
      const subjects = isRemote(src) ? integritiesIn(integrity).flatMap((digest) => this.#filesWith(digest)) : [];
      const subject = subjects.find((each) => this.#newBytesOf(each));
      if (!subject || subjects.some(({ source }) => spellsOut(src, page.source, source))) continue;
      this.#refuse(page, subject, `for those of ${src} by the same digest`, "Skip that file with --ignore.");
    }
  }

  #filesWith(digest: Digest): BuildFile[] {
    const kind = `${digest.algorithm} ${digest.encoding}`;
    let index = this.#byDigest.get(kind);
    if (!index) {
      const bytesOf = (file: BuildFile) => (this.#originalOf(file) ? fs.readFileSync(file.source) : file.text);
      index = groupBy([...this.files.values(), ...this.#inlineScripts], (file) => {
        const bytes = file.isInput ? bytesOf(file) : undefined;
        return bytes ? digestOf(bytes, digest) : "";
      });
      this.#byDigest.set(kind, index);
    }
    const files = index.get(digest.value) ?? [];
    // A digest that is part of a file's name is there to name it.
    return files.length > 0 && this.#allNames.includes(digest.value) ? [] : files;
  }

  #refuse(file: BuildFile, subject: BuildFile, obstacle: string, hint: string): void {
    const message = `This vouches for the bytes of ${relativePath(this.cwd, subject.source)}, which would change, and ${obstacle}.`;
    this.#errors.set(file, fileError(relativePath(this.cwd, file.source), "stale-digest", message, hint));
  }
}

// A content security policy names an inline script by its digest, and that script may hold digests of files:
//   script-src 'sha256-…'    <script type="importmap">{ "integrity": { "/a.js": "sha384-…" } }</script>
function inlineScriptsOf(page: BuildFile): BuildFile[] {
  const scripts = isPage(page.source) && page.text ? scriptsIn(decode(page.text).text) : [];
  return scripts.flatMap(({ text }) => (text ? { ...page, text: Buffer.from(text), isInline: true } : []));
}

function fileNameIn(url: string): string {
  return unescape(path.posix.basename(url.replace(/[?#].*/s, "")));
}

function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(item);
  }
  return groups;
}
