// The part of the HTML report that goes by package: the treemap, and the decisions that its tiles lead to.
import { REASONS } from "../inliner/reasons.js";
import { OWN_CODE } from "../project/attribution.js";
import { placeOf } from "../project/diagnostic.js";
import type { FileResult } from "../project/types.js";
import { groupBy } from "../syntax/collections.js";
import { escapeHtml } from "./escape.js";
import { code, ENTRIES_IN_VIEW, fold, prose, section, text } from "./html-markup.js";
import { packageOfFile } from "./packages.js";
import { treemap } from "./treemap.js";
import type { PackageSizes, Report } from "./types.js";
import { formatBytes, formatNumber, formatPercentChange } from "./units.js";
import { definitionKeyOf, FORM_WORDS, withDistinctInlined } from "./wording.js";

type Placed<Decision> = Decision & { file: string; package: string };
/** `copies` are the other files that the same definition went into. */
type Inlining = Placed<FileResult["inlined"][number]> & { copies?: Inlining[] };
type Keeping = Placed<FileResult["kept"][number]>;

/** How many decisions of a package are listed, and how many of those show their code. */
interface Detail {
  entries: number;
  excerpts: number;
}

/** The share of the room that the user's own code may take before packages get any. */
const OWN_SHARE = 0.6;
/** About the fewest bytes that an entry takes, and one with its code. */
const [ENTRY_BYTES, EXCERPT_BYTES] = [60, 300];
const FEW_EXCERPTS = 10;
const MAP_SHAPE = { left: 0, top: 0, width: 100, height: 40 };

export function packageMap({ packages }: Report): string {
  const shown = packages.filter(({ before }) => before.raw > 0);
  const boxes = treemap(
    shown.map(({ before }) => before.raw),
    MAP_SHAPE,
  );
  const tiles = shown.map((sizes, index) => {
    const { left, top, width, height } = boxes[index] ?? MAP_SHAPE;
    const tall = (length: number) => (length * MAP_SHAPE.width) / MAP_SHAPE.height;
    const gone = Math.max(0, 100 - (100 * sizes.after.raw) / sizes.before.raw);
    const style = Object.entries({ left, top: tall(top), width, height: tall(height), "--gone": gone })
      .map(([key, percent]) => `${key}:${percent.toFixed(2)}%`)
      .join(";");
    const [name, change] = [text(sizes.name), describeChange(sizes)];
    return `<a href="#package-${index}" style="${style}" title="${name}: ${change}"><b>${name}</b> <small>${change}</small></a>`;
  });
  const legend = `<p class="legend"><small><i></i> left <i class="gone"></i> removed</small></p>`;
  return `<div class="treemap">${tiles.join("\n")}</div>${legend}`;
}

function describeChange({ before, after }: PackageSizes): string {
  return `${formatBytes(before.raw)} → ${formatBytes(after.raw)} (${formatPercentChange(before.raw, after.raw)})`;
}

/** A section for each package, with the user's own code first. Together they take no more than `room` bytes. */
export function decisionsByPackage({ files, packages }: Report, room: number): string {
  const inlined = groupBy(inliningsOf(files), (each) => each.package);
  const kept = groupBy(
    files.flatMap(({ path, kept: decisions }) => decisions.map((each) => placed(each, path))),
    (each) => each.package,
  );
  const names = [...new Set([...packages.map(({ name }) => name), ...inlined.keys(), ...kept.keys()])];
  const countOf = (name: string) => (inlined.get(name)?.length ?? 0) + (kept.get(name)?.length ?? 0);
  const ownFirst = (a: string, b: string) => Number(b === OWN_CODE) - Number(a === OWN_CODE);
  const ordered = names.toSorted(ownFirst);
  const sectionOf = (name: string, detail: Detail) => {
    const index = names.indexOf(name);
    const part = (id: string, heading: string, body: string) =>
      body && `<div${name === ordered[0] ? ` id="${id}"` : ""}><h3>${heading}</h3>${body}</div>`;
    const body =
      part("inlined", "Inlined", inlinedByFile(inlined.get(name) ?? [], detail)) +
      part("kept", "Kept, by reason", keptByReason(kept.get(name) ?? [], detail));
    const heading = `${text(name)} <small>${packages[index] ? describeChange(packages[index]) : ""}</small>`;
    return section(`package-${index}`, heading, body || "<p>There was nothing to decide.</p>");
  };

  // The room that a small package leaves goes to the larger ones.
  const sections = new Map<string, string>();
  for (const name of names.toSorted((a, b) => ownFirst(a, b) || countOf(a) - countOf(b))) {
    const share = Math.max(1 / (names.length - sections.size), name === OWN_CODE ? OWN_SHARE : 0);
    const html = fit((detail) => sectionOf(name, detail), room * share);
    sections.set(name, html);
    room -= Buffer.byteLength(html);
  }
  return ordered.map((name) => sections.get(name)).join("");
}

/** A section that is too large first shows less code, and then lists fewer decisions. */
function fit(render: (detail: Detail) => string, room: number): string {
  let [entries, excerpts] = [Math.max(0, room / ENTRY_BYTES), Math.max(0, room / EXCERPT_BYTES)];
  for (;;) {
    const html = render({ entries: Math.floor(entries), excerpts: Math.floor(excerpts) });
    if (entries < 1 || Buffer.byteLength(html) <= room) return html;
    if (excerpts > Math.min(FEW_EXCERPTS, entries / 20)) excerpts /= 2;
    else entries *= 0.7;
  }
}

/** Gives a decision its package, and the path of its file within that package. */
function placed<Decision extends { file?: string; package?: string }>(
  decision: Decision,
  path: string,
): Placed<Decision> {
  const { file = path, package: name = packageOfFile(file) } = decision;
  return { ...decision, package: name, file: file.split(`node_modules/${name}/`).at(-1) ?? file };
}

function inliningsOf(files: FileResult[]): Inlining[] {
  const distinct = withDistinctInlined(files);
  const counted = new Set(distinct.flatMap((file) => file.inlined));
  const repeats = files.flatMap(({ path, inlined }) =>
    inlined.flatMap((each) => (counted.has(each) ? [] : { ...placed(each, path), key: definitionKeyOf(each, path) })),
  );
  const copies = groupBy(repeats, ({ key }) => key);
  return distinct.flatMap(({ path, inlined }) =>
    inlined.map((each) => ({ ...placed(each, path), copies: copies.get(definitionKeyOf(each, path)) })),
  );
}

function inlinedByFile(all: Inlining[], { entries, excerpts }: Detail): string {
  // Where not all fit, functions, classes and methods tell more than variables.
  const ranked = all.toSorted((a, b) => Number(a.kind === "variable") - Number(b.kind === "variable"));
  const [listed, withCode] = [new Set(ranked.slice(0, entries)), new Set(ranked.slice(0, excerpts))];
  const groups = [...groupBy(all, ({ file }) => file)].flatMap(([file, inlinings]) => {
    const items = inlinings
      .filter((each) => listed.has(each))
      .map((each) => [each, ...(each.copies ?? [])].map((copy) => inlining(copy, withCode.has(each))).join(""));
    return items.length > 0 ? group(file, inlinings.length, "", items, all.length) : [];
  });
  return groups.join("\n") + notShown(all.length - listed.size);
}

function inlining(decision: Inlining, showsCode: boolean): string {
  const { kind, form, excerpt } = decision;
  const side = (caption: string, source: string): string =>
    `<figure class="${caption.toLowerCase()}"><figcaption>${caption}</figcaption><pre>\n${escapeHtml(source)}</pre></figure>`;
  const sides = excerpt && showsCode && side("Before", excerpt.before) + side("After", excerpt.after);
  return `${label(decision)} ${kind}, ${FORM_WORDS[form]}${sides ? `<div class="sides">${sides}</div>` : ""}`;
}

/** Only the user's own code gets advice, since a package is not theirs to change. */
function keptByReason(all: Keeping[], { entries }: Detail): string {
  const byReason = [...groupBy(all, ({ reason }) => reason)].sort(([, a], [, b]) => b.length - a.length);
  const each = all.length <= entries ? entries : Math.floor(entries / byReason.length);
  const groups = byReason.map(([reason, keepings]) => {
    const { why, remedy } = REASONS[reason];
    const advice = keepings[0]?.package === OWN_CODE ? ` <em>${prose(remedy)}</em>` : "";
    const items = keepings
      .slice(0, each)
      .map((one) => `${label(one)} ${one.message === why ? "" : prose(one.message)}`);
    const note = `<span class="note">Kept because ${prose(why)}.${advice}</span>`;
    return items.length > 0 ? group(reason, keepings.length, note, items, all.length) : "";
  });
  return groups.join("") + notShown(byReason.reduce((sum, [, { length }]) => sum + Math.max(0, length - each), 0));
}

/** The name and place of a decision, which are the text that the page's filter searches. */
function label(decision: Inlining | Keeping): string {
  return `<b>${text(decision.name)} <i>${text(placeOf(decision))}</i></b>`;
}

/** `outOf` counts the decisions in this group and those beside it. */
function group(title: string, count: number, note: string, items: string[], outOf: number): string {
  const summary = `${code(title)} <span class="count">${formatNumber(count)}</span>${note}`;
  const list = `<ul class="entries">${items.map((item) => `<li>${item}`).join("")}</ul>`;
  return fold(summary, list, outOf <= ENTRIES_IN_VIEW);
}

function notShown(count: number): string {
  return count > 0 ? `<p><small>Not shown: ${formatNumber(count)} more. The JSON report has them all.</small></p>` : "";
}
