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

/** Three rows of the table, one after the other. They are reused, so that a pair allocates nothing. */
let table = new Float64Array(3 * 64)

/** Optimal string alignment: no part of the text is edited twice. */
export function editDistance(a: string, b: string, cost = COST): number {
  const { substitution, gap, leadingGap, swap } = cost
  const width = b.length + 1
  if (table.length < 3 * width) table = new Float64Array(3 * width)
  const cells = table

  let twoBack = 0
  let oneBack = width
  let row = 2 * width
  for (let j = 0; j < width; j++) cells[row + j] = j * leadingGap

  for (let i = 1, codeBefore = -1; i <= a.length; i++) {
    const spare = twoBack
    twoBack = oneBack
    oneBack = row
    row = spare

    const code = a.charCodeAt(i - 1)
    let best = (cells[row] = i * leadingGap)
    for (let j = 1, otherBefore = -1; j < width; j++) {
      const other = b.charCodeAt(j - 1)
      best = least(best, cells[oneBack + j]!) + gap
      best = least(best, cells[oneBack + j - 1]! + (code === other ? 0 : substitution))
      if (code === otherBefore && other === codeBefore) best = least(best, cells[twoBack + j - 2]! + swap)

      cells[row + j] = best
      otherBefore = other
    }
    codeBefore = code
  }
  return cells[row + b.length]!
}

/** `Math.min` must mind NaN and −0, which makes it twice as slow here. */
function least(a: number, b: number): number {
  return a < b ? a : b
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
