// Scores people whom Match did not offer: the nearest misses, and any pair that the user names.
import type { ManagedAccount } from '../../model/accounts'
import { valueOf } from '../../model/attributes'
import type { Comparison } from '../../model/comparison'
import { FusionError } from '../../model/fusion-error'
import type { AccountResult, CandidateResult } from '../../model/results'
import type { Steps } from '../../model/steps'
import { type Preview, type Referent, nameOf, refOf } from '../../offline/preview'
import { goesToMatch } from '../../plan/matching/candidates'
import { newcomerOf } from '../../plan/matching/matcher'
import type { Matcher, Newcomer } from '../../plan/matching/pool'
import type { Candidate } from '../../plan/outcome'
import type { Person } from '../../plan/person'
import { type Planning, cardOf } from '../../plan/planning'
import { draftOf } from '../../plan/refresh/refresh'
import { candidateResult } from '../../report/account-result'
import { groupBy } from '../../values/order'
import { refText } from '../../workspace/ref'

export interface Miss extends CandidateResult {
  /** The account that was compared. */
  readonly account: string
  /** What keeps the pair from being a match. Each is a whole sentence. */
  readonly stoppedBy: readonly string[]
}

export interface Pair extends Miss {
  /** As it was named. */
  readonly ref: string
}

const NEAR_MISSES = 3
/** Of one person's accounts. Each search may score everyone. */
const MOST_SEARCHED = 100

export class Pairs {
  private readonly planning: Planning
  private readonly matcher: Matcher

  constructor(private readonly preview: Preview) {
    const { planning, matcher } = preview.plan.beforeIntake()
    this.planning = planning
    this.matcher = matcher
  }

  /** The best of those who are neither the subject nor a candidate in `results`. Call it after `compare`. */
  *nearMisses({ person, accounts }: Referent, results: readonly AccountResult[]): Steps<Miss[]> {
    const seen = new Set(results.flatMap(({ candidates }) => candidates.map(({ identity }) => identity)))
    if (person) seen.add(nameOf(this.preview, person))

    const pool = this.matcher.knownPool({ k: NEAR_MISSES + seen.size, floor: 0, ignoresMandatory: true })
    const newcomers = this.unlikeEachOther(accounts)
    const amongKnown = yield* pool.search(newcomers)

    // These come second, since every person who is added moves the learned model's scores.
    const newPeople = this.preview.plan.listed.filter(({ identityId }) => !identityId)
    for (const each of newPeople) pool.add(each)
    const amongAll = newPeople.length > 0 ? yield* pool.search(newcomers) : []

    return newcomers
      .flatMap(({ account }, at) => {
        const peers = amongAll[at]?.candidates.filter((each) => !each.person.identityId) ?? []
        return [...(amongKnown[at]?.candidates ?? []), ...peers].map((each) => this.missOf(account, each))
      })
      .sort((a, b) => b.score - a.score)
      .filter(({ identity, evidence }) => {
        const hasAnythingInCommon = evidence.some(({ score }) => score)
        return hasAnythingInCommon && !seen.has(identity) && seen.add(identity)
      })
      .slice(0, NEAR_MISSES)
  }

  /** Match always compares an account with a person, whichever was named first. */
  compare(subject: Referent, other: Referent): Pair {
    const ref = refText(other.ref)
    const [first, second] = subject.ref.kind === 'identity' ? [other, subject] : [subject, other]
    const person = this.personIn(second)

    if (first.ref.kind === 'account') {
      const account = accountIn(first)
      const comparison = this.matcher.compare(newcomerOf(this.planning, account), person)
      return { ref, ...this.missOf(account, { ...comparison, person }) }
    }
    return { ref, ...this.comparePeople(subject, other) }
  }

  /** Accounts with the same compared values miss the same people. */
  private unlikeEachOther(accounts: readonly ManagedAccount[]): Newcomer[] {
    const { planning } = this
    const { comparedAttributes, keepApart } = planning.config
    const alike = groupBy(
      accounts.map((account) => newcomerOf(planning, account)),
      ({ account, draft: { values } }) =>
        JSON.stringify([
          keepApart.length > 0 ? account.key : account.source.id,
          comparedAttributes.map((name) => valueOf(values, name)),
        ]),
    )
    return [...alike.values()].flatMap((same) => same.slice(0, 1)).slice(0, MOST_SEARCHED)
  }

  private comparePeople(subject: Referent, other: Referent): Miss {
    const [one, person] = [this.personIn(subject), this.personIn(other)]
    const comparison = this.matcher.compare({ draft: one }, person)
    return {
      ...this.resultOf({ ...comparison, person }),
      account: refText(subject.ref),
      stoppedBy: stopsIn(this.planning, comparison),
    }
  }

  private personIn(subject: Referent): Person {
    if (subject.ref.kind === 'account') return draftOf(this.planning, accountIn(subject))

    const { person } = subject
    if (person) return this.planning.people.ofIdentity(person.identityId) ?? person
    throw notComparable(subject, 'identityScopeQuery leaves this identity out')
  }

  private missOf(account: ManagedAccount, candidate: Candidate): Miss {
    const { keptApart } = this.planning
    const card = cardOf(this.planning, account)
    const stoppedBy = stopsIn(this.planning, candidate)

    if (keptApart.forbids(account, candidate.person.identityId))
      stoppedBy.unshift('A keepApart card forbids the pair.')
    if (!goesToMatch(card)) stoppedBy.unshift(`${card.at}.includeRecordAccountsForMatching is off.`)
    return { ...this.resultOf(candidate), account: refOf(account), stoppedBy }
  }

  private resultOf(candidate: Candidate): CandidateResult {
    return candidateResult({ identityNameOf: (person) => nameOf(this.preview, person) }, candidate)
  }
}

function stopsIn({ config }: Planning, comparison: Comparison): string[] {
  const { isMatch, score, threshold, band, evidence } = comparison
  if (isMatch) return []
  if (evidence.length === 0) return ['The config compares no attribute, so nobody matches.']
  if (band) return [`The probability is below matchReviewProbability, which is ${threshold}.`]

  const failed = config.matchingConfigs.flatMap(({ at, attribute, mandatory, fusionScore }, index) => {
    const rule = evidence[index]
    if (!mandatory || !rule || rule.passes) return []
    return [
      `The mandatory rule on "${attribute}" (${at}) scores ${rule.score ?? 0}, and needs ${fusionScore}.`,
    ]
  })
  if (evidence.every((rule) => rule.score === undefined))
    return [...failed, 'Every rule is skipped, since a value is missing.']
  // The score that is shown is rounded, and may look high enough.
  if (score >= threshold && failed.length > 0) return failed
  return [...failed, `The combined score is below fusionAverageScore, which is ${threshold}.`]
}

function accountIn(subject: Referent): ManagedAccount {
  const [account] = subject.accounts
  if (account) return account
  throw notComparable(subject, "its source's filter leaves it out, or no enabled card names that source")
}

function notComparable({ ref }: Referent, why: string): FusionError {
  return new FusionError('bad-input', `Match never sees ${refText(ref)}: ${why}.`)
}
