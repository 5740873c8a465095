import type { Transforms } from '../config/settings/attributes'
import { trimWhere } from '../values/characters'
import { toLatinLetters } from '../values/plain-letters'
import { cut } from '../values/text'

/** The order makes all transforms hold at once: transliteration changes case, spaces and length. */
export function applyTransforms(text: string, transforms: Transforms): string {
  const shaped = reshape(text, transforms)
  return transforms.maxLength > 0 ? trimmed(cut(shaped, transforms.maxLength), transforms) : shaped
}

/**
 * The same for a unique value, which is cut just before its counter so that the counter and a domain survive.
 * Gives nothing if no text would be left before the counter.
 */
export function applyTransformsAround(
  text: string,
  counterAt: number,
  transforms: Transforms,
): string | undefined {
  const shaped = reshape(text, transforms)
  const excess = shaped.length - transforms.maxLength
  if (transforms.maxLength <= 0 || excess <= 0) return withoutStrayDots(shaped, transforms)

  const tailText = text.slice(counterAt)
  const tail = reshape(transforms.trim ? tailText.trimEnd() : tailText, { ...transforms, trim: false })
  const place = Math.max(0, shaped.length - tail.length)
  const head = cut(shaped.slice(0, place), place - excess)
  return head.trim() ? withoutStrayDots(head + shaped.slice(place), transforms) : undefined
}

/** Directories and mail systems refuse a dot at either end, before the `@`, or after another. */
function withoutStrayDots(value: string, transforms: Transforms): string {
  const whole = trimmed(value, transforms)
  if (!whole.includes('.')) return whole

  const tidied = whole.replace(/\.{2,}/g, '.').replace(/^\.|\.(?=@|$)/g, '')
  return tidied === whole
    ? whole
    : trimWhere(tidied, 'both', (each) => each === '.' || (transforms.trim && !each.trim()))
}

function reshape(text: string, transforms: Transforms): string {
  const latin = transforms.normalize ? toLatinLetters(text).replaceAll("'", '') : text
  const cased = inCase(trimmed(latin, transforms), transforms.case)
  return transforms.spaces ? cased.replace(/\s+/g, '') : cased
}

function trimmed(text: string, { trim }: Transforms): string {
  return trim ? text.trim() : text
}

function inCase(text: string, letterCase: Transforms['case']): string {
  switch (letterCase) {
    case 'same':
      return text
    case 'lower':
      return text.toLowerCase()
    case 'upper':
      return text.toUpperCase()
    case 'capitalize':
      return text.replace(/(?<=^| )./gu, (first) => first.toUpperCase())
  }
}
