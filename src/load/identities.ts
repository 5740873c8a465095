import pMap from 'p-map'
import { quote } from '../isc/quote'
import { type WireIdentity, lastChangeOf } from '../isc/wire'
import type { Identity } from '../model/accounts'
import { textIn } from '../model/attributes'
import type { IdentityId } from '../model/ids'
import type { RowMaker } from '../model/packed-row'
import { OnDemand } from '../model/steps'
import type { FusionSource, NamedIdentity, Snapshot } from '../plan/snapshot'
import { distinct, inChunks } from '../values/order'
import type { Loading } from './loading'

/** ISC allows about 800. */
const TERMS_PER_SEARCH = 500

/** Protected identities too, which get no baseline. */
export async function searchScope(
  { reader, rows, config, progress }: Loading,
  query = config.identityScopeQuery,
): Promise<Identity[]> {
  if (!config.includeIdentities || !query) return []

  return reader.searchIdentities(query, {
    what: 'the identities in scope',
    keep: (page) => page.map((row) => identityFrom(rows, row)),
    onProgress: (done, total) => progress({ task: 'Reading identities', done, total }),
  })
}

export function identitiesNamed(loading: Loading, names: readonly string[]): Promise<Identity[]> {
  return searchBy(loading, 'name.exact', names)
}

/** Those with one of the values in any letter case, and perhaps more: search goes by words. With none given, everyone. */
export function identityFinder(loading: Loading): NonNullable<Snapshot['findIdentities']> {
  const uniqueNames = loading.config.uniqueAttributeDefinitions.map(({ name }) => name)
  const slim = ({ id, name, attributes }: WireIdentity): NamedIdentity => ({
    id: id as IdentityId,
    name: name ?? id,
    attributes: Object.fromEntries(
      Object.entries(attributes ?? {}).filter(([each]) => uniqueNames.includes(each)),
    ),
  })

  const everyone = new OnDemand(() => search(loading, ['*'], slim))
  return (wanted) => {
    // How search wants any other name escaped is not documented.
    if (!wanted || ![...wanted.attributes.keys()].every((name) => /^\w+$/.test(name))) return everyone

    const ofAttributes = [...wanted.attributes].flatMap(([name, values]) =>
      termsFor(`attributes.${name}`, values),
    )
    return new OnDemand(() =>
      search(loading, queriesOf([...termsFor('name', wanted.names), ...ofAttributes]), slim),
    )
  }
}

/** Search lags, so what it misses is asked for by id. Only an identity that is missing then is gone. */
export async function identitiesById(loading: Loading, ids: readonly IdentityId[]): Promise<Identity[]> {
  const identities = await searchBy(loading, 'id', ids)
  const found = new Set(identities.map(({ id }) => id))
  const missed = distinct(ids).filter((id) => !found.has(id))

  return [
    ...identities,
    ...(await loading.reader.identities(missed)).map((row) => identityFrom(loading.rows, row)),
  ]
}

/** For one that may be too new for search. The filter ignores case. */
export async function identitiesWithAlias({ reader, rows }: Loading, name: string): Promise<Identity[]> {
  const found = await reader.identitiesWhere(`alias eq ${quote(name)}`)
  return found.filter((row) => row.name === name).map((row) => identityFrom(rows, row))
}

export async function loadOwnerIds(
  { reader }: Pick<Loading, 'reader'>,
  { ownerId, ownerGroupMemberIds = [], governanceGroupId }: FusionSource,
): Promise<IdentityId[]> {
  const members = governanceGroupId ? await reader.groupMemberIds(governanceGroupId) : []
  return distinct([ownerId, ...ownerGroupMemberIds, ...(members as IdentityId[])])
}

function searchBy(loading: Loading, field: string, values: readonly string[]): Promise<Identity[]> {
  return search(loading, queriesOf(termsFor(field, values)), (row) => identityFrom(loading.rows, row))
}

function termsFor(field: string, values: readonly string[]): string[] {
  return distinct(values).map((value) => `${field}:${quote(value)}`)
}

function queriesOf(terms: readonly string[]): string[] {
  return inChunks(terms, TERMS_PER_SEARCH).map((chunk) => chunk.join(' OR '))
}

async function search<Kept>(
  { reader, config }: Loading,
  queries: readonly string[],
  keep: (row: WireIdentity) => Kept,
): Promise<Kept[]> {
  const found: Kept[][] = []
  await pMap(
    queries,
    async (query) => {
      found.push(
        await reader.searchIdentities(query, { what: 'the identities', keep: (page) => page.map(keep) }),
      )
    },
    { concurrency: config.parallelBatchSize },
  )
  return found.flat()
}

function identityFrom(rows: RowMaker, row: WireIdentity): Identity {
  const attributes = row.attributes ?? {}
  const name = row.name ?? row.id
  const fields = {
    id: row.id as IdentityId,
    name,
    displayName: textIn(attributes, 'displayName') ?? row.displayName ?? name,
    disabled: row.disabled === true,
    isProtected: row.protected === true,
    managerId: row.manager?.id as IdentityId | undefined,
    modified: lastChangeOf(row),
  }
  return rows.make(fields, attributes)
}
