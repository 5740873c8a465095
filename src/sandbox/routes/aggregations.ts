import { correlateByRules, noteAggregation } from '../aggregation'
import { ApiError, found } from '../api-error'
import { compileSearch } from '../search-query'
import { type Tenant, idFor } from '../tenant'
import type { Routes } from '../routing'

export function aggregationRoutes(routes: Routes, tenant: Tenant): void {
  const tasks = new Map<string, object>()

  routes.post('/sources/:id/load-accounts', (call) => {
    const source = found(tenant.sources.get(call.param('id')))
    if (!call.header('content-type')?.startsWith('multipart/form-data'))
      throw new ApiError(400, 'The body must be multipart/form-data.')

    // An optimized aggregation skips unchanged accounts, and the files have been read already.
    const { disableOptimization } = call.form()
    if (disableOptimization === 'true') correlateByRules(tenant, source)
    noteAggregation(tenant, source.id)

    const id = idFor('task', String(tasks.size))
    tasks.set(id, { id, completed: new Date().toISOString(), completionStatus: 'SUCCESS' })
    return call.reply({ success: true, task: { id, completed: null, completionStatus: null } }, 202)
  })

  routes.get('/task-status/:id', (call) => call.reply(found(tasks.get(call.param('id')))))
}

/** Newest first. Only each source's last aggregation is known. */
export function searchEvents(tenant: Tenant, query: string): object[] {
  const newestFirst = [...tenant.lastAggregated].sort(([, a], [, b]) => b - a)
  const events = newestFirst.map(([sourceId, time]) => ({
    id: idFor('event', sourceId, String(time)),
    created: new Date(time).toISOString(),
    operation: 'AGGREGATE',
    status: 'PASSED',
    objects: ['SOURCE', 'ACCOUNT'],
    target: {
      name: tenant.sources.get(sourceId)?.internalName ?? `${tenant.sources.get(sourceId)?.name} [source]`,
    },
  }))
  return events.filter(compileSearch(query))
}
