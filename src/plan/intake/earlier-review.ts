// What a stored form still says about a case. It was true when it was raised, of the people that there were then.
import { textIn, valueOf } from '../../model/attributes'
import type { IdentityId } from '../../model/ids'
import { candidatesOn, ruledOutOn } from '../../review/answer'
import { valueLines } from '../../review/form-content'
import { distinct } from '../../values/order'
import type { Candidate } from '../outcome'
import { type Person, isBaseline, isOnlyCandidate } from '../person'
import { type Planning, identityOf } from '../planning'
import type { AccountReview } from '../reviews/open-reviews'
import { attributesOnForm } from '../reviews/shown-values'
import type { Case } from './cases'

export class EarlierReview {
  readonly raisedAt: number
  /** Those on the form who still are someone. */
  readonly offered: readonly Person[]
  /** Whom a reviewer has turned down for this case, on this form or the ones before it. */
  readonly ruledOut: readonly IdentityId[]
  /** An account of the case has changed since, or has joined it. */
  readonly hasChanged: boolean

  constructor(
    private readonly planning: Planning,
    private readonly subject: Case,
    readonly stored: AccountReview,
  ) {
    const instances = stored.forms.flatMap((form) => form.instances)
    const ids = distinct(instances.flatMap(candidatesOn))

    this.raisedAt = Math.min(...stored.forms.map(({ modified }) => modified))
    this.offered = distinct(ids.flatMap((id) => planning.people.ofIdentity(id) ?? []))
    this.ruledOut = distinct([...instances.flatMap(ruledOutOn), ...(stored.decision ? ids : [])])
    this.hasChanged = subject.accounts.some(({ modified }) => modified > this.raisedAt)
  }

  rulesOut(person: Person): boolean {
    return this.ruledOut.some((id) => this.planning.people.ofIdentity(id) === person)
  }

  /** The form could not have offered them as they are now. */
  isNewTo(person: Person): boolean {
    return this.hasChanged || newsOf(person) > this.raisedAt
  }

  /** Wider than `isNewTo`, as this is the last check before a person is made. It also counts what our own runs stored. */
  mayHaveChanged(person: Person): boolean {
    const times = [person.stored, identityOf(this.planning, person)].map((row) => row?.modified ?? 0)
    return this.isNewTo(person) || Math.max(...times) > this.raisedAt
  }

  /** Someone who was there, and fitted worse than all whom a full form offered, has been passed over. */
  hasComeSince({ person, score }: Candidate, offered: readonly Candidate[]): boolean {
    if (this.hasChanged || arrivalOf(person) > this.raisedAt) return true

    const wasFull = offered.length >= this.planning.config.fusionMaxCandidatesForForm
    return this.mayHaveChanged(person) && (!wasFull || score >= offered.at(-1)!.score)
  }

  /** `fresh` is whom a form would offer now, and `byKey` those of them whom a key has found. */
  missesSomeone(
    fresh: readonly Candidate[],
    byKey: readonly Candidate[],
    offered: readonly Candidate[],
  ): boolean {
    const isBetter = (candidate: Candidate) =>
      this.hasChanged || byKey.includes(candidate) || candidate.score >= (offered[0]?.score ?? 0)
    return fresh.some(
      (each) => !this.offered.includes(each.person) && this.isNewTo(each.person) && isBetter(each),
    )
  }

  /** Only what says who someone is counts. A form is not replaced for each new time of a last login. */
  showsOldValues(): boolean {
    const { recipe } = this.planning
    const telling = [...recipe.matchedNames, ...recipe.personAttributes.map(({ attribute }) => attribute)]
    const shownAttributes = attributesOnForm(this.planning).filter(({ name }) => telling.includes(name))
    const input = this.stored.forms[0]?.instances[0]?.input ?? {}

    return valueLines('newidentity', this.subject.draft.values, { shownAttributes }).some(
      ({ key, value }) => valueOf(input, key) !== undefined && (textIn(input, key) ?? '') !== value,
    )
  }
}

/** When they last were news to a form. One who is refreshed in this run is news to any. */
export function newsOf(person: Person): number {
  return person.wasRefreshed ? Infinity : arrivalOf(person)
}

/** A baseline is a candidate from the run that makes it. Anyone else is one only in the runs after. */
function arrivalOf(person: Person): number {
  if (!person.stored) return isOnlyCandidate(person) ? 0 : Infinity
  return isBaseline(person) ? 0 : person.stored.created
}
