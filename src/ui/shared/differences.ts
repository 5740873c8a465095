import { diffChars } from 'diff'

export interface Stretch {
  readonly text: string
  readonly differs: boolean
}

/** Longer values are compared whole. */
const LONGEST = 300

/** `text` in stretches, marking what `other` lacks. Case is no difference. */
export function differences(text: string, other: string): Stretch[] {
  if (text.toLowerCase() === other.toLowerCase()) return [{ text, differs: false }]

  const changes =
    Math.max(text.length, other.length) > LONGEST ? [] : diffChars(other, text, { ignoreCase: true })
  const stretches: Stretch[] = []
  let shared = 0
  for (const { value, added } of changes.filter(({ removed }) => !removed)) {
    const before = stretches.at(-1)?.differs === added ? stretches.pop() : undefined
    stretches.push({ text: (before?.text ?? '') + value, differs: added })
    if (!added) shared += value.length
  }
  // Unlike values share a few letters by chance, and marking around those is only noise.
  return shared > 0 && shared >= 0.6 * Math.min(text.length, other.length)
    ? stretches
    : [{ text, differs: true }]
}
