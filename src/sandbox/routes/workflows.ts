// A workflow is no part of a workspace's result, so nothing here counts as a change.
import { Hono } from 'hono'
import { ApiError, found } from '../api-error'
import { type Email, type Tenant, type Values, type Workflow, idFor } from '../tenant'
import { pageOf } from './paging'
import type { PatchOperation } from './sources'

const LARGEST_EXECUTION_BYTES = 1_500_000
const MOST_RECIPIENTS = 10

export function workflowRoutes(tenant: Tenant): Hono {
  const routes = new Hono()

  routes.get('/workflows', (context) => context.json(pageOf(context, [...tenant.workflows.values()])))

  routes.post('/workflows', async (context) => {
    const request = await context.req.json<Workflow>()
    if (request.enabled) throw new ApiError(400, 'A workflow cannot be created enabled.')

    const workflow = { ...request, id: idFor('workflow', request.name, String(tenant.workflows.size)) }
    tenant.workflows.set(workflow.id, workflow)
    return context.json(workflow)
  })

  routes.patch('/workflows/:id', async (context) => {
    const workflow = found(tenant.workflows.get(context.req.param('id')))
    for (const { path, value } of await context.req.json<PatchOperation[]>()) {
      if (path !== '/enabled') throw new ApiError(400, `The sandbox cannot patch ${path} of a workflow.`)
      workflow.enabled = value === true
    }
    return context.json(workflow)
  })

  routes.post('/workflows/:id/test', async (context) => {
    const workflow = found(tenant.workflows.get(context.req.param('id')))
    const { input } = await context.req.json<{ input: Values }>()
    if (workflow.enabled) throw new ApiError(400, 'Only a disabled workflow can be tested.')
    if (Buffer.byteLength(JSON.stringify([workflow, input])) > LARGEST_EXECUTION_BYTES)
      throw new ApiError(400, 'The workflow and its input are too large.')

    const id = idFor('execution', String(tenant.executions.size))
    tenant.executions.set(id, execute(tenant, workflow, input))
    return context.json({ workflowExecutionId: id })
  })

  routes.delete('/workflows/:id', (context) => {
    tenant.workflows.delete(found(tenant.workflows.get(context.req.param('id'))).id)
    return context.body(null, 204)
  })

  routes.get('/workflow-executions/:id', (context) =>
    context.json({ status: found(tenant.executions.get(context.req.param('id'))) }),
  )
  return routes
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
