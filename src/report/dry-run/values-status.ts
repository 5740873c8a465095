// What `checkAgainst`, `activeWhen` and keys did. Each field is there only if its setting is.
import type { KeyKind } from '../../config/key-cards'
import type { ManagedAccount } from '../../model/accounts'
import type { Plan } from '../../plan/aggregation'
import type { Person } from '../../plan/person'
import { distinct, groupBy } from '../../values/order'

const KEY_FIELDS = { key: 'keyLinks', rehire: 'rehires', returned: 'returnedAccounts' }

export function valuesSummary({ config, waitingValues, accounts, outcomes }: Plan) {
  const inactiveIn = (name: string) =>
    accounts.all.filter(({ source, isActive }) => source.name === name && isActive === false).length
  const tested = config.sources.filter(({ isActive }) => isActive)
  const countsFor = (wanted: KeyKind) => {
    const byOutcome = groupBy(
      [...outcomes.values()].filter(({ key }) => key?.kind === wanted),
      ({ kind }) => kind,
    )
    return Object.fromEntries([...byOutcome].map(([kind, { length }]) => [kind, length]))
  }

  return {
    ...Object.fromEntries(
      distinct(config.keyRules.map(({ kind }) => kind)).map((kind) => [KEY_FIELDS[kind], countsFor(kind)]),
    ),
    ...((waitingValues.length > 0 ||
      config.uniqueAttributeDefinitions.some(({ checked }) => checked.length > 0)) && {
      waitingValues: {
        values: waitingValues.length,
        people: distinct(waitingValues.map(({ person }) => person)).length,
      },
    }),
    ...(tested.length > 0 && {
      inactiveAccounts: Object.fromEntries(tested.map(({ name }) => [name, inactiveIn(name)])),
    }),
  }
}

export function valuesStatus(
  plan: Plan,
): (person: Person | undefined, accounts: readonly ManagedAccount[]) => object {
  const waitingOf = groupBy(plan.waitingValues, ({ person }): Person | undefined => person)

  return (person, accounts) => {
    const waiting = waitingOf.get(person) ?? []
    const inactive = accounts.filter(({ isActive }) => isActive === false)
    const byKey = accounts.flatMap(({ key: account }) => {
      const { kind: outcome, key } = plan.outcomes.get(account) ?? {}
      return key ? [{ account, outcome, ...key }] : []
    })
    const keyFields = [...groupBy(byKey, ({ kind }) => KEY_FIELDS[kind])].map(
      ([field, all]) =>
        [field, all.map(({ account, outcome, reason }) => ({ account, outcome, reason }))] as const,
    )
    return {
      ...Object.fromEntries(keyFields),
      ...(waiting.length > 0 && {
        waitingValues: waiting.map(({ attribute, account, reason }) => ({
          attribute,
          account: account.key,
          reason,
        })),
      }),
      ...(inactive.length > 0 && { inactiveAccounts: inactive.map(({ key }) => key) }),
    }
  }
}
