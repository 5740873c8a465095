// Runs Match on a trial, and keeps what it would make of each account.
import type { ManagedKey } from '../../model/ids'
import type { Steps } from '../../model/steps'
import { judgeMatch } from '../../plan/intake/sure-match'
import { visitNearestPeople } from '../../plan/matching/matcher'
import type { Planning } from '../../plan/planning'
import { type Labels, NOBODY, type Owner } from './labels'

export interface Guess {
  readonly key: ManagedKey
  /** The best candidate. */
  readonly owner: Owner | undefined
  readonly score: number
  /** It would need no review, if linking were turned on. */
  readonly isSure: boolean
  /** With their probabilities, under the learned model. */
  readonly candidates: readonly { readonly owner: Owner; readonly score: number }[]
}

/** How likely the account is that person's, or anybody's. With labels, it is 0 or 1. */
export interface Belief {
  of(owner: Owner | undefined): number
  readonly anybody: number
}

export type Beliefs = ReadonlyMap<ManagedKey, Belief>

/** The lowest scores that a curve shows. Under the weighted rules, a lower one would compare nearly everyone. */
export const FLOORS = { learned: 1, weighted: 50 }
const CANDIDATES = 3

export function* guessesIn(trial: Planning): Steps<Guess[]> {
  const linking = { ...trial.config, matchAutoLink: true, fusionMergingExactMatch: true }
  const reach = { k: CANDIDATES, floor: FLOORS[trial.config.matchModel], hidesEvidence: 'of-all' } as const
  const guesses: Guess[] = []

  yield* visitNearestPeople(trial, trial.accounts.all, reach, (account, nearest) => {
    const candidates = nearest.map(({ person, score }) => ({ owner: person.identityId!, score }))
    const found = { candidates: nearest, exact: nearest.filter(({ isExact }) => isExact), comparisons: 0 }
    const isSure = nearest.length > 0 && judgeMatch(linking, found).to !== undefined
    guesses.push({
      key: account.key,
      owner: candidates[0]?.owner,
      score: candidates[0]?.score ?? 0,
      isSure,
      candidates,
    })
  })
  return guesses
}

export function beliefsFromLabels({ owners, hidden }: Labels): Beliefs {
  return new Map(
    [...owners].map(([key, owner]) => {
      const anybody = Number(owner !== NOBODY && !hidden.has(owner))
      return [key, { of: (guessed) => Number(guessed === owner), anybody }]
    }),
  )
}

/** With no labels, the learned model's own probabilities stand in for them. */
export function beliefsFromModel(learned: readonly Guess[]): Beliefs {
  return new Map(
    learned.map(({ key, candidates }) => [
      key,
      {
        of: (guessed) => (candidates.find(({ owner }) => owner === guessed)?.score ?? 0) / 100,
        anybody: candidates.reduce((sum, { score }) => sum + score / 100, 0),
      },
    ]),
  )
}
