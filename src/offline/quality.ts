import type { AccountResult } from '../model/results'
import { isAutomatic } from '../plan/outcome'
import { type Truth, truthFinder } from '../report/truth'

/** Each from 0 to 1, or null if there is nothing to measure it on. */
export interface Quality {
  precision: number | null
  recall: number | null
  f1: number | null
  /** Of the links that no person made. */
  autoPrecision: number | null
}

const share = (part: number, whole: number) => (whole > 0 ? part / whole : null)

/** Over the accounts that the truth lists. An account's prediction is its link, or else its best candidate. */
export function measureQuality(results: Iterable<AccountResult>, truth: Truth): Quality {
  const all = [...results]
  const truthAbout = truthFinder(all, truth)
  const labelled = all.flatMap((result) => {
    const actual = truthAbout(result, predictionFor(result))?.toLowerCase()
    const predicted = predictionFor(result)?.toLowerCase()
    return actual === undefined ? [] : [{ actual, predicted, isAutomatic: isAutomatic(result.how) }]
  })

  const predictions = labelled.filter(({ predicted }) => predicted)
  const right = predictions.filter(({ predicted, actual }) => predicted === actual)
  const findable = labelled.filter(({ actual }) => actual).length
  const automatic = (rows: typeof labelled) => rows.filter(({ isAutomatic }) => isAutomatic).length

  return {
    precision: share(right.length, predictions.length),
    recall: share(right.length, findable),
    f1: share(2 * right.length, predictions.length + findable),
    autoPrecision: share(automatic(right), automatic(predictions)),
  }
}

function predictionFor({ outcome, identity, candidates }: AccountResult): string | null | undefined {
  if (outcome === 'linked') return identity
  return outcome === 'created' ? undefined : candidates[0]?.identity
}
