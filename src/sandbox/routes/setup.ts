// What the connector sets up for reverse correlation, and the transforms that it reads.
import { type Context, Hono } from 'hono'
import { ApiError, found } from '../api-error'
import { type CorrelationRule, type IdentityAttribute, type Source, type Tenant, idFor } from '../tenant'
import { schemaView } from '../views'
import { byId, pageOf } from './paging'
import type { PatchOperation } from './sources'

export function setupRoutes(tenant: Tenant): Hono {
  const routes = new Hono()
  const source = (id: string) => found(tenant.sources.get(id))

  async function append(context: Context, listPath: string, list: unknown[]): Promise<void> {
    for (const { op, path, value } of await context.req.json<PatchOperation[]>()) {
      if (op !== 'add' || path !== `${listPath}/-`)
        throw new ApiError(400, `The sandbox can only append to ${listPath} here.`)
      list.push(value)
    }
    tenant.changed()
  }

  function save(attribute: IdentityAttribute): IdentityAttribute {
    tenant.identityAttributes.set(attribute.name, { id: attribute.name, attribute })
    tenant.changed()
    return attribute
  }

  routes.patch('/sources/:id/schemas/:schemaId', async (context) => {
    const patched = source(context.req.param('id'))
    await append(context, '/attributes', patched.schema.attributes)
    return context.json(schemaView(patched))
  })

  routes.get('/sources/:id/correlation-config', (context) =>
    context.json(correlationView(source(context.req.param('id')))),
  )

  routes.put('/sources/:id/correlation-config', async (context) => {
    const changed = source(context.req.param('id'))
    const { attributeAssignments } = await context.req.json<{ attributeAssignments?: CorrelationRule[] }>()
    changed.correlationRules = attributeAssignments
    tenant.changed()
    return context.json(correlationView(changed))
  })

  routes.get('/identity-attributes', (context) =>
    context.json([...tenant.identityAttributes.values()].map(({ attribute }) => attribute)),
  )

  routes.get('/identity-attributes/:name', (context) =>
    context.json(found(tenant.identityAttributes.get(context.req.param('name'))).attribute),
  )

  routes.post('/identity-attributes', async (context) => {
    const attribute = await context.req.json<IdentityAttribute>()
    if (tenant.identityAttributes.has(attribute.name)) throw new ApiError(400, 'That attribute exists.')
    return context.json(save(attribute), 201)
  })

  routes.put('/identity-attributes/:name', async (context) => {
    const { id: name } = found(tenant.identityAttributes.get(context.req.param('name')))
    return context.json(save({ ...(await context.req.json<IdentityAttribute>()), name }))
  })

  routes.get('/transforms', (context) => context.json(pageOf(context, tenant.transforms)))

  routes.get('/identity-profiles', (context) =>
    context.json(pageOf(context, [...tenant.identityProfiles.values()].sort(byId))),
  )

  routes.patch('/identity-profiles/:id', async (context) => {
    const profile = found(tenant.identityProfiles.get(context.req.param('id')))
    const mappings = profile.identityAttributeConfig.attributeTransforms
    await append(context, '/identityAttributeConfig/attributeTransforms', mappings)
    return context.json(profile)
  })
  return routes
}

function correlationView({ id, name, correlationRules = [] }: Source) {
  return { id: idFor('correlation', id), name: `${name} correlation`, attributeAssignments: correlationRules }
}
