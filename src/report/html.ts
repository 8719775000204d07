// The HTML report: one self-contained page. All of it is plain markup, readable without its script; long lists are
// folded.
import { placeOf, type Diagnostic } from "../project/diagnostic.js";
import { withoutCommonFolder } from "./common-folder.js";
import { SCRIPT, STYLE } from "./html-assets.js";
import { code, ENTRIES_IN_VIEW, fold, prose, section, text } from "./html-markup.js";
import { decisionsByPackage, packageMap } from "./html-packages.js";
import { changeTable, sizeTable } from "./tables.js";
import type { Comparison, MeasuredFile, Report } from "./types.js";
import { formatDifference, formatNumber, formatPercentChange } from "./units.js";
import {
  caveatOf,
  countOf,
  describeBudget,
  describeComparison,
  describeMeasure,
  describeTotal,
  describeWork,
  savingOf,
  withDistinctInlined,
} from "./wording.js";

const BARS_IN_VIEW = 20;
const MAX_BYTES = 950_000;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

export function renderHtml(whole: Report): string {
  const { folder, report } = withoutCommonFolder(whole);
  const room = MAX_BYTES - Buffer.byteLength(page(report, folder, ""));
  return page(report, folder, decisionsByPackage(report, room));
}

function page(report: Report, folder: string | undefined, decisions: string): string {
  const { files, baseline, budgets, measure } = report;
  const notes = [caveatOf(report), folder && `Paths are within \`${folder}\`.`];
  const warnings = [...report.warnings, ...files.flatMap((file) => file.warnings)];
  const sizes = fold("All sizes, in bytes", table(sizeTable(report, withDistinctInlined(files), code)));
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
${budgets.map((budget) => `<p class="budget ${budget.over > 0 ? "loss" : "gain"}">${describeBudget(budget, measure, text)}</p>`).join("")}
</header>
<nav>
<a href="#packages">Packages</a>
<a href="#savings">Files</a>
<a href="#decisions">Decisions (${formatNumber(countOf(withDistinctInlined(files), "inlined"))} inlined, ${formatNumber(countOf(files, "kept"))} kept)</a>
<input id="filter" type="search" placeholder="Filter by name or file" aria-label="Filter by name or file" hidden>
<output id="matches"></output>
</nav>
<main>
${section("packages", "Packages <small>before compression</small>", packageMap(report))}
${section("savings", `Savings by file <small>${describeMeasure(measure)}</small>`, chart(files) + sizes)}
${baseline ? section("baseline", "Baseline", comparison(baseline)) : ""}
${warnings.length > 0 ? section("warnings", "Warnings", `<ul>${warnings.map(warning).join("\n")}</ul>`) : ""}
<div id="decisions">${decisions}</div>
</main>
<script>${SCRIPT}</script>
</body>
</html>
`;
}

function chart(files: MeasuredFile[]): string {
  const changed = files.filter((file) => file.status === "rewritten").sort((a, b) => savingOf(b) - savingOf(a));
  const longest = changed.reduce((most, file) => Math.max(most, Math.abs(savingOf(file))), 1);
  const bars = changed.map((file) => {
    const saving = savingOf(file);
    const width = ((Math.abs(saving) / longest) * 100).toFixed(1);
    const percent = formatPercentChange(file.sizes.before.compressed, file.sizes.after.compressed);
    return (
      `<li class="${saving < 0 ? "loss" : "gain"}">${code(file.path)}` +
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

function comparison(baseline: Comparison): string {
  const { changes } = baseline;
  const list = fold("New, gone or grown", table(changeTable(changes, code)), changes.length <= ENTRIES_IN_VIEW);
  return `<p>${describeComparison(baseline, text)}</p>${changes.length > 0 ? list : ""}`;
}

function warning(diagnostic: Diagnostic): string {
  return `<li>${code(placeOf(diagnostic))} ${prose(diagnostic.message)}</li>`;
}

function table([headings = [], ...rows]: string[][]): string {
  const row = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join("")}</tr>`;
  return `<table>${[row("th", headings), ...rows.map((cells) => row("td", cells))].join("\n")}</table>`;
}
