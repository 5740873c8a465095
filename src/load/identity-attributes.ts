import type { SchemaAttribute } from '../model/schema'
import { compareText } from '../values/order'
import { searchScope } from './identities'
import type { Loading } from './loading'

/** Those that the tenant defines, and any other that an identity in scope holds. None if nobody is in scope. */
export async function loadIdentityAttributes(loading: Loading): Promise<SchemaAttribute[]> {
  const { config, reader } = loading
  if (!config.includeIdentities || !config.identityScopeQuery) return []

  const [defined, identities] = await Promise.all([reader.identityAttributes(), searchScope(loading)])
  const isMulti = new Map(defined.map(({ name, multi }) => [name, multi === true]))
  for (const { attributes } of identities.filter(({ isProtected }) => !isProtected)) {
    for (const [name, value] of Object.entries(attributes))
      isMulti.set(name, isMulti.get(name) === true || Array.isArray(value))
  }

  return [...isMulti]
    .filter(([name]) => name !== '__proto__')
    .map(([name, multi]) => ({ name, type: 'string', multi, description: `${name} of the identity` }))
    .sort((a, b) => compareText(a.name, b.name))
}
