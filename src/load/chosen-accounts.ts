// Reads single accounts, for a command that must not list a whole source.
import { quote } from '../isc/quote'
import type { ManagedAccount, ManagedSource, StoredAccount } from '../model/accounts'
import { type IdentityId, splitKey } from '../model/ids'
import type { FusionSource } from '../plan/snapshot'
import { distinct, inChunks } from '../values/order'
import { loadManagedAccounts, loadStoredAccounts } from './accounts'
import type { Loading } from './loading'

/** A filter travels in the URL, and a native id can be a long DN. */
const VALUES_PER_FILTER = 20

export async function storedAccountWithKey(
  loading: Loading,
  fusionSource: FusionSource,
  key: string,
): Promise<StoredAccount | undefined> {
  const found = await loadStoredAccounts(loading, fusionSource, `nativeIdentity eq ${quote(key)}`)
  // ISC's filters ignore letter case, and keys don't.
  return found.find((account) => account.key === key)
}

export function storedAccountsOf(
  loading: Loading,
  fusionSource: FusionSource,
  identityIds: readonly IdentityId[],
): Promise<StoredAccount[]> {
  return fromEach(oneOf('identityId', identityIds), (filter) =>
    loadStoredAccounts(loading, fusionSource, filter),
  )
}

export async function accountsCorrelatedTo(
  loading: Loading,
  sources: readonly ManagedSource[],
  identityId: IdentityId | undefined,
): Promise<ManagedAccount[]> {
  if (!identityId) return []
  return fromEach(sources, (source) =>
    loadManagedAccounts(loading, source, `identityId eq ${quote(identityId)}`),
  )
}

/** Those of the managed keys and raw ids that exist, and pass their source's filters. */
export function accountsReferredTo(
  loading: Loading,
  sources: readonly ManagedSource[],
  references: readonly string[],
): Promise<ManagedAccount[]> {
  const wanted = new Set(references)
  const rawIds = references.filter((reference) => !splitKey(reference))
  const keys = references.flatMap((reference) => splitKey(reference) ?? [])

  return fromEach(sources, async (source) => {
    const read = (filters: readonly string[]) =>
      fromEach(filters, (filter) => loadManagedAccounts(loading, source, filter))

    const nativeIds = keys.filter(({ sourceId }) => sourceId === source.id).map(({ nativeId }) => nativeId)
    const found = await read([...oneOf('nativeIdentity', nativeIds), ...oneOf('id', rawIds)])

    const foundIds = new Set(found.map(({ nativeId }) => nativeId))
    const padded = await read(paddedForms(nativeIds.filter((nativeId) => !foundIds.has(nativeId))))
    return [...found, ...padded].filter(({ key, id }) => wanted.has(key) || wanted.has(id))
  })
}

/** A key holds the native id trimmed. Before an account counts as gone, it is looked for with its spaces. */
function paddedForms(nativeIds: readonly string[]): string[] {
  if (nativeIds.length === 0) return []
  return distinct([' ', ...nativeIds.map((nativeId) => `${nativeId} `)]).map(
    (start) => `nativeIdentity sw ${quote(start)}`,
  )
}

function oneOf(field: string, values: readonly string[]): string[] {
  return inChunks(distinct(values), VALUES_PER_FILTER).map(
    (chunk) => `${field} in (${chunk.map(quote).join(',')})`,
  )
}

async function fromEach<Item, Row>(
  items: readonly Item[],
  read: (item: Item) => Promise<Row[]>,
): Promise<Row[]> {
  return (await Promise.all(items.map(read))).flat()
}
