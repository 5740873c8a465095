import { idFor } from '../../src/sandbox/tenant'

/** Choices that follow from the seed alone. */
export class Dice {
  private throws = 0
  private readonly seed

  constructor(...seed) {
    this.seed = seed.join()
  }

  below(limit) {
    return Number.parseInt(idFor(this.seed, String(this.throws++)).slice(0, 8), 16) % limit
  }

  pick(items) {
    return items[this.below(items.length)]
  }

  shuffled(items) {
    return items
      .map((item) => ({ item, place: this.below(2 ** 32) }))
      .toSorted((a, b) => a.place - b.place)
      .map(({ item }) => item)
  }
}
