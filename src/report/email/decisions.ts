// The report's list of what reviewers, and automatic links, have settled.
import type { ManagedAccount } from '../../model/accounts'
import type { Plan } from '../../plan/aggregation'
import { isAutomatic } from '../../plan/outcome'
import type { Person } from '../../plan/person'
import { reviewerName } from '../../plan/reviews/reviewers'
import { isoDay } from '../../values/dates'
import { shorten } from '../../values/text'
import { accountLink, personLink } from './account-block'
import { type Html, markup } from './html'
import { LINE, MUTED, brief } from './parts'

export interface AppliedDecision {
  readonly account: ManagedAccount
  readonly result: 'Assigned to existing identity' | 'Created new identity' | 'Confirmed no match'
  readonly chosen?: Person
  readonly by: string
  /** When a reviewer answered. An automatic assignment has no such time. */
  readonly at?: number
  readonly comment?: string
}

const LONGEST_COMMENT = 1000

export function decisionAbout(plan: Plan, account: ManagedAccount): AppliedDecision | undefined {
  const outcome = plan.outcomes.get(account.key)
  if (outcome?.kind === 'linked' && isAutomatic(outcome.how)) {
    const by = 'System (automatic assignment)'
    return { account, result: 'Assigned to existing identity', chosen: outcome.person, by }
  }

  const decision = plan.reviews.get(account.key)?.decision
  if (!decision) return undefined

  const answer = { account, by: reviewerName(plan, decision), at: decision.at, comment: decision.comment }
  if (outcome?.kind === 'linked')
    return { ...answer, result: 'Assigned to existing identity', chosen: outcome.person }
  if (outcome?.kind === 'created') return { ...answer, result: 'Created new identity' }
  return outcome?.kind === 'unmatched' ? { ...answer, result: 'Confirmed no match' } : undefined
}

export function decisionBlock(
  plan: Plan,
  { account, result, chosen, by, at, comment }: AppliedDecision,
): Html {
  const lines = [
    markup`<div><b>${accountLink(plan, account)}</b> [${account.source.name}]</div>`,
    markup`<div>${result}${chosen && [': ', personLink(plan, chosen)]}</div>`,
    markup`<div style="font-size:13px;color:${MUTED}">By ${brief(by)}${at ? ` on ${isoDay(at)}` : ''}</div>`,
    comment && markup`<div><i>“${shorten(comment, LONGEST_COMMENT)}”</i></div>`,
  ]
  return markup`<div style="padding:8px 0;border-top:1px solid ${LINE}">${lines}</div>`
}
