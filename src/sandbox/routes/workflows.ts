// A workflow is no part of a workspace's result, so nothing here counts as a change.
import { ApiError, found } from '../api-error'
import { type Email, type Tenant, type Values, type Workflow, idFor } from '../tenant'
import { pageOf } from './paging'
import type { PatchOperation } from './sources'
import type { Routes } from '../routing'

const LARGEST_EXECUTION_BYTES = 1_500_000
const MOST_RECIPIENTS = 10

export function workflowRoutes(routes: Routes, tenant: Tenant): void {
  routes.get('/workflows', (call) => call.reply(pageOf(call, [...tenant.workflows.values()])))

  routes.post('/workflows', (call) => {
    const request = call.json<Workflow>()
    if (request.enabled) throw new ApiError(400, 'A workflow cannot be created enabled.')

    const workflow = { ...request, id: idFor('workflow', request.name, String(tenant.workflows.size)) }
    tenant.workflows.set(workflow.id, workflow)
    return call.reply(workflow)
  })

  routes.patch('/workflows/:id', (call) => {
    const workflow = found(tenant.workflows.get(call.param('id')))
    for (const { path, value } of call.json<PatchOperation[]>()) {
      if (path !== '/enabled') throw new ApiError(400, `The sandbox cannot patch ${path} of a workflow.`)
      workflow.enabled = value === true
    }
    return call.reply(workflow)
  })

  routes.post('/workflows/:id/test', (call) => {
    const workflow = found(tenant.workflows.get(call.param('id')))
    const { input } = call.json<{ input: Values }>()
    if (workflow.enabled) throw new ApiError(400, 'Only a disabled workflow can be tested.')
    if (Buffer.byteLength(JSON.stringify([workflow, input])) > LARGEST_EXECUTION_BYTES)
      throw new ApiError(400, 'The workflow and its input are too large.')

    const id = idFor('execution', String(tenant.executions.size))
    tenant.executions.set(id, execute(tenant, workflow, input))
    return call.reply({ workflowExecutionId: id })
  })

  routes.delete('/workflows/:id', (call) => {
    tenant.workflows.delete(found(tenant.workflows.get(call.param('id'))).id)
    return call.reply(undefined, 204)
  })

  routes.get('/workflow-executions/:id', (call) =>
    call.reply({ status: found(tenant.executions.get(call.param('id'))) }),
  )
}

/** Only notes what the steps would do. No email or request leaves the sandbox. */
function execute(tenant: Tenant, { definition }: Workflow, input: Values): 'Completed' | 'Failed' {
  for (const { actionId } of Object.values(definition.steps)) {
    if (actionId === 'sp:send-email') {
      const { recipients, subject, body } = input as unknown as Email
      if (recipients.length > MOST_RECIPIENTS || /[#$]/.test(subject)) return 'Failed'
      tenant.emails.push({ recipients, subject, body })
    }
    if (actionId === 'sp:http') {
      const { sourceId, delayMinutes, disableOptimization } = input
      tenant.delayedAggregations.push({ sourceId, delayMinutes, disableOptimization })
    }
  }
  return 'Completed'
}
