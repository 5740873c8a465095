import type * as IsoCountries from 'i18n-iso-countries'
import { lazily } from './remember'
import { fail } from './value-error'

const COUNTRY_FORMATS = ['alpha2', 'alpha3', 'numeric'] as const
export type CountryFormat = (typeof COUNTRY_FORMATS)[number]

// The names in 79 languages are slow to load.
const library = lazily(() => require('i18n-iso-countries') as typeof IsoCountries)

const byCodeOrEnglishName = lazily(() => {
  const codes = Object.entries({ ...library().getAlpha3Codes(), ...library().getNumericCodes() })
  const entries = codes.flatMap(([code, alpha2]): Entry[] => [
    [keyOf(code), alpha2],
    [keyOf(alpha2), alpha2],
  ])
  // Reversed, so that the first has the last word: ISO's "Congo" is CG, though the package gives it to CD too.
  return new Map([...entries, ...namesIn('en')].reverse())
})

/** A name that languages give to different countries has none. */
const byForeignName = lazily(() => {
  const countries = new Map<string, string | undefined>()
  for (const [name, alpha2] of library().getSupportedLanguages().flatMap(namesIn)) {
    const isContested = countries.has(name) && countries.get(name) !== alpha2
    countries.set(name, isContested ? undefined : alpha2)
  }
  return countries
})

type Entry = [key: string, alpha2: string]

/** Takes any ISO 3166 code, or a country's name in any of the languages and in any case. */
export function countryCode(text: string, format: CountryFormat = 'alpha2'): string | undefined {
  const key = keyOf(text)
  const alpha2 = byCodeOrEnglishName().get(key) ?? byForeignName().get(key)
  if (alpha2 === undefined || format === 'alpha2') return alpha2

  return format === 'alpha3' ? library().alpha2ToAlpha3(alpha2) : library().alpha2ToNumeric(alpha2)
}

function namesIn(language: string): Entry[] {
  return Object.entries(library().getNames(language, { select: 'all' })).flatMap(([alpha2, names]) =>
    [names].flat().map((name): Entry => [keyOf(name), alpha2]),
  )
}

/** Spreadsheets drop the zeros in front of a numeric code. */
function keyOf(text: string): string {
  const key = text.normalize('NFC').trim().toLowerCase()
  return /^\d+$/.test(key) ? key.padStart(3, '0') : key
}

export function countryFormat(text: string): CountryFormat {
  const format = COUNTRY_FORMATS.find((each) => each === text.toLowerCase())
  return format ?? fail(`"${text}" is no format of a country code. Write ${COUNTRY_FORMATS.join(', ')}`)
}
