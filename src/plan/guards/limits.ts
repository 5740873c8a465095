// How much of a source may go wrong in one run. All guards count in this one way.
import type { SourceConfig } from '../../config/compile'
import type { Config } from '../../config/config'

const FEWEST_GUARDED = 10

export interface Limit {
  readonly maxRemovedPercent: number
  /** The setting that it comes from. */
  readonly setting: string
}

export const WAY_PAST = 'turn on allowMassRemoval, which lets one run through'

export function limitOf(config: Config, card?: SourceConfig): Limit {
  return card?.maxRemovedPercent === undefined
    ? { maxRemovedPercent: config.maxRemovedPercent, setting: 'maxRemovedPercent' }
    : { maxRemovedPercent: card.maxRemovedPercent, setting: `${card.at}.maxRemovedPercent` }
}

export function canTrip(total: number): boolean {
  return total >= FEWEST_GUARDED
}

export function isOverLimit(count: number, total: number, { maxRemovedPercent }: Limit): boolean {
  return canTrip(count) && count * 100 > total * maxRemovedPercent
}

export function describeLimit({ setting, maxRemovedPercent }: Limit): string {
  return `${setting} (${maxRemovedPercent})`
}
