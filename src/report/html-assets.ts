// The style sheet and the script of the HTML report.

export const STYLE = `
:root { color-scheme: light dark; --page: #fff; --ink: #1f2328; --faint: #59636e; --rule: #d8dee4; --panel: #f6f8fa;
  --gain: #1a7f37; --loss: #cf222e; --link: #0969da; --before: #fff5f4; --after: #f0fbf2; --left: #d6e4f7; --went: #8fd9a3; }
@media (prefers-color-scheme: dark) {
  :root { --page: #0d1117; --ink: #e6edf3; --faint: #9198a1; --rule: #30363d; --panel: #161b22;
    --gain: #3fb950; --loss: #f85149; --link: #58a6ff; --before: #25171c; --after: #12261e; --left: #1c3050; --went: #1f6f38; }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
html { scroll-padding-top: 4rem; }
body { max-width: 75rem; margin: 0 auto; padding: 0 1.5rem 4rem; background: var(--page); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; }
h1 { margin: 2rem 0 0.25rem; font-size: 1.6rem; }
h2 { margin: 2.25rem 0 0.75rem; font-size: 1.2rem; }
h3 { margin: 1rem 0 0.25rem; font-size: 1rem; }
p { margin: 0.25rem 0; }
small, figcaption, output, .note, .entries i { color: var(--faint); font-size: 0.85rem; font-weight: normal; font-style: normal; }
code, pre, .entries b { font-family: ui-monospace, SFMono-Regular, Consolas, monospace; font-size: 0.85rem; }
code, .entries b { overflow-wrap: anywhere; }
.gain { --tone: var(--gain); }
.loss { --tone: var(--loss); }
.budget { color: var(--tone); font-weight: 600; }
nav { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: 0.5rem 1.25rem; align-items: center;
  margin-top: 1rem; padding: 0.6rem 0; border-bottom: 1px solid var(--rule); background: var(--page); }
nav a { color: var(--link); text-decoration: none; }
nav output { margin-left: auto; }
nav input { order: 1; width: 18rem; padding: 0.3rem 0.6rem; border: 1px solid var(--rule); border-radius: 6px; font: inherit; }
.treemap { position: relative; aspect-ratio: 5 / 2; }
.treemap a { position: absolute; overflow: hidden; border: 1px solid var(--page); color: inherit; text-decoration: none;
  background: linear-gradient(to top, var(--went) var(--gone), var(--left) 0); container-type: size; }
.treemap a:hover, .treemap a:focus { z-index: 1; outline: 2px solid var(--link); }
.treemap a > * { display: block; overflow: hidden; padding: 0 0.4rem; color: inherit; font-size: 0.8rem; text-overflow: ellipsis; }
.treemap b { white-space: nowrap; }
@container (width < 6rem) or (height < 3.7rem) { .treemap a > small { display: none; } }
@container (width < 2.5rem) or (height < 1.2rem) { .treemap a > b { display: none; } }
.legend i { display: inline-block; width: 0.8em; height: 0.8em; background: var(--left); }
.legend .gone { margin-left: 1em; background: var(--went); }
section:target h2 { color: var(--link); }
.chart, .entries { margin: 0; padding: 0; list-style: none; }
.chart li { display: grid; grid-template-columns: minmax(0, 2fr) 3fr 10rem; gap: 1rem; align-items: center; padding: 0.15rem 0; }
.chart b { color: var(--tone); text-align: right; font-variant-numeric: tabular-nums; }
.bar { display: block; min-width: 2px; height: 0.9rem; border-radius: 2px; background: var(--tone); }
details { margin: 0.5rem 0; overflow-x: auto; border: 1px solid var(--rule); border-radius: 6px; }
summary { padding: 0.45rem 0.75rem; background: var(--panel); cursor: pointer; }
details .chart { padding: 0.5rem 0.75rem; }
.count { padding: 0 0.5rem; border-radius: 1rem; background: var(--rule); font-size: 0.8rem; }
.note { display: block; margin-left: 1rem; }
.note em { color: var(--ink); font-style: normal; }
.entries li { padding: 0.4rem 0.75rem; border-top: 1px solid var(--rule); }
.entries li:has(.sides) { content-visibility: auto; contain-intrinsic-size: auto 10rem; }
.sides { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 0.5rem; margin: 0.4rem 0; }
figure { margin: 0; padding: 0.4rem 0.6rem; border-radius: 6px; }
.before { background: var(--before); }
.after { background: var(--after); }
pre { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere; tab-size: 2; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25rem 0.75rem; border-top: 1px solid var(--rule); text-align: right; }
th:first-child, td:first-child { text-align: left; }
`;

export const SCRIPT = `
const filter = document.getElementById("filter");
const groups = [...document.querySelectorAll(".entries")].map((list) => ({
  details: list.parentElement,
  startsOpen: list.parentElement.open,
  entries: [...list.children].map((element) => ({ element, label: element.firstChild.textContent.toLowerCase() })),
}));
addEventListener("hashchange", () => {
  for (const list of document.querySelectorAll("section:target .entries")) list.parentElement.open = true;
});
filter.hidden = false;
filter.addEventListener("input", () => {
  const query = filter.value.trim().toLowerCase();
  let matches = 0;
  for (const { details, startsOpen, entries } of groups) {
    const before = matches;
    for (const { element, label } of entries) {
      element.hidden = !label.includes(query);
      if (!element.hidden) matches++;
    }
    details.hidden = matches === before;
    details.open = query ? matches <= 200 : startsOpen;
  }
  document.getElementById("matches").value = query ? matches + (matches === 1 ? " match" : " matches") : "";
});
`;
