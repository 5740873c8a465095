// Who holds which account, as the stored Fusion accounts say. A pulled workspace has no results to ask.
import { storedReferences } from '../model/accounts'
import { managedKey, splitKey } from '../model/ids'
import { accountRefText } from '../model/results'
import { type Account, FUSION_SOURCE_ID, type Tenant } from '../sandbox/tenant'
import { distinct } from '../values/order'

export const REVIEWER_NAME = 'fusion-reviewer'

export function peopleIn(tenant: Tenant): Account[] {
  return tenant.accountsOf(FUSION_SOURCE_ID).filter(({ nativeIdentity }) => nativeIdentity !== REVIEWER_NAME)
}

/** Each linked account's Fusion account, by managed key. */
export function ownersIn(tenant: Tenant): Map<string, Account> {
  return new Map(
    peopleIn(tenant).flatMap((person) => linkedKeysOf(tenant, person).map((key) => [key, person] as const)),
  )
}

export function linkedKeysOf(tenant: Tenant, person: Account): string[] {
  return distinct(storedReferences(person).map((reference) => asManagedKey(tenant, reference)))
}

/** Older connectors stored ISC's own account id. */
export function asManagedKey(tenant: Tenant, reference: string): string {
  const account = tenant.accountShownAs(reference)
  return account ? managedKey(account.sourceId, account.nativeIdentity) : reference
}

export function nameOfPerson(tenant: Tenant, person: Account): string {
  return tenant.identityOf(person)?.name ?? person.name
}

/** `Source/accountId`, or the key itself if its source is gone. */
export function refOfKey(tenant: Tenant, key: string): string {
  const parts = splitKey(key)
  const source = parts && tenant.sources.get(parts.sourceId)
  return parts && source ? accountRefText({ source: source.name, accountId: parts.nativeId }) : key
}
