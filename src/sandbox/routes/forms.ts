import { ApiError, found } from '../api-error'
import { compileFilter } from '../filters'
import { stateOf, submitAnswer } from '../reviews'
import type { FormDefinition, FormInstance, Tenant, Values } from '../tenant'
import { pageOf } from './paging'
import type { PatchOperation } from './sources'
import type { Routes } from '../routing'

export function formRoutes(routes: Routes, tenant: Tenant): void {
  function select<Row extends object>(table: Map<string, Row>, field: string, filters = ''): Row[] {
    return tenant.listing(`forms by ${field} where ${filters}`, () =>
      [...table.values()].filter(filters ? compileFilter(filters, [field]) : () => true),
    )
  }

  routes.get('/form-definitions', (call) => {
    const results = pageOf(call, select(tenant.formDefinitions, 'name', call.query('filters')))
    return call.reply({ count: results.length, results })
  })

  routes.post('/form-definitions', (call) => {
    // Nothing draws a form here, and its layout is most of its size.
    const { name, formInput } = call.json<FormDefinition>()
    const definition = { id: tenant.newId(), name, formInput, created: tenant.time() }
    tenant.formDefinitions.set(definition.id, definition)
    tenant.changed()
    return call.reply(definition, 201)
  })

  // An answer that is copied here changes no result, so it is no change of the tenant's.
  routes.patch('/form-definitions/:id', (call) => {
    const definition = found(tenant.formDefinitions.get(call.param('id')))
    for (const { op, path, value } of call.json<PatchOperation[]>()) {
      if (op !== 'add' || path !== '/formInput/-')
        throw new ApiError(400, `The sandbox cannot patch ${path} of a form.`)
      definition.formInput = [...((definition.formInput ?? []) as unknown[]), value]
    }
    return call.reply(definition)
  })

  routes.patch('/form-instances/:id', (call) => {
    const instance = found(tenant.formInstances.get(call.param('id')))
    if (instance.recipients[0]?.id !== tenant.fusion.ownerId)
      throw new ApiError(403, 'Only its recipient may do that.')

    const answer = call.json<PatchOperation[]>().find(({ path }) => path === '/formData')
    submitAnswer(tenant, instance, (answer?.value ?? {}) as Values)
    return call.reply(instance)
  })

  routes.delete('/form-definitions/:id', (call) => {
    const { id } = found(tenant.formDefinitions.get(call.param('id')))
    tenant.formDefinitions.delete(id)
    for (const instance of tenant.formInstances.values()) {
      if (instance.formDefinitionId === id) tenant.formInstances.delete(instance.id)
    }
    tenant.changed()
    return call.reply(undefined, 204)
  })

  routes.get('/form-instances', (call) => {
    const instances = select(tenant.formInstances, 'formDefinitionId', call.query('filters'))
    return call.reply(pageOf(call, instances).map((instance) => ({ ...instance, state: stateOf(instance) })))
  })

  routes.post('/form-instances', (call) => {
    const request = call.json<FormInstance>()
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
    return call.reply(instance, 201)
  })
}
