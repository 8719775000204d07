// Lays out rectangles whose areas are in proportion to some sizes.

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Splits `box` across its longer side, into halves of about the same size, until each size has its own. */
export function treemap(sizes: readonly number[], box: Box): Box[] {
  if (sizes.length < 2) return sizes.map(() => box);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  let [count, first] = [1, sizes[0] ?? 0];
  while (count < sizes.length - 1 && first + (sizes[count] ?? 0) / 2 < total / 2) first += sizes[count++] ?? 0;
  const [start, length] = box.width > box.height ? (["left", "width"] as const) : (["top", "height"] as const);
  const cut = (box[length] * first) / total;
  return [
    ...treemap(sizes.slice(0, count), { ...box, [length]: cut }),
    ...treemap(sizes.slice(count), { ...box, [start]: box[start] + cut, [length]: box[length] - cut }),
  ];
}
