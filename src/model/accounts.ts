import { type Attributes, textIn } from './attributes'
import type { IdentityId, IscAccountId, ManagedKey } from './ids'

export interface ManagedSource {
  readonly id: string
  readonly name: string
  /** Its place among the enabled source cards. */
  readonly rank: number
  /** Another Fusion source, whose accounts pass on their statuses, actions and history. */
  readonly isFusion: boolean
}

export interface ManagedAccount {
  readonly id: IscAccountId
  readonly key: ManagedKey
  readonly source: ManagedSource
  readonly nativeId: string
  readonly name: string | undefined
  /** Set only if ISC has correlated the account. */
  readonly identityId: IdentityId | undefined
  readonly disabled: boolean
  /** In milliseconds, as are all times here. */
  readonly modified: number
  readonly attributes: Attributes
}

/** A Fusion account as ISC stored it from an earlier command. */
export interface StoredAccount {
  readonly key: string
  readonly name: string | undefined
  readonly identityId: IdentityId | undefined
  readonly disabled: boolean
  readonly modified: number
  readonly attributes: Attributes
}

export interface Identity {
  readonly id: IdentityId
  readonly name: string
  readonly displayName: string
  readonly disabled: boolean
  /** One of ISC's own, such as its support user. */
  readonly isProtected: boolean
  readonly modified: number
  readonly attributes: Attributes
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
