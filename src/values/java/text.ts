// Where Java's strings differ from JavaScript's.
import { fail } from '../value-error'

const SPACE = 0x20

/** Takes off spaces and control characters, and leaves a no-break space. */
export function javaTrim(text: string): string {
  let start = 0
  let end = text.length
  while (start < end && text.charCodeAt(start) <= SPACE) start++
  while (end > start && text.charCodeAt(end - 1) <= SPACE) end--
  return text.slice(start, end)
}

export function javaSubstring(text: string, begin: number, end = text.length): string {
  if (begin >= 0 && begin <= end && end <= text.length) return text.slice(begin, end)
  return fail(`a substring from ${begin} to ${end} does not fit a text of length ${text.length}`)
}
