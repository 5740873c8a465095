// What the user should know of the model that scored this run's accounts.
import type { Profile } from '../../match/learned/columns'
import { flawsInValues } from '../../match/learned/vetting'
import type { Planning } from '../planning'
import { TOPIC } from './storage'
import type { Trained } from './training'

export function warnOfWeaknesses(
  planning: Planning,
  { known, rates }: Trained,
  accounts: readonly Profile[],
): void {
  const { census, columns } = known.population
  const warn = (message: string) => planning.notices.warn(TOPIC, message)

  const { whyNotFitted } = planning.learning
  if (whyNotFitted) planning.notices.warnForNow('No match model', whyNotFitted)
  for (const flaw of flawsInValues(census, accounts)) warn(flaw)

  for (const { attribute } of columns.all.filter(({ at }) => !rates.m[at])) {
    warn(
      `"${attribute}" never agrees between two records of one person, as a row number would not, so it is left out. ` +
        'Check its map, or take it off matchAttributes.',
    )
  }
}
