import type { ManagedAccount } from '../model/accounts'
import { splitKey } from '../model/ids'
import { compareText } from '../values/order'

export function inWorkingOrder(a: ManagedAccount, b: ManagedAccount): number {
  return a.source.rank - b.source.rank || compareText(a.nativeId, b.nativeId) || compareText(a.id, b.id)
}

/** The loaded managed accounts, by the references that stored accounts and forms hold. */
export class AccountIndex {
  /** By source order and native id, so that no result depends on the order of ISC's replies. */
  readonly all: ManagedAccount[]
  private readonly byKey = new Map<string, ManagedAccount>()
  private byRawId: Map<string, ManagedAccount> | undefined

  constructor(accounts: readonly ManagedAccount[]) {
    // Native ids that differ only in outer spaces share a key. The first stands for both.
    for (const account of [...accounts].sort(inWorkingOrder)) {
      if (!this.byKey.has(account.key)) this.byKey.set(account.key, account)
    }
    this.all = [...this.byKey.values()]
  }

  /** Puts it in place of the account with its key. */
  replace(account: ManagedAccount): void {
    this.all[this.all.indexOf(this.byKey.get(account.key)!)] = account
    this.byKey.set(account.key, account)
    this.byRawId?.set(account.id, account)
  }

  /** `reference` is a managed key or a raw id. */
  find(reference: string): ManagedAccount | undefined {
    const known = this.byKey.get(reference)
    if (known || splitKey(reference)) return known

    this.byRawId ??= new Map(this.all.map((account) => [account.id, account]))
    return this.byRawId.get(reference)
  }
}
