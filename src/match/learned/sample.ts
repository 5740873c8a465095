/** The golden ratio's multiples spread evenly, and fall in step with no pattern in the data. */
const GOLDEN = (Math.sqrt(5) - 1) / 2

/** At most `size` items, in their order. The same list always gives the same sample. */
export function sampleOf<Item>(items: readonly Item[], size: number): readonly Item[] {
  if (items.length <= size) return items

  const stride = items.length / size
  return Array.from({ length: size }, (_, at) => items[Math.floor((at + ((at * GOLDEN) % 1)) * stride)]!)
}

/** All of the items, in an order that has nothing to do with their own. */
export function shuffled<Item>(items: readonly Item[]): Item[] {
  const result = [...items]
  let state = 1
  for (let at = result.length - 1; at > 0; at--) {
    state = (state * 48_271) % 2_147_483_647
    const other = state % (at + 1)
    ;[result[at], result[other]] = [result[other]!, result[at]!]
  }
  return result
}
