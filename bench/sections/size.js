// What a user ships, with and without us, after each minifier.

import { change, count, geometricMean, range, table } from "../format.js";
import { measureSizes, minifierVersion } from "../minifiers.js";
import { rewrite } from "../rewrite.js";

const MEASURES = { minified: "Minified", gzip: "Gzip", brotli: "Brotli" };
const GROUPS = [
  ["classic, quick set", (file) => file.isQuick],
  ["classic", (file) => file.set === "classic"],
  ["modern", (file) => file.set === "modern"],
];

export const defaultFiles = ["classic", "modern"];

export async function measure({ files, minifiers, all }) {
  const results = [];
  for (const file of files) {
    const { source, code } = rewrite(file, { all });
    for (const minifier of minifiers) {
      const before = await measureSizes(minifier, file, source);
      results.push({ file, minifier, before, after: await measureSizes(minifier, file, code) });
    }
  }
  const versions = minifiers.map((name) => `${name} ${minifierVersion(name)}`).join(", ");
  return {
    text: `${meansTable(results, minifiers)}\n\nMinifiers: ${versions}.`,
    details: filesTable(results),
  };
}

const ratioOf = ({ before, after }, measure) => after[measure] / before[measure];

function meansTable(results, minifiers) {
  const hasLargeFiles = results.some(({ file }) => file.set === "classic" && !file.isQuick);
  const groups = GROUPS.filter(([label]) => label !== "classic" || hasLargeFiles);
  const rows = groups.flatMap(([label, includes]) =>
    minifiers.flatMap((minifier) => {
      const group = results.filter((result) => result.minifier === minifier && includes(result.file));
      if (group.length === 0) return [];
      const ratios = (measure) => group.map((result) => ratioOf(result, measure));
      const means = Object.keys(MEASURES).map((measure) => change(geometricMean(ratios(measure))));
      return [[label, minifier, count(group.length), ...means, range(ratios("gzip"))]];
    }),
  );
  return table(["Geometric mean", "Minifier", "Files", ...Object.values(MEASURES), "Range, gzip"], rows, 2);
}

function filesTable(results) {
  const head = Object.values(MEASURES).flatMap((title) => [title, "with us", "change"]);
  const rows = results.map((result) => [
    result.file.id,
    result.minifier,
    ...Object.keys(MEASURES).flatMap((measure) => [
      count(result.before[measure]),
      count(result.after[measure]),
      change(ratioOf(result, measure)),
    ]),
  ]);
  return table(["File", "Minifier", ...head], rows, 2);
}
