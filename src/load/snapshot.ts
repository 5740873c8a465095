import { MANAGER } from '../expression/expression'
import { type Identity, type ManagedAccount, type StoredAccount, storedReferences } from '../model/accounts'
import type { IdentityId } from '../model/ids'
import type { AccountSchema } from '../model/schema'
import { namesOnJoinCards } from '../plan/joins/kept-together'
import { isReadByDefinitions } from '../plan/refresh/recipe'
import type { Snapshot } from '../plan/snapshot'
import { loadManagedAccounts, loadStoredAccounts } from './accounts'
import { loadForms } from './forms'
import { identitiesById, identitiesNamed, identityFinder, loadOwnerIds, searchScope } from './identities'
import type { Loading } from './loading'
import { withLookedUp } from './looked-up'
import type { Sources } from './sources'
import { wantedIdentities } from './wanted-identities'

/** Any read that fails or falls short throws: ISC deletes whoever an aggregation leaves out. */
export async function loadSnapshot(
  loading: Loading,
  sources: Sources,
  schema: AccountSchema,
): Promise<Snapshot> {
  const { config } = loading
  const needsOwners = config.fusionOwnerIsGlobalReviewer || config.fusionReportOnAggregation

  const [found, accountsBySource, stored, forms, owners, onCards] = await Promise.all([
    searchScope(loading),
    Promise.all(sources.sources.map((source) => loadManagedAccounts(loading, source))),
    loadStoredAccounts(loading, sources.fusionSource),
    loadForms(loading, sources),
    needsOwners ? loadOwnerIds(loading, sources.fusionSource) : [],
    identitiesNamed(loading, [
      ...config.keepApart.map(({ identity }) => identity.trim()),
      ...namesOnJoinCards(config),
    ]),
  ])

  const accounts = accountsBySource.flat()
  const isMatchDue =
    config.matchesEveryIdentity && (config.keepApart.length > 0 || isAnyUnlinked(accounts, stored))
  const served = new Set(isMatchDue ? stored.map(({ identityId }) => identityId) : [])
  const unscoped = (isMatchDue ? await searchScope(loading, '*') : []).filter(
    ({ id, isProtected }) => !isProtected && !served.has(id),
  )

  const snapshot = {
    ...sources,
    schema,
    accounts,
    stored,
    forms,
    owners,
    inScope: found.filter(({ isProtected }) => !isProtected),
    unscoped,
    identities: byId([...onCards, ...found, ...unscoped]),
    goneIdentities: new Set<IdentityId>(),
    findIdentities: finderBeyondScope(loading),
  }
  const withPeople = await withManagers(
    loading,
    await withIdentities(loading, snapshot, wantedIdentities(config, snapshot)),
  )
  return withLookedUp(loading, withPeople, { isWhole: true })
}

export function finderBeyondScope(loading: Loading): Snapshot['findIdentities'] {
  const { includeIdentities, identityScopeQuery } = loading.config
  return includeIdentities && identityScopeQuery.trim() === '*' ? undefined : identityFinder(loading)
}

/** One that ISC has correlated elsewhere counts too, as those that came by its key may be freed with it. */
function isAnyUnlinked(accounts: readonly ManagedAccount[], stored: readonly StoredAccount[]): boolean {
  const holders = new Map(
    stored.flatMap((each) => storedReferences(each).map((reference) => [reference, each] as const)),
  )
  return accounts.some(({ key, id, identityId }) => {
    const holder = holders.get(key) ?? holders.get(id)
    return !holder || (identityId !== undefined && identityId !== holder.identityId)
  })
}

/** Adds the manager of each identity, and theirs in turn, in scope or not, if a definition reads them. */
export async function withManagers(loading: Loading, snapshot: Snapshot): Promise<Snapshot> {
  if (!isReadByDefinitions(loading.config, MANAGER)) return snapshot

  const managers = [...snapshot.identities.values()].flatMap(({ managerId }) => managerId ?? [])
  const withTheirs = await withIdentities(loading, snapshot, managers)
  return withTheirs === snapshot ? snapshot : withManagers(loading, withTheirs)
}

/** The same snapshot, knowing of each of these identities who it is, or that it is gone. */
export async function withIdentities(
  loading: Loading,
  snapshot: Snapshot,
  wanted: readonly IdentityId[],
): Promise<Snapshot> {
  const unknown = wanted.filter((id) => !snapshot.identities.has(id) && !snapshot.goneIdentities.has(id))
  if (unknown.length === 0) return snapshot

  const identities = byId([...snapshot.identities.values(), ...(await identitiesById(loading, unknown))])
  const goneIdentities = new Set([...snapshot.goneIdentities, ...unknown.filter((id) => !identities.has(id))])
  return { ...snapshot, identities, goneIdentities }
}

function byId(identities: readonly Identity[]): Map<IdentityId, Identity> {
  return new Map(identities.map((identity) => [identity.id, identity]))
}
