// What `checkAgainst`, `activeWhen` and `rehireKeys` did. Each field is there only if its setting is.
import type { ManagedAccount } from '../../model/accounts'
import type { Plan } from '../../plan/aggregation'
import type { Person } from '../../plan/person'
import { distinct, groupBy } from '../../values/order'

export function valuesSummary({ config, waitingValues, accounts, outcomes }: Plan) {
  const inactiveIn = (name: string) =>
    accounts.all.filter(({ source, isActive }) => source.name === name && isActive === false).length
  const tested = config.sources.filter(({ isActive }) => isActive)
  const rehires = groupBy(
    [...outcomes.values()].filter(({ rehire }) => rehire),
    ({ kind }) => kind,
  )

  return {
    ...(config.rehireKeys.length > 0 && {
      rehires: Object.fromEntries([...rehires].map(([kind, { length }]) => [kind, length])),
    }),
    ...(config.uniqueAttributeDefinitions.some(({ checked }) => checked.length > 0) && {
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
    const rehires = accounts.flatMap(({ key }) => {
      const outcome = plan.outcomes.get(key)
      return outcome?.rehire ? [{ account: key, outcome: outcome.kind, reason: outcome.rehire }] : []
    })
    return {
      ...(rehires.length > 0 && { rehires }),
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
