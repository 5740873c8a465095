import { asItLooks } from '../values/characters'

const ALREADY_A_KEY = /^[a-z0-9@._-]*$/

/** Directories treat these spellings as one value, so we do too. */
export function comparisonKey(value: string): string {
  if (ALREADY_A_KEY.test(value)) return value

  return asItLooks(value)
    .normalize('NFKC')
    .trim()
    .toLowerCase()
    .replace(/^(smtp|sip):/, '')
}

/** What stands before the last `@`. A value that is no address is its own local part. */
export function localPartOf(value: string): string {
  const domainAt = value.lastIndexOf('@')
  return domainAt > 0 ? value.slice(0, domainAt) : value
}
