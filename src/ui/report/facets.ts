// The ways to narrow the report's list.
import { accountRefText } from '../../model/results'
import { distinct } from '../../values/order'
import type { Facet, Filtering } from '../shared/filter'
import { OUTCOME_NAMES } from '../shared/words'
import { type Levels, bandNamesOf, bandOf, mistakeOf } from './bands'
import type { Row } from './embedded'

export const OUTCOME = 'Outcome'
export const BAND = 'At this threshold'
export const MOVED = 'Moved by the threshold'

/** Narrows the list to one choice of one facet, and goes there. */
export type ShowAccounts = (facet: string, choice: string) => void

export function outcomeText({ outcome, how }: Row): string {
  return how ? `${OUTCOME_NAMES[outcome]}: ${how}` : OUTCOME_NAMES[outcome]
}

const outcomeChoices = new Map<Row['outcome'], Map<Row['how'], string[]>>()

/** Made once for each kind, since new texts for every row are slow to count. */
function outcomeChoicesOf(row: Row): string[] {
  const byHow = outcomeChoices.get(row.outcome) ?? new Map<Row['how'], string[]>()
  const choices = byHow.get(row.how) ?? distinct([OUTCOME_NAMES[row.outcome], outcomeText(row)])
  outcomeChoices.set(row.outcome, byHow.set(row.how, choices))
  return choices
}

const STEADY_FACETS: readonly Facet<Row>[] = [
  { name: 'Source', choicesOf: ({ source }) => [source] },
  { name: OUTCOME, choicesOf: outcomeChoicesOf },
  { name: 'Disagrees on', choicesOf: ({ disagrees }) => disagrees },
  { name: 'Affected by', choicesOf: ({ affectedBy }) => affectedBy },
]

export function filteringAt(levels: Levels, configured: Levels): Filtering<Row> {
  const names = bandNamesOf(levels)

  function choicesOf(row: Row): string[] {
    const band = bandOf(row, levels)
    const choices = [band ? names[band] : 'Not scored']
    const mistake = mistakeOf(row, band)
    if (mistake) choices.push(mistake)
    if (band !== bandOf(row, configured)) choices.push(MOVED)
    return choices
  }

  return {
    facets: levels.length > 0 ? [...STEADY_FACETS, { name: BAND, choicesOf }] : STEADY_FACETS,
    scoreOf: ({ best }) => best,
    textsOf: (row) => [
      accountRefText(row),
      row.accountName,
      row.summary,
      row.identity,
      row.personId,
      row.bestIdentity,
    ],
  }
}
