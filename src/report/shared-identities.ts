// Stored Fusion accounts that ISC has put on one identity.
import type { Plan } from '../plan/aggregation'
import type { Person } from '../plan/person'
import { groupBy } from '../values/order'

export const SHARED_IDENTITIES = {
  title: 'Fusion accounts that share an identity',
  advice:
    'All are kept. Check whether ISC took two people for one because their accounts have the same name.',
}

export function peopleSharingAnIdentity({ listed }: Plan): Person[][] {
  const stored = listed.filter((person) => person.stored && person.identityId)
  return [...groupBy(stored, ({ identityId }) => identityId).values()].filter((people) => people.length > 1)
}
