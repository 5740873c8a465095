// Who holds which account, as the stored Fusion accounts say. A pulled workspace has no results to ask.
import { readList } from '../model/attributes'
import { managedKey, splitKey } from '../model/ids'
import type { Account, Tenant } from '../sandbox/tenant'
import { distinct } from '../values/order'
import { peopleIn } from './output/result-files'
import { accountRefText } from './ref'

/** Each linked account's Fusion account, by managed key. */
export function holdersIn(tenant: Tenant): Map<string, Account> {
  return new Map(
    peopleIn(tenant).flatMap((person) => keysHeldBy(tenant, person).map((key) => [key, person] as const)),
  )
}

export function keysHeldBy(tenant: Tenant, { attributes }: Account): string[] {
  const references = [...readList(attributes.accounts), ...readList(attributes['missing-accounts'])]
  return distinct(references.map((reference) => asManagedKey(tenant, reference)))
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
