import type { Plan } from '../../plan/aggregation'
import { cardOf } from '../../plan/planning'
import type { ReviewRequest } from '../../plan/review-requests'
import { isoDay } from '../../values/dates'
import { LEGEND, accountBlock, nameOf } from './account-block'
import { markup } from './html'
import { type Email, originOf, pageWithin } from './page'
import { brief, button, remark } from './parts'

/** One reviewer's new instance of a form. */
export interface AskedReview {
  readonly request: ReviewRequest
  readonly url: string
  readonly expires: number
}

const TITLE = 'Identity Fusion Review Required'

export function reviewEmail(plan: Plan, { request, url, expires }: AskedReview, largestBytes: number): Email {
  const { account, candidates } = request
  const name = brief(nameOf(account))
  const who = candidates.length === 1 ? 'the person below' : 'one of the people below'
  const otherwise = cardOf(plan, account).sourceType === 'authoritative' ? 'someone new' : 'someone else'

  const question = markup`Does the account <b>${name}</b> belong to ${who}, or to ${otherwise}?`
  const blocks = [
    markup`<p style="margin:0;font-size:15px">${question}</p>`,
    /^https?:\/\//i.test(url) ? button(url, 'Open Review Form') : remark('ISC gave no link to the form.'),
    remark(`The form is open until ${isoDay(expires)} (UTC). The account waits for the first answer.`),
    accountBlock(plan, request),
    LEGEND,
  ]

  return {
    subject: `${TITLE}: ${name} [${account.source.name}]`,
    body: pageWithin(largestBytes, { title: TITLE, origin: originOf(plan), blocks }),
  }
}
