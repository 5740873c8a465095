import { doubleMetaphone } from 'double-metaphone'
import { toLatin } from '../../values/text'
import { type Bigrams, bigramsOf, dice } from './dice'
import { jaroWinkler } from './jaro-winkler'

export interface Sound {
  readonly text: string
  readonly primary: Bigrams
  readonly secondary: Bigrams
}

/** The score for codes that differ, by how alike they are. */
const NEAR_SCORES = [
  { from: 0.85, score: 60 },
  { from: 0.7, score: 45 },
  { from: 0.55, score: 30 },
  { from: 0.4, score: 15 },
]

export function soundOf(value: string): Sound {
  const asWritten = doubleMetaphone(value)
  const [primary, secondary] = asWritten.some(Boolean) ? asWritten : doubleMetaphone(toLatin(value))
  return { text: value.trim(), primary: bigramsOf(primary), secondary: bigramsOf(secondary) }
}

export function soundScore(a: Sound, b: Sound): number {
  if (!hasCode(a) || !hasCode(b)) return a.text === b.text ? 100 : 0

  if (agree(a.primary, b.primary)) return 100
  if (agree(a.secondary, b.secondary)) return 80
  if (agree(a.primary, b.secondary) || agree(a.secondary, b.primary)) return 70

  const nearest = Math.max(
    likeness(a.primary, b.primary),
    likeness(a.primary, b.secondary),
    likeness(a.secondary, b.primary),
    likeness(a.secondary, b.secondary),
  )
  return NEAR_SCORES.find(({ from }) => nearest >= from)?.score ?? 0
}

function hasCode({ primary, secondary }: Sound): boolean {
  return primary.text !== '' || secondary.text !== ''
}

function agree(a: Bigrams, b: Bigrams): boolean {
  return a.text !== '' && a.text === b.text
}

function likeness(a: Bigrams, b: Bigrams): number {
  return Math.max(jaroWinkler(a.text, b.text), dice(a, b))
}
