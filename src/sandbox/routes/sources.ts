import { isDeepStrictEqual } from 'node:util'
import { ApiError, found } from '../api-error'
import type { Tenant } from '../tenant'
import { schemaView, sourceView } from '../views'
import { byId, pageOf } from './paging'
import type { Routes } from '../routing'

export interface PatchOperation {
  op: string
  path: string
  value?: unknown
}

/** A run may write these although no person, link or review changes. */
const BOOKKEEPING =
  /^(processing|fusion(Lock|ReadUpTo|SourceProfiles|UnlikeAccounts|ComparedRecipe|GlobalReviewers|Pending\w+|Claim_\w+))$/

export function sourceRoutes(routes: Routes, tenant: Tenant): void {
  const source = (id: string) => found(tenant.sources.get(id))

  routes.get('/sources', (call) =>
    call.reply(pageOf(call, [...tenant.sources.values()].sort(byId)).map(sourceView)),
  )
  routes.get('/sources/:id', (call) => call.reply(sourceView(source(call.param('id')))))
  routes.get('/sources/:id/schemas', (call) => call.reply([schemaView(source(call.param('id')))]))

  routes.patch('/sources/:id', (call) => {
    const patched = source(call.param('id'))

    for (const { op, path, value } of call.json<PatchOperation[]>()) {
      const key = /^\/connectorAttributes\/([a-z]\w*)$/i.exec(path)?.[1]
      if (!key) throw new ApiError(400, `The sandbox cannot patch ${path} of a source.`)

      if (!BOOKKEEPING.test(key) && !isDeepStrictEqual(patched.connectorAttributes[key], value))
        tenant.changed()
      if (op === 'remove') delete patched.connectorAttributes[key]
      else patched.connectorAttributes[key] = value
    }
    return call.reply(sourceView(patched))
  })
}
