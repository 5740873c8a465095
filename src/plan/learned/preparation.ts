// Gets the learned model ready to score: the known people, the rates, and the first pass over the new accounts.
import { assess } from '../../match/learned/assessment'
import type { Profile } from '../../match/learned/profile'
import { ProvisionalLinks } from '../../match/learned/provisional-links'
import type { StoredModel } from '../../match/learned/stored-model'
import { flawsInValues } from '../../match/learned/vetting'
import type { ManagedAccount } from '../../model/accounts'
import type { ManagedKey } from '../../model/ids'
import { type Steps, eachOf } from '../../model/steps'
import type { Planning } from '../planning'
import { scoreOf } from './comparisons'
import { OneEach } from './one-each'
import { TOPIC } from './storage'
import { type Trained, train } from './training'
import { openAccounts } from './training-set'

export interface Prepared extends Trained {
  readonly provisional: ProvisionalLinks<ManagedAccount>
  readonly oneEach: OneEach | undefined
  /** How many people there can be once every new account is settled. */
  readonly mostPeople: number
}

export function* prepare(
  planning: Planning,
  stored: StoredModel | undefined,
  declaredNew: ReadonlySet<ManagedKey>,
): Steps<Prepared> {
  const trained = yield* train(planning, stored, declaredNew)
  const { population } = trained.known

  const accounts = openAccounts(planning).filter(({ key }) => !declaredNew.has(key))
  const profiles: Profile[] = []
  yield* eachOf('Learning', accounts, (account) => profiles.push(trained.known.profiles.ofAccount(account)))
  if (accounts.length > 0) warnOfWeaknesses(planning, trained, profiles)

  const provisional = new ProvisionalLinks<ManagedAccount>(population)
  const hasSecondPass = trained.isFitted && accounts.length > 1

  for (const [done, account] of (hasSecondPass ? accounts : []).entries()) {
    const lookup = { account: profiles[done]!, isAllowed: trained.known.openTo(account) }
    const [best] = assess(population, lookup, trained.rates).candidates
    if (best && scoreOf(best.probability) >= planning.config.matchLinkProbability && !best.findGuard())
      provisional.offer(account, best.pair.row, lookup.account)
    yield { task: 'Matching, first pass', done, total: accounts.length }
  }
  provisional.settle()

  return {
    ...trained,
    provisional,
    oneEach: accounts.length > 0 ? new OneEach(trained.known, provisional) : undefined,
    mostPeople: population.census.profiles.length + accounts.length,
  }
}

// What the user should know of the model that scored this run's accounts.

function warnOfWeaknesses(planning: Planning, { known, rates }: Trained, accounts: readonly Profile[]): void {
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
