// Whom accounts really belong to, as far as anyone has said.
import { shuffled } from '../../match/learned/sample'
import type { IdentityId, ManagedKey } from '../../model/ids'
import type { Watcher } from '../../offline/audience'
import type { Preview } from '../../offline/preview'
import type { Truth } from '../../report/truth'
import { counted } from '../../values/counts'
import { distinct } from '../../values/order'

export const NOBODY = 'nobody'

export type Owner = IdentityId | typeof NOBODY

export interface Labels {
  readonly kind: 'truth' | 'links' | 'estimated'
  readonly owners: ReadonlyMap<ManagedKey, Owner>
  /** People to leave out, so that their accounts show what happens to a stranger's. */
  readonly hidden: ReadonlySet<Owner>
}

export const NO_LABELS: Labels = { kind: 'estimated', owners: new Map(), hidden: new Set() }

/** A link that Match made would only confirm Match. */
const MADE_BY_OTHERS: readonly (string | null)[] = ['correlated', 'reviewer', 'manual']
const ONE_HIDDEN_IN = 4

export function labelsFromTruth({ plan }: Preview, truth: Truth, { warn }: Watcher): Labels {
  const idsByName = new Map(
    [...plan.snapshot.identities.values()].map(({ name, id }) => [name.toLowerCase(), id]),
  )
  const owners = new Map<ManagedKey, Owner>()
  const unknown: string[] = []

  for (const { source, nativeId, key } of plan.accounts.all) {
    const name = truth.get(source.name)?.get(nativeId)
    const owner = name ? idsByName.get(name.toLowerCase()) : NOBODY
    if (name === undefined) continue

    if (owner) owners.set(key, owner)
    else unknown.push(name)
  }

  if (unknown.length > 0) {
    const message = `Left out: ${counted(unknown.length, 'row')} of the truth file whose identity is unknown or out of scope, such as "${unknown[0]}".`
    warn({ message })
  }
  return { kind: 'truth', owners, hidden: new Set() }
}

/** From ISC's correlations and the reviewers' answers. These name hardly any stranger, so some are made. */
export function labelsFromLinks({ plan, next }: Preview): Labels {
  const owners = new Map<ManagedKey, Owner>()

  for (const account of plan.accounts.all) {
    const result = next.get(account.key)
    if (!result || !MADE_BY_OTHERS.includes(result.how)) continue

    const owner = result.outcome === 'linked' ? plan.people.ownerOf(account)?.identityId : NOBODY
    if (owner) owners.set(account.key, owner)
  }
  if (owners.size === 0) return NO_LABELS

  const people = shuffled(distinct([...owners.values()]).filter((owner) => owner !== NOBODY))
  return { kind: 'links', owners, hidden: new Set(people.filter((_, at) => (at + 1) % ONE_HIDDEN_IN === 0)) }
}

/** The half that settings are not chosen on. One person's accounts are all in the same half. */
export function heldOutHalf({ owners }: Labels): Set<ManagedKey> {
  const groupOf = ([key, owner]: [ManagedKey, Owner]) => (owner === NOBODY ? key : owner)
  const groups = shuffled(distinct([...owners].map(groupOf)))
  const heldOut = new Set(groups.filter((_, at) => at % 2 === 0))
  return new Set([...owners].filter((entry) => heldOut.has(groupOf(entry))).map(([key]) => key))
}
