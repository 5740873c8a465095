// Who settled an account, and when.
import { type ManagedAccount, labelOf } from '../../model/accounts'
import { type AccountResult, accountRefText } from '../../model/results'
import type { Preview } from '../../offline/preview'

export interface Decided {
  readonly ref: string
  /** A whole sentence. */
  readonly why: string
  /** The day, as long as the person's history still has the line. */
  readonly on: string | null
}

const DATED_LINE = /^\[(\d{4}-\d\d-\d\d)\] /

const WAYS: Readonly<Record<string, string>> = {
  'linked correlated': 'It is correlated to that identity, in its file or in ISC, so it was never scored.',
  'linked exact': 'Match linked it with no reviewer: it is an exact match, and nobody else is.',
  'linked score': 'Match linked it with no reviewer: it reaches fusionAutoMergeScore, and no guard holds.',
  'linked model': 'Match linked it with no reviewer: its score is high enough, and no guard holds.',
  'linked key': 'It was linked before Match, with no reviewer.',
  'linked rehire': 'It was linked before Match, with no reviewer.',
  'linked returned': 'It went back to its person, with no reviewer.',
  'linked reviewer': 'A reviewer chose that person.',
  'linked manual': 'It was correlated by hand, with "fusion unlink --to".',
  'created no-match': 'Match found nobody like it.',
  'created reviewer': 'A reviewer said that it is none of the candidates.',
  'unmatched record': 'It belongs to nobody, and a record source creates no people.',
  'unmatched orphan': 'It belongs to nobody, and an orphan source creates no people.',
}

const FROM_THE_TENANT =
  "It was so in the tenant, which keeps no scores. The person's history says who linked it."

export function decidedOn(preview: Preview, result: AccountResult, history: readonly string[]): Decided {
  const key = preview.tenant.managedKey(result.source, result.accountId)
  const account = preview.plan.accounts.find(key)
  const way =
    account && isPulledLink(preview, account) ? FROM_THE_TENANT : WAYS[`${result.outcome} ${result.how}`]

  // The history is that of the person whom the account has next, and says nothing of a link that is yet to come.
  const stands = account && isSaved(preview, account) && preview.next.get(key)?.identity === result.identity
  const line = stands ? history.filter((each) => each.includes(labelOf(account))).at(-1) : undefined

  return {
    ref: accountRefText(result),
    why: [way, result.reason].filter(Boolean).join(' '),
    on: DATED_LINE.exec(line ?? '')?.[1] ?? null,
  }
}

/** False if only the next pass says where it stands. */
export function isSaved(preview: Preview, account: ManagedAccount): boolean {
  return preview.last.has(account.key) || isPulledLink(preview, account)
}

/** A link that is stored, though no run in this workspace has seen it. */
function isPulledLink({ plan, last }: Preview, account: ManagedAccount): boolean {
  return !last.has(account.key) && !plan.outcomes.has(account.key)
}
