// The variables that a definition's template sees.
import { MANAGER } from '../expression/expression'
import { SUBJECT, type Scope, type Subject } from '../expression/scope'
import type { Identity, ManagedAccount } from '../model/accounts'
import { type Attributes, copyOf, hasValue, valueOf } from '../model/attributes'
import { type AccountSchema, IDENTITIES } from '../model/schema'
import { groupBy } from '../values/order'

export interface TemplateSubject extends Subject {
  readonly previous: Attributes | undefined
  readonly originSource: string | undefined
  readonly originAccount: string | undefined
  /** This command's `statuses`, `actions` and `reviews`, if they are to hide the stored ones. */
  readonly lists?: () => Attributes
}

const LISTS = new Set(['statuses', 'actions', 'reviews'])

const VARIABLES = new Map<string, (subject: TemplateSubject, schema: AccountSchema) => unknown>([
  ['accounts', ({ accounts }) => accounts.map(snapshotOf)],
  ['sources', ({ accounts }) => snapshotsBySource(accounts)],
  ['account', originSnapshot],
  ['identity', ({ identity }) => (identity ? withName(identity) : {})],
  ['previous', ({ previous }) => previous ?? {}],
  ['originSource', ({ originSource }) => originSource],
  ['originAccount', ({ originAccount }) => originAccount],
])

/** The variables that are no attribute. The last three exist only in a unique definition. */
export const CONTEXT_VARIABLES: readonly string[] = [
  ...VARIABLES.keys(),
  MANAGER,
  'counter',
  'UUID',
  'isUnique',
]

export function scopeOf(subject: TemplateSubject, schema: AccountSchema): Scope {
  return (name) => {
    if (name === SUBJECT) return subject

    const variable = VARIABLES.get(name)
    if (variable) return variable(subject, schema)
    return valueOf(subject.lists && LISTS.has(name) ? subject.lists() : subject.values, name)
  }
}

/** `$identity.name` is there to be read, but is no attribute, so a loop over them does not meet it. */
function withName({ attributes, name }: Identity): Attributes {
  if (hasValue(valueOf(attributes, 'name'))) return attributes
  return Object.defineProperty(copyOf(attributes), 'name', { value: name })
}

function snapshotOf(account: ManagedAccount): Attributes {
  return Object.assign(
    copyOf(account.attributes),
    {
      _id: account.key,
      source: { id: account.source.id, name: account.source.name },
      schema: { id: account.nativeId, name: account.name ?? account.nativeId },
      IIQDisabled: account.disabled,
    },
    account.isActive === undefined ? undefined : { _active: account.isActive },
  )
}

function snapshotsBySource(accounts: readonly ManagedAccount[]): Attributes {
  const bySource = groupBy(accounts, ({ source }) => source.name)
  return Object.fromEntries([...bySource].map(([name, ofSource]) => [name, ofSource.map(snapshotOf)]))
}

function originSnapshot(subject: TemplateSubject, schema: AccountSchema): Attributes | undefined {
  const { values, accounts, identity, originSource, originAccount } = subject
  if (originSource !== IDENTITIES) {
    const origin = accounts.find(({ key, id }) => key === originAccount || id === originAccount)
    return origin && snapshotOf(origin)
  }
  if (!identity) return undefined

  return {
    ...identity.attributes,
    _id: identity.id,
    source: { name: IDENTITIES },
    schema: {
      id: valueOf(values, schema.identityAttribute) ?? identity.id,
      name: valueOf(values, schema.displayAttribute) ?? identity.name,
    },
    IIQDisabled: identity.disabled,
  }
}
