// Which of a workspace's answers can be carried to the tenant as it is now, and what each becomes there.
import { isDeepStrictEqual } from 'node:util'
import type { Config } from '../../config/config'
import { identityKey } from '../../config/join-cards'
import type { Identity, ManagedAccount, StoredAccount } from '../../model/accounts'
import type { IdentityId } from '../../model/ids'
import type { Decision } from '../../review/answer'
import type { AccountRow } from '../../sandbox/feed'
import type { WrittenDecision } from '../../workspace/decisions'

/** An answer, with what the reviewer saw. */
export interface Answered {
  readonly written: WrittenDecision
  readonly key: string
  readonly row: AccountRow | undefined
  /** Nothing if the answer fits no review. */
  readonly offered: readonly { id: IdentityId; name: string; isPulled: boolean }[] | undefined
}

/** What the tenant holds now about that account. */
export interface Standing {
  readonly account: ManagedAccount | undefined
  readonly holder: StoredAccount | undefined
  readonly answerInIsc: Decision | undefined
  readonly identities: ReadonlyMap<IdentityId, Identity>
  readonly keepApart: Config['keepApart']
}

export type Verdict =
  | { readonly kind: 'link'; readonly account: ManagedAccount; readonly to: Identity }
  | { readonly kind: 'new'; readonly apartFrom: readonly Identity[] }
  | { readonly kind: 'done' }
  | { readonly kind: 'skip'; readonly reason: string }

const DONE: Verdict = { kind: 'done' }
const skip = (reason: string): Verdict => ({ kind: 'skip', reason })

export function judge(answered: Answered, standing: Standing): Verdict {
  const { written, row, offered } = answered
  const { account, holder, answerInIsc } = standing
  if (!row) return skip('The workspace has no such account.')
  if (!row.real) return skip('It comes from a file of yours, and not from the tenant.')
  if (!account) return skip('The tenant no longer has it, or its filter leaves it out.')
  if (isAsAnswered(answered, standing)) return DONE

  if (holder) return skip(`The tenant has given it to ${holder.name ?? holder.key}.`)
  if (account.identityId) return skip('The tenant has correlated it.')
  if (answerInIsc) return skip('A reviewer has answered its form in ISC.')

  const changed = changedFields(row, account)
  if (changed.length > 0) return skip(`It has changed in the tenant since the pull: ${changed.join(', ')}.`)

  // The cards of an earlier push leave nothing to review.
  const forbidden = forbiddenNames(written, standing)
  if (!offered)
    return !written.linkTo && forbidden.length > 0 ? DONE : skip('The answer fits no review of it.')

  const named = offered.filter(
    ({ name }) => !written.linkTo || identityKey(name) === identityKey(written.linkTo),
  )
  const present = named.flatMap(({ id, isPulled }) => (isPulled && standing.identities.get(id)) || [])
  const allowed = present.filter(({ name }) => !forbidden.includes(identityKey(name)))

  if (!written.linkTo) {
    if (present.length === 0) return skip('None of its candidates is in the tenant.')
    return allowed.length > 0 ? { kind: 'new', apartFrom: allowed } : DONE
  }

  const [to] = allowed
  if (named.length !== 1) return skip(`Its review does not offer exactly one @${written.linkTo}.`)
  if (!named[0]?.isPulled) return skip(`@${written.linkTo} exists only in this workspace so far.`)
  if (present.length === 0) return skip(`@${written.linkTo} is no longer in the tenant.`)
  return to
    ? { kind: 'link', account, to }
    : skip(`A keepApart card in the tenant forbids @${written.linkTo}.`)
}

export function ownerIdOf({ account, holder }: Pick<Standing, 'account' | 'holder'>): IdentityId | undefined {
  return account?.identityId ?? holder?.identityId
}

function isAsAnswered({ written, key }: Answered, standing: Standing): boolean {
  if (!written.linkTo) return standing.holder?.attributes.originAccount === key

  const ownerId = ownerIdOf(standing)
  const owner = ownerId && standing.identities.get(ownerId)
  return owner !== undefined && identityKey(owner.name) === identityKey(written.linkTo)
}

/** By name only: the values are personal data, and the list is printed. */
function changedFields(row: AccountRow, account: ManagedAccount): string[] {
  const { attributes } = account
  const names = Object.keys({ ...row.attributes, ...attributes })
  return [
    ...names.filter((name) => !isDeepStrictEqual(row.attributes[name], attributes[name])),
    ...(row.name.trim() === (account.name ?? '') ? [] : ['its name']),
    ...(row.real?.disabled === account.disabled ? [] : ['whether it is disabled']),
    ...(row.real?.identityId === account.identityId ? [] : ['its correlation']),
  ]
}

function forbiddenNames({ source, accountId }: WrittenDecision, { keepApart }: Standing): string[] {
  return keepApart
    .filter((card) => card.source === source && card.account.trim() === accountId)
    .map(({ identity }) => identityKey(identity))
}
