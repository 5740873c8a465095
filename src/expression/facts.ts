// What a formatter's or a transform's compiler learns on its way, and the `Expression` that comes of it.
import { messageOf } from '../model/fusion-error'
import type { Evaluation, Expression } from './expression'
import type { TenantNames } from './library'
import type { Lookup } from './scope'
import type { Site } from './site'

export class Facts {
  readonly reads = new Set<string>()
  readonly inspects = new Set<string>()
  readonly warnings = new Set<string>()
  readonly lookups: Lookup[] = []
  isRandom = false
  /** What makes its value change while the person does not, such as `NOW`. */
  changesBy: string | undefined
  /** A template inside it reads the time. */
  followsClock = false
  readonly lacks = new Set<keyof TenantNames>()
  needsAccountDetails = false
  isList = false

  /** `refreshes` is whether a normal definition is evaluated in every run. */
  expression(source: string, { isUnique, refreshes }: Site, evaluate: Expression['evaluate']): Expression {
    const { reads, inspects, warnings, lookups, isRandom, changesBy, lacks, needsAccountDetails, isList } =
      this

    if (!isUnique && !refreshes && changesBy)
      warnings.add(
        `With ${changesBy}, its value can go out of date while the person is unchanged. Turn on refresh.`,
      )
    if (!isUnique && refreshes && isRandom)
      warnings.add('It is random and has refresh on, so its value changes in every run.')

    return {
      source,
      reads,
      inspects,
      lookups,
      isRandom,
      followsClock: this.followsClock || changesBy !== undefined,
      lacks,
      needsAccountDetails,
      isList,
      warnings: [...warnings],
      evaluate: catchingErrors(evaluate),
    }
  }
}

export function catchingErrors<Args extends unknown[]>(
  evaluate: (...args: Args) => Evaluation,
): (...args: Args) => Evaluation {
  return (...args) => {
    try {
      return evaluate(...args)
    } catch (error) {
      return { kind: 'error', message: messageOf(error) }
    }
  }
}
