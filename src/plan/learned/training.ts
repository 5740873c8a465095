// Gives a run its model: the stored one, a new fit, or the priors.
import { STATE_KEYS } from '../../config/settings/table'
import { Columns } from '../../match/learned/columns'
import { FEWEST_ACCOUNTS, FEWEST_MATCHES, type Fitting, fitRates } from '../../match/learned/fitting'
import { Population } from '../../match/learned/population'
import { type Rates, priorRates } from '../../match/learned/rates'
import { type StoredModel, ratesOf, toStoredModel } from '../../match/learned/stored-model'
import type { ManagedKey } from '../../model/ids'
import { type Steps, eachOf } from '../../model/steps'
import { compareText } from '../../values/order'
import { knownPeople, tieBreakerOf } from '../matching/candidates'
import type { Planning } from '../planning'
import { attributesToCompare } from './attributes'
import { Profiles } from './known-values'
import { Roster } from './roster'
import { isFor, isOutgrown, whatIsSeen } from './storage'
import { trainingSetOf } from './training-set'

export interface Trained {
  readonly known: Roster
  readonly rates: Rates
  /** False with the priors, under which only an exact match may link. */
  readonly isFitted: boolean
}

/** How many accounts' worth the start of a fit counts for. */
const PRIOR_ACCOUNTS = { documented: 20, stored: 200 }

export function* train(
  planning: Planning,
  stored: StoredModel | undefined,
  declaredNew: ReadonlySet<ManagedKey>,
): Steps<Trained> {
  const { config, learning } = planning
  const fixed = learning.inUse ?? (config.matchModelPinned ? stored : undefined)
  // ISC lists people by ids that may be random. What is sampled of them must not be.
  const people = knownPeople(planning).sort((a, b) => compareText(tieBreakerOf(a), tieBreakerOf(b)))
  const columns = new Columns(attributesToCompare(planning, people, fixed), config, planning.now)
  const known = new Roster(planning, new Profiles(planning, columns), new Population(columns))
  yield* eachOf('Indexing', people, (person) => known.add(person))

  const serves = stored && isFor(stored, columns.attributes)
  if (!learning.isSettled) {
    learning.inUse =
      serves && !isOutgrown(planning, stored) ? stored : yield* refit(planning, known, stored, declaredNew)
    learning.isNew = learning.inUse !== undefined && learning.inUse !== stored
    learning.isSettled = true
  }

  // Read back from its stored form, so that today scores exactly as tomorrow will.
  const rates = learning.inUse ? ratesOf(learning.inUse, columns) : priorRates(columns)
  return { known, rates, isFitted: learning.inUse !== undefined }
}

function* refit(
  planning: Planning,
  known: Roster,
  stored: StoredModel | undefined,
  declaredNew: ReadonlySet<ManagedKey>,
): Steps<StoredModel | undefined> {
  const { columns } = known.population
  const fallback = stored && isFor(stored, columns.attributes) ? stored : undefined
  const trainingSet = yield* trainingSetOf(planning, known, {
    declaredNew,
    since: stored ? Date.parse(stored.fittedAt) : 0,
  })

  const priors = priorRates(columns)
  const start = stored ? ratesOf(stored, columns) : priors
  const fitting = yield* fitRates(known.population, trainingSet, {
    // An attribute that never agreed gets another chance.
    rates: { ...start, m: start.m.map((shares, at) => shares ?? priors.m[at]) },
    accounts: fallback ? PRIOR_ACCOUNTS.stored : PRIOR_ACCOUNTS.documented,
    isFitted: stored !== undefined,
  })

  if (fitting.rates) {
    // ISC's clock may be ahead of ours, and the accounts of this fit must not count as new in the next run.
    const afterAll = planning.accounts.all.reduce(
      (time, { modified }) => Math.max(time, modified + 1),
      planning.now,
    )
    const fittedAt = new Date(afterAll).toISOString()
    return toStoredModel(columns, fitting.rates, {
      fittedAt,
      accounts: fitting.accounts,
      seen: whatIsSeen(planning),
    })
  }

  const instead = fallback
    ? `The stored one, ${STATE_KEYS.matchModel}, stays in use.`
    : 'The documented priors are used, and only an exact match can be linked without review.'
  planning.learning.whyNotFitted = `No match model could be fitted: ${whyNot(fitting)}. ${instead}`
  return fallback
}

function whyNot({ why, found }: Exclude<Fitting, { rates: Rates }>): string {
  return {
    'few-accounts': `there are too few accounts to learn from (${found}, and it takes ${FEWEST_ACCOUNTS})`,
    'few-matches': `too few accounts seem to belong to a known person (${found}, and it takes ${FEWEST_MATCHES})`,
    unsettled: `the estimates did not converge on ${found} accounts`,
  }[why]
}
