// One email for all the forms that a run gave one reviewer.
import { type Attributes, textOf, valueOf } from '../../model/attributes'
import type { Plan } from '../../plan/aggregation'
import type { AskedReview } from '../../plan/reviews/review-requests'
import { emailedAttributes } from '../../plan/reviews/shown-values'
import { languageOf } from '../../review/language'
import { ENGLISH, type Texts, fill, textsFor } from '../../review/texts/texts'
import { counted } from '../../values/counts'
import { isoDay } from '../../values/dates'
import { candidateHeading, nameOf } from './account-block'
import { type Content, type Html, markup } from './html'
import { type Email, originOf, pageWithin } from './page'
import { LINE, MUTED, brief, highlighted, inOwnDirection, link, remark } from './parts'

/** `asked` are one reviewer's. The likeliest matches come first, since an email is cut at its end. */
export function digestEmail(
  plan: Plan,
  asked: readonly AskedReview[],
  largestBytes: number,
  { isReminder = false } = {},
): Email {
  const reviewer = asked[0] && plan.snapshot.identities.get(asked[0].reviewer)
  const texts = textsFor(languageOf(plan.config, reviewer))
  const scoreOf = ({ request }: AskedReview) => request.candidates[0]?.score ?? 0
  const firstExpiry = asked.reduce((first, { expires }) => Math.min(first, expires), Infinity)

  function* blocks(): Generator<Html> {
    yield markup`<p style="margin:0;font-size:15px">${fill(texts.digestIntro, { count: markup`<b>${asked.length}</b>` })}</p>`
    yield remark(fill(texts.openUntil, { day: inOwnDirection(texts, isoDay(firstExpiry)) }))
    for (const review of [...asked].sort((a, b) => scoreOf(b) - scoreOf(a))) yield entry(plan, review, texts)
  }

  return {
    // It starts as the email about one account does, since customers' mail rules look for that.
    subject: isReminder
      ? `${ENGLISH.reminderTitle}: ${asked.length} account(s)`
      : `${ENGLISH.reviewTitle}: ${counted(asked.length, 'account')}`,
    body: pageWithin(largestBytes, {
      title: isReminder ? texts.reminderTitle : texts.digestTitle,
      origin: originOf(plan),
      blocks: blocks(),
      texts: { ...texts, cut: texts.digestCut },
    }),
  }
}

/** A few lines, as there may be hundreds. The form has the scores of each rule. */
function entry(plan: Plan, { request, url }: AskedReview, texts: Texts): Html {
  const { account, values, candidates } = request
  const title = markup`<b>${inOwnDirection(texts, brief(nameOf(account)))}</b>`
  const source = markup`<span style="color:${MUTED}">${inOwnDirection(texts, account.source.name)}</span>`

  return markup`<div style="padding:12px 0;border-top:1px solid ${LINE}">${[
    markup`<div style="font-size:16px">${title} ${source}</div>`,
    valuesInLine(plan, values, values, texts),
    candidates.map((candidate) => [
      candidateHeading(plan, candidate, texts, { gap: 6 }),
      valuesInLine(plan, candidate.values, values, texts),
    ]),
    markup`<div style="margin-top:8px"><b>${/^https?:\/\//i.test(url) ? link(url, texts.openForm) : texts.noLink}</b></div>`,
  ]}</div>`
}

/** Those that may be emailed, marked where they differ from the account's own. */
function valuesInLine(plan: Plan, values: Attributes, own: Attributes, texts: Texts): Content {
  const shown = (from: Attributes, name: string) => brief(textOf(valueOf(from, name), ', ')) || '–'
  const cells = emailedAttributes(plan).map((name, at) => {
    const value = shown(values, name)
    return [at > 0 && ' · ', inOwnDirection(texts, value === shown(own, name) ? value : highlighted(value))]
  })
  return cells.length > 0 && markup`<div>${cells}</div>`
}
