import { countryCode } from './countries'
import { lazily, remembering } from './remember'

const ALPHABET = 'abcdefghijklmnopqrstuvwxyz'.split('')
const NAME_AND_COUNTRY = /^([^()]+)\(([^()]+)\)$/
const UNDETERMINED = 'und'

const englishNames = lazily(() => new Intl.DisplayNames('en', { type: 'language', fallback: 'none' }))

// Intl cannot list its languages, so every code is tried. Few people need the 17,576 longer ones.
const twoLetterNames = lazily(() => codesByName(longerByOne(ALPHABET)))
const threeLetterNames = lazily(() => codesByName(longerByOne(longerByOne(ALPHABET))))

/** The canonical RFC 5646 tag for a code, a tag, an English name, or `Name (Country)`. */
export const languageTag = remembering((written): string | undefined => {
  const text = written.trim().toLowerCase()
  const [, name, country] = NAME_AND_COUNTRY.exec(text) ?? []
  if (name === undefined || country === undefined)
    return knownTag(text.replaceAll('_', '-')) ?? tagOfName(text)

  const [language, region] = [tagOfName(name.trim()), countryCode(country)]
  return language && region && knownTag(`${language}-${region}`)
})

function tagOfName(name: string): string | undefined {
  const code = twoLetterNames().get(name) ?? threeLetterNames().get(name)
  return code && knownTag(code)
}

function knownTag(text: string): string | undefined {
  try {
    const [tag = UNDETERMINED] = Intl.getCanonicalLocales(text)
    const [language = UNDETERMINED] = tag.split('-')
    return language !== UNDETERMINED && englishNames().of(language) ? tag : undefined
  } catch {
    return undefined
  }
}

function longerByOne(codes: readonly string[]): string[] {
  return codes.flatMap((code) => ALPHABET.map((letter) => code + letter))
}

function codesByName(codes: readonly string[]): Map<string, string> {
  const byName = new Map<string, string>()
  for (const code of codes) {
    const name = englishNames().of(code)?.toLowerCase()
    if (name && !byName.has(name)) byName.set(name, code)
  }
  return byName
}
