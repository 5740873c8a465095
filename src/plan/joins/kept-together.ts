// Which identities the `keepTogether` cards make one person.
import type { Config } from '../../config/config'
import { type JoinCard, cardsByFold, chainFrom, describeJoinCard, identityKey } from '../../config/join-cards'
import type { Identity } from '../../model/accounts'
import { textIn } from '../../model/attributes'
import type { IdentityId } from '../../model/ids'
import { distinct, groupBy } from '../../values/order'
import type { Snapshot } from '../snapshot'

export interface Fold {
  readonly card: JoinCard
  readonly folded: Identity
  /** At the end of a chain of cards, so it may not be the one that this card names. */
  readonly kept: Identity
}

export function namesOnJoinCards({ keepTogether }: Config): string[] {
  return keepTogether.flatMap(({ keep, fold }) => [keep.trim(), fold.trim()])
}

/** The pin of a name that no identity had while its card stood. */
const NOBODY = 'nobody' as IdentityId

export class KeptTogether {
  readonly folds: Fold[] = []
  /** A warning for each card that folds nobody. */
  readonly idle: string[] = []
  /**
   * The identity that each name meant when its card was first read. A card outlasts its people,
   * and must not fold a stranger who gets one of those names later.
   */
  readonly pinned = new Map<string, IdentityId>()

  private readonly byFold: ReadonlyMap<string, JoinCard>
  private readonly identities = new Map<string, Identity>()
  /** Pinned names that another identity has now. */
  private readonly reused = new Set<string>()
  private readonly survivors = new Map<IdentityId | undefined, IdentityId>()

  constructor(config: Config, snapshot: Snapshot) {
    this.byFold = cardsByFold(config.keepTogether)
    if (this.byFold.size === 0) return

    const byName = groupBy(snapshot.identities.values(), ({ name }) => identityKey(name))
    // Search may not find an identity yet that ISC has just made for a Fusion account.
    const storedNames = new Set(snapshot.stored.map(({ name }) => identityKey(name ?? '')))

    for (const name of distinct(namesOnJoinCards(config).map(identityKey))) {
      const pin = textIn(snapshot.state.joined, name) as IdentityId | undefined
      if (pin) this.pinned.set(name, pin)

      const namesakes = byName.get(name) ?? []
      const [identity, rival] = namesakes.filter(({ id }) => !pin || id === pin)
      if (!identity && namesakes.length > 0) this.reused.add(name)
      if (!pin && namesakes.length === 0 && !storedNames.has(name)) this.pinned.set(name, NOBODY)
      if (!identity || rival || identity.isProtected) continue

      this.identities.set(name, identity)
      this.pinned.set(name, identity.id)
    }

    for (const card of this.byFold.values()) {
      if (this.resolve(card)) continue

      const name = this.identities.has(identityKey(card.fold)) ? card.keep : card.fold
      const why = this.whyNobody(name, byName.get(identityKey(name)) ?? [])
      this.idle.push(`${describeJoinCard(card)} has no effect: ${why}`)
    }
  }

  /** The identity itself, unless it is folded. */
  survivorOf<Id extends IdentityId | undefined>(identityId: Id): IdentityId | Id {
    return this.survivors.get(identityId) ?? identityId
  }

  isFolded(identityId: IdentityId | undefined): boolean {
    return this.survivors.has(identityId)
  }

  areOne(a: IdentityId | undefined, b: IdentityId | undefined): boolean {
    return a !== undefined && this.survivorOf(a) === this.survivorOf(b)
  }

  /** All the identities of the person who has, or had, this name. None if no card names it. */
  identitiesOf(name: string): Identity[] {
    const kept = this.keptFor(name)
    if (!kept) return []
    return [kept, ...this.folds.filter((fold) => fold.kept === kept).map(({ folded }) => folded)]
  }

  /** The cards that lead from one name to the other. */
  cardsBetween(a: string, b: string): JoinCard[] {
    const fromA = chainFrom(this.byFold, a)
    const fromB = chainFrom(this.byFold, b)
    return [...fromA, ...fromB].filter((card) => fromA.includes(card) !== fromB.includes(card))
  }

  private resolve(card: JoinCard): boolean {
    const folded = this.identities.get(identityKey(card.fold))
    const kept = this.keptFor(card.fold)
    if (!folded || !kept || kept === folded) return false

    this.folds.push({ card, folded, kept })
    this.survivors.set(folded.id, kept.id)
    return true
  }

  /** The last that exists: one in the middle of a chain may be gone already. */
  private keptFor(name: string): Identity | undefined {
    let kept: Identity | undefined
    for (const each of [name, ...chainFrom(this.byFold, name).map(({ keep }) => keep)].map(identityKey)) {
      if (this.reused.has(each)) break
      kept = this.identities.get(each) ?? kept
    }
    return kept
  }

  private whyNobody(name: string, namesakes: readonly Identity[]): string {
    const pin = this.pinned.get(identityKey(name))
    if (pin === NOBODY) {
      return namesakes.length > 0
        ? `no identity was named "${name}" when the card was first read. If this one is meant, remove the card for one run.`
        : `no identity is named "${name}". Correct the card, or remove it: nobody gets that name while it stands.`
    }
    if (pin && namesakes.every(({ id }) => id !== pin)) {
      return namesakes.length > 0
        ? `"${name}" is now another identity than the one that was joined. Remove the card.`
        : `no identity is named "${name}" any more. Its join is over, so the card can be removed.`
    }
    if (namesakes.length === 0) return `no identity is named "${name}".`
    return namesakes.length > 1
      ? `${namesakes.length} identities are named "${name}".`
      : `"${name}" is one of ISC's own identities.`
  }
}
