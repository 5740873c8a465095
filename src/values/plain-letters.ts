// Ways to get rid of accents and other scripts. Each language's users expect their own.
import { asItLooks } from './characters'
import { remembering } from './remember'
import { toLatin } from './text'

const NOT_PRINTABLE_ASCII = /[^ -~]/

const GERMAN = { ä: 'ae', ö: 'oe', ü: 'ue', ß: 'ss' }
const NORDIC = { ä: 'ae', ö: 'oe', å: 'aa', ø: 'oe' }
const SPELLINGS = new Map<string, Readonly<Record<string, string>>>([
  ['de', GERMAN],
  ['no', NORDIC],
  ['da', NORDIC],
  ['sv', NORDIC],
])

/** As passports spell them. The library has only a sign for these. */
const SCHWAS: Readonly<Record<string, string>> = { ə: 'a', ǝ: 'a', Ə: 'A', Ǝ: 'A' }
const OTHER_LETTERS = /(?![A-Za-z])[\p{L}\p{M}]/gu
const SIGNS = /[^A-Za-z\d ]/g

const withoutSigns = remembering((letter) => {
  const latin = toLatin(letter)
  const letters = latin.replace(SIGNS, '')
  // The others stay for now, since the library spaces the syllables of a whole text.
  return SCHWAS[letter] ?? (letters === latin ? letter : letters)
})

/** Transliterates so that a letter becomes letters or nothing, and never a sign such as `@`. */
export function toLatinLetters(text: string): string {
  return NOT_PRINTABLE_ASCII.test(text) ? toLatin(asItLooks(text).replace(OTHER_LETTERS, withoutSigns)) : text
}

/** Transliterates, and leaves nothing but printable ASCII. */
export function toAscii(text: string): string {
  if (!NOT_PRINTABLE_ASCII.test(text)) return text
  return toLatinLetters(text.replace(/\p{Cc}/gu, '')).replace(/[^ -~]/g, '')
}

/** In lower case, and spelt as speakers of `language` would: `Müller` is `mueller` for `de-AT`. */
export function toLowerAscii(text: string, language = ''): string {
  const spellings =
    SPELLINGS.get(
      language
        .trim()
        .toLowerCase()
        .replace(/[-_].*/s, ''),
    ) ?? {}
  const lower = text.normalize('NFC').toLowerCase()
  return toAscii(lower.replace(/[äöüßåø]/g, (letter) => spellings[letter] ?? letter)).toLowerCase()
}

/** Letters that have no decomposition, such as `ø`, stay. */
export function withoutDiacritics(text: string): string {
  if (!NOT_PRINTABLE_ASCII.test(text)) return text
  return text
    .normalize('NFD')
    .replace(/\p{Mn}/gu, '')
    .normalize('NFC')
}

/** ISC's variant also splits ligatures, and drops only the marks of Latin, Greek and Cyrillic. */
export function decomposed(text: string): string {
  return text.normalize('NFKD').replace(/[\u0300-\u036f]/g, '')
}
