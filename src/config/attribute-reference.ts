// Settings that name an attribute of any source, managed or not, as `Source name::attribute`.
import type { Findings } from './findings'

const SEPARATOR = '::'

export interface AttributeReference {
  /** A source's name, or `Identities`. */
  readonly source: string
  readonly attribute: string
  /** A formatter's, which finds any attribute whose name is like it, and need not find one. */
  readonly isLoose?: boolean
  /** The setting that holds it, and what to call that setting in a message. */
  readonly key: string
  readonly subject: string
}

export function readReferences(
  entries: readonly string[],
  { key: listKey, subject }: Pick<AttributeReference, 'key' | 'subject'>,
  { errors }: Findings,
): AttributeReference[] {
  return entries.flatMap((entry, index) => {
    const key = `${listKey}[${index}]`
    const at = entry.lastIndexOf(SEPARATOR)
    const source = entry.slice(0, Math.max(0, at)).trim()
    const attribute = entry.slice(at + SEPARATOR.length).trim()
    if (source && attribute) return [{ source, attribute, key, subject }]

    const message = `${subject} has the entry "${entry}". Write a source and an attribute, such as Directory::mail.`
    errors.push({ key, message })
    return []
  })
}
