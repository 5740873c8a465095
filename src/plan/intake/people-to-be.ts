// Those whom a case may turn out to be, and whom no form can offer yet: people with no identity, and other cases.
import type { ManagedSource } from '../../model/accounts'
import type { Steps } from '../../model/steps'
import { compareText, distinct, groupBy } from '../../values/order'
import { withNamesakes } from '../matching/namesakes'
import type { Found, Matcher, Pool } from '../matching/pool'
import type { Person } from '../person'
import { type Planning, makesPeople } from '../planning'
import type { Case } from './cases'
import { type ToBe, decide, waitsFor } from './decide'
import type { Dossier } from './dossier'
import { searchEach, searchOne, united } from './search'

/**
 * Holds each sure match that someone else fits as well: a son with his father's name, say, whose own row is under review.
 * A case whose link is held may be a new person in its turn. All of a round are judged at once, so order decides nothing.
 */
export function* holdContestedLinks(
  planning: Planning,
  matcher: Matcher,
  dossiers: readonly Dossier[],
): Steps {
  const { config, people } = planning
  holdTwins(dossiers)

  const isLinked = ({ decision }: Dossier) => decision.kind === 'linked'
  let sure = dossiers.filter((dossier) => !dossier.facts.key && isLinked(dossier))
  let unlinked = dossiers.filter((dossier) => !isLinked(dossier))
  let withoutIdentity = people.all.filter(({ identityId }) => !identityId)

  while (sure.length > 0) {
    const sources = distinct(sure.map(({ subject }) => subject.head.source))
    const exempt = rivalsAmong(planning, unlinked, sources)
    if (exempt.size + withoutIdentity.length === 0) return

    const pool = matcher.emptyPool()
    for (const person of [...withoutIdentity, ...exempt.keys()]) pool.add(person)

    yield* searchEach(pool, sure, {
      task: 'Looking for rivals',
      searchFor: ({ subject }) => ({
        subject,
        admits: (person) => exempt.get(person) !== subject.head.source,
        hidesEvidence: 'of-all',
      }),
      take(dossier, rivals) {
        const isContested = decide(config, { ...dossier.facts, rivals }).kind !== 'linked'
        if (isContested) dossier.learn({ rivals })
        else dossier.subject.forgetDrafts()
      },
    })
    unlinked = sure.filter((dossier) => !isLinked(dossier))
    sure = sure.filter(isLinked)
    withoutIdentity = []
  }
}

/** Each with the source in which it is no rival: there an undecided account is more likely the same person's other record. */
function rivalsAmong(
  planning: Planning,
  unlinked: readonly Dossier[],
  sources: readonly ManagedSource[],
): Map<Person, ManagedSource | undefined> {
  const notIn = ({ subject, decision }: Dossier) =>
    decision.kind === 'created' ? undefined : subject.head.source
  const rivals = unlinked
    .filter(
      (each) => makesPeople(planning, each.subject.head) && sources.some((source) => source !== notIn(each)),
    )
    .sort((a, b) => compareText(a.subject.head.key, b.subject.head.key))
  return new Map(rivals.map((each) => [each.subject.draft, notIn(each)]))
}

/** A link on a score alone may be a twin's, if the person has or gets another account of its source. */
function holdTwins(dossiers: readonly Dossier[]): void {
  if (!dossiers.some(({ facts }) => facts.found?.strong?.length)) return

  const claims = dossiers.flatMap((dossier) => {
    const { decision } = dossier
    const { found, veto } = dossier.facts
    const [strong] = found?.strong ?? []
    if (decision.kind !== 'linked')
      return veto && strong && !strong.isExact ? [{ dossier, person: strong.person, closeness: 0 }] : []

    const closeness = decision.how === 'score' ? (strong?.mergeScore?.score ?? 0) : Infinity
    return [{ dossier, person: decision.person, closeness }]
  })

  for (const [person, ofPerson] of groupBy(claims, (claim) => claim.person)) {
    for (const { dossier, closeness } of ofPerson.filter((claim) => claim.closeness < Infinity)) {
      const asGood = ofPerson.filter((other) => other.dossier !== dossier && other.closeness >= closeness)
      const theirs = [...person.accounts, ...asGood.flatMap((other) => other.dossier.subject.accounts)]
      const isTwin = dossier.subject.accounts.some((own) =>
        theirs.some(({ source }) => source === own.source),
      )
      if (isTwin) dossier.learn({ isTwin })
    }
  }
}

/** Each case waits only for those before it in line, so no two wait for each other. */
export function* findLookAlikes(planning: Planning, matcher: Matcher, dossiers: readonly Dossier[]): Steps {
  const { config } = planning
  if (config.comparedAttributes.length === 0) return

  // Those that are linked wait for nobody, and nobody waits for them.
  const byPlace = groupBy(
    dossiers.filter(({ decision }) => decision.kind !== 'linked'),
    (dossier) => placeInLine(planning, dossier),
  )
  const inPlaces = (places: readonly number[]) => places.flatMap((place) => byPlace.get(place) ?? [])
  const queue = inPlaces(Object.values(PLACES))

  const matched = inPlaces([PLACES.asked, PLACES.matched]).map(({ subject }) => subject)
  const line = new Line(planning, matcher, matched)
  for (const person of planning.people.all) if (!person.identityId) line.add(person, 'person')

  for (const [done, dossier] of queue.entries()) {
    const kinds = waitsFor(dossier.facts, dossier.decision)
    if (kinds.length > 0) dossier.learn({ lookAlikes: yield* line.search(dossier, kinds) })

    const kind = kindOf(planning, dossier)
    if (kind) line.add(dossier.subject.draft, kind)
    yield { task: 'Looking for look-alikes', done, total: queue.length }
  }
}

/** Those who make a person at once come before those who need a reviewer, and the accounts that make none come last. */
const PLACES = { asked: 0, answered: 1, new: 2, matched: 3, makesNobody: 4, last: 5 }

function placeInLine(planning: Planning, { subject, facts, decision: { kind } }: Dossier): number {
  if (kind === 'unmatched') return PLACES.last
  if (!makesPeople(planning, subject.head)) return PLACES.makesNobody
  if (facts.review === 'open') return PLACES.asked
  if (kind === 'created') return facts.review ? PLACES.answered : PLACES.new
  return PLACES.matched
}

function kindOf(planning: Planning, { subject, decision }: Dossier): ToBe | undefined {
  if (decision.kind === 'linked' || decision.kind === 'unmatched') return undefined
  if (decision.kind === 'created') return 'person'
  if (!makesPeople(planning, subject.head)) return 'other'

  // One that a key has deferred may be waiting for the very review that would wait for it.
  if (decision.kind === 'deferred') return decision.key ? 'other' : 'undecided'
  if (decision.kind !== 'review' || decision.why === 'linking-off') return 'other'
  return decision.why === 'pending' ? 'asked' : 'undecided'
}

/**
 * The learned model counts a value as commoner for each member of a pool that has it. So the cases that match somebody
 * are one pool from the start, which is the same in the next run, when some of them have a form.
 */
class Line {
  private readonly kinds = new Map<Person, ToBe | undefined>()
  private readonly people: Pool
  private readonly matched: Pool
  private readonly others: Pool

  constructor(planning: Planning, matcher: Matcher, matched: readonly Case[]) {
    const newPool = () => withNamesakes(planning, matcher.emptyPool())
    this.people = newPool()
    this.matched = newPool()
    this.others = newPool()

    for (const { draft } of [...matched].sort((a, b) => compareText(a.head.key, b.head.key))) {
      this.matched.add(draft)
      this.kinds.set(draft, undefined)
    }
  }

  /** From now on, they can be found. */
  add(person: Person, kind: ToBe): void {
    if (kind === 'person') return this.people.add(person)
    if (!this.kinds.has(person)) this.others.add(person)
    this.kinds.set(person, kind)
  }

  *search({ subject }: Dossier, wanted: readonly ToBe[]): Steps<Found> {
    const admits = (person: Person) => wanted.some((kind) => kind === this.kinds.get(person))
    const found = [yield* searchOne(this.people, { subject })]
    if (wanted.includes('asked')) found.push(yield* searchOne(this.matched, { subject, admits }))
    if (wanted.includes('undecided')) found.push(yield* searchOne(this.others, { subject, admits }))
    return united(found)
  }
}
