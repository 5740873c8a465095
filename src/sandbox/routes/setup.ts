// What the connector sets up for reverse correlation, and the transforms that it reads.
import { ApiError, found } from '../api-error'
import { type CorrelationRule, type IdentityAttribute, type Source, type Tenant, idFor } from '../tenant'
import { schemaView } from '../views'
import { byId, pageOf } from './paging'
import type { PatchOperation } from './sources'
import type { Call, Routes } from '../routing'

export function setupRoutes(routes: Routes, tenant: Tenant): void {
  const source = (id: string) => found(tenant.sources.get(id))

  function append(call: Call, listPath: string, list: unknown[]): void {
    for (const { op, path, value } of call.json<PatchOperation[]>()) {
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

  routes.patch('/sources/:id/schemas/:schemaId', (call) => {
    const patched = source(call.param('id'))
    append(call, '/attributes', patched.schema.attributes)
    return call.reply(schemaView(patched))
  })

  routes.get('/sources/:id/correlation-config', (call) =>
    call.reply(correlationView(source(call.param('id')))),
  )

  routes.put('/sources/:id/correlation-config', (call) => {
    const changed = source(call.param('id'))
    const { attributeAssignments } = call.json<{ attributeAssignments?: CorrelationRule[] }>()
    changed.correlationRules = attributeAssignments
    tenant.changed()
    return call.reply(correlationView(changed))
  })

  routes.get('/identity-attributes', (call) =>
    call.reply([...tenant.identityAttributes.values()].map(({ attribute }) => attribute)),
  )

  routes.get('/identity-attributes/:name', (call) =>
    call.reply(found(tenant.identityAttributes.get(call.param('name'))).attribute),
  )

  routes.post('/identity-attributes', (call) => {
    const attribute = call.json<IdentityAttribute>()
    if (tenant.identityAttributes.has(attribute.name)) throw new ApiError(400, 'That attribute exists.')
    return call.reply(save(attribute), 201)
  })

  routes.put('/identity-attributes/:name', (call) => {
    const { id: name } = found(tenant.identityAttributes.get(call.param('name')))
    return call.reply(save({ ...call.json<IdentityAttribute>(), name }))
  })

  routes.get('/transforms', (call) => call.reply(pageOf(call, tenant.transforms)))

  routes.get('/identity-profiles', (call) =>
    call.reply(pageOf(call, [...tenant.identityProfiles.values()].sort(byId))),
  )

  routes.patch('/identity-profiles/:id', (call) => {
    const profile = found(tenant.identityProfiles.get(call.param('id')))
    const mappings = profile.identityAttributeConfig.attributeTransforms
    append(call, '/identityAttributeConfig/attributeTransforms', mappings)
    return call.reply(profile)
  })
}

function correlationView({ id, name, correlationRules = [] }: Source) {
  return { id: idFor('correlation', id), name: `${name} correlation`, attributeAssignments: correlationRules }
}
