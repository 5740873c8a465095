import type { IdentityId, ManagedKey } from '../model/ids'
import { candidatesOn } from '../review/answer'
import type { Review } from '../review/review'
import { distinct, groupBy } from '../values/order'
import type { Plan } from './aggregation'
import { identitiesOffered } from './reviews/rota'

/** What the writes achieved. A form's URL and a correlation's success are known only afterwards. */
export interface Receipts {
  readonly correlated: ReadonlySet<ManagedKey>
  readonly instances: readonly { account: ManagedKey; reviewer: IdentityId; url: string }[]
}

/** How things stand in ISC once the writes are done, which the derived statuses tell of. */
export interface Standing {
  readonly correlated: ReadonlySet<ManagedKey>
  readonly reviewUrls: ReadonlyMap<IdentityId, readonly string[]>
  /** Identities that an open form offers. */
  readonly offered: ReadonlySet<IdentityId>
}

export function standingAfter({ requests }: Plan, { correlated, instances }: Receipts): Standing {
  const raised = new Set(instances.map(({ account }) => account))
  const open = requests.filter(({ account, pending }) => pending ?? raised.has(account.key))

  const earlier = open.flatMap(({ pending }) => pending?.open ?? [])
  return {
    correlated,
    reviewUrls: urlsByReviewer(earlier, instances),
    offered: new Set(open.flatMap(identitiesOffered)),
  }
}

/** For a command that raises no form and deletes none. */
export function standingAmid(reviews: readonly Review[], correlated: ReadonlySet<ManagedKey>): Standing {
  const open = reviews.flatMap((review) => review.open)
  return {
    correlated,
    reviewUrls: urlsByReviewer(open, []),
    offered: new Set(open.flatMap(({ instance }) => candidatesOn(instance))),
  }
}

function urlsByReviewer(earlier: Review['open'], raised: Receipts['instances']): Standing['reviewUrls'] {
  const all = [
    ...earlier.flatMap(({ instance: { recipient, url } }) =>
      recipient ? [{ reviewer: recipient, url }] : [],
    ),
    ...raised,
  ]
  const byReviewer = groupBy(
    all.filter(({ url }) => url),
    ({ reviewer }) => reviewer,
  )
  return new Map(
    [...byReviewer].map(([reviewer, theirs]) => [reviewer, distinct(theirs.map(({ url }) => url))]),
  )
}

/** As if every write succeeded. New forms have no URL yet. */
export function predictedStanding(plan: Plan): Standing {
  return standingAfter(plan, {
    correlated: new Set(plan.correlations.map(({ account }) => account.key)),
    instances: plan.requests.flatMap(({ account, toAsk }) =>
      toAsk.map((reviewer) => ({ account: account.key, reviewer, url: '' })),
    ),
  })
}
