import { ApiError, found } from '../api-error'
import { compileFilter } from '../filters'
import { compileIdentitySearch } from '../pulled'
import type { Identity, Tenant } from '../tenant'
import { identityView, listedIdentityView } from '../views'
import { searchEvents } from './aggregations'
import { byId, pageOf } from './paging'
import type { Routes } from '../routing'

interface Search {
  indices?: string[]
  query?: { query?: string }
  searchAfter?: string[]
}

const LARGEST_SEARCH_PAGE = 10_000
const LARGEST_MEMBERS_PAGE = 50
const BY_NAMES = /^name:"[^"\\]*"( OR name:"[^"\\]*")+$/
const BY_IDS = /^id:"\w+"( OR id:"\w+")*$/

export function identityRoutes(routes: Routes, tenant: Tenant): void {
  routes.get('/identities', (call) => {
    const rows = tenant.listing('listed identities', () =>
      [...tenant.identities.values()].sort(byId).map(listedIdentityView),
    )
    const filters = call.query('filters')
    return call.reply(pageOf(call, filters ? rows.filter(compileFilter(filters, ['id', 'alias'])) : rows))
  })

  routes.get('/identities/:id', (call) =>
    call.reply(listedIdentityView(found(tenant.identities.get(call.param('id'))))),
  )

  routes.get('/workgroups/:id/members', (call) => {
    const ids = found(tenant.governanceGroups.get(call.param('id')) ?? tenant.fusion.pulled?.groupMemberIds)
    const members = ids.flatMap((id) => tenant.identities.get(id) ?? [])
    const page = pageOf(call, members, { largest: LARGEST_MEMBERS_PAGE })
    return call.reply(page.map(({ id, name }) => ({ type: 'IDENTITY', id, name })))
  })

  routes.post('/search', (call) => {
    const { indices, query, searchAfter: [lastId] = [] } = call.json<Search>()
    if (!query?.query) throw new ApiError(400, 'A search needs a query.')

    if (indices?.includes('events')) return call.reply(pageOf(call, searchEvents(tenant, query.query)))

    const hits = indices?.includes('identities') ? searchIdentities(tenant, query.query) : []
    const start = lastId === undefined ? 0 : firstAfter(hits, lastId)
    return call.reply(pageOf(call, hits, { largest: LARGEST_SEARCH_PAGE, start }).map(identityView))
  })
}

/** Sorted by id. */
export function searchIdentities(tenant: Tenant, query: string): Identity[] {
  if (BY_IDS.test(query)) {
    const ids = new Set(query.match(/(?<=id:")\w+/g))
    return [...ids].flatMap((id) => tenant.identities.get(id) ?? []).sort(byId)
  }

  // Hundreds of terms, each tried on everyone, would take as long as the rest of a run.
  if (BY_NAMES.test(query)) {
    const [byWord] = tenant.listing('identities by word', () => [indexByWord(tenant)])
    const found = [...query.matchAll(/name:"([^"]*)"/g)].flatMap(([term, name = '']) => {
      const near = byWord?.get(wordsOf(name)[0] ?? '') ?? []
      return near.length > 0 ? near.filter(compileIdentitySearch(term, near)) : []
    })
    return [...new Set(found)].sort(byId)
  }

  return tenant.listing(`identities where ${query}`, () => {
    const all = [...tenant.identities.values()]
    return all.filter(compileIdentitySearch(query, all)).sort(byId)
  })
}

const wordsOf = (name: string) => name.toLowerCase().split(/\s+/)

function indexByWord({ identities }: Tenant): Map<string, Identity[]> {
  const index = new Map<string, Identity[]>()
  for (const identity of identities.values()) {
    for (const word of wordsOf(identity.name)) {
      if (!index.get(word)?.push(identity)) index.set(word, [identity])
    }
  }
  return index
}

function firstAfter(sorted: readonly Identity[], id: string): number {
  let [low, high] = [0, sorted.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if ((sorted[middle] as Identity).id <= id) low = middle + 1
    else high = middle
  }
  return low
}
