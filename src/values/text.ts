import type * as Transliteration from 'transliteration'
import { asItLooks } from './characters'

const PRINTABLE_ASCII = /^[ -~]*$/
const ASCII_WORDS = /^([!-~]+ )*[!-~]+$/

export function toLatin(text: string): string {
  if (PRINTABLE_ASCII.test(text)) return text

  // The library is slow to load, and many commands never need it.
  const { transliterate } = require('transliteration') as typeof Transliteration
  return transliterate(text)
}

export function collapseSpaces(text: string): string {
  return text.replace(/\s+/g, ' ').trim()
}

/** Lower case, without accents, invisible characters or surplus white space. */
export function fold(text: string): string {
  if (ASCII_WORDS.test(text)) return text.toLowerCase()

  const decomposed = asItLooks(text).toLowerCase().normalize('NFD')
  return collapseSpaces(decomposed.replace(/[\u0300-\u036f]/g, ''))
}

export function upperFirst(text: string): string {
  return text.replace(/^./u, (first) => first.toUpperCase())
}

export function lowerFirst(text: string): string {
  return text.replace(/^./u, (first) => first.toLowerCase())
}

/** At most `length` UTF-16 units, and never half of a surrogate pair. */
export function cut(text: string, length: number): string {
  if (text.length <= length) return text
  return text.slice(0, Math.max(0, length)).replace(/[\ud800-\udbff]$/, '')
}

export function shorten(text: string, length: number): string {
  return text.length <= length ? text : `${cut(text, length - 1)}…`
}

/** For one of many that are kept. As it is put together, a text is a tree of pieces that takes three times the room. */
export function flattened(text: string): string {
  return [text.slice(0, 1), text.slice(1)].join('')
}
