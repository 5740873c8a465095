import type { Plan } from '../../plan/aggregation'
import { cardOf } from '../../plan/planning'
import type { AskedReview } from '../../plan/reviews/review-requests'
import { emailedAttributes, nameOfNewcomer } from '../../plan/reviews/shown-values'
import { languageOf } from '../../review/language'
import { ENGLISH, type Texts, fill, textsFor } from '../../review/texts/texts'
import { isoDay } from '../../values/dates'
import { accountBlock, nameOf } from './account-block'
import { type Html, markup } from './html'
import { type Email, originOf, pageWithin } from './page'
import { brief, button, inOwnDirection, remark } from './parts'

export function reviewEmail(plan: Plan, asked: AskedReview, largestBytes: number): Email {
  const { account } = asked.request
  const texts = textsFor(languageOf(plan.config, plan.snapshot.identities.get(asked.reviewer)))
  const blocks = [
    ...invitation(plan, asked, texts),
    accountBlock(plan, asked.request, { texts }),
    remark(plan.config.matchModel === 'learned' ? texts.evidenceHelp : texts.legend),
  ]

  return {
    // In every language, since customers' mail rules look for it.
    subject: `${ENGLISH.reviewTitle}: ${brief(nameOf(account))} [${account.source.name}]`,
    body: pageWithin(largestBytes, { title: texts.reviewTitle, origin: originOf(plan), blocks, texts }),
  }
}

/** The question, the link, and the time to answer. */
export function invitation(plan: Plan, { request, url, expires }: AskedReview, texts: Texts): Html[] {
  const { account, values, candidates } = request
  const person = nameOfNewcomer(plan, values, emailedAttributes(plan))
  const label = person && person !== nameOf(account) ? `${nameOf(account)} (${person})` : nameOf(account)
  const who = candidates.length === 1 ? 'One' : 'Any'
  const otherwise = cardOf(plan, account).sourceType === 'authoritative' ? 'New' : 'Other'
  const name = markup`<b>${inOwnDirection(texts, brief(label))}</b>`

  return [
    markup`<p style="margin:0;font-size:15px">${fill(texts[`is${who}Or${otherwise}`], { name })}</p>`,
    /^https?:\/\//i.test(url) ? button(url, texts.openForm) : remark(texts.noLink),
    remark(fill(texts.openUntil, { day: inOwnDirection(texts, isoDay(expires)) })),
  ]
}
