// Shares the bytes of files out among the packages that they were made from.
import { OWN_CODE } from "../project/attribution.js";
import { packageNameIn } from "../project/origins.js";
import { getOrInsert } from "../syntax/collections.js";
import type { MeasuredFile, PackageSizes } from "./types.js";

/** The packages in some files, largest first. Their sizes add up to those of the files. */
export function packagesOf(files: readonly MeasuredFile[]): PackageSizes[] {
  const totals = new Map<string, PackageSizes>();
  for (const { name, before, after, weight } of files.flatMap(sharesOf)) {
    const total = getOrInsert(totals, name, () => ({ name, before: { raw: 0 }, after: { raw: 0 }, weight: 0 }));
    total.before.raw += before.raw;
    total.after.raw += after.raw;
    total.weight += weight;
  }
  return [...totals.values()].sort((a, b) => b.before.raw - a.before.raw || (a.name < b.name ? -1 : 1));
}

/** The package of a file that is not known to be made from others. */
export function packageOfFile(path: string): string {
  return packageNameIn(path) ?? OWN_CODE;
}

/** Each package's share of a file. The saving goes to those that lost weight, so any other keeps its size. */
function sharesOf({ path, sizes, weights }: MeasuredFile): PackageSizes[] {
  const parts = weights?.length ? weights : [{ name: packageOfFile(path), before: 1, after: sizes.after.raw }];
  const before = apportion(sizes.before.raw, parts, (part) => part.before);
  const saving = sizes.before.raw - sizes.after.raw;
  const saved = apportion(saving, parts, (part) => Math.max(0, Math.sign(saving) * (part.before - part.after)));
  const left = before.map((bytes, index) => Math.max(0, bytes - (saved[index] ?? 0)));
  const after = apportion(sizes.after.raw, left, (bytes) => bytes);
  return parts.map(({ name, after: weight }, index) => ({
    name,
    before: { raw: before[index] ?? 0 },
    after: { raw: after[index] ?? 0 },
    weight,
  }));
}

/** Whole numbers that add up to `total`, in proportion to the weights, or all alike where there are none. */
function apportion<Part>(total: number, parts: readonly Part[], weightOf: (part: Part) => number): number[] {
  const sum = parts.reduce((all, part) => all + weightOf(part), 0);
  let [share, given] = [0, 0];
  return parts.map((part) => {
    share += sum > 0 ? weightOf(part) / sum : 1 / parts.length;
    const bytes = Math.round(share * total) - given;
    given += bytes;
    return bytes;
  });
}
