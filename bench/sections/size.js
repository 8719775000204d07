// What a user ships, with and without us, after each minifier.
import { changeChart } from "../chart.js";
import { change, count, table } from "../format.js";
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
    text: [meansTable(results, minifiers), filesTable(results), `Minifiers: ${versions}.`].join("\n\n"),
    chart: gzipChart(results, files, minifiers),
  };
}

const ratioOf = ({ before, after }, measure) => after[measure] / before[measure];
const geometricMean = (ratios) => Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);

function meansTable(results, minifiers) {
  const hasLargeFiles = results.some(({ file }) => file.set === "classic" && !file.isQuick);
  const groups = GROUPS.filter(([label]) => label !== "classic" || hasLargeFiles);
  const rows = groups.flatMap(([label, includes]) =>
    minifiers.flatMap((minifier) => {
      const group = results.filter((result) => result.minifier === minifier && includes(result.file));
      if (group.length === 0) return [];
      const ratios = (measure) => group.map((result) => ratioOf(result, measure));
      const means = Object.keys(MEASURES).map((measure) => change(geometricMean(ratios(measure))));
      return [[label, minifier, count(group.length), ...means, change(Math.max(...ratios("gzip")))]];
    }),
  );
  return table(["Geometric mean", "Minifier", "Files", ...Object.values(MEASURES), "Worst file, gzip"], rows, 2);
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

function gzipChart(results, files, minifiers) {
  const title = "Change in gzip size, against the minifier alone";
  const groups = files.map((file) => ({
    label: file.id,
    ratios: results.filter((result) => result.file === file).map((result) => ratioOf(result, "gzip")),
  }));
  return { title, svg: changeChart({ title, series: minifiers, groups }) };
}
