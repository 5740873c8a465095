// Not the published LIG3, but the blend of edits, words and prefix that stored thresholds were tuned on.
import { fold } from '../../values/text'
import { commonPrefixLength } from './jaro-winkler'

const COST = { substitution: 1, gap: 0.9, leadingGap: 0.8, swap: 0.5 }
const LONGEST_PREFIX = 5

export interface FoldedText {
  readonly text: string
  readonly words: readonly string[]
}

export function foldedTextOf(value: string): FoldedText {
  const text = fold(value)
  return { text, words: text.split(' ') }
}

export function lig3Score(a: FoldedText, b: FoldedText): number {
  if (!a.text || !b.text) return 0
  if (a.text === b.text) return 100

  const longer = Math.max(a.text.length, b.text.length)
  const edits = Math.max(0, ((longer - editDistance(a.text, b.text)) / longer) * 100)
  const prefix = (commonPrefixLength(a.text, b.text, LONGEST_PREFIX) / LONGEST_PREFIX) * 100
  return Math.round(edits * 0.7 + sharedWords(a.words, b.words) * 0.2 + prefix * 0.1)
}

/** Optimal string alignment, keeping three rows of the table. */
export function editDistance(a: string, b: string, cost = COST): number {
  let twoBack: number[] = []
  let oneBack: number[] = []
  let row: number[] = []
  for (let j = 0; j <= b.length; j++) row.push(j * cost.leadingGap)

  for (let i = 1; i <= a.length; i++) {
    const spare = twoBack
    twoBack = oneBack
    oneBack = row
    row = spare
    row[0] = i * cost.leadingGap

    const code = a.charCodeAt(i - 1)
    for (let j = 1; j <= b.length; j++) {
      const substitution = code === b.charCodeAt(j - 1) ? 0 : cost.substitution
      let best = Math.min(oneBack[j]! + cost.gap, row[j - 1]! + cost.gap, oneBack[j - 1]! + substitution)

      const isSwap =
        i > 1 && j > 1 && code === b.charCodeAt(j - 2) && a.charCodeAt(i - 2) === b.charCodeAt(j - 1)
      if (isSwap) best = Math.min(best, twoBack[j - 2]! + cost.swap)
      row[j] = best
    }
  }
  return row[b.length]!
}

function sharedWords(a: readonly string[], b: readonly string[]): number {
  if (a.length === 1 && b.length === 1) return 0

  const free = [...b]
  for (const word of a) {
    const at = free.findIndex(
      (other) => other === word || (word.length >= 3 && other.startsWith(word.slice(0, 2))),
    )
    if (at >= 0) free.splice(at, 1)
  }
  return ((b.length - free.length) / Math.max(a.length, b.length)) * 100
}
