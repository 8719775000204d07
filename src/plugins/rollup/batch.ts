// Rollup and Rolldown hand over the chunks of an output one by one, without waiting for an answer in between.

/** So that a bundler or plugin that does wait for an answer cannot hang the build. */
const PATIENCE_MS = 2000;

/** Collects items, works on all at once, and gives each caller the result for its own. */
export class Batch<Item, Result> {
  readonly #items: Item[] = [];
  readonly #waiting: ((results: Promise<Result[]>) => void)[] = [];
  #count = 0;
  #patience = PATIENCE_MS;
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly work: (items: Item[]) => Promise<Result[]>) {}

  /** `total` is how many items are to come in all. */
  async add(item: Item, total: number): Promise<Result | undefined> {
    const index = this.#items.push(item) - 1;
    const results = new Promise<Result[]>((resolve) => this.#waiting.push(resolve));
    clearTimeout(this.#timer);
    if (++this.#count >= total) this.#flush();
    else this.#timer = setTimeout(() => this.#giveUp(), this.#patience);
    return (await results)[index];
  }

  #giveUp(): void {
    this.#patience = 0;
    this.#flush();
  }

  #flush(): void {
    const results = this.work(this.#items.splice(0));
    for (const resolve of this.#waiting.splice(0)) resolve(results);
  }
}
