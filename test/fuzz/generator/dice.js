/** Choices drawn from fast-check's seeded source of randomness. */
export class Dice {
  #random;
  #serial = 0;

  constructor(random) {
    this.#random = random;
  }

  between(least, most) {
    return this.#random.nextInt(least, most);
  }

  percent(chance) {
    return this.between(0, 99) < chance;
  }

  pick(choices) {
    return choices[this.between(0, choices.length - 1)];
  }

  /** Runs one of the `[weight, make]` pairs. A weight of `false`, `null` or `undefined` rules its pair out. */
  choose(...pairs) {
    const open = pairs.filter(([weight]) => weight);
    const total = open.reduce((sum, [weight]) => sum + weight, 0);
    let roll = this.between(1, total);
    return open.find(([weight]) => (roll -= weight) <= 0)[1]();
  }

  several(least, most, make) {
    return Array.from({ length: this.between(least, most) }, (_, index) => make(index));
  }

  /** A number that this program has not used yet. */
  serial() {
    return ++this.#serial;
  }
}
