// One side of a diff: the people in a sandbox, and where each account stands.
import { type Attributes, textIn } from '../../model/attributes'
import { managedKey } from '../../model/ids'
import { candidatesOn } from '../../review/answer'
import { openInstances } from '../../sandbox/reviews'
import { FUSION_SOURCE_ID } from '../../sandbox/tenant'
import { asManagedKey, keysHeldBy, nameOfPerson, refOfKey } from '../holdings'
import { peopleIn } from '../output/result-files'
import type { State } from '../state'

export interface PersonPicture {
  readonly key: string
  readonly name: string
  /** The managed key or identity id that they were made from. */
  readonly origin: string | undefined
  readonly accounts: readonly string[]
  readonly values: Attributes
  readonly disabled: boolean
}

export interface AccountPicture {
  readonly ref: string
  readonly owner?: PersonPicture
  /** The identities that its open review offers, best first. */
  readonly offered?: readonly string[]
  /** For an account with neither: its outcome, and why. */
  readonly outcome?: string
  readonly reason?: string
  readonly correlatedTo?: string
  readonly disabled?: boolean
}

export interface Picture {
  readonly people: readonly PersonPicture[]
  /** By managed key. */
  readonly accounts: ReadonlyMap<string, AccountPicture>
}

export function pictureOf({ tenant, results }: State): Picture {
  const people = peopleIn(tenant).map((account): PersonPicture => {
    const origin = textIn(account.attributes, 'originAccount')
    return {
      key: account.nativeIdentity,
      name: nameOfPerson(tenant, account),
      origin: origin && asManagedKey(tenant, origin),
      accounts: keysHeldBy(tenant, account),
      values: account.attributes,
      disabled: account.disabled,
    }
  })

  const accounts = new Map<string, AccountPicture>()
  const note = (key: string, facts: Partial<AccountPicture>) =>
    accounts.set(key, { ...(accounts.get(key) ?? { ref: refOfKey(tenant, key) }), ...facts })

  for (const { source, accountId, outcome, reason, candidates } of results.values()) {
    // A review that waits for its turn has no form yet.
    const offered = outcome === 'review' ? candidates.flatMap(({ identity }) => identity ?? []) : undefined
    note(tenant.managedKey(source, accountId), { outcome, reason: reason ?? undefined, offered })
  }
  for (const account of tenant.accounts.values()) {
    if (account.sourceId === FUSION_SOURCE_ID) continue
    const facts = { correlatedTo: tenant.identityOf(account)?.name, disabled: account.disabled }
    note(managedKey(account.sourceId, account.nativeIdentity), facts)
  }
  for (const { formInput } of openInstances(tenant)) {
    const offered = candidatesOn({ input: formInput }).map((id) => tenant.identities.get(id)?.name ?? id)
    note(asManagedKey(tenant, textIn(formInput, 'account') ?? ''), { offered })
  }
  for (const owner of people) {
    for (const key of owner.accounts) note(key, { owner, offered: undefined })
  }
  return { people, accounts }
}
