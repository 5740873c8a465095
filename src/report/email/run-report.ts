// The report of an aggregation or a dry run. What needs a person comes first, since an email is cut at its end.
import type { ManagedAccount } from '../../model/accounts'
import type { Plan } from '../../plan/aggregation'
import { whyNotLinked } from '../../plan/intake/held-links'
import { type Outcome, isQueued } from '../../plan/outcome'
import type { Person } from '../../plan/person'
import { draftOf } from '../../plan/refresh/refresh'
import { ENGLISH } from '../../review/texts/texts'
import { counted } from '../../values/counts'
import { compareText } from '../../values/order'
import type { Ending } from '../dry-run/summary'
import { describeEstimate, estimateOf } from '../estimate'
import { type JoinResult, joinResult } from '../join-result'
import { SHARED_IDENTITIES, peopleSharingAnIdentity } from '../shared-identities'
import { accountBlock, nameOf, personLink } from './account-block'
import { changes, openReviews } from './changes'
import { decisionAbout, decisionBlock } from './decisions'
import { type Html, markup } from './html'
import { type Page, originOf } from './page'
import { brief, card, heading, notice, remark } from './parts'
import { loggedProblems, statistics } from './statistics'

/** `requested` is the `report` action, which changes as little as a dry run does. */
export type Occasion = 'aggregation' | 'requested' | 'dry-run'

export interface RunReport extends Page {
  readonly subject: string
}

interface Unsettled {
  readonly account: ManagedAccount
  readonly outcome: Outcome
}

const GROUPS: { title: string; kinds: Outcome['kind'][]; meaning: string }[] = [
  { title: 'Failures', kinds: ['failed'], meaning: 'These accounts are withheld until the cause is fixed.' },
  {
    title: 'Matches',
    kinds: ['review', 'linked'],
    meaning: 'These accounts look like someone who is known.',
  },
  {
    title: 'Deferred matches',
    kinds: ['deferred'],
    meaning: 'These look like someone who has no identity yet. The next run matches them again.',
  },
]

/** Its blocks are rendered as they are read, and can be read once. */
export function runReport(plan: Plan, occasion: Occasion, ending: Ending): RunReport {
  const title = occasion === 'dry-run' ? 'Identity Fusion Dry Run Report' : 'Identity Fusion Report'
  const unsettled = unsettledAccounts(plan, occasion !== 'aggregation')
  const matches = unsettled.filter(({ outcome }) => outcome.analysis?.candidates.length).length
  const errors = ending.diagnostics.errors.count

  function* blocks(): Generator<Html> {
    const decisions = byName(
      plan.accounts.all.flatMap((account) => decisionAbout(plan, account) ?? []),
    ).filter(({ at }) => at !== undefined || occasion === 'aggregation')

    yield introduction(plan, matches, occasion, ending)
    if (occasion === 'dry-run') yield estimateNotice(plan, ending)
    yield loggedProblems(ending)
    yield* changes(plan, occasion === 'aggregation')
    yield* openReviews(plan)
    yield statistics(plan, decisions, ending)
    yield* sharedIdentities(plan)
    yield* section('Joins', 'Two people whom keepTogether makes one.', plan.joins.map(joinResult), joinBlock)

    for (const { title: groupTitle, kinds, meaning } of GROUPS) {
      const members = unsettled.filter(({ outcome }) => kinds.includes(outcome.kind))
      yield* section(groupTitle, meaning, members, (member) => unsettledBlock(plan, member))
    }

    yield* weakMatches(plan)
    if (matches > 0) yield remark(ENGLISH.legend)

    // A reviewer's answers go before the automatic ones, of which a first load has thousands.
    decisions.sort((a, b) => Number(a.at === undefined) - Number(b.at === undefined))
    const decisionsTitle = occasion === 'aggregation' ? 'Decisions applied' : 'Decisions to be applied'
    yield* section(decisionsTitle, undefined, decisions, (decision) => decisionBlock(plan, decision))
  }

  return {
    title,
    subject: `${title} - ${matches} Match(es) require(s) your attention${errors > 0 ? ` - ${errors} error(s)` : ''}`,
    origin: originOf(plan),
    blocks: blocks(),
  }
}

/** The accounts that this run matched and did not link, and those that failed. Before a run, links are matches too. */
function unsettledAccounts(plan: Plan, showsLinks: boolean): Unsettled[] {
  return byName(
    plan.accounts.all.flatMap((account) => {
      const outcome = plan.outcomes.get(account.key)
      const isMatched = outcome?.analysis?.candidates.length && (showsLinks || !plan.people.ownerOf(account))
      return outcome && (isMatched || outcome.kind === 'failed') ? [{ account, outcome }] : []
    }),
  )
}

function byName<Item extends { account: ManagedAccount }>(items: Item[]): Item[] {
  const sortKey = ({ account }: Item) => nameOf(account).toLowerCase()
  return items.sort((a, b) => compareText(sortKey(a), sortKey(b)))
}

function introduction({ requests }: Plan, matches: number, occasion: Occasion, { now }: Ending): Html {
  const verdict = matches === 0 ? 'No new match needs' : counted(matches, 'match needs', 'matches need')
  const time = `${new Date(now).toISOString().slice(0, 16).replace('T', ' ')} UTC`
  const what =
    occasion === 'aggregation' ? `Aggregation of ${time}.` : `A preview of ${time}. Nothing was changed.`
  const earlier = requests.filter(({ pending }) => pending).length
  const backlog =
    earlier > 0 && ` ${counted(earlier, 'earlier review is', 'earlier reviews are')} still open.`
  return markup`<p style="margin:0;font-size:16px"><b>${verdict} your attention.</b>${backlog}</p>${remark(what)}`
}

function estimateNotice(plan: Plan, { diagnostics }: Ending): Html {
  return notice('plain', `The real run needs ${describeEstimate(estimateOf(plan, diagnostics.reading))}.`)
}

function joinBlock({ keep, fold, moved, progress }: JoinResult): Html {
  return card([
    markup`<div><b>${brief(fold)}</b> into <b>${brief(keep)}</b></div>`,
    remark(progress),
    moved.map((label) => markup`<div>${brief(label)}</div>`),
  ])
}

function* section<Item>(
  title: string,
  meaning: string | undefined,
  items: readonly Item[],
  render: (item: Item) => Html,
): Generator<Html> {
  if (items.length > 0) yield markup`${heading(title, items.length)}${meaning && remark(meaning)}`
  for (const item of items) yield render(item)
}

function sharedIdentities(plan: Plan): Generator<Html> {
  return section(SHARED_IDENTITIES.title, SHARED_IDENTITIES.advice, peopleSharingAnIdentity(plan), (people) =>
    card([
      markup`<b>${personLink(plan, people[0] as Person)}</b>`,
      people.map(({ stored: account, key }) => markup`<div>${brief(account?.name ?? '')} (key ${key})</div>`),
    ]),
  )
}

function weakMatches(plan: Plan): Generator<Html> {
  const passedOver = plan.accounts.all.flatMap((account) => {
    const outcome = plan.outcomes.get(account.key)
    return outcome?.analysis?.tooWeak ? [{ account, outcome }] : []
  })
  return section(
    'Weak matches',
    'Reviews are off, and these score too little for a link, so they count as no match. Check for people who exist twice.',
    byName(passedOver),
    (member) => unsettledBlock(plan, member),
  )
}

function unsettledBlock(plan: Plan, { account, outcome }: Unsettled): Html {
  const { analysis } = outcome
  const candidates = (analysis?.tooWeak ?? analysis?.candidates ?? []).map((candidate) => ({
    ...candidate,
    values: candidate.person.values,
  }))
  return accountBlock(
    plan,
    { account, values: draftOf(plan, account).values, candidates },
    { note: noteOn(outcome) },
  )
}

function noteOn(outcome: Outcome): Html | undefined {
  if (outcome.kind === 'failed') return notice('bad', outcome.reason)
  if (outcome.kind === 'linked') return notice('good', 'An aggregation links this one without a review.')
  if (isQueued(outcome))
    return notice('plain', 'It has no form yet: it waits for its turn under maxNewReviewsPerRun.')
  const held = outcome.veto ? 'veto' : outcome.analysis?.hold
  if (held) return notice('warning', whyNotLinked(held, outcome))
  if (outcome.kind === 'review' && outcome.why === 'several-exact')
    return notice('warning', 'It matches more than one person exactly, so a reviewer must choose.')
  return undefined
}
