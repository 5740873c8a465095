// Finds out, for each case on its own, what its review, its keys and Match say.
import type { ManagedKey } from '../../model/ids'
import { type Steps, eachOf } from '../../model/steps'
import { distinct } from '../../values/order'
import { whyUnfit } from '../guards/unfit-accounts'
import { doubtAbout } from '../keys/check'
import { goesToMatch, knownPeople, mayOwn } from '../matching/candidates'
import { withNamesakes } from '../matching/namesakes'
import { type Found, type Matcher, NOTHING_FOUND } from '../matching/pool'
import type { Candidate } from '../outcome'
import type { Person } from '../person'
import { type Planning, cardOf, makesPeople } from '../planning'
import type { AccountReview } from '../reviews/open-reviews'
import type { Reviewers } from '../reviews/reviewers'
import type { Case } from './cases'
import { candidatesIn, decide } from './decide'
import { Dossier } from './dossier'
import { EarlierReview, newsOf } from './earlier-review'
import type { Facts, KeyFacts } from './facts'
import { type Search, compareWith, searchEach } from './search'
import { judgeMatch } from './sure-match'
import type { Vetoes } from './vetoes'

export interface Gathering {
  readonly planning: Planning
  readonly matcher: Matcher
  readonly vetoes: Vetoes
  readonly reviews: ReadonlyMap<ManagedKey, AccountReview>
  readonly reviewers: Reviewers
  /** Held back by `accountLimit`. */
  readonly waiting: ReadonlySet<ManagedKey>
}

export function* gatherFacts(gathering: Gathering, cases: readonly Case[]): Steps<Dossier[]> {
  const { planning, matcher } = gathering
  const dossiers: Dossier[] = []
  yield* eachOf('Drafting', cases, (subject) => dossiers.push(openDossier(gathering, subject)))

  const people = knownPeople(planning)
  const latestNews = people.reduce((latest, person) => Math.max(latest, newsOf(person)), 0)
  const scored = dossiers.filter((dossier) => goesToKnownPeople(planning, dossier, latestNews))
  const known = withNamesakes(planning, matcher.knownPool(), people)
  const mayHide = planning.isOnlyApplied && planning.config.matchAutoLink

  const compares = planning.config.comparedAttributes.length > 0
  if (!compares) for (const dossier of scored) dossier.learn({ found: NOTHING_FOUND })

  yield* searchEach(known, compares ? scored : [], {
    task: 'Matching',
    searchFor: (dossier) => searchFor(dossier, mayHide && isPlain(dossier) ? 'of-sure-matches' : undefined),
    take(dossier, found) {
      dossier.learn(matchFacts(gathering, dossier, found))
      if (dossier.decision.kind === 'linked') dossier.subject.forgetDrafts()
    },
  })
  yield* eachOf('Matching', dossiers, (dossier) => {
    if (dossier.facts.review !== 'open') return
    dossier.offered = offeredIn(matcher, dossier)
    if (isOutdated(planning, dossier)) dossier.learn({ review: undefined })
  })
  return dossiers
}

/** A sure match that is held back after all is shown to a reviewer, or in a report. */
export function* addHiddenEvidence({ matcher }: Gathering, dossiers: readonly Dossier[]): Steps {
  for (const dossier of dossiers) {
    const { decision, facts, subject } = dossier
    if (decision.kind === 'linked') continue
    const [sure, ...others] = facts.found?.candidates ?? []
    if (!sure || sure.evidence.length > 0) continue

    const { evidence } = matcher.compare(subject.views[0]!, sure.person)
    dossier.learn({ found: { ...facts.found!, candidates: [{ ...sure, evidence }, ...others] } })
    yield
  }
}

function searchFor({ subject, earlier }: Dossier, hidesEvidence?: Search['hidesEvidence']): Search {
  const admits = earlier?.ruledOut.length ? (person: Person) => !earlier.rulesOut(person) : undefined
  return { subject, admits, hidesEvidence }
}

/** One account, with no review and no key, whose candidates go nowhere but into its facts. */
function isPlain({ subject, earlier, facts }: Dossier): boolean {
  return subject.accounts.length === 1 && !earlier && !facts.key
}

export function openDossier(gathering: Gathering, subject: Case): Dossier {
  const { planning, reviews, reviewers, waiting } = gathering
  const { accounts, head } = subject
  const stored = accounts
    .flatMap(({ key }) => reviews.get(key) ?? [])
    .find(({ account, decision }) => account === head || !decision)
  const earlier = stored && new EarlierReview(planning, subject, stored)

  const isOverLimit = !stored && subject.answered.length === 0 && accounts.some(({ key }) => waiting.has(key))

  return new Dossier(planning.config, subject, earlier, {
    card: cardOf(planning, head),
    hasReviewer: Boolean(reviewers[head.source.rank]?.length),
    review: stored && (stored.decision ? 'none-of-these' : 'open'),
    isOverLimit,
    unfit: makesPeople(planning, head) && !isOverLimit ? whyUnfit(planning, head, subject.draft) : undefined,
    key: subject.leads.length > 0 ? keyFacts(gathering, subject, earlier) : undefined,
    // With room for these from the start, the facts take a third less.
    found: undefined,
    veto: undefined,
    lookAlikes: undefined,
  })
}

function keyFacts(
  gathering: Gathering,
  subject: Case,
  earlier: EarlierReview | undefined,
): KeyFacts | undefined {
  const { planning, matcher } = gathering
  const chosen = reviewersChoiceFor(gathering, subject)
  const leads = subject.leads.filter(
    ({ person }) =>
      (chosen ? person === chosen : !earlier?.rulesOut(person)) &&
      subject.accounts.every((account) => mayOwn(planning, account, person)),
  )
  if (leads.length === 0) return undefined

  const people = compareWith(matcher, subject, distinct(leads.map(({ person }) => person)))
  const { via } = leads[0]!
  if (chosen) return { people, via }
  if (people.length > 1) return { people, via, doubt: `${people.length} people have it` }

  const only = people[0]!
  const doubt =
    vetoOn(gathering, subject, only.person, 'key') ?? doubtAbout(planning, subject.draft, only, via)
  return { people, via, doubt }
}

/** A case gets one review. Its answer holds for the accounts that are as they were when the form was raised. */
function reviewersChoiceFor({ planning, reviews }: Gathering, subject: Case): Person | undefined {
  const [chosen, another] = distinct(subject.answered.map((account) => planning.people.ownerOf(account)))
  const review = subject.answered[0] && reviews.get(subject.answered[0].key)
  if (!review || another) return undefined

  // A form that is about a whole case is about its head, and takes the place of any other.
  const { hasChanged, raisedAt } = new EarlierReview(planning, subject, review)
  const wasAskedAlone = subject.accounts.some(
    (account) =>
      (makesPeople(planning, account) && !makesPeople(planning, review.account)) ||
      reviews.get(account.key)?.forms.some(({ modified }) => modified >= raisedAt),
  )
  return hasChanged || wasAskedAlone ? undefined : chosen
}

function vetoOn(
  { planning, vetoes, reviews }: Gathering,
  subject: Case,
  person: Person,
  by: 'key' | 'match',
) {
  const wasTurnedDown = subject.accounts.some(({ key }) => {
    const review = reviews.get(key)
    return review?.decision && new EarlierReview(planning, subject, review).rulesOut(person)
  })
  return wasTurnedDown
    ? 'a reviewer has turned that person down for an account with the same key'
    : (subject.contradiction ?? vetoes.against(subject.draft, person, by))
}

/** A case that has a form is scored again only if there can be news. */
function goesToKnownPeople(
  planning: Planning,
  { subject, earlier, facts }: Dossier,
  latestNews: number,
): boolean {
  const { key, isOverLimit } = facts
  if (isOverLimit || (key && !key.doubt) || subject.head.identityId) return false
  if (!subject.accounts.some((account) => goesToMatch(cardOf(planning, account))) && !key) return false
  return !earlier || earlier.hasChanged || facts.review === 'none-of-these' || latestNews > earlier.raisedAt
}

function matchFacts(gathering: Gathering, dossier: Dossier, found: Found): Pick<Facts, 'found' | 'veto'> {
  const { subject, earlier, facts } = dossier
  if (earlier && facts.review === 'none-of-these') {
    const mayBeNews = [...found.candidates, ...(found.namesakes ?? [])].some(({ person }) =>
      earlier.mayHaveChanged(person),
    )
    const offered = mayBeNews ? compareWith(gathering.matcher, subject, earlier.offered) : []
    const news = (all: readonly Candidate[] = []) => all.filter((each) => earlier.hasComeSince(each, offered))
    return {
      found: { ...found, candidates: news(found.candidates), namesakes: news(found.namesakes) },
    }
  }

  const { to } = judgeMatch(gathering.planning.config, found)
  return { found, veto: to && vetoOn(gathering, subject, to.person, 'match') }
}

/** In the order of the form. Those whom a search has just found are not compared again. */
function offeredIn(matcher: Matcher, { subject, earlier, facts }: Dossier): Candidate[] {
  return earlier!.offered.flatMap(
    (person) =>
      facts.found?.candidates.find((each) => each.person === person) ??
      compareWith(matcher, subject, [person]),
  )
}

function isOutdated({ config }: Planning, { earlier, facts, offered = [] }: Dossier): boolean {
  const { key, found, hasReviewer } = facts
  if (!earlier || !hasReviewer) return false
  if (key && !key.doubt) return earlier.isNewTo(key.people[0]!.person)
  if (!found) return false

  const bestFirst = [...offered].sort((a, b) => b.score - a.score)
  if (earlier.missesSomeone(candidatesIn(config, facts), key?.people ?? [], bestFirst)) return true
  return (
    earlier.hasChanged &&
    (earlier.showsOldValues() || decide(config, { ...facts, review: undefined }).kind !== 'review')
  )
}
