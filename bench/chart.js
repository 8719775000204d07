import { change } from "./format.js";

const COLOURS = ["#e69f00", "#0072b2", "#009e73", "#cc79a7", "#56b4e9"];
const WIDTH = 760;
const PLOT = { left: 220, right: WIDTH - 70, top: 64 };
const BAR = 13;
const GAP = 10;

/** An SVG bar chart of changes. Each of `groups` has a `label`, and `ratios` in the order of `series`. */
export function changeChart({ title, series, groups }) {
  const ratios = groups.flatMap((group) => group.ratios);
  const [least, most] = [Math.min(0.999, ...ratios), Math.max(1, ...ratios)];
  const xOf = (ratio) => Math.round(PLOT.left + ((ratio - least) / (most - least)) * (PLOT.right - PLOT.left));
  const groupHeight = series.length * BAR + GAP;
  const height = PLOT.top + groups.length * groupHeight + GAP;

  const bar = (ratio, index, y) => {
    const [left, right] = [xOf(Math.min(ratio, 1)), xOf(Math.max(ratio, 1))];
    const place = ratio < 1 ? `x="${left - 4}" text-anchor="end"` : `x="${right + 4}"`;
    return [
      `<rect x="${left}" y="${y}" width="${right - left}" height="${BAR - 2}" fill="${COLOURS[index]}"/>`,
      `<text ${place} y="${y + BAR - 4}" font-size="10">${change(ratio)}</text>`,
    ];
  };
  const bars = groups.flatMap(({ label, ratios }, row) => {
    const top = PLOT.top + row * groupHeight;
    return [
      `<text x="16" y="${top + (series.length * BAR) / 2 + 3}">${label}</text>`,
      ...ratios.flatMap((ratio, index) => bar(ratio, index, top + index * BAR)),
    ];
  });
  const legend = series.flatMap((name, index) => [
    `<rect x="${16 + index * 100}" y="36" width="11" height="11" fill="${COLOURS[index]}"/>`,
    `<text x="${32 + index * 100}" y="46">${name}</text>`,
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="sans-serif" font-size="13">`,
    `<title>${title}</title>`,
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    `<text x="16" y="24" font-weight="bold">${title}</text>`,
    ...legend,
    ...bars,
    `<path d="M${xOf(1)} ${PLOT.top - 4}V${height - GAP}" stroke="#444"/>`,
    "</svg>\n",
  ].join("\n");
}
