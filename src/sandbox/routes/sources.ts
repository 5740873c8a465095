import { isDeepStrictEqual } from 'node:util'
import { Hono } from 'hono'
import { ApiError, found } from '../api-error'
import type { Tenant } from '../tenant'
import { schemaView, sourceView } from '../views'
import { byId, pageOf } from './paging'

export interface PatchOperation {
  op: string
  path: string
  value?: unknown
}

/** A run may write these although no person, link or review changes. */
const BOOKKEEPING =
  /^(processing|fusion(Lock|ReadUpTo|SourceProfiles|UnlikeAccounts|ComparedRecipe|GlobalReviewers|Pending\w+|Claim_\w+))$/

export function sourceRoutes(tenant: Tenant): Hono {
  const routes = new Hono()
  const source = (id: string) => found(tenant.sources.get(id))

  routes.get('/sources', (context) =>
    context.json(pageOf(context, [...tenant.sources.values()].sort(byId)).map(sourceView)),
  )
  routes.get('/sources/:id', (context) => context.json(sourceView(source(context.req.param('id')))))
  routes.get('/sources/:id/schemas', (context) => context.json([schemaView(source(context.req.param('id')))]))

  routes.patch('/sources/:id', async (context) => {
    const patched = source(context.req.param('id'))

    for (const { op, path, value } of await context.req.json<PatchOperation[]>()) {
      const key = /^\/connectorAttributes\/([a-z]\w*)$/i.exec(path)?.[1]
      if (!key) throw new ApiError(400, `The sandbox cannot patch ${path} of a source.`)

      if (!BOOKKEEPING.test(key) && !isDeepStrictEqual(patched.connectorAttributes[key], value))
        tenant.changed()
      if (op === 'remove') delete patched.connectorAttributes[key]
      else patched.connectorAttributes[key] = value
    }
    return context.json(sourceView(patched))
  })
  return routes
}
