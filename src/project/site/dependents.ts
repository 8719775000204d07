// Rewritten files keep their names, so whatever depends on their bytes is brought up to date: a compressed twin, an
// `integrity` attribute, a service worker's list. Those may have dependents in turn. What cannot be updated is an
// error.
import fs from "node:fs";
import { append, getOrInsert } from "../../syntax/collections.js";
import { fileError, ProjectError, type Diagnostic } from "../diagnostic.js";
import { decode, encode } from "../files/encoding.js";
import { hasContents, relativePath, stampOf, statOf } from "../files/paths.js";
import type { Transaction } from "../files/transaction.js";
import type { Inputs } from "../input/inputs.js";
import { addressOf, hasWholePathOf, isRemote, SuffixIndex } from "./addresses.js";
import { digestOf, integritiesIn, mayHoldDigest, renewDigests, type Digest, type Renewal } from "./digests.js";
import { isPageOrTemplate } from "./nearby-files.js";
import type { Script } from "./pages.js";
import { findDependents, readIfText, type Dependent } from "./site-files.js";
import { asTwin } from "./twins.js";

/** What can have a digest: a file, or a script inside the page at `source`. */
interface Subject extends Dependent {
  inlineText?: Buffer;
}

/** What has become of the bytes that a digest or a URL refers to. */
interface Change extends Renewal {
  subject: Subject;
  /** Several files had that digest, and they are no longer alike. */
  hasDiverged?: boolean;
}

/** Adds the updates to the transaction, and returns the paths of those files. */
export async function updateDependents(inputs: Inputs, transaction: Transaction, cwd: string): Promise<string[]> {
  const files = findDependents(inputs, transaction);
  if (files.length < 2) return [];
  const hasPages = files.some(({ isInput, source }) => isInput && isPageOrTemplate(source));
  const scriptsIn = hasPages ? (await import("./pages.js")).scriptsIn : () => [];
  return new Updater(files, transaction, cwd, scriptsIn).updateAll();
}

class Updater {
  /** For each subject that has been looked at, a way to get its new bytes if it has any. */
  readonly #outcomes = new Map<Subject, (() => Uint8Array | undefined) | undefined>();
  /** By algorithm and encoding, and then by the digest before the run. */
  readonly #byDigest = new Map<string, Map<string, Subject[]>>();
  readonly #changes = new Map<readonly Subject[], Change | undefined>();
  readonly #digestsInNames: Set<string>;
  readonly #updated: string[] = [];
  readonly #errors = new Map<string, Diagnostic>();
  #byPath: SuffixIndex<Subject> | undefined;
  #inlineScripts: Subject[] | undefined;

  constructor(
    private readonly files: readonly Dependent[],
    private readonly transaction: Transaction,
    private readonly cwd: string,
    private readonly scriptsIn: (html: string) => Script[],
  ) {
    this.#digestsInNames = new Set(
      files.flatMap((file) => file.destination.toLowerCase().match(/[\da-f]{32,}/g) ?? []),
    );
  }

  updateAll(): string[] {
    const hasRewrites = this.transaction.destinations().length > 0;
    for (const file of this.files) if (hasRewrites || file.twinOf?.isLeftover) this.#update(file);
    if (this.#errors.size > 0) throw new ProjectError([...this.#errors.values()]);
    return this.#updated.sort();
  }

  #newBytesOf(subject: Subject): Uint8Array | undefined {
    this.#update(subject);
    return this.#outcomes.get(subject)?.();
  }

  #update(file: Subject): void {
    if (this.#outcomes.has(file)) return;
    const { source, destination, inlineText } = file;
    const written = () => this.transaction.written(destination);
    // This is set first, since a file may list itself.
    this.#outcomes.set(file, inlineText ? undefined : written);
    const stamp = stampOf(source);
    const updated = file.twinOf
      ? this.#compress(file, file.twinOf)
      : this.#renew(file, inlineText ?? written() ?? readIfText(source));
    if (!updated) return;
    if (inlineText) return void this.#outcomes.set(file, () => updated);
    if (source === destination) this.transaction.requireUnchanged(destination, stamp);
    this.transaction.write(destination, updated, statOf(source)?.mode);
    // A dependent is renamed before what it depends on. After a kill, the next run then still sees work to do.
    this.transaction.rank(destination, this.#updated.push(relativePath(this.cwd, destination)));
  }

  #compress(twin: Subject, { original, format, isLeftover }: NonNullable<Dependent["twinOf"]>): Uint8Array | undefined {
    const bytes = this.#newBytesOf(original) ?? (isLeftover ? fs.readFileSync(original.source) : undefined);
    if (!bytes || (isLeftover && hasContents(original.destination, bytes))) return undefined;
    if (twin.isInput && format.compress) return format.compress(bytes);
    if (twin.isInput) this.#refuse(twin, original, "cannot be made again here", "Make it after this step.");
    else this.#refuseNonInput(twin, original);
    return undefined;
  }

  #renew(file: Subject, bytes: Uint8Array | undefined): Uint8Array | undefined {
    if (!bytes) return undefined;
    const { text, encoding } = decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    let subject: Subject | undefined;
    const noted = (change: Change | undefined): Change | undefined => {
      if (!change || change.subject === file) return undefined;
      subject ??= change.subject;
      if (change.hasDiverged) {
        const obstacle = "has one digest for it and for a copy that is not rewritten alike";
        this.#refuse(file, change.subject, obstacle, "Rewrite both or neither.");
      }
      return change;
    };
    const renewed = renewDigests(text, {
      byDigest: (digest) => noted(this.#changeWith(digest)),
      byUrl: (url) => noted(this.#changeAt(url, file)),
    });
    if (!subject || renewed === text) return undefined;
    if (asTwin(file.destination)) {
      this.#refuse(file, subject, "is there only in compressed form", "Compress the build after this step.");
    } else if (!file.isInput) this.#refuseNonInput(file, subject);
    else if (!file.inlineText && isPageOrTemplate(file.source)) this.#refuseRemoteCopies(file, text);
    return file.isInput ? encode(renewed, encoding) : undefined;
  }

  #changeWith(digest: Digest): Change | undefined {
    const subjects = this.#subjectsWith(digest);
    return this.#remember(subjects, () => {
      const outcomes = subjects.map((each) => this.#newBytesOf(each));
      const values = outcomes.map((bytes) => bytes && digestOf(bytes, digest));
      const first = outcomes.findIndex(Boolean);
      const [subject, value, size] = [subjects[first], values[first], outcomes[first]?.length ?? 0];
      return subject && value ? { subject, value, size, hasDiverged: new Set(values).size > 1 } : undefined;
    });
  }

  #changeAt(url: string, list: Subject): Change | undefined {
    this.#byPath ??= new SuffixIndex(this.files, ({ destination }) => destination);
    const subjects = this.#byPath.closestTo(addressOf(url, list.destination));
    return this.#remember(subjects, () => {
      const subject = subjects.find((each) => this.#newBytesOf(each));
      const bytes = Buffer.concat(subjects.flatMap((each) => this.#newBytesOf(each) ?? []));
      return subject && { subject, value: digestOf(bytes, { algorithm: "md5", encoding: "hex" }), size: bytes.length };
    });
  }

  /** Every page of a site may refer to the same files, which are hashed only once. */
  #remember(subjects: readonly Subject[], find: () => Change | undefined): Change | undefined {
    return subjects.length > 0 ? getOrInsert(this.#changes, subjects, find) : undefined;
  }

  // The copy on another server keeps its bytes, and a browser would refuse it under a new digest:
  //   <script src="https://example.com/jquery.js" integrity="sha384-…">    vendor/jquery.js, as a fallback
  #refuseRemoteCopies(page: Subject, html: string): void {
    for (const { src = "", integrity = "" } of this.scriptsIn(html)) {
      for (const digest of isRemote(src) ? integritiesIn(integrity) : []) {
        const subject = this.#changeWith(digest)?.subject;
        if (subject && !this.#subjectsWith(digest).some(({ source }) => hasWholePathOf(source, src, page.source))) {
          this.#refuse(page, subject, `for those of ${src} by the same digest`, "Skip that file with --ignore.");
        }
      }
    }
  }

  #subjectsWith(digest: Digest): Subject[] {
    // A digest that is part of a file's name is there to name the file.
    if (this.#digestsInNames.has(digest.value)) return [];
    const index = getOrInsert(this.#byDigest, `${digest.algorithm} ${digest.encoding}`, () => this.#indexBy(digest));
    return index.get(digest.value) ?? [];
  }

  #indexBy(kind: Digest): Map<string, Subject[]> {
    const inputs: Subject[] = this.files.filter(({ isInput }) => isInput);
    const index = new Map<string, Subject[]>();
    this.#inlineScripts ??= inlineScriptsIn(inputs, this.scriptsIn);
    for (const subject of [...inputs, ...this.#inlineScripts]) {
      const bytes = subject.inlineText ?? (subject.twinOf ? fs.readFileSync : readIfText)(subject.source);
      if (bytes) append(index, digestOf(bytes, kind), subject);
    }
    return index;
  }

  #refuseNonInput(file: Subject, subject: Subject): void {
    this.#refuse(file, subject, "is not among the inputs", "Add this file to the paths, and do not ignore it.");
  }

  #refuse({ source }: Subject, subject: Subject, obstacle: string, hint: string): void {
    const message = `This vouches for the bytes of ${relativePath(this.cwd, subject.source)}, which would change, and ${obstacle}.`;
    this.#errors.set(source, fileError(relativePath(this.cwd, source), "stale-digest", message, hint));
  }
}

// A content security policy names an inline script by its digest, and that script may hold digests of files:
//   script-src 'sha256-…'    <script type="importmap">{ "integrity": { "/a.js": "sha384-…" } }</script>
function inlineScriptsIn(files: readonly Dependent[], scriptsIn: (html: string) => Script[]): Subject[] {
  const byText = new Map<string, Subject>();
  for (const page of files) {
    const bytes = isPageOrTemplate(page.source) ? readIfText(page.source) : undefined;
    const html = bytes ? decode(bytes).text : "";
    for (const { text } of mayHoldDigest(html) ? scriptsIn(html) : []) {
      if (mayHoldDigest(text) && !byText.has(text)) byText.set(text, { ...page, inlineText: Buffer.from(text) });
    }
  }
  return [...byText.values()];
}
