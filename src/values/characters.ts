// Cutting, padding and trimming by whole characters (code points), so that none is split in two.

const SURROGATE = /[\ud800-\udfff]/
const MAY_COMPOSE = /[\u0300-\uffff]/
const NEXT_LINE = '\u0085'

export function characterCount(text: string): number {
  return SURROGATE.test(text) ? Array.from(text).length : text.length
}

/** As `String.slice`. */
export function sliceCharacters(text: string, start: number, end?: number): string {
  return SURROGATE.test(text) ? Array.from(text).slice(start, end).join('') : text.slice(start, end)
}

export function lastCharacters(text: string, count: number): string {
  return count === 0 ? '' : sliceCharacters(text, -count)
}

export type Side = 'left' | 'right'

/** Never cuts. `padding` is repeated as far as it fits. */
export function pad(text: string, side: Side, length: number, padding: string): string {
  const missing = length - characterCount(text)
  if (missing <= 0) return text

  const filling = sliceCharacters(padding.repeat(missing), 0, missing)
  return side === 'left' ? filling + text : text + filling
}

export function trimWhere(text: string, side: Side | 'both', goes: (character: string) => boolean): string {
  const characters = Array.from(text)
  let start = 0
  let end = characters.length

  if (side !== 'right') while (start < end && goes(characters[start]!)) start++
  if (side !== 'left') while (end > start && goes(characters[end - 1]!)) end--
  return characters.slice(start, end).join('')
}

/** Unicode has one white space that JavaScript does not count. */
export function trimWhiteSpace(text: string): string {
  if (!text.includes(NEXT_LINE)) return text.trim()
  return trimWhere(text, 'both', (character) => character === NEXT_LINE || character.trim() === '')
}

export function withoutWhiteSpace(text: string): string {
  return text.replace(/[\s\u0085]+/g, '')
}

/** A function that takes every character of `set` out of a text. */
export function removerOf(set: string): (text: string) => string {
  const pattern = new RegExp(`[${Array.from(set, regexEscape).join('')}]`, 'gu')
  return (text) => text.replace(pattern, '')
}

/** A character as it stands for itself anywhere in a regular expression with the `u` flag. */
export function regexEscape(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`
}

/** By code point, which is also the order of their UTF-8 bytes. */
export function compareCharacters(a: string, b: string): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b))
}

/** Every `old`, from left to right. Neither text has a character with a special meaning. */
export function replaceText(text: string, old: string, replacement: string): string {
  return text.replaceAll(old, () => replacement)
}

const PLAIN_ASCII = /^[\t\n\r -~]*$/
const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\p{Cf}]|[^\P{Cc}\t\n\r\u0085]/gu

/** In NFC, and without the characters that take no room, such as a direction mark or a soft hyphen. */
export function asItLooks(text: string): string {
  return PLAIN_ASCII.test(text) ? text : composed(text.replace(INVISIBLE, ''))
}

/** In NFC, where an accented letter is one character if it can be. */
export function composed(text: string): string {
  return MAY_COMPOSE.test(text) ? text.normalize('NFC') : text
}
