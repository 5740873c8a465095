// An email that cannot be sent only logs: the run's work stands without it.
import type { Mailer } from '../isc/mailer'
import { type Identity, emailOf, labelOf } from '../model/accounts'
import type { IdentityId } from '../model/ids'
import type { Log } from '../model/log'
import type { Plan } from '../plan/aggregation'
import type { AskedReview } from '../plan/reviews/review-requests'
import { hasLeft } from '../plan/reviews/reviewers'
import type { FusionSource } from '../plan/snapshot'
import { digestEmail } from '../report/email/digest-email'
import { type Page, pageWithin } from '../report/email/page'
import { reviewEmail } from '../report/email/review-email'
import { counted } from '../values/counts'
import { distinct, groupBy } from '../values/order'
import { type Applying, orWarn, tryEach } from './applying'

export interface Mailing {
  readonly mailer: Mailer
  readonly log: Log
  readonly signal: AbortSignal
}

/** Warns of each identity that has none, or is disabled. */
export function addressesOf(
  { log }: Mailing,
  identities: ReadonlyMap<IdentityId, Identity>,
  ids: readonly IdentityId[],
): Map<IdentityId, string> {
  const addresses = new Map<IdentityId, string>()

  for (const id of distinct(ids)) {
    const identity = identities.get(id)
    const address = identity && emailOf(identity)
    if (hasLeft(identity))
      log.warn(`"${identity?.name}" gets no email, as that identity is disabled or inactive.`)
    else if (address) addresses.set(id, address)
    else log.warn(`"${identity?.name ?? id}" gets no email, as that identity has no email attribute.`)
  }
  return addresses
}

/** Whether any email went out. A reminder is always one email for each reviewer. */
export async function emailReviewers(
  applying: Applying,
  plan: Plan,
  asked: readonly AskedReview[],
  { isReminder = false } = {},
): Promise<boolean> {
  const reviewers = asked.map(({ reviewer }) => reviewer)
  const addresses = addressesOf(applying, plan.snapshot.identities, reviewers)
  const isDigest = isReminder || applying.config.fusionReviewEmail === 'digest'
  const letters = [...groupBy(asked, (review) => (isDigest ? review.reviewer : review)).values()].flatMap(
    (reviews) => {
      const first = reviews[0] as AskedReview
      const address = addresses.get(first.reviewer)
      return address ? [{ reviews, first, address }] : []
    },
  )
  if (letters.length === 0) return false

  let sent: unknown[] = []
  const failure = `${counted(letters.length, 'review email')} could not be sent. The forms are open all the same.`
  await orWarn(applying, failure, async () => {
    const outbox = await applying.mailer.open(plan.snapshot.fusionSource)
    const room = outbox.largestBodyBytes

    // A digest of one form is that form's own email, which says more.
    sent = await tryEach(applying, letters, {
      task: 'Emailing reviewers',
      write: ({ reviews, first, address }) =>
        outbox.send(
          [address],
          isReminder || reviews.length > 1
            ? digestEmail(plan, reviews, room, { isReminder })
            : reviewEmail(plan, first, room),
        ),
      onFailure: ({ reviews, first, address }) =>
        reviews.length > 1
          ? `${address} was not emailed about ${reviews.length} accounts. The forms are open all the same.`
          : `${address} was not emailed about ${labelOf(first.request.account)}. The form is open all the same.`,
    })
  })
  return sent.length > 0
}

export async function sendReport(
  mailing: Mailing,
  source: FusionSource,
  addresses: readonly string[],
  report: Page & { readonly subject: string },
): Promise<void> {
  if (addresses.length === 0) return

  await orWarn(mailing, 'The report was not emailed.', async () => {
    const outbox = await mailing.mailer.open(source)
    await outbox.send(addresses, {
      subject: report.subject,
      body: pageWithin(outbox.largestBodyBytes, report),
    })
  })
}
