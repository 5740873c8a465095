// What is compared of a value: Latin letters in lower case and digits, with one space between words.
import { mayBeNoName } from '../../values/name-words'
import { NAME_PARTS, type NameField, firstGivenName, isInitial, parseName } from '../../values/name-parts'
import { fold, toLatin } from '../../values/text'
import { remembering } from '../../values/remember'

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

const ALREADY_PLAIN = /^([a-z\d]+ )*[a-z\d]+$/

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

export interface NameParts {
  /** The first, then all of them as one, since Mary Ann is also Maryann, and then what they go by. */
  readonly given: readonly string[]
  readonly family: string
  /** Middle names and initials. */
  readonly others: string
  readonly generation: string | undefined
}

const PLAIN_WORDS = /^[A-Za-z][a-z]+( [A-Za-z][a-z]+){0,5}$/

/** Each is read for Match and for the guards, in every pass. */
const parsedFullName = remembering((text) => parsedParts(text, 'full'), 10_000)

export function plainParts(text: string, field: NameField): NameParts {
  // Most names are a few words that are nothing but names, and a first load has a million of them.
  const words = PLAIN_WORDS.test(text) ? text.toLowerCase().split(' ') : []
  if (words.length === 0 || (field === 'given' && words.length > 1) || words.some(mayBeNoName))
    return field === 'full' ? parsedFullName(text) : parsedParts(text, field)

  const givenCount = { given: 1, family: 0, full: Math.max(1, words.length - 1) }[field]
  return {
    given: givenCount > 0 ? [words[0]!] : [],
    family: words.slice(givenCount).join(' '),
    others: words.slice(1, Math.max(1, givenCount)).join(' '),
    generation: undefined,
  }
}

/** The long way, which is right for any text. */
export function parsedParts(text: string, field: NameField): NameParts {
  const name = parseName(text, field)
  const first = firstGivenName(name) ?? ''
  const whole =
    field === 'given' && name.givenNames.length === 2 && !name.givenNames.some(isInitial)
      ? [name.givenNames.join(' ')]
      : []
  return {
    given: [first, ...whole, ...name.goesBy].map(plainText).filter(Boolean),
    family: plainText(name.familyNames.join(' ')),
    others: plainText(NAME_PARTS.middle(name)),
    generation: name.generation,
  }
}
