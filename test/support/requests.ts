// What ISC asks of the connector about one account. As in ISC, the reply is stored.
import { storeAccount } from '../../src/sandbox/ingest'
import { sourceIdFor } from '../../src/sandbox/tenant'

export const USERNAME = { name: 'username', expression: '$first.substring(0, 1)$last', case: 'lower' }

export const reviewerOf = (source) => `reviewer:${sourceIdFor(source)}`

export const change = (op, value) => ({ op, attribute: 'actions', value })

/** The key of the Fusion account that belongs to the identity. */
export const idOf = (company, identityName) => company.person(identityName).id

async function request(company, verb, input) {
  company.calls.length = 0
  const [account, ...more] = await company.command(`std:account:${verb}`, input)
  if (more.length > 0) throw new Error(`${verb} sent more than one account`)
  storeAccount(company.tenant, account)
  return account
}

export const read = (company, name) => request(company, 'read', { identity: idOf(company, name) })
export const enable = (company, name) => request(company, 'enable', { identity: idOf(company, name) })
export const disable = (company, name) => request(company, 'disable', { identity: idOf(company, name) })

export const update = (company, name, ...changes) =>
  request(company, 'update', { identity: idOf(company, name), changes })

export const create = (company, name, actions: unknown = 'fusion') =>
  request(company, 'create', { attributes: { name, actions } })
