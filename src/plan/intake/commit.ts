// The only place that writes an outcome, and that gives a new account to a person.
import type { JoinCard } from '../../config/join-cards'
import { KEY_NOUNS } from '../../config/key-cards'
import { type ManagedAccount, labelOf } from '../../model/accounts'
import type { ManagedKey } from '../../model/ids'
import { personFor } from '../baselines'
import { type Via, keyLinkLine } from '../keys/key-values'
import type { Ties } from '../keys/ties'
import { newcomerOf } from '../matching/matcher'
import type { Matcher } from '../matching/pool'
import { type Outcome, isByKey } from '../outcome'
import { type Person, grantStatus, isOnlyCandidate } from '../person'
import { type Planning, cardOf, makesPeople } from '../planning'
import type { AccountReview } from '../reviews/open-reviews'
import { reviewerName } from '../reviews/reviewers'
import { type Decision, keyNote } from './decide'
import type { Dossier } from './dossier'

export interface Committing {
  readonly planning: Planning
  readonly matcher: Matcher
  readonly ties: Ties
  readonly waiting: ReadonlySet<ManagedKey>
}

function record({ outcomes }: Planning, { key }: ManagedAccount, outcome: Outcome): void {
  const writable = outcomes as Map<ManagedKey, Outcome>
  writable.set(key, outcome)
}

/** Links an account to the person whose identity ISC has correlated it to. False if there is no such person. */
export function commitCorrelation(planning: Planning, account: ManagedAccount): boolean {
  const person = planning.people.ofIdentity(account.identityId)
  if (!person || (isOnlyCandidate(person) && !makesPeople(planning, account))) return false

  planning.people.link(account, person, associatedLine(account))
  record(planning, account, { kind: 'linked', person, how: 'correlated' })
  return true
}

export function commitChoice(planning: Planning, { account, decision }: AccountReview): void {
  if (!decision?.linkTo) return
  const { people, snapshot } = planning

  const identity = snapshot.identities.get(decision.linkTo)
  const person = identity ? personFor(planning, identity) : people.ofIdentity(decision.linkTo)
  if (!person) throw new Error(`The identity chosen for ${labelOf(account)} was not loaded`)

  const by = reviewerName(planning, decision)
  const lines = {
    authoritative: `Set ${labelOf(account)} as authorized by ${by}`,
    record: `Assigned record ${labelOf(account)} to existing identity by ${by}`,
    orphan: `Assigned orphan account ${labelOf(account)} to existing identity by ${by}`,
  }
  people.link(account, person, lines[cardOf(planning, account).sourceType])
  grantStatus(person, 'authorized')
  record(planning, account, { kind: 'linked', person, how: 'reviewer' })
}

export function commitJoin(
  planning: Planning,
  account: ManagedAccount,
  person: Person,
  card: JoinCard,
): void {
  record(planning, account, { kind: 'linked', person, how: 'joined', card })
}

/** For a new person who turns out to have no id or name that is safe to store. */
export function withdrawCreation(planning: Planning, { accounts }: Person, reason: string): void {
  for (const account of accounts) {
    const analysis = planning.outcomes.get(account.key)?.analysis
    record(planning, account, { kind: 'failed', why: 'not-created', reason, analysis })
  }
}

export function commitCase(committing: Committing, dossier: Dossier): void {
  const { planning } = committing
  const { subject, earlier, facts, decision } = dossier
  // An open form may be about another account of the case than its head.
  const first = facts.review === 'open' ? earlier!.stored.account : subject.head

  const outcome =
    decision.kind === 'created' ? create(planning, dossier, decision) : withProspects(dossier, decision)
  if (outcome.kind === 'linked') link(planning, first, outcome, facts.key?.via)
  if (outcome.kind === 'failed' && outcome.why === 'unfit')
    planning.notices.errorForNow(
      'Accounts that make no person',
      `${labelOf(first)} is withheld. ${outcome.reason}`,
    )
  record(planning, first, outcome)

  for (const account of subject.accounts.filter((each) => each !== first))
    record(planning, account, follow(committing, dossier, account, first, outcome))
}

function create(
  planning: Planning,
  { subject, earlier }: Dossier,
  decision: Decision & { kind: 'created' },
): Outcome {
  const { head, draft: person } = subject
  const answer = earlier?.stored.decision
  person.accounts = [head]

  if (answer) {
    person.disabled = false
    person.addHistory(
      `Set ${labelOf(head)} as new account by ${reviewerName(planning, answer)}`,
      associatedLine(head),
    )
  } else {
    person.addHistory(`Set ${labelOf(head)} as NonMatched`)
  }
  grantStatus(person, answer ? 'manual' : 'nonMatched')
  planning.people.add(person)
  putOnIdentity(planning, person, head)
  return { kind: 'created', how: decision.how, analysis: decision.analysis, person }
}

/** Under any other name, ISC would make a second identity of them. One from another Fusion source has a name already. */
function putOnIdentity(
  { people, snapshot }: Planning,
  person: Person,
  { identityId, source }: ManagedAccount,
): void {
  if (!identityId) return
  people.standFor(identityId, person)
  const identity = source.isFusion ? undefined : snapshot.identities.get(identityId)
  if (!identity || identity.isProtected || !snapshot.fusionSource.isAuthoritative) return

  person.namedAfter = identity
  person.values = { ...person.values, [snapshot.schema.displayAttribute]: identity.name }
}

function link(
  planning: Planning,
  account: ManagedAccount,
  outcome: Outcome & { kind: 'linked' },
  via?: Via,
): void {
  const { person, how, analysis } = outcome
  const assigned = `Auto-assigned ${labelOf(account)} to existing identity`
  const byMatch = how === 'model' ? `${assigned} (${analysis?.candidates[0]?.score} %)` : assigned

  planning.people.link(account, person, via && isByKey(how) ? keyLinkLine(account, via) : byMatch)
  if (how !== 'returned') grantStatus(person, 'auto')
}

function withProspects({ facts, offered = [] }: Dossier, outcome: Outcome): Outcome {
  if (outcome.kind === 'linked') return outcome

  const knownCandidates = (outcome.kind === 'deferred' && outcome.knownCandidates) || []
  const stillOffered = facts.review === 'open' ? offered : []
  const all = [
    ...(facts.key?.people ?? []),
    ...stillOffered,
    ...knownCandidates,
    ...(outcome.analysis?.candidates ?? []),
  ]
  return all.length > 0 ? { ...outcome, prospects: all.map(({ person }) => person) } : outcome
}

/** The outcome of a case's other account, given that of its `first`. */
function follow(
  { planning, matcher, ties, waiting }: Committing,
  { subject, facts }: Dossier,
  account: ManagedAccount,
  first: ManagedAccount,
  outcome: Outcome,
): Outcome {
  const { sourceType } = cardOf(planning, account)
  if (outcome.kind === 'unmatched' && sourceType !== 'authoritative') return { ...outcome, how: sourceType }
  if (facts.isOverLimit && waiting.has(account.key))
    return { kind: 'excluded', how: 'limit', prospects: [subject.draft] }

  const person = 'person' in outcome ? outcome.person : subject.draft
  const via =
    ties.leads.get(account)?.find((lead) => lead.person === person)?.via ?? ties.shared.get(account)!
  const analysis = {
    candidates: [{ person, ...matcher.compare(newcomerOf(planning, account), person) }],
    comparisons: 1,
  }

  if ('person' in outcome) {
    const linked = { kind: 'linked', person, how: via.kind, analysis, key: keyNote({ via }) } as const
    link(planning, account, linked, via)
    return linked
  }
  const reason = `It shares a ${KEY_NOUNS[via.kind]} with ${labelOf(first)} (${via.text}), which has to be settled first.`
  return {
    kind: 'deferred',
    analysis,
    key: { kind: via.kind, reason },
    prospects: [person, ...(outcome.prospects ?? [])],
  }
}

function associatedLine(account: ManagedAccount): string {
  return `Associated managed account ${labelOf(account)}`
}
