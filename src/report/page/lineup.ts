// Sets an account beside its candidates, for either page.
import { type Attributes, hasValue, textOf, valueOf } from '../../model/attributes'
import type { CandidateResult, Lineup } from '../../model/results'
import { distinct } from '../../values/order'
import { shorten } from '../../values/text'

/** What a host knows of a candidate, beyond the evidence. */
export interface Acquaintance {
  readonly values: Attributes
  /** Each as `Source/accountId`. */
  readonly accounts: readonly string[]
}

const LONGEST_VALUE = 250
const MOST_ACCOUNTS = 12

/** `attributes` are to be shown, whether or not Match compares them. */
export function lineupOf(
  values: Attributes,
  attributes: readonly string[],
  candidates: readonly CandidateResult[],
  acquaintanceOf: (candidate: CandidateResult) => Acquaintance | undefined,
): Lineup {
  const known = candidates.map(acquaintanceOf)
  const compared = candidates[0]?.evidence.map(({ attribute }) => attribute) ?? []

  const shown = distinct(attributes)
    .filter((attribute) => !compared.includes(attribute))
    .map((attribute) => ({
      attribute,
      value: shownValue(values, attribute),
      candidateValues: known.map((each) => shownValue(each?.values ?? {}, attribute)),
    }))
  return { candidates, shown, candidateAccounts: known.map((each) => firstFew(each?.accounts ?? [])) }
}

export function shownValue(values: Attributes, attribute: string): string | null {
  const value = valueOf(values, attribute)
  return hasValue(value) ? shorten(textOf(value, ', '), LONGEST_VALUE) : null
}

function firstFew(accounts: readonly string[]): readonly string[] {
  const more = accounts.length - MOST_ACCOUNTS
  return more > 1 ? [...accounts.slice(0, MOST_ACCOUNTS), `and ${more} more`] : accounts
}
