import { Hono } from 'hono'
import { ApiError, found } from '../api-error'
import { compileFilter } from '../filters'
import { stateOf, submitAnswer } from '../reviews'
import type { FormDefinition, FormInstance, Tenant, Values } from '../tenant'
import { pageOf } from './paging'
import type { PatchOperation } from './sources'

export function formRoutes(tenant: Tenant): Hono {
  const routes = new Hono()

  function select<Row extends object>(table: Map<string, Row>, field: string, filters = ''): Row[] {
    return tenant.listing(`forms by ${field} where ${filters}`, () =>
      [...table.values()].filter(filters ? compileFilter(filters, [field]) : () => true),
    )
  }

  routes.get('/form-definitions', (context) => {
    const results = pageOf(context, select(tenant.formDefinitions, 'name', context.req.query('filters')))
    return context.json({ count: results.length, results })
  })

  routes.post('/form-definitions', async (context) => {
    // Nothing draws a form here, and its layout is most of its size.
    const { name, formInput } = await context.req.json<FormDefinition>()
    const definition = { id: tenant.newId(), name, formInput, created: tenant.time() }
    tenant.formDefinitions.set(definition.id, definition)
    tenant.changed()
    return context.json(definition, 201)
  })

  // An answer that is copied here changes no result, so it is no change of the tenant's.
  routes.patch('/form-definitions/:id', async (context) => {
    const definition = found(tenant.formDefinitions.get(context.req.param('id')))
    for (const { op, path, value } of await context.req.json<PatchOperation[]>()) {
      if (op !== 'add' || path !== '/formInput/-')
        throw new ApiError(400, `The sandbox cannot patch ${path} of a form.`)
      definition.formInput = [...((definition.formInput ?? []) as unknown[]), value]
    }
    return context.json(definition)
  })

  routes.patch('/form-instances/:id', async (context) => {
    const instance = found(tenant.formInstances.get(context.req.param('id')))
    if (instance.recipients[0]?.id !== tenant.fusion.ownerId)
      throw new ApiError(403, 'Only its recipient may do that.')

    const answer = (await context.req.json<PatchOperation[]>()).find(({ path }) => path === '/formData')
    submitAnswer(tenant, instance, (answer?.value ?? {}) as Values)
    return context.json(instance)
  })

  routes.delete('/form-definitions/:id', (context) => {
    const { id } = found(tenant.formDefinitions.get(context.req.param('id')))
    tenant.formDefinitions.delete(id)
    for (const instance of tenant.formInstances.values()) {
      if (instance.formDefinitionId === id) tenant.formInstances.delete(instance.id)
    }
    tenant.changed()
    return context.body(null, 204)
  })

  routes.get('/form-instances', (context) => {
    const instances = select(tenant.formInstances, 'formDefinitionId', context.req.query('filters'))
    return context.json(
      pageOf(context, instances).map((instance) => ({ ...instance, state: stateOf(instance) })),
    )
  })

  routes.post('/form-instances', async (context) => {
    const request = await context.req.json<FormInstance>()
    found(tenant.formDefinitions.get(request.formDefinitionId))
    for (const { id } of request.recipients) found(tenant.identities.get(id))

    const id = tenant.newId()
    const standAloneFormUrl = `https://sandbox.invalid/forms/${id}`
    const instance = {
      ...request,
      id,
      standAloneFormUrl,
      state: 'ASSIGNED',
      formData: {},
      modified: new Date().toISOString(),
    }
    tenant.formInstances.set(id, instance)
    tenant.changed()
    return context.json(instance, 201)
  })
  return routes
}
