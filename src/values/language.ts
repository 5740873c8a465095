// The languages in which a reviewer can be asked.
import { fold } from './text'

export const LANGUAGES = {
  en: 'English',
  es: 'Spanish',
  fr: 'French',
  de: 'German',
  it: 'Italian',
  pt: 'Portuguese',
  ru: 'Russian',
  zh: 'Chinese',
  ja: 'Japanese',
  ar: 'Arabic',
}

export type Language = keyof typeof LANGUAGES

/** Its three-letter codes, and what it calls itself. */
const OTHER_NAMES: Record<Language, readonly string[]> = {
  en: ['eng'],
  es: ['spa', 'español', 'castellano'],
  fr: ['fra', 'fre', 'français'],
  de: ['deu', 'ger', 'deutsch'],
  it: ['ita', 'italiano'],
  pt: ['por', 'português'],
  ru: ['rus', 'русский'],
  zh: ['zho', 'chi', '中文', '简体中文'],
  ja: ['jpn', '日本語'],
  ar: ['ara', 'العربية'],
}

/** `fr-CA`, `fra`, `French (Canada)` and `français` are all `fr`. */
export function languageCalled(text: string): Language | undefined {
  const [firstWord] = fold(text).split(/[^\p{L}]/u)

  return (Object.keys(LANGUAGES) as Language[]).find((code) =>
    [code, LANGUAGES[code], ...OTHER_NAMES[code]].some((name) => fold(name) === firstWord),
  )
}
