import type { AccountResult } from '../../model/results'

export const OUTCOME_NAMES: Record<AccountResult['outcome'], string> = {
  linked: 'Linked',
  created: 'Created',
  review: 'In review',
  deferred: 'Deferred',
  unmatched: 'Unmatched',
  excluded: 'Excluded',
  failed: 'Withheld',
}

/** Rounded down, so that only all of them is 100%. */
export function percent(part: number, whole: number): string {
  return whole > 0 ? `${Math.floor((1000 * part) / whole) / 10}%` : '–'
}
