import type { Columns } from './columns'
import type { Column } from './profile'
import type { Level } from './levels'

/** How often one person's two records stand on each level: the model's m. */
export type LevelShares = Readonly<Partial<Record<Level, number>>>

/** All that the model learns. It holds no value of any person. */
export interface Rates {
  /** By column. Absent for one that is left out because it never agrees. */
  readonly m: readonly (LevelShares | undefined)[]
  /** The share of accounts whose given and family names are swapped. */
  readonly swapped: number
  /** The share of new accounts that belong to a known person. */
  readonly belonging: number
}

const PRIOR_SHARES: LevelShares = { same: 0.7, oneEdit: 0.08, different: 0.1 }
const PRIOR_REST = 0.12

export function priorRates(columns: Columns): Rates {
  return { m: columns.all.map(priorShares), swapped: 0.02, belonging: 0.5 }
}

export function priorShares({ scale: { levels } }: Column): LevelShares {
  const others = levels.filter((level) => !PRIOR_SHARES[level]).length
  return Object.fromEntries(levels.map((level) => [level, PRIOR_SHARES[level] ?? PRIOR_REST / others]))
}

/** Strangers are cut down to an initial as often as anyone, so all that counts is whether the letter is right. */
export function shareOf(shares: LevelShares | undefined, level: Level): number | undefined {
  return shares && level === 'initial' ? 1 - shares.different! : shares?.[level]
}
