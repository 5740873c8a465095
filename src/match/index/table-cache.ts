import type { Scorer } from '../scorer'
import type { Bound, BoundContext } from './bounds'
import { type Budget, asByte } from './budget'
import { type CostTables, type Losses, costTables, lossesOf } from './cost-tables'

interface Known {
  readonly losses: Losses
  readonly byScale: Map<number, CostTables>
}

/** They take far longer to make than a search takes, and one rule needs only a few. Its indexes share them. */
const KNOWN_BY_RULE = new WeakMap<Scorer, Map<string, Known>>()

export function tablesFor(
  scorer: Scorer,
  bound: Bound,
  size: number,
  context: BoundContext,
  budget: Budget,
): CostTables {
  const ofRule = remembered(KNOWN_BY_RULE, scorer, () => new Map<string, Known>())

  const key = `${size} ${context.termCount} ${context.newcomerHasSeveralWords} ${context.anyRowHasSeveralWords}`
  const { losses, byScale } = remembered(ofRule, key, () => ({
    losses: lossesOf(size, (overlap) => bound.leastLoss(overlap, context)),
    byScale: new Map<number, CostTables>(),
  }))

  return remembered(byScale, budget.scale, () =>
    costTables(losses, (loss) => asByte(budget.leastCost(scorer, loss, context.termCount))),
  )
}

function remembered<Key, Value>(
  cache: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  const known = cache.get(key)
  if (known) return known

  const made = make()
  cache.set(key, made)
  return made
}
