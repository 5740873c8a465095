// Joins two people. ISC may store any part of an output, or none, so it takes two runs: one moves the accounts,
// and one that finds them stored with the survivor leaves the folded Fusion account out.
import { type JoinCard, describeJoinCard } from '../../config/join-cards'
import { type ManagedAccount, labelOf } from '../../model/accounts'
import { readList } from '../../model/attributes'
import type { IdentityId } from '../../model/ids'
import { candidatesOn } from '../../review/answer'
import { groupBy } from '../../values/order'
import { isStoredAction } from '../actions'
import { personFor } from '../baselines'
import { commitJoin } from '../intake/commit'
import { type Person, describePerson } from '../person'
import type { Planning } from '../planning'
import type { AccountReview } from '../reviews/open-reviews'
import type { Correlation } from '../writes'
import type { Fold } from './kept-together'

/** A folded Fusion account that ISC still has. */
export interface Join {
  readonly card: JoinCard
  readonly survivor: Person
  readonly folded: Person
  /** The accounts that this run moves. */
  readonly moved: readonly ManagedAccount[]
  /** What keeps the folded account for now. With nothing, this run leaves it out. */
  readonly awaits: 'storing' | 'correlation' | 'review' | undefined
}

/** Call this once stored links are restored, and before any baseline is made. */
export function startJoins(planning: Planning): Join[] {
  const { keptTogether, people, notices } = planning
  for (const warning of keptTogether.idle) notices.warnForNow('keepTogether cards with no effect', warning)
  if (keptTogether.folds.length === 0) return []

  const byIdentity = groupBy(
    people.all.filter(({ identityId }) => keptTogether.isFolded(identityId)),
    ({ identityId }) => identityId,
  )
  return keptTogether.folds.flatMap((fold) => {
    if (hasStandIn(planning, fold)) return []

    const survivor = personFor(planning, fold.kept)
    people.redirect(fold.folded.id, survivor)
    return (byIdentity.get(fold.folded.id) ?? []).map((folded) =>
      moveInto(planning, { card: fold.card, survivor, folded }),
    )
  })
}

/** Folding such a person would delete an identity that no card names. */
function hasStandIn({ people, keptTogether, notices }: Planning, { card, folded, kept }: Fold): boolean {
  for (const { id, name } of [folded, kept]) {
    const person = people.ofIdentity(id)
    if (!person || keptTogether.areOne(id, person.identityId)) continue

    notices.warn(
      'keepTogether',
      `${describeJoinCard(card)} has no effect: the accounts of "${name}" are those of the Fusion account ` +
        `${describePerson(person)}, which is not on that identity. Name the identity that it is on.`,
    )
    return true
  }
  return false
}

function moveInto(planning: Planning, pair: Pick<Join, 'card' | 'survivor' | 'folded'>): Join {
  const { card, survivor, folded } = pair
  const moved = planning.people.fold(folded, survivor)
  for (const account of moved) {
    survivor.addHistory(`Moved ${labelOf(account)} here from ${historyName(folded)}`)
    commitJoin(planning, account, survivor, card)
  }

  // The folded account keeps these too, in case the survivor's is not stored.
  const actions = folded.actions.filter((each) => isStoredAction(each) && !survivor.actions.includes(each))
  const rawIds = folded.carriedIds.filter((id) => !survivor.carriedIds.includes(id))
  survivor.actions = survivor.actions.concat(actions)
  survivor.carriedIds = survivor.carriedIds.concat(rawIds)

  recordOnce(folded, `Folded into ${card.keep.trim()} by keepTogether`)
  const wasRecorded = recordOnce(survivor, `Joined ${historyName(folded)} to this person by keepTogether`)

  const isStored = wasRecorded && moved.length + actions.length + rawIds.length === 0
  return { ...pair, moved, awaits: isStored ? undefined : 'storing' }
}

function historyName({ stored, key }: Person): string {
  return stored?.name && stored.name !== key ? `${stored.name} (${key})` : `${key}`
}

/** True if the stored history has the line already. */
function recordOnce(person: Person, line: string): boolean {
  const isStored = readList(person.stored?.attributes.history).some((dated) => dated.endsWith(line))
  if (!isStored) person.addHistory(line)
  return isStored
}

/** Call this once every link that needs no scoring is made. */
export function finishJoins(
  planning: Planning,
  joins: readonly Join[],
  reviews: Iterable<AccountReview>,
): Join[] {
  if (joins.length === 0) return []

  // An answer that chooses an identity is worth nothing once that identity is gone.
  const onForms = new Set(
    [...reviews].flatMap(({ decision, open }) =>
      decision ? [decision.linkTo] : open.flatMap(({ instance }) => candidatesOn(instance)),
    ),
  )
  const uncorrelated = new Set<IdentityId | undefined>(
    joinCorrelations(planning, joins).map(({ identityId }) => identityId),
  )

  return joins.map((join): Join => {
    const { survivor, folded, awaits } = join
    if (awaits) return join
    if (uncorrelated.has(survivor.identityId)) return { ...join, awaits: 'correlation' }
    if (onForms.has(folded.identityId)) return { ...join, awaits: 'review' }

    survivor.addHistory(`Removed the folded Fusion account ${historyName(folded)}`)
    // Map reads correlated accounts first, and the moved ones were not when it last ran.
    survivor.isStale = true
    return join
  })
}

/** In every correlation mode: an account that stayed on the folded identity would be lost with it. */
export function joinCorrelations({ people, keptTogether }: Planning, joins: readonly Join[]): Correlation[] {
  const handedOver = new Set(joins.flatMap(({ folded }) => people.handedOverBy(folded)))

  // An identity can outlast its folded Fusion account, and ISC may go on correlating to it.
  return keptTogether.folds
    .filter(({ folded, kept }) => people.ofIdentity(folded.id)?.identityId === kept.id)
    .flatMap(({ folded, kept }) =>
      (people.ofIdentity(kept.id)?.accounts ?? [])
        .filter((account) =>
          account.identityId ? account.identityId === folded.id : handedOver.delete(account),
        )
        .map((account) => ({ account, identityId: kept.id })),
    )
}

/** The folded accounts that must still be sent. One whose survivor is deleted goes too. */
export function stillFolding(joins: readonly Join[], kept: readonly Person[]): Person[] {
  return joins.flatMap(({ survivor, folded, awaits }) => (awaits && kept.includes(survivor) ? [folded] : []))
}
