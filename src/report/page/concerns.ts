// What the report says first: the things that need a person, worst first.
import type { Concern } from '../../model/report-page'
import type { AccountResult } from '../../model/results'
import type { Plan } from '../../plan/aggregation'
import type { Removals } from '../../plan/guards/mass-removal'
import { isQueued } from '../../plan/outcome'
import { describePerson } from '../../plan/person'
import { counted, number } from '../../values/counts'
import { shorten } from '../../values/text'
import { changeGroups } from '../change-summary'
import { describeEstimate } from '../estimate'
import { SHARED_IDENTITIES, peopleSharingAnIdentity } from '../shared-identities'
import type { ReportSubject } from './subject'

const MOST_LINES = 200
const LONGEST_LINE = 600

export function concernsOf(subject: ReportSubject): Concern[] {
  const { plan, results, warnings, joins, estimate } = subject
  const failed = results.filter(({ outcome }) => outcome === 'failed')
  const folded = new Set(joins.map(({ foldedId }) => foldedId))
  const dropped = subject.dropped.filter(({ key }) => !folded.has(key))
  const waiting = plan?.waitingValues ?? []
  const sharing = plan ? peopleSharingAnIdentity(plan) : []

  return [
    ...listing([...(plan?.refusals ?? [])], (refusal) => refusal, {
      tone: 'bad',
      title: 'An aggregation would stop, and change nothing.',
    }),
    ...listing(failed, describeFailure, {
      tone: 'bad',
      title: `${counted(failed.length, 'account is', 'accounts are')} withheld.`,
      advice: 'Each is tried again in the next run.',
    }),
    ...listing(dropped, ({ key, name }) => (name === key ? name : `${name} (${key})`), {
      tone: 'bad',
      title: `${counted(dropped.length, 'person is', 'people are')} dropped.`,
      advice: 'ISC deletes a Fusion account that a run leaves out.',
    }),
    ...listing(
      warnings.messages,
      (message) => message,
      { tone: 'warning', title: `${counted(warnings.count, 'warning')}.` },
      warnings.count,
    ),
    ...listing(sharing, (people) => people.map(describePerson).join(', '), {
      tone: 'warning',
      title: `${SHARED_IDENTITIES.title}.`,
      advice: SHARED_IDENTITIES.advice,
    }),
    ...subject.removals.filter(({ lost }) => lost > 0).map(removalConcern),
    ...(plan ? reviewConcerns(plan, subject) : []),
    ...listing(waiting, ({ reason }) => reason, {
      tone: 'note',
      title: `${counted(waiting.length, 'unique value waits', 'unique values wait')} for a review.`,
      advice: 'The person may turn out to have one already.',
    }),
    ...listing(
      joins,
      ({ fold, keep, progress, moved }) => `${fold} into ${keep}. ${progress} ${moved.join(', ')}`,
      {
        tone: 'note',
        title: `${counted(joins.length, 'join')} by keepTogether.`,
      },
    ),
    ...(plan && estimate ? changeConcerns(plan) : []),
    ...(estimate ? [remark('note', `The real run needs ${describeEstimate(estimate)}.`)] : []),
  ]
}

/** Of a dry run, the changes that the list of accounts does not show. */
function changeConcerns(plan: Plan): Concern[] {
  return changeGroups(plan)
    .filter(({ kind }) => ['disabled', 'renewed', 'value'].includes(kind))
    .flatMap(({ kind, title, count, lines }) =>
      listing(
        lines,
        String,
        { tone: kind === 'value' ? 'note' : 'warning', title: `${title}: ${number(count)}.` },
        count,
      ),
    )
}

function reviewConcerns({ outcomes, config }: Plan, { results, estimate }: ReportSubject): Concern[] {
  const queued = [...outcomes.values()].filter(isQueued).length
  const open = results.filter(({ outcome }) => outcome === 'review').length - queued
  const concerns: Concern[] = []

  if (open > 0) {
    const title = `${counted(open, 'account needs', 'accounts need')} a review.`
    concerns.push(
      remark('warning', title, estimate ? undefined : 'Answer with `fusion review`, and run again.'),
    )
  }
  if (queued > 0) {
    const advice = `\`maxNewReviewsPerRun\` is ${config.maxNewReviewsPerRun}. They are withheld, and the likeliest go first.`
    concerns.push(
      remark('note', `${counted(queued, 'review waits', 'reviews wait')} for a later run.`, advice),
    )
  }
  return concerns
}

function removalConcern({ source, lost, linked, setting, maxRemovedPercent }: Removals): Concern {
  const title = `${source} loses ${number(lost)} of ${counted(linked, 'linked account')}.`
  return remark('warning', title, `\`${setting}\` is ${maxRemovedPercent}.`)
}

function describeFailure({ source, accountId, accountName, reason }: AccountResult): string {
  return `${source}/${accountId}${accountName === accountId ? '' : ` (${accountName})`}: ${reason}`
}

function remark(tone: Concern['tone'], title: string, advice?: string): Concern {
  return { tone, title, advice, lines: [], moreLines: 0 }
}

/** Nothing, if there are no items. */
function listing<Item>(
  items: readonly Item[],
  describe: (item: Item) => string,
  heading: Pick<Concern, 'tone' | 'title' | 'advice'>,
  count = items.length,
): Concern[] {
  const lines = items.slice(0, MOST_LINES).map((item) => shorten(describe(item).trim(), LONGEST_LINE))
  return count > 0 ? [{ ...heading, lines, moreLines: count - lines.length }] : []
}
