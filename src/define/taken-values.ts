import type { UniqueCard } from '../config/settings/attributes'
import { textsIn } from '../model/attributes'
import { comparisonKey, localPartOf } from './comparison-key'
import { reservedTest } from './reserved-values'
import { retiredEntry } from './retired-values'

/** Stands for whatever keeps a value from everyone: a reserved word, a retired value, a stranger's account. */
export const NOBODY = {}

/** A value that more have, such as a shared mailbox's, is nobody's own. */
const MOST_OWNERS = 20

const FREE: readonly object[] = []
const BARRED: readonly object[] = [NOBODY]

/** The values of one unique attribute that are in use, and who holds each. */
export class TakenValues {
  readonly isReserved: (value: string) => boolean
  private readonly holders = new Map<string, object>()
  /** Under `checkAgainst`, where several may hold one value. A list is made only then. */
  private readonly owners = new Map<string, object | object[]>()
  /** Under the attribute's own name, on an identity or a managed account. Of several, the first to be served gets it. */
  private readonly users = new Map<string, object | object[]>()
  private readonly keysByOwner = new Map<object, string[]>()

  /** Both go by stored entries. A `retired` value is free only for someone who still holds it. */
  constructor(
    private readonly card: Pick<UniqueCard, 'checkMode' | 'reservedValues'>,
    private readonly retired: ReadonlySet<string>,
    private readonly pending: ReadonlyMap<string, object>,
  ) {
    this.isReserved = reservedTest(card.reservedValues)
  }

  /** Two values are the same if their keys are. */
  keyOf(value: string): string {
    const key = comparisonKey(value)
    return this.card.checkMode === 'localPart' ? localPartOf(key) : key
  }

  /** The first to reserve a value holds it. Every item of a list counts. */
  reserve(value: unknown, holder: object): void {
    for (const text of textsIn(value)) {
      this.hold(comparisonKey(text), holder)
      if (this.card.checkMode === 'localPart') this.hold(this.keyOf(text), holder)
    }
  }

  /** For a value that the claimant would like to have, and does not hold yet. */
  reserveIfFree(value: unknown, claimant: object): void {
    for (const text of textsIn(value)) {
      // Most have it already.
      if (this.holderOf(text) !== claimant && this.isFreeFor(text, claimant)) this.reserve(text, claimant)
    }
  }

  /** For what an account has in an attribute that `checkAgainst` names. */
  noteElsewhere(value: unknown, owner: object): void {
    for (const text of textsIn(value)) this.note(this.owners, this.keyOf(text), owner)
  }

  /** For what an identity has under this attribute, or Map would take from an account. */
  noteInUse(value: unknown, user: object): void {
    for (const text of textsIn(value)) this.note(this.users, this.keyOf(text), user)
  }

  /** Lets the claimant have what `user` has in use. */
  share(user: object, claimant: object): void {
    for (const key of this.keysElsewhere(user)) if (this.users.has(key)) this.note(this.users, key, claimant)
  }

  /** The keys of what this owner has in use, or under `checkAgainst`. */
  keysElsewhere(owner: object): string[] {
    return this.keysByOwner.get(owner) ?? []
  }

  /** Who holds this very value, whatever the `checkMode`. */
  holderOf(value: string): object | undefined {
    return this.holders.get(comparisonKey(value))
  }

  /** All who stand between the claimant and the value. It is free if there are none. */
  obstaclesTo(value: string, claimant: object): readonly object[] {
    if (this.isReserved(value)) return BARRED

    const key = this.keyOf(value)
    const recipient = this.pending.size > 0 ? this.pending.get(retiredEntry(key)) : undefined
    if (recipient && recipient !== claimant) return [recipient]

    const holder = this.holders.get(key)
    const owners = listAt(this.owners, key)
    if (holder || owners.length > 0)
      return (holder ? [holder, ...owners] : owners).filter((each) => each !== claimant)

    if (this.retired.size > 0 && this.retired.has(retiredEntry(key))) return BARRED
    return this.keysElsewhere(claimant).includes(key) ? FREE : listAt(this.users, key)
  }

  /** Of a list, every item must be free. */
  isFreeFor(value: unknown, claimant: object): boolean {
    return textsIn(value).every((text) => this.obstaclesTo(text, claimant).length === 0)
  }

  private hold(key: string, holder: object): void {
    if (!this.holders.has(key)) this.holders.set(key, holder)
  }

  private note(table: Map<string, object | object[]>, key: string, owner: object): void {
    const keys = this.keysElsewhere(owner)
    if (owner !== NOBODY && !keys.includes(key)) this.keysByOwner.set(owner, keys.concat(key))

    const others = listAt(table, key)
    if (others.includes(owner) || others.includes(NOBODY)) return
    if (owner === NOBODY || others.length >= MOST_OWNERS) table.set(key, NOBODY)
    else table.set(key, others.length === 0 ? owner : [...others, owner])
  }
}

function listAt(table: ReadonlyMap<string, object | object[]>, key: string): readonly object[] {
  const owners = table.get(key)
  if (owners === undefined) return FREE
  return Array.isArray(owners) ? (owners as object[]) : [owners]
}
