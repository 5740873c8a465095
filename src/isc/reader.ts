// The calls that change nothing. A dry run gets this and no writer.
import pMap from 'p-map'
import type { Config } from '../config/config'
import { isRecord } from '../model/attributes'
import { FusionError } from '../model/fusion-error'
import { compareText, inChunks } from '../values/order'
import { type Connection, type Query, path } from './connection'
import { hasStatus } from './isc-error'
import { type Listing, type Page, type Row, pageFrom, readAll, tryToReadAll, untilWhole } from './paging'
import { quote } from './quote'
import type {
  WireAccountRow,
  WireFormDefinition,
  WireFormInstance,
  WireIdentity,
  WireIdentityAttribute,
  WireIdentityProfile,
  WireSchema,
  WireSource,
  WireTransform,
  WireWorkflow,
} from './wire'

const LARGEST_PAGE = 250
/** They stand in the URL. */
const IDS_PER_FILTER = 50
const LARGEST_MEMBERS_PAGE = 50
/** Search allows 10,000, but a page is parsed whole. */
const SEARCH_PAGES_IN_ONE = 4
const IDENTITY_FIELDS = [
  'id',
  'name',
  'displayName',
  'disabled',
  'protected',
  'modified',
  'manager',
  'attributes',
]

type Reading<Item extends Row, Kept> = Pick<Listing<Item, Kept>, 'what' | 'keep' | 'onProgress'>

type Paged<Item extends Row, Kept> = Reading<Item, Kept> & Partial<Listing<Item, Kept>>

const INSTANCES = "the review forms' instances"

const asTheyAre = <Item>(rows: Item[]) => rows

export class IscReader {
  constructor(
    private readonly connection: Connection,
    private readonly config: Config,
  ) {}

  get traffic(): Connection['traffic'] {
    return this.connection.traffic
  }

  sources(): Promise<WireSource[]> {
    return this.list(
      '/sources',
      { sorters: 'id', count: true },
      { what: 'the sources', keep: asTheyAre<WireSource> },
    )
  }

  /** Fresh, for the lock and the counters. It goes ahead of other calls, so that a heartbeat is never late. */
  async source(id: string, { outlivesAbort = false } = {}): Promise<WireSource> {
    const { body } = await this.connection.call({
      method: 'GET',
      path: path`/sources/${id}`,
      priority: 'high',
      outlivesAbort,
    })
    if (isRecord(body) && body.id === id) return body as unknown as WireSource
    throw new FusionError('incomplete-read', `ISC's reply about source ${id} is not that source. Run again.`)
  }

  async schemas(sourceId: string): Promise<WireSchema[]> {
    const { body } = await this.connection.call({ method: 'GET', path: path`/sources/${sourceId}/schemas` })
    return pageFrom<WireSchema>(`the schemas of source ${sourceId}`, body, undefined).rows
  }

  accounts<Kept>(filters: string, reading: Reading<WireAccountRow, Kept>): Promise<Kept[]> {
    const { batchSize, parallelBatchSize } = this.config
    const paging = { pageSize: batchSize, pagesAtOnce: parallelBatchSize }
    return this.list('/accounts', { filters, sorters: 'id', count: true }, { ...reading, ...paging })
  }

  /** Goes on from the last id, since offsets end at 10,000 results. */
  searchIdentities<Kept>(
    query: string,
    { what, keep, onProgress }: Reading<WireIdentity, Kept>,
  ): Promise<Kept[]> {
    const limit = this.config.batchSize * SEARCH_PAGES_IN_ONE
    const search = searchFor(query)

    return untilWhole(what, async () => {
      const pages: Kept[][] = []
      let read = 0
      let total: number | undefined
      let lastId: string | undefined

      for (;;) {
        const body = lastId === undefined ? search : { ...search, searchAfter: [lastId] }
        const reply = await this.connection.call({
          method: 'POST',
          path: '/search',
          query: { limit, count: read === 0 || undefined },
          body,
        })
        const page = pageFrom<WireIdentity>(what, reply.body, reply.headers['x-total-count'])
        if (read === 0) total = page.total
        if (page.rows.some(({ id }) => id === lastId)) return undefined

        pages.push(keep(page.rows))
        read += page.rows.length
        lastId = page.rows.at(-1)?.id
        onProgress?.(read, total ?? read)

        if (page.rows.length === 0) return read >= (total ?? 0) ? pages.flat() : undefined
        if (page.rows.length < limit && read >= (total ?? Infinity)) return pages.flat()
      }
    })
  }

  /** One page of search, and the count of all. */
  async someIdentities({ limit = LARGEST_PAGE, after = '' } = {}): Promise<Page<WireIdentity>> {
    const search = { ...searchFor('*'), ...(after && { searchAfter: [after] }) }
    const { body, headers } = await this.connection.call({
      method: 'POST',
      path: '/search',
      query: { limit, count: true },
      body: search,
    })
    return pageFrom('the identities', body, headers['x-total-count'])
  }

  /** Unlike search, this does not lag. One that is left out is gone. */
  async identities(ids: readonly string[]): Promise<WireIdentity[]> {
    const concurrency = this.config.maxConcurrentRequests
    const chunks = ids.length > 2 ? inChunks(ids, IDS_PER_FILTER) : []
    const listed = await pMap(
      chunks,
      (chunk) => this.identitiesWhere(`id in (${chunk.map(quote).join(',')})`),
      { concurrency },
    )

    // The list may hide some kinds of identity, so only a 404 proves that one is gone.
    const found = new Set(listed.flat().map(({ id }) => id))
    const others = await pMap(
      ids.filter((id) => !found.has(id)),
      (id) => this.identity(id),
      { concurrency },
    )
    return [...listed, ...others].flat()
  }

  identitiesWhere(filters: string): Promise<WireIdentity[]> {
    const keep = (rows: WireIdentity[]) => rows.map(asInSearch)
    return this.list(
      '/identities',
      { filters, defaultFilter: 'NONE', sorters: 'alias' },
      { what: 'the identities', keep },
    )
  }

  private async identity(id: string): Promise<WireIdentity[]> {
    try {
      const { body } = await this.connection.call({ method: 'GET', path: path`/identities/${id}` })
      return pageFrom<WireIdentity>(`identity ${id}`, [body], undefined).rows.map(asInSearch)
    } catch (error) {
      if (hasStatus(error, 404)) return []
      throw error
    }
  }

  /** One page, and the count of all. */
  async pageOfAccounts(sourceId: string, { offset = 0, limit = 1 } = {}): Promise<Page<WireAccountRow>> {
    const query = { filters: `sourceId eq ${quote(sourceId)}`, sorters: 'id', count: true, offset, limit }
    const { body, headers } = await this.connection.call({ method: 'GET', path: '/accounts', query })
    return pageFrom('the accounts', body, headers['x-total-count'])
  }

  /** ISC gives them all at once. */
  async identityAttributes(): Promise<WireIdentityAttribute[]> {
    const { body } = await this.connection.call({ method: 'GET', path: '/identity-attributes' })
    if (Array.isArray(body) && body.every((row) => isRecord(row) && typeof row.name === 'string'))
      return body as WireIdentityAttribute[]
    throw new FusionError(
      'incomplete-read',
      "ISC's reply about the identity attributes is no list. Run again.",
    )
  }

  transforms(): Promise<WireTransform[]> {
    return this.list(
      '/transforms',
      { count: true },
      { what: 'the transforms', keep: asTheyAre<WireTransform> },
    )
  }

  groupMemberIds(groupId: string): Promise<string[]> {
    const reading = {
      what: "the governance group's members",
      keep: (rows: Row[]) => rows.map(({ id }) => id),
    }
    const query = { sorters: 'name', count: true }
    return this.list(path`/workgroups/${groupId}/members`, query, {
      ...reading,
      pageSize: LARGEST_MEMBERS_PAGE,
    })
  }

  formDefinitions(name: string, match: 'eq' | 'sw'): Promise<WireFormDefinition[]> {
    const keep = (rows: WireFormDefinition[]) =>
      rows.map(({ id, name: itsName, created, modified, formInput }) => ({
        id,
        name: itsName,
        created,
        modified,
        formInput,
      }))
    return this.list(
      '/form-definitions',
      { filters: `name ${match} ${quote(name)}`, sorters: 'name' },
      { what: 'the review forms', keep },
    )
  }

  formInstances<Kept>(definitionId: string, keep: (rows: WireFormInstance[]) => Kept[]): Promise<Kept[]> {
    const ofThatForm = (rows: WireFormInstance[]) =>
      keep(rows.filter((row) => row.formDefinitionId === definitionId))
    const filters = `formDefinitionId eq ${quote(definitionId)}`
    return this.list('/form-instances', { filters }, { what: INSTANCES, keep: ofThatForm })
  }

  /** The whole tenant's, in no order. Nothing if the pages do not add up, or are more than `mostPages`. */
  allFormInstances<Kept>(
    mostPages: number,
    keep: (rows: WireFormInstance[]) => Kept[],
  ): Promise<Kept[] | undefined> {
    return tryToReadAll(this.listing('/form-instances', {}, { what: INSTANCES, keep, mostPages }))
  }

  /** Those whose authoritative source it is. */
  identityProfilesOf(sourceId: string): Promise<WireIdentityProfile[]> {
    const keep = (rows: WireIdentityProfile[]) =>
      rows.filter((row) => row.authoritativeSource?.id === sourceId)
    return this.list(
      '/identity-profiles',
      { sorters: 'id', count: true },
      { what: 'the identity profiles', keep },
    )
  }

  /** Workflows cannot be filtered. If two commands at once each made one, all later ones use the older. */
  async workflowNamed(name: string): Promise<WireWorkflow | undefined> {
    const keep = (rows: WireWorkflow[]) => rows.filter((row) => row.name === name)
    const namesakes = await this.list('/workflows', {}, { what: 'the workflows', keep })
    return namesakes.sort((a, b) => compareText(a.created ?? '', b.created ?? ''))[0]
  }

  private list<Item extends Row, Kept>(
    listPath: string,
    query: Query,
    reading: Paged<Item, Kept>,
  ): Promise<Kept[]> {
    return readAll(this.listing(listPath, query, reading))
  }

  /** `count` says whether this list can be counted. It is asked for on the first page only, as counting is slow. */
  private listing<Item extends Row, Kept>(
    listPath: string,
    { count: isCounted, ...query }: Query,
    reading: Paged<Item, Kept>,
  ): Listing<Item, Kept> {
    return {
      pageSize: LARGEST_PAGE,
      ...reading,
      fetch: async ({ offset, limit, count }) => {
        const paged = { ...query, offset, limit, count: (isCounted && count) || undefined }
        const { body, headers } = await this.connection.call({ method: 'GET', path: listPath, query: paged })
        const isNoInstances = body === null && listPath === '/form-instances'
        const rows = isRecord(body) && 'results' in body ? (body.results ?? []) : isNoInstances ? [] : body
        return pageFrom<Item>(reading.what, rows, isCounted ? headers['x-total-count'] : undefined)
      },
    }
  }
}

/** Under `/identities`, `name` is the display name. Taken for the name, it would make a second identity. */
function asInSearch({ alias, managerRef, identityStatus, ...row }: WireIdentity): WireIdentity {
  return {
    ...row,
    name: alias ?? row.name,
    displayName: row.displayName ?? row.name,
    disabled: row.disabled ?? identityStatus === 'DISABLED',
    manager: row.manager ?? managerRef,
  }
}

function searchFor(query: string) {
  return {
    indices: ['identities'],
    query: { query },
    sort: ['id'],
    includeNested: false,
    queryResultFilter: { includes: IDENTITY_FIELDS },
  }
}
