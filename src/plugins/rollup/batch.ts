// Rollup and Rolldown call `renderChunk` for all chunks of an output without waiting for an answer in between.

/** Collects items until all are there, works on them at once, and gives each caller the result for its own. */
export class Batch<Item, Result> {
  readonly #waiting: { key: string; item: Item; resolve: (result: Promise<Result | undefined>) => void }[] = [];

  /** `work` gets the items in the order of their keys, whatever order they came in, and gives a result for each. */
  constructor(private readonly work: (items: Item[]) => Promise<Result[]>) {}

  /** `total` is how many items are to come in all. */
  add(key: string, item: Item, total: number): Promise<Result | undefined> {
    return new Promise((resolve) => {
      if (this.#waiting.push({ key, item, resolve }) === total) this.#run();
    });
  }

  #run(): void {
    const entries = this.#waiting.splice(0).sort((a, b) => (a.key < b.key ? -1 : 1));
    const results = this.work(entries.map(({ item }) => item));
    entries.forEach(({ resolve }, index) => resolve(results.then((all) => all[index])));
  }
}
