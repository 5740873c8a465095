import type { AccountResult } from '../model/results'

/** By source, then account id. The value is the identity's name, or blank for nobody. */
export type Truth = ReadonlyMap<string, ReadonlyMap<string, string>>

/**
 * Gives what the truth says of an account that is taken for `predicted`: a name, blank for nobody, or nothing.
 * A truth file says "nobody" for each of a stranger's accounts, so it cannot judge a match with a person whom Fusion
 * made of one. `predicted` is null for someone who has no identity yet.
 */
export function truthFinder(
  results: readonly AccountResult[],
  truth: Truth,
): (result: AccountResult, predicted: string | null | undefined) => string | undefined {
  const named = new Set(
    [...truth.values()].flatMap((labels) => [...labels.values()].map((name) => name.toLowerCase())),
  )
  const unnamed = new Set(
    results.flatMap(({ outcome, identity }) =>
      outcome === 'created' && identity && !named.has(identity.toLowerCase()) ? [identity] : [],
    ),
  )

  return ({ source, accountId }, predicted) => {
    const actual = truth.get(source)?.get(accountId)
    const isBeyondIt =
      actual === '' && predicted !== undefined && (predicted === null || unnamed.has(predicted))
    return isBeyondIt ? undefined : actual
  }
}
