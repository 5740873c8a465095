import { Hono } from 'hono'
import { ApiError, found } from '../api-error'
import type { Test } from '../conditions'
import { compileFilter } from '../filters'
import type { Account, Tenant } from '../tenant'
import { accountView } from '../views'
import { byId, pageOf } from './paging'
import type { PatchOperation } from './sources'

const FILTERABLE =
  'id name nativeIdentity sourceId identityId uncorrelated created modified identity.name identity.correlated source.displayableName'.split(
    ' ',
  )

/** A table says nothing of these. */
const FILTERABLE_IF_PULLED =
  'hasEntitlements origin manuallyCorrelated identity.identityState source.authoritative source.connectionType'.split(
    ' ',
  )

export function compileAccountFilter(filters: string, { isPulled = false } = {}): Test {
  return compileFilter(filters, isPulled ? [...FILTERABLE, ...FILTERABLE_IF_PULLED] : FILTERABLE)
}

export function accountRoutes(tenant: Tenant): Hono {
  const routes = new Hono()

  routes.get('/accounts', (context) => {
    const filters = context.req.query('filters') ?? ''
    const accounts = tenant.listing(`accounts where ${filters}`, () => select(tenant, filters).sort(byId))
    return context.json(pageOf(context, accounts).map((account) => accountView(tenant, account)))
  })

  routes.patch('/accounts/:id', async (context) => {
    const account = found(tenant.accountShownAs(context.req.param('id')))

    for (const { op, path, value } of await context.req.json<PatchOperation[]>()) {
      if (path !== '/identityId') throw new ApiError(400, `The sandbox cannot patch ${path} of an account.`)
      account.identityId = op === 'remove' ? undefined : found(tenant.identities.get(String(value))).id
    }
    tenant.changed()
    return context.json({}, 202)
  })

  routes.post('/accounts/:id/disable', (context) => {
    found(tenant.accountShownAs(context.req.param('id'))).disabled = true
    tenant.changed()
    return context.json({ id: tenant.newId() }, 202)
  })
  return routes
}

function select(tenant: Tenant, filters: string): Account[] {
  const wholeSource = /^sourceId eq "(\w+)"$/.exec(filters)?.[1]
  if (wholeSource) return [...tenant.accountsOf(wholeSource)]

  const all = [...tenant.accounts.values()]
  const isPulled = all.some(({ pulled }) => pulled)
  const passes = filters ? compileAccountFilter(filters, { isPulled }) : () => true
  return all.filter((account) => passes(accountView(tenant, account)))
}
