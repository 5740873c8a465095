// Formatters find `First Name` by `first_name`, as Veza does.
import { type Attributes, valueOf } from '../model/attributes'
import { remembering } from '../values/remember'
import { fail } from '../values/value-error'

export const looseKey = remembering((name) =>
  name
    .normalize('NFC')
    .toLowerCase()
    .replace(/^customprop_/, '')
    .replace(/[^\p{L}\p{N}]/gu, ''),
)

/** The name itself if it is known, and else all that are like it. */
export function namesLike(written: string, known: readonly string[]): string[] {
  if (known.includes(written)) return [written]

  const key = looseKey(written)
  return key ? known.filter((name) => looseKey(name) === key) : []
}

/** Veza calls a source's people `ActiveDirectoryUser` or `WorkdayWorker`. */
export function sourcesLike(written: string, known: readonly string[]): string[] {
  const found = namesLike(written, known)
  if (found.length > 0) return found

  const stem = (name: string) => looseKey(name).replace(/(?<=.)(user|worker)$/, '')
  return known.filter((name) => stem(name) !== '' && stem(name) === stem(written))
}

/** A schema gives everyone all of its attributes, so one that is empty counts as absent. */
export function looseValue(attributes: Attributes, written: string): unknown {
  const exact = valueOf(attributes, written)
  if (!isEmpty(exact)) return exact

  const key = looseKey(written)
  let found: string | undefined
  for (const name of key ? Object.keys(attributes) : []) {
    if (looseKey(name) !== key || isEmpty(attributes[name])) continue
    if (found !== undefined) fail(`"${written}" could be "${found}" or "${name}". Write the exact name`)
    found = name
  }
  return found === undefined ? undefined : attributes[found]
}

export function isEmpty(value: unknown): boolean {
  return Array.isArray(value) ? value.every(isEmpty) : value === undefined || value === null || value === ''
}
