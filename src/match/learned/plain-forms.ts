// What is compared of a value: Latin letters in lower case and digits, with one space between words.
import { fold, toLatin } from '../../values/text'

export interface NameParts {
  readonly given: string
  readonly family: string
  /** Middle names and the like. */
  readonly others: string
}

const TITLES = new Set(
  'mr mrs ms miss mx dr prof professor rev hon rt capt col sir dame herr frau mme phd md esq'.split(' '),
)
const PARTICLES = new Set('van von der den de del della di da dos du la le al el bin ibn ter st'.split(' '))

const GENERATIONS = new Map([
  ['jr', 'jr'],
  ['jnr', 'jr'],
  ['junior', 'jr'],
  ['sr', 'sr'],
  ['snr', 'sr'],
  ['senior', 'sr'],
  ['ii', 'ii'],
  ['iii', 'iii'],
  ['iv', 'iv'],
])

const STREET_WORDS = new Map(
  Object.entries({
    st: 'street',
    rd: 'road',
    ave: 'avenue',
    av: 'avenue',
    dr: 'drive',
    ln: 'lane',
    ct: 'court',
    pl: 'place',
    blvd: 'boulevard',
    cres: 'crescent',
    hwy: 'highway',
    apt: 'apartment',
    n: 'north',
    s: 'south',
    e: 'east',
    w: 'west',
  }),
)

/** Enough to tell numbers apart, and short enough to leave out a country code or a trunk prefix. */
const PHONE_DIGITS = 9

const ALREADY_PLAIN = /^[a-z\d]*$/

export function plainText(text: string): string {
  if (ALREADY_PLAIN.test(text)) return text

  // A script with no Latin form keeps its own letters.
  return wordsIn(toLatin(fold(text)).toLowerCase()) || wordsIn(fold(text))
}

function wordsIn(text: string): string {
  return text
    .replace(/['’`]/g, '')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()
}

export function plainCode(text: string): string {
  return plainText(text).replaceAll(' ', '')
}

/** Systems pad a number to different widths. */
export function plainIdentifier(text: string): string {
  return plainCode(text).replace(/^0+/, '')
}

export function plainPhone(text: string): string {
  const withoutExtension = text.replace(/(x|ext\.?)\s*\d+\s*$/i, '')
  return withoutExtension.replace(/\D/g, '').slice(-PHONE_DIGITS)
}

/** Punctuation stays: j.smith and jsmith can be two people. */
export function plainEmail(text: string): string {
  return fold(text)
    .replace(/^(smtp|sip|mailto):/, '')
    .replaceAll(' ', '')
}

export function plainAddress(text: string): string {
  const words = plainText(text).split(' ')
  return words.map((word) => STREET_WORDS.get(word) ?? word).join(' ')
}

/** Without a title or a Jr. Junior on its own is a name. */
export function plainName(text: string): string {
  const plain = plainText(text)
  if (!plain.includes(' ')) return TITLES.has(plain) ? '' : plain

  const words = plain.split(' ').filter((word) => !TITLES.has(word) && !GENERATIONS.has(word))
  return words.length > 0 ? words.join(' ') : plain
}

/** Jr, Sr and the like, anywhere in a name. */
export function generationIn(name: string): string | undefined {
  const words = plainText(name).split(' ')
  return words.length > 1 ? words.map((word) => GENERATIONS.get(word)).find(Boolean) : undefined
}

/** For an attribute that holds nothing else. "Senior" on its own is more often a grade. */
export function loneGeneration(text: string): string | undefined {
  return text.length <= 4 && /^[js]/i.test(text) ? GENERATIONS.get(plainText(text)) : undefined
}

/** Reads "Ada M. van Lind" and "van Lind, Ada M." alike. A lone word is taken for the given name. */
export function splitFullName(text: string): NameParts {
  const [beforeComma = '', ...rest] = text.split(',').filter((piece) => !isOnlyAffixes(piece))
  const [given = '', ...others] = nameWords(rest.length > 0 ? rest.join(' ') : beforeComma)
  if (rest.length > 0) return { given, family: plainName(beforeComma), others: others.join(' ') }

  const family = others.splice(-1)
  while (PARTICLES.has(others.at(-1) ?? '')) family.unshift(...others.splice(-1))
  return { given, family: family.join(' '), others: others.join(' ') }
}

/** A hyphen does not part them: Lind-Berg is one family name. */
function nameWords(text: string): string[] {
  return text
    .split(/\s+/)
    .filter((word) => !isOnlyAffixes(word))
    .map(plainText)
}

function isOnlyAffixes(text: string): boolean {
  return plainText(text)
    .split(' ')
    .every((word) => word === '' || TITLES.has(word) || GENERATIONS.has(word))
}
