// The whole policy for new accounts: facts in, outcome out. docs/architecture.md shows it as a table.
import type { Config } from '../../config/config'
import { KEY_NOUNS } from '../../config/key-cards'
import { eachPersonOnce } from '../matching/candidates'
import { type Found, NOTHING_FOUND } from '../matching/pool'
import type { Analysis, Candidate, Grounds, Outcome } from '../outcome'
import type { Facts, KeyFacts } from './facts'
import { isHold, whyNotLinked } from './held-links'
import { type MatchVerdict, judgeMatch, matchesIn } from './sure-match'

/** A person who is yet to be made has no place in it. */
export type Decision =
  Exclude<Outcome, { kind: 'created' }> | (Grounds & { kind: 'created'; how: 'no-match' | 'reviewer' })

/** What a look-alike is: someone with no identity yet, or an account that is unsettled itself. */
export type ToBe = 'person' | 'asked' | 'undecided' | 'other'

type Row = (config: Config, facts: Facts) => Decision | undefined

/** The first row that fits wins. With none, the account is nobody's. */
const TABLE: readonly Row[] = [openForm, overLimit, linkByKey, linkByMatch, waitToAsk, ask, waitForLookAlike]

export function decide(config: Config, facts: Facts): Decision {
  for (const row of TABLE) {
    const decision = row(config, facts)
    if (decision) return decision
  }
  return nobodys(facts)
}

/** Whom the case must be compared with before `decision`, which was made with no look-alikes, can stand. */
export function waitsFor({ card, review, found }: Facts, decision: Decision): ToBe[] {
  if (!found || decision.kind === 'linked' || decision.kind === 'deferred') return []

  if (decision.kind === 'review') {
    // If sure matches waited while matchAutoLink is off, a person's accounts would take a run each.
    const mayWait = card.deferLookAlikes && decision.why !== 'pending' && decision.why !== 'linking-off'
    return mayWait ? ['person', 'asked', 'undecided'] : []
  }
  if (decision.kind === 'failed' && decision.why !== 'unfit') return []
  if (review === 'none-of-these') return ['person']

  // A joiner's directory account is no orphan, and must not be disabled.
  if (card.sourceType === 'orphan') return ['person', 'asked', 'undecided', 'other']
  if (card.sourceType === 'record' || !card.deferredMatching) return []
  return card.deferLookAlikes ? ['person', 'asked'] : ['person']
}

/** Whom a form would offer. Those whom a key has found come first, and Match fills the places that are left. */
export function candidatesIn(
  config: Config,
  { key, found = NOTHING_FOUND }: Pick<Facts, 'key' | 'found'>,
): Candidate[] {
  const [byKey, namesakes] = [key?.people ?? [], found.namesakes ?? []]
  if (byKey.length + namesakes.length + found.candidates.length === 0) return []

  const places = Math.max(1, config.fusionMaxCandidatesForForm - namesakes.length)
  const likeliest = eachPersonOnce([...byKey, ...matchesIn(config, found)])
  return eachPersonOnce([...likeliest.slice(0, Math.max(places, byKey.length)), ...namesakes])
}

function openForm(_: Config, { review }: Facts): Decision | undefined {
  return review === 'open' ? { kind: 'review', why: 'pending' } : undefined
}

function overLimit(_: Config, { isOverLimit }: Facts): Decision | undefined {
  return isOverLimit ? { kind: 'excluded', how: 'limit' } : undefined
}

function linkByKey(_: Config, { key }: Facts): Decision | undefined {
  if (!key || key.doubt) return undefined

  const { people, via } = key
  const analysis = { candidates: people, comparisons: 1 }
  return { kind: 'linked', person: people[0]!.person, how: via.kind, analysis, key: keyNote(key) }
}

function linkByMatch(config: Config, facts: Facts): Decision | undefined {
  const verdict = verdictOn(config, facts)
  if (!verdict.to) return undefined

  const { candidates, comparisons } = facts.found!
  const isFirst = verdict.to === candidates[0]
  const analysis = {
    candidates: isFirst ? candidates : eachPersonOnce([verdict.to, ...candidates]),
    comparisons,
  }
  return { kind: 'linked', person: verdict.to.person, how: verdict.how, analysis }
}

/** A form offers only people who have an identity. An honest "none of these" would make the right one twice. */
function waitToAsk(config: Config, facts: Facts): Decision | undefined {
  const { key, lookAlikes } = facts
  if (key?.people.some(({ person }) => !person.identityId)) {
    const analysis = { candidates: key.people, comparisons: key.people.length }
    return { kind: 'deferred', analysis, key: keyNote(key, ' Its review waits until they have an identity.') }
  }

  const [knownCandidates, candidates] = [candidatesIn(config, facts), fitting(config, lookAlikes)]
  if (knownCandidates.length === 0 || candidates.length === 0) return undefined
  return { kind: 'deferred', analysis: { candidates, comparisons: lookAlikes!.comparisons }, knownCandidates }
}

function ask(config: Config, facts: Facts): Decision | undefined {
  const { card, hasReviewer, key, found, veto, isQueued } = facts
  const candidates = candidatesIn(config, facts)
  const verdict = verdictOn(config, facts)
  if (candidates.length === 0 || verdict.to) return undefined

  const { why } = verdict
  const analysis = { candidates, comparisons: found?.comparisons ?? 0, ...(isHold(why) && { hold: why }) }
  const grounds = { analysis, key: key && keyNote(key), veto: why === 'veto' ? veto : undefined }

  if (!config.fusionEnableManualReview) {
    const reason =
      `${whyNotLinked(why, grounds)} Reviews are off, so it is withheld. Correlate it in ISC, add a keepApart card, ` +
      'or turn on fusionEnableManualReview.'
    return { kind: 'failed', why: 'held', reason, ...grounds }
  }
  if (hasReviewer) return { kind: 'review', why: isQueued ? 'queued' : why, ...grounds }

  const reason = `It matches a known person, but source "${card.name}" has no reviewer to decide.`
  return { kind: 'failed', why: 'no-reviewer', reason, ...grounds }
}

function waitForLookAlike(config: Config, facts: Facts): Decision | undefined {
  const candidates = fitting(config, facts.lookAlikes)
  if (candidates.length === 0) return undefined
  return { kind: 'deferred', analysis: { candidates, comparisons: comparisonsIn(facts) } }
}

function nobodys(facts: Facts): Decision {
  const { card, review, unfit } = facts
  const analysis = review ? undefined : noMatchIn(facts)

  if (card.sourceType !== 'authoritative') return { kind: 'unmatched', how: card.sourceType, analysis }
  if (unfit) return { kind: 'failed', why: 'unfit', reason: unfit, analysis }
  return { kind: 'created', how: review ? 'reviewer' : 'no-match', analysis }
}

function verdictOn(config: Config, { review, key, found, veto, isTwin, rivals }: Facts): MatchVerdict {
  if (key) return { why: 'key' }
  if (!found || matchesIn(config, found).length === 0) return { why: 'same-birth' }
  // The reviewer has said that it is a new person, and is the one to say otherwise.
  if (review) return { why: 'come-since' }

  const verdict = judgeMatch(config, found, rivals)
  if (!verdict.to) return verdict
  if (isTwin) return { why: 'twin' }
  return veto ? { why: 'veto' } : verdict
}

function fitting(config: Config, found: Found | undefined): Candidate[] {
  return candidatesIn(config, { found })
}

function noMatchIn(facts: Facts): Analysis | undefined {
  const { found, lookAlikes = NOTHING_FOUND } = facts
  if (!found) return undefined

  const tooWeak = [...found.candidates, ...lookAlikes.candidates]
  return {
    candidates: NOTHING_FOUND.candidates,
    comparisons: comparisonsIn(facts),
    ...(tooWeak.length > 0 && { tooWeak }),
  }
}

function comparisonsIn({ found = NOTHING_FOUND, lookAlikes = NOTHING_FOUND }: Facts): number {
  return found.comparisons + lookAlikes.comparisons
}

export function keyNote({ via, doubt }: Pick<KeyFacts, 'via' | 'doubt'>, more = ''): Grounds['key'] {
  const noun = KEY_NOUNS[via.kind]
  const reason = doubt
    ? `It has a ${noun} (${via.text}), but ${doubt}.`
    : `Its ${noun} leads to that person: ${via.text}.`
  return { kind: via.kind, reason: reason + more }
}
