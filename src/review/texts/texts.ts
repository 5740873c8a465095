// All that a reviewer reads, in their language. `en.ts` names the texts, and each other table translates them.
import type { Language } from '../../values/language'
import { ar } from './ar'
import { de } from './de'
import { type TextKey, type Translation, en } from './en'
import { es } from './es'
import { fr } from './fr'
import { it } from './it'
import { ja } from './ja'
import { pt } from './pt'
import { ru } from './ru'
import { zh } from './zh'

export const TABLES: Readonly<Record<Language, Translation>> = { en, es, fr, de, it, pt, ru, zh, ja, ar }

export interface Texts extends Readonly<Record<TextKey, string>> {
  readonly language: Language
  readonly isRightToLeft: boolean
}

/** A text that a table lacks is given in English. */
export function textsFor(language: Language = 'en'): Texts {
  return { ...en, ...TABLES[language], language, isRightToLeft: language === 'ar' }
}

export const ENGLISH = textsFor('en')

/** The text in pieces, with a value for each `{name}`. A value is never searched for names itself. */
export function fill<Value>(text: string, values: Readonly<Record<string, Value>>): (string | Value)[] {
  return text.split(/\{(\w+)\}/).map((piece, at) => (at % 2 === 0 ? piece : (values[piece] ?? '')))
}

/** For a form. ISC lays it out from left to right, so Unicode's isolates have to keep Arabic in order. */
export function say(
  texts: Texts,
  key: TextKey,
  values: Readonly<Record<string, string | number>> = {},
): string {
  const pieces = fill(texts[key], values)
  if (!texts.isRightToLeft) return pieces.join('')

  const isolated = pieces.map((piece, at) => (at % 2 === 0 ? piece : `\u2068${piece}\u2069`))
  return `\u2067${isolated.join('')}\u2069`
}
