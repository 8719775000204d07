// The HTML report: one self-contained page. All of it is plain markup, readable without its script; long lists are
// folded.
import { REASONS, type ReasonCode } from "../inliner/reasons.js";
import { placeOf, type Diagnostic } from "../project/diagnostic.js";
import type { Origin } from "../project/types.js";
import type { Inlined } from "../types.js";
import { withoutCommonFolder } from "./common-folder.js";
import { escapeHtml, escapeLine } from "./escape.js";
import { SCRIPT, STYLE } from "./html-assets.js";
import type { Comparison, MeasuredFile, Report } from "./types.js";
import { formatDifference, formatNumber, formatPercentChange } from "./units.js";
import {
  caveatOf,
  CHANGE_HEADINGS,
  changeCells,
  countOf,
  definitionKeyOf,
  describeBudget,
  describeComparison,
  describeMeasure,
  describeTotal,
  describeWork,
  FORM_WORDS,
  savingOf,
  sizeCells,
  sizeHeadings,
  totalCells,
  withDistinctInlined,
} from "./wording.js";

const BARS_IN_VIEW = 20;
/** A section with more entries than this starts with its groups folded. */
const ENTRIES_IN_VIEW = 40;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

export function renderHtml(whole: Report): string {
  const { folder, report } = withoutCommonFolder(whole);
  const { files, baseline, budgets } = report;
  const notes = [caveatOf(report), folder && `Paths are within \`${folder}\`.`];
  const warnings = [...report.warnings, ...files.flatMap((file) => file.warnings)];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>inline-once report</title>
<style>${STYLE}</style>
</head>
<body>
<header>
<h1>inline-once report</h1>
<p>${describeWork(files)} ${describeTotal(report)}</p>
${notes.map((note) => (note ? `<p><small>${prose(note)}</small></p>` : "")).join("")}
${budgets.map((budget) => `<p class="budget ${budget.over > 0 ? "loss" : "gain"}">${describeBudget(budget)}</p>`).join("")}
</header>
<nav>
<a href="#savings">Savings</a>
<a href="#inlined">Inlined (${formatNumber(countOf(withDistinctInlined(files), "inlined"))})</a>
<a href="#kept">Kept (${formatNumber(countOf(files, "kept"))})</a>
<input id="filter" type="search" placeholder="Filter by name or file" aria-label="Filter by name or file" hidden>
<output id="matches"></output>
</nav>
<main>
${section("savings", `Savings by file <small>${describeMeasure(report.measure)}</small>`, chart(files) + sizeTable(report))}
${baseline ? section("baseline", "Baseline", comparison(baseline)) : ""}
${warnings.length > 0 ? section("warnings", "Warnings", `<ul>${warnings.map(warning).join("\n")}</ul>`) : ""}
${section("inlined", "Inlined", inlinedByFile(files) || "<p>Nothing was inlined.</p>")}
${section("kept", "Kept, by reason", keptByReason(files) || "<p>No candidate was kept.</p>")}
</main>
<script>${SCRIPT}</script>
</body>
</html>
`;
}

function section(id: string, heading: string, body: string): string {
  return `<section id="${id}"><h2>${heading}</h2>\n${body}</section>`;
}

function text(line: string): string {
  return escapeHtml(escapeLine(line));
}

function chart(files: MeasuredFile[]): string {
  const changed = files.filter((file) => file.status === "rewritten").sort((a, b) => savingOf(b) - savingOf(a));
  const longest = changed.reduce((most, file) => Math.max(most, Math.abs(savingOf(file))), 1);
  const bars = changed.map((file) => {
    const saving = savingOf(file);
    const width = ((Math.abs(saving) / longest) * 100).toFixed(1);
    const percent = formatPercentChange(file.sizes.before.compressed, file.sizes.after.compressed);
    return (
      `<li class="${saving < 0 ? "loss" : "gain"}"><code>${text(file.path)}</code>` +
      `<span><span class="bar" style="width:${width}%"></span></span>` +
      `<b>${formatDifference(-saving)} <small>${percent}</small></b></li>`
    );
  });
  const list = (items: string[]): string => `<ol class="chart">${items.join("\n")}</ol>`;
  const rest = bars.slice(BARS_IN_VIEW);
  if (bars.length === 0) return "<p>No file changed.</p>";
  return (
    list(bars.slice(0, BARS_IN_VIEW)) + (rest.length > 0 ? fold(`${formatNumber(rest.length)} more`, list(rest)) : "")
  );
}

function sizeTable(report: Report): string {
  const { files, measure } = report;
  const rows = withDistinctInlined(files).map((file) => [
    `<code>${text(file.path)}</code>`,
    ...sizeCells(file.inlined.length, file.sizes, measure),
  ]);
  return fold(
    "All sizes, in bytes",
    table(["File", ...sizeHeadings(measure)], [...rows, ["Total", ...totalCells(report)]]),
  );
}

function comparison(baseline: Comparison): string {
  const rows = baseline.changes.map((change) => [`<code>${text(change.path)}</code>`, ...changeCells(change)]);
  const changes = fold("New, gone or grown", table(["File", ...CHANGE_HEADINGS], rows), rows.length <= ENTRIES_IN_VIEW);
  return `<p>${describeComparison(baseline)}</p>${rows.length > 0 ? changes : ""}`;
}

function warning(diagnostic: Diagnostic): string {
  return `<li><code>${text(placeOf(diagnostic))}</code> ${prose(diagnostic.message)}</li>`;
}

/** A definition that went into several files is one entry, which shows each of them. */
function inlinedByFile(files: MeasuredFile[]): string {
  const distinct = withDistinctInlined(files);
  const counted = new Set(distinct.flatMap((file) => file.inlined));
  const repeats = new Map<string, string>();
  for (const { path, inlined } of files) {
    for (const each of inlined.filter((entry) => !counted.has(entry))) {
      const key = definitionKeyOf(each, path);
      repeats.set(key, `${repeats.get(key) ?? ""}<div>${inlining(path, each)}</div>`);
    }
  }
  return distinct
    .filter((file) => file.inlined.length > 0)
    .map(({ path, inlined }) => {
      const entries = inlined.map(
        (each) => `<li>${inlining(path, each)}${repeats.get(definitionKeyOf(each, path)) ?? ""}</li>`,
      );
      return group(`<code>${text(path)}</code>`, "", entries, counted.size <= ENTRIES_IN_VIEW);
    })
    .join("\n");
}

function inlining(path: string, { name, kind, form, file = path, position, excerpt }: Inlined & Origin): string {
  const side = (caption: string, code: string): string =>
    `<figure class="${caption.toLowerCase()}"><figcaption>${caption}</figcaption><pre>\n${escapeHtml(code)}</pre></figure>`;
  const sides = excerpt
    ? `<div class="sides">${side("Before", excerpt.before)}${side("After", excerpt.after)}</div>`
    : "";
  return `${entryLabel(name, placeOf({ file, position }))} ${kind}, ${FORM_WORDS[form]}${sides}`;
}

function keptByReason(files: MeasuredFile[]): string {
  const byReason = new Map<ReasonCode, string[]>();
  for (const { path, kept } of files) {
    for (const { name, reason, message, file = path, position } of kept) {
      const entries = byReason.get(reason) ?? [];
      const detail = message === REASONS[reason].why ? "" : prose(message);
      entries.push(`<li>${entryLabel(name, placeOf({ file, position }))} ${detail}</li>`);
      byReason.set(reason, entries);
    }
  }
  const isOpen = countOf(files, "kept") <= ENTRIES_IN_VIEW;
  return [...byReason]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([reason, entries]) => {
      const { why, remedy } = REASONS[reason];
      const note = `<span class="note">Kept because ${prose(why)}. <em>${prose(remedy)}</em></span>`;
      return group(`<code>${reason}</code>`, note, entries, isOpen);
    })
    .join("\n");
}

/** The name and place of an entry, which are the text that the page's filter searches. */
function entryLabel(name: string, place: string): string {
  return `<span class="label"><b>${text(name)}</b> <small>${text(place)}</small></span>`;
}

function group(title: string, note: string, entries: string[], isOpen: boolean): string {
  const summary = `${title} <span class="count">${formatNumber(entries.length)}</span>${note}`;
  return fold(summary, `<ul class="entries">${entries.join("\n")}</ul>`, isOpen);
}

function fold(summary: string, body: string, isOpen = false): string {
  return `<details${isOpen ? " open" : ""}><summary>${summary}</summary>${body}</details>`;
}

function table(headings: string[], rows: string[][]): string {
  const row = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join("")}</tr>`;
  return `<table>${[row("th", headings), ...rows.map((cells) => row("td", cells))].join("\n")}</table>`;
}

/** Renders a message as HTML, with its backticks as `<code>`. */
function prose(message: string): string {
  return text(message).replace(/`([^`]+)`/g, "<code>$1</code>");
}
