// A source that goes bad can keep all its accounts. So each run keeps a few counts, for the next to compare with.
import type { PlaceholderTest } from '../../match/exactness'
import type { ManagedAccount } from '../../model/accounts'
import { type Attributes, isRecord, textOf, valueOf } from '../../model/attributes'
import { shortDigest } from '../../values/short-digest'
import { type Limit, WAY_PAST, describeLimit, isOverLimit } from './limits'
import { firstValueIn } from './read-attributes'

/** As it is stored on the source, so it holds no value. */
export interface SourceProfile {
  readonly accounts: number
  /** Only under `activeWhen`. */
  readonly active?: number
  /** By attribute: how many have a value, and how many the commonest. If that is most of them, its digest follows. */
  readonly attributes: Readonly<Record<string, Spread>>
}

type Spread = readonly [filled: number, commonest: number, digest?: string]

/** Past this many different values, the rare ones are forgotten. A value that floods a column is never among them. */
const MOST_COUNTED = 1000
const KEPT_COUNTED = 20
/** A few stragglers do not save a column that has otherwise become one value. */
const NEARLY_ALL = 0.95
const DIGEST_LENGTH = 6

export class SourceCounter {
  private accounts = 0
  private active = 0
  private readonly tallies

  /** `read` has the columns of each attribute. */
  constructor(read: ReadonlyMap<string, readonly string[]>) {
    this.tallies = [...read].map(([name, columns]) => ({
      name,
      columns,
      filled: 0,
      counts: new Map<string, number>(),
    }))
  }

  add({ isActive }: ManagedAccount, attributes: Attributes): void {
    this.accounts++
    if (isActive) this.active++

    for (const tally of this.tallies) {
      const value = firstValueIn(attributes, tally.columns)
      if (value === undefined) continue

      const text = textOf(value)
      tally.filled++
      tally.counts.set(text, (tally.counts.get(text) ?? 0) + 1)
      if (tally.counts.size > MOST_COUNTED) tally.counts = new Map(commonestIn(tally.counts))
    }
  }

  /** A column that fills with "N/A" or 1900-01-01 has been emptied too. */
  profile(tellsActivity: boolean, isPlaceholder: PlaceholderTest): SourceProfile {
    const spreads = this.tallies.map(({ name, filled: written, counts }): [string, Spread] => {
      const common = commonestIn(counts)
      const filled = common.reduce((left, [text, count]) => left - (isPlaceholder(text) ? count : 0), written)
      const [text = '', count = 0] = common.find(([each]) => !isPlaceholder(each)) ?? []
      return [
        name,
        count > 1 && 2 * count >= filled
          ? [filled, count, shortDigest(text, DIGEST_LENGTH)]
          : [filled, count],
      ]
    })
    return {
      accounts: this.accounts,
      ...(tellsActivity && { active: this.active }),
      attributes: Object.fromEntries(spreads.filter(([, [filled]]) => filled > 0)),
    }
  }
}

interface Comparison {
  readonly source: string
  readonly stored: unknown
  readonly now: SourceProfile
  readonly read: ReadonlyMap<string, readonly string[]>
  readonly limit: Limit
}

/** One message for each way in which the source has gone bad. */
export function refusalsOfBadSource({ source, stored, now, read, limit }: Comparison): string[] {
  if (!isProfile(stored)) return []

  // Those that are gone may account for any drop, and have a guard of their own.
  const gone = Math.max(0, stored.accounts - now.accounts)
  const refusal = (drop: number, what: string) =>
    isOverLimit(drop - gone, stored.accounts, limit)
      ? [
          `In source "${source}", ${drop - gone} of ${stored.accounts} accounts ${what}, which is over ${describeLimit(limit)}. ` +
            `Look at its last aggregation, and at what the config reads. If this is right, ${WAY_PAST}.`,
        ]
      : []

  const ofAttributes = [...read].flatMap(([name, columns]) => {
    const before = valueOf(stored.attributes, name)
    if (!Array.isArray(before)) return []

    const [wasFilled, wasCommonest, wasDigest] = before as unknown as Spread
    const [filled, commonest, digest] = (valueOf(now.attributes, name) as Spread | undefined) ?? [0, 0]
    const from = columns.length > 1 ? ` (from ${columns.slice(0, -1).join(', ')})` : ''
    const hasBecomeOne = digest && commonest >= NEARLY_ALL * filled && wasCommonest < wasFilled
    const hadIt = wasDigest === undefined || wasDigest === digest ? wasCommonest : wasFilled - wasCommonest
    return [
      ...refusal(wasFilled - filled, `have lost their "${name}"${from}, or have one that cannot be used`),
      ...(hasBecomeOne
        ? refusal(Math.min(commonest, wasFilled) - hadIt, `have changed to one and the same "${name}"${from}`)
        : []),
    ]
  })
  const turned = stored.active === undefined || now.active === undefined ? 0 : stored.active - now.active
  return [...ofAttributes, ...refusal(turned, 'no longer pass its activeWhen')]
}

export function accountsCountedIn(stored: unknown): number {
  return isProfile(stored) ? stored.accounts : 0
}

function isProfile(stored: unknown): stored is SourceProfile {
  return isRecord(stored) && typeof stored.accounts === 'number' && isRecord(stored.attributes)
}

function commonestIn(counts: ReadonlyMap<string, number>): [string, number][] {
  return [...counts].sort(([, a], [, b]) => b - a).slice(0, KEPT_COUNTED)
}
