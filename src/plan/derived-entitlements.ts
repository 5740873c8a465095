// A person's statuses and actions: those that were granted, and those that follow from how things stand.
import { readList } from '../model/attributes'
import { isReviewerAction } from '../model/entitlements'
import { readAnswer } from '../review/answer'
import { compareText } from '../values/order'
import { isLeaver } from './leavers'
import { type Person, isBaseline, isOrphan, missingAccountsOf } from './person'
import { type PlanContext, cardOf } from './planning'

type Context = Pick<PlanContext, 'config' | 'snapshot' | 'people'>

/** What depends on the writes of this command. */
export interface Circumstances {
  readonly isCreated: boolean
  readonly isCorrelated: boolean
  readonly hasReviews: boolean
  readonly isOffered: boolean
}

export function statusesOf(context: Context, person: Person, circumstances: Circumstances): string[] {
  return withDerived(person.statuses, {
    new: context.config.behaviour.hasStatusNew && circumstances.isCreated,
    orphan: countsAsOrphan(context, person),
    leaver: isLeaver(context, person),
    uncorrelated: !circumstances.isCorrelated,
    reviewer: person.actions.some(isReviewerAction),
    activeReviews: circumstances.hasReviews,
    candidate: circumstances.isOffered,
  })
}

export function countsAsOrphan(context: Pick<PlanContext, 'config'>, person: Person): boolean {
  if (!context.config.behaviour.countsMoreOrphans) return isOrphan(person)

  const hasOnlyRecords = person.accounts.every((account) => cardOf(context, account).sourceType === 'record')
  return hasOnlyRecords && (!isBaseline(person) || person.hasLeftScope)
}

export function actionsOf(person: Person, isCorrelated: boolean): string[] {
  return withDerived(person.actions, { correlated: isCorrelated, report: false })
}

/** For templates, which run before this command has raised a form or correlated an account. */
export function listsSoFar(context: Context, person: Person) {
  const reviews = unansweredReviewsOf(context, person)
  const isCorrelated = missingAccountsOf(person).length + person.carriedIds.length === 0
  const circumstances = {
    isCreated: !person.stored,
    isCorrelated,
    hasReviews: reviews.length > 0,
    isOffered: person.statuses.includes('candidate'),
  }
  return {
    statuses: statusesOf(context, person, circumstances),
    actions: actionsOf(person, isCorrelated),
    reviews,
  }
}

function unansweredReviewsOf({ snapshot }: Context, { stored }: Person): string[] {
  const urls = readList(stored?.attributes.reviews)
  if (urls.length === 0) return urls

  const instances = snapshot.forms.flatMap((form) => form.instances)
  const pending = new Set(
    instances.filter((each) => readAnswer(each).kind === 'pending').map(({ url }) => url),
  )
  return urls.filter((url) => pending.has(url))
}

function withDerived(held: readonly string[], derived: Record<string, boolean>): string[] {
  const items = held.filter((item, at) => !Object.hasOwn(derived, item) && held.indexOf(item) === at)
  for (const item in derived) {
    if (derived[item]) items.push(item)
  }
  return items.sort(compareText)
}
