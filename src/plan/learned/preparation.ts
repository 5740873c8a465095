// Gets the learned model ready to score: the known people, the rates, and the first pass over the new accounts.
import { assess } from '../../match/learned/assessment'
import type { Profile } from '../../match/learned/columns'
import { Loans } from '../../match/learned/loans'
import type { StoredModel } from '../../match/learned/stored-model'
import type { ManagedAccount } from '../../model/accounts'
import type { ManagedKey } from '../../model/ids'
import { type Steps, eachOf } from '../../model/steps'
import type { Planning } from '../planning'
import { draftOf } from '../refresh/refresh'
import { scoreOf } from './comparisons'
import { profileOfDraft } from './held-values'
import { openAccounts } from './lessons'
import { type Trained, train } from './training'
import { warnOfWeaknesses } from './warnings'

export interface Prepared extends Trained {
  readonly loans: Loans<ManagedAccount>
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
  yield* eachOf('Learning', accounts, (account) =>
    profiles.push(profileOfDraft(population.columns, draftOf(planning, account))),
  )
  if (accounts.length > 0) warnOfWeaknesses(planning, trained, profiles)

  const loans = new Loans<ManagedAccount>(population)
  const mayLend = trained.isFitted && accounts.length > 1

  for (const [done, account] of (mayLend ? accounts : []).entries()) {
    const lookup = { account: profiles[done]!, isAllowed: trained.known.openTo(account) }
    const [best] = assess(population, lookup, trained.rates).candidates
    if (best && !best.guard && scoreOf(best.probability) >= planning.config.matchLinkProbability)
      loans.offer(account, best.pair.row, lookup.account)
    yield { task: 'Matching, first pass', done, total: accounts.length }
  }
  loans.settle()

  return { ...trained, loans, mostPeople: population.census.profiles.length + accounts.length }
}
