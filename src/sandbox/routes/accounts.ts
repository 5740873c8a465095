import { ApiError, found } from '../api-error'
import type { Test } from '../conditions'
import { compileFilter } from '../filters'
import type { Account, Tenant } from '../tenant'
import { accountView } from '../views'
import { byId, pageOf } from './paging'
import type { PatchOperation } from './sources'
import type { Routes } from '../routing'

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

export function accountRoutes(routes: Routes, tenant: Tenant): void {
  routes.get('/accounts', (call) => {
    const filters = call.query('filters') ?? ''
    const accounts = tenant.listing(`accounts where ${filters}`, () => select(tenant, filters).sort(byId))
    return call.reply(pageOf(call, accounts).map((account) => accountView(tenant, account)))
  })

  routes.patch('/accounts/:id', (call) => {
    const account = found(tenant.accountShownAs(call.param('id')))

    for (const { op, path, value } of call.json<PatchOperation[]>()) {
      if (path !== '/identityId') throw new ApiError(400, `The sandbox cannot patch ${path} of an account.`)
      account.identityId = op === 'remove' ? undefined : found(tenant.identities.get(String(value))).id
    }
    tenant.changed()
    return call.reply({}, 202)
  })

  routes.post('/accounts/:id/disable', (call) => {
    found(tenant.accountShownAs(call.param('id'))).disabled = true
    tenant.changed()
    return call.reply({ id: tenant.newId() }, 202)
  })
}

function select(tenant: Tenant, filters: string): Account[] {
  const wholeSource = /^sourceId eq "(\w+)"$/.exec(filters)?.[1]
  if (wholeSource) return [...tenant.accountsOf(wholeSource)]

  const all = [...tenant.accounts.values()]
  const isPulled = all.some(({ pulled }) => pulled)
  const passes = filters ? compileAccountFilter(filters, { isPulled }) : () => true
  return all.filter((account) => passes(accountView(tenant, account)))
}
