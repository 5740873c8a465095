import type { Rule } from '../config/compile'
import type { Algorithm } from '../config/settings/matching'
import { valueOf } from '../model/attributes'
import type { Notices } from '../model/notices'
import { bigramsOf, dice } from './algorithms/dice'
import { soundOf, soundScore } from './algorithms/double-metaphone'
import { jaroWinkler } from './algorithms/jaro-winkler'
import { foldedTextOf, lig3Score } from './algorithms/lig3'
import { nameOf, nameScore } from './algorithms/name-matcher'

/** In place of the score of a custom rule that went wrong. */
export const FAILED = -1

/** A value is prepared once, and then scored against many. `a` is the newcomer's, and the order matters. */
export interface Comparer<Prepared = unknown> {
  prepare(text: string): Prepared
  /** A whole number from 0 to 100, `FAILED`, or nothing if it has no opinion. */
  score(a: Prepared, b: Prepared): number | undefined
}

function comparer<Prepared>(
  prepare: (text: string) => Prepared,
  score: Comparer<Prepared>['score'],
): Comparer {
  return { prepare, score }
}

const BUILT_IN: Record<Exclude<Algorithm, 'custom'>, Comparer> = {
  'name-matcher': comparer(nameOf, nameScore),
  'jaro-winkler': comparer(String, (a, b) => Math.round(jaroWinkler(a, b) * 100)),
  lig3: comparer(foldedTextOf, lig3Score),
  dice: comparer(bigramsOf, (a, b) => Math.round(dice(a, b) * 100)),
  'double-metaphone': comparer(soundOf, soundScore),
  binary: comparer(String, (a, b) => (a === b ? 100 : 0)),
}

/** Nothing for an unknown algorithm. */
export function comparerFor(rule: Rule, now: number, notices: Notices): Comparer | undefined {
  if (rule.algorithm === 'custom') return customComparer(rule, now, notices)
  return valueOf(BUILT_IN, rule.algorithm) as Comparer | undefined
}

function customComparer({ template, attribute }: Rule, now: number, notices: Notices): Comparer {
  let hasWarned = false

  function printed(accountValue: string, candidateValue: string): string | undefined {
    const variables = { accountValue, candidateValue, attribute }
    const evaluation = template?.evaluate((name) => valueOf(variables, name), now)
    if (evaluation?.kind === 'text') return evaluation.text

    if (evaluation && !hasWarned) {
      hasWarned = true
      const why =
        evaluation.kind === 'error' ? evaluation.message : `${evaluation.reference} is empty or unknown`
      notices.warn(
        'Custom rules',
        `The custom rule on "${attribute}" failed: ${why}. A pair that matches without it is reviewed.`,
      )
    }
    return undefined
  }

  return comparer(String, (a, b) => {
    const text = printed(a, b)
    if (text === undefined) return FAILED
    if (!text.trim()) return undefined

    const score = Number(text)
    return Number.isFinite(score) ? Math.round(Math.min(100, Math.max(0, score))) : 0
  })
}
