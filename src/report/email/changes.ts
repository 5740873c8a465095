// The report's account of what changed, and of who has yet to answer.
import type { Plan } from '../../plan/aggregation'
import { hasLeft } from '../../plan/reviews/reviewers'
import { askedAbout } from '../../plan/reviews/rota'
import { counted, number } from '../../values/counts'
import { DAY_MS } from '../../values/dates'
import { groupBy } from '../../values/order'
import { changeGroups } from '../change-summary'
import { type Html, markup } from './html'
import { type Column, MUTED, brief, heading, remark, table } from './parts'

const REVIEWER_COLUMNS: Column[] = [
  { title: 'Reviewer', width: '56%' },
  { title: 'Open', width: '18%', isNumeric: true },
  { title: 'Oldest', width: '26%', isNumeric: true },
]

export function* changes(plan: Plan, isDone: boolean): Generator<Html> {
  const groups = changeGroups(plan)
  yield markup`${heading(isDone ? 'What changed' : 'What would change')}${groups.length === 0 && remark('Nothing.')}`

  for (const { title, count, lines } of groups) {
    const more =
      count > lines.length && markup`<li style="color:${MUTED}">and ${number(count - lines.length)} more</li>`
    yield markup`<div style="margin-top:10px"><b>${brief(title)}: ${number(count)}</b></div>
      <ul style="margin:2px 0;padding-left:18px">${lines.map((line) => markup`<li>${brief(line)}</li>`)}${more}</ul>`
  }
}

export function* openReviews({ requests, snapshot, now }: Plan): Generator<Html> {
  const asked = requests.flatMap((request) =>
    [...askedAbout(request), ...request.toAsk].map((reviewer) => ({
      reviewer,
      since: request.askedSince ?? now,
    })),
  )
  const rows = [...groupBy(asked, ({ reviewer }) => reviewer)].map(([id, theirs]) => {
    const identity = snapshot.identities.get(id)
    const oldest = theirs.reduce((first, { since }) => Math.min(first, since), now)
    const name = `${identity?.displayName ?? id}${hasLeft(identity) ? ' (has left)' : ''}`
    return [brief(name), theirs.length, counted(Math.floor((now - oldest) / DAY_MS), 'day')] as const
  })
  if (rows.length > 0)
    yield markup`${heading('Open reviews', requests.length)}${table(
      REVIEWER_COLUMNS,
      rows.sort((a, b) => b[1] - a[1]),
    )}`
}
