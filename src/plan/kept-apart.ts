import type { Config } from '../config/config'
import { identityKey } from '../config/join-cards'
import type { ManagedAccount } from '../model/accounts'
import { type IdentityId, type ManagedKey, managedKey } from '../model/ids'
import type { Notices } from '../model/notices'
import { changedRow } from '../model/packed-row'
import { groupBy } from '../values/order'
import type { KeptTogether } from './joins/kept-together'
import type { Snapshot } from './snapshot'

export function isAbout(card: Config['keepApart'][number], { source, nativeId }: ManagedAccount): boolean {
  return source.name === card.source && nativeId === card.account.trim()
}

/** The cards that are about one of these accounts. */
export function keepApartCardsFor(
  { keepApart }: Config,
  accounts: readonly ManagedAccount[],
): Config['keepApart'] {
  return keepApart.filter((card) => accounts.some((account) => isAbout(card, account)))
}

/** The pairs of account and identity that `keepApart` forbids. */
export class KeptApart {
  /** Accounts that ISC has correlated to a forbidden identity. The run removes those correlations. */
  readonly wronglyCorrelated: ManagedAccount[] = []
  private readonly forbidden = new Map<ManagedKey, IdentityId[]>()
  private readonly barred = new Map<IdentityId, ManagedKey[]>()

  constructor({ keepApart }: Config, snapshot: Snapshot, keptTogether: KeptTogether, notices: Notices) {
    if (keepApart.length === 0) return

    const keys = new Set(snapshot.accounts.map(({ key }) => key))
    const identitiesByName = groupBy(snapshot.identities.values(), ({ name }) => identityKey(name))

    for (const card of keepApart) {
      const source = snapshot.sources.find(({ name }) => name === card.source)
      const key = source && managedKey(source.id, card.account)
      // What is not a folded person's account is not the survivor's either.
      const joined = keptTogether.identitiesOf(card.identity)
      const identities = joined.length > 0 ? joined : identitiesByName.get(identityKey(card.identity))

      if (!key || !keys.has(key)) {
        notices.warn(
          'keepApart',
          `${card.at} has no effect: source "${card.source}" has no account "${card.account}".`,
        )
      } else if (!identities) {
        notices.warnForNow(
          'keepApart cards that name nobody',
          `${card.at} has no effect: no identity is named "${card.identity}".`,
        )
      } else {
        this.forbidden.set(key, [...(this.forbidden.get(key) ?? []), ...identities.map(({ id }) => id)])
        for (const { id } of identities) this.barred.set(id, [...this.accountsBarredFrom(id), key])
      }
    }
  }

  forbids(account: ManagedAccount, identityId: IdentityId | undefined): boolean {
    if (this.forbidden.size === 0) return false
    return identityId !== undefined && (this.forbidden.get(account.key)?.includes(identityId) ?? false)
  }

  accountsBarredFrom(identityId: IdentityId | undefined): readonly ManagedKey[] {
    return (identityId && this.barred.get(identityId)) ?? []
  }

  withoutForbiddenCorrelation(account: ManagedAccount): ManagedAccount {
    return this.forbids(account, account.identityId) ? this.withoutCorrelation(account) : account
  }

  withoutCorrelation(account: ManagedAccount): ManagedAccount {
    this.wronglyCorrelated.push(account)
    return changedRow(account, { identityId: undefined })
  }
}
