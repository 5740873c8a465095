import { type Attributes, readList, textIn } from './attributes'
import type { IdentityId, IscAccountId, ManagedKey } from './ids'
import type { PackedRow } from './packed-row'

export interface ManagedSource {
  readonly id: string
  readonly name: string
  /** Its place among the enabled source cards. */
  readonly rank: number
  /** Another Fusion source, whose accounts pass on their statuses, actions and history. */
  readonly isFusion: boolean
}

export interface ManagedAccount extends PackedRow {
  readonly id: IscAccountId
  readonly key: ManagedKey
  readonly source: ManagedSource
  readonly nativeId: string
  readonly name: string | undefined
  /** Set only if ISC has correlated the account. */
  readonly identityId: IdentityId | undefined
  readonly disabled: boolean
  /** Absent unless some source has an `activeWhen`. An account of a source with none is active. */
  readonly isActive?: boolean
  /** In milliseconds, as are all times here. */
  readonly modified: number
  /** These two are absent unless a transform reads accounts. */
  readonly created?: number
  readonly hasEntitlements?: boolean
}

/** A Fusion account as ISC stored it from an earlier command. */
export interface StoredAccount extends PackedRow {
  readonly key: string
  readonly name: string | undefined
  readonly identityId: IdentityId | undefined
  readonly disabled: boolean
  readonly created: number
  readonly modified: number
}

export interface Identity extends PackedRow {
  readonly id: IdentityId
  readonly name: string
  readonly displayName: string
  readonly disabled: boolean
  /** One of ISC's own, such as its support user. */
  readonly isProtected: boolean
  readonly managerId?: IdentityId
  readonly modified: number
}

/** How history lines, forms and messages name an account. */
export function labelOf(account: ManagedAccount): string {
  return `${account.name ?? 'Unknown account'} [${account.source.name}]`
}

export function emailOf({ attributes }: Identity): string | undefined {
  const address =
    textIn(attributes, 'email') ?? textIn(attributes, 'mail') ?? textIn(attributes, 'emailAddress')
  return address?.trim()
}

/** The managed keys and raw ids that a stored account lists. */
export function storedReferences({ attributes }: { readonly attributes: Attributes }): string[] {
  return [...new Set([...readList(attributes.accounts), ...readList(attributes['missing-accounts'])])]
}
