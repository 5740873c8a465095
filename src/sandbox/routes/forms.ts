import { Hono } from 'hono'
import { found } from '../api-error'
import { compileFilter } from '../filters'
import { stateOf } from '../reviews'
import type { FormDefinition, FormInstance, Tenant } from '../tenant'
import { pageOf } from './paging'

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
