// The operations that fetch a value, and change none.
import { didYouMean } from '../../../values/nearest'
import { ExpressionSyntaxError } from '../../expression'
import { type Compilation, NO_VARIABLES, refuse } from '../compilation'
import { parseJson } from '../json'
import type { Value } from '../run'
import type { Settings } from '../settings'
import { ACCOUNT_ATTRIBUTE } from './account-attribute'
import type { OperationTable } from './operation'

export function noteIdentityAttribute(name: string, { facts }: Compilation): string {
  facts.reads.add(name).add('identity')
  return name
}

function compileReference(settings: Settings): Value {
  const { compilation } = settings
  const { named, tenant } = compilation.site.library
  const id = settings.fixed('id')
  const place = settings.at('id')
  const implicitInput = inputToPassOn(settings)

  const source = named.get(id) ?? tenant.transforms?.get(id)
  if (source === undefined && !tenant.transforms) {
    compilation.facts.lacks.add('transforms')
    return () => null
  }
  if (source === undefined) {
    const hint = didYouMean(id, [...named.keys(), ...(tenant.transforms?.keys() ?? [])])
    refuse(`no transform is called "${id}". Add its JSON to namedExpressions.${hint}`, place)
  }
  if (compilation.open.includes(id)) refuse(`the transform "${id}" refers to itself`, place)

  const inside = {
    ...compilation,
    path: '',
    implicitInput,
    variables: NO_VARIABLES,
    open: [...compilation.open, id],
  }
  try {
    return compilation.compileTransform(parseJson(source), inside)
  } catch (error) {
    if (error instanceof ExpressionSyntaxError) refuse(`in the transform "${id}", ${error.message}`, place)
    throw error
  }
}

function inputToPassOn(settings: Settings): Compilation['implicitInput'] {
  if (!settings.has('input')) return settings.compilation.implicitInput

  const input = settings.input()
  return () => (run) => run.once(input)
}

export const SOURCES: OperationTable = {
  identityAttribute: {
    takes: 'name',
    gives: "The person's attribute after Map and earlier definitions, or else their identity's",
    build(settings) {
      settings.compilation.facts.reads.add('identity')
      const name = settings.setting('name', String)
      if (typeof settings.raw('name') === 'string')
        noteIdentityAttribute(settings.fixed('name'), settings.compilation)
      return (run) => run.identityAttribute(name(run))
    },
  },
  accountAttribute: ACCOUNT_ATTRIBUTE,
  displayName: {
    takes: '',
    gives: '`preferredName` or else `firstname`, a space, and `lastname`',
    build({ compilation }) {
      for (const name of ['firstname', 'lastname']) noteIdentityAttribute(name, compilation)

      return (run) => {
        const first = run.identityAttribute('preferredName') ?? run.identityAttribute('firstname')
        return [first, run.identityAttribute('lastname')].filter(Boolean).join(' ') || null
      }
    },
  },
  reference: {
    takes: 'id',
    gives: 'The result of the transform of that name in `namedExpressions`, or else in the tenant',
    build: compileReference,
  },
}
