// What keeps a likely match from being linked with no reviewer.
import type { Census } from './census'
import type { Profile } from './columns'
import { YEARS_IN_A_GENERATION } from './kinship'
import { ALIKE, type Level, UNLIKE_NAMES, yearsBetween } from './levels'
import { ratioOf } from './odds'
import type { Finding } from './pair'
import type { Rates } from './rates'

export type Guard =
  'one-attribute' | 'given-names' | 'similar-given-names' | 'family-names' | 'birth-dates' | 'generation' | 'identifiers'

export interface Guarded {
  readonly account: Profile
  readonly person: Profile
  readonly findings: readonly Finding[]
  /** The census counts the account's own values, which it has lent to someone. */
  readonly isCounted: boolean
}

/** An attribute counts as a second witness if it makes the match this many times likelier. A shared gender does not. */
const TELLING_RATIO = 3
const RARE_NEIGHBOUR = 0.001

const SIMILAR_NAMES: readonly Level[] = ['oneEdit', 'twoEdits', 'sameStart']
const UNLIKE_DATES: readonly Level[] = ['withinTenYears', 'different']

export function guardOn(census: Census, guarded: Guarded, rates: Rates): Guard | undefined {
  const findings = guarded.findings.filter(({ column }) => rates.m[column.at])
  const telling = findings.filter((finding) => ratioOf(finding, rates) >= TELLING_RATIO)
  if (new Set(telling.map(({ column }) => column.attribute)).size < 2) return 'one-attribute'
  if (findings.some((finding) => identifies(census, finding))) return undefined

  const { columns } = census
  const givenNames = findings.filter(({ column }) => column.kind === 'givenName')
  if (givenNames.length > 0 && givenNames.every(({ level }) => UNLIKE_NAMES.includes(level)))
    return 'given-names'
  if (givenNames.length > 0 && givenNames.every((finding) => areTwoNames(census, finding, guarded.isCounted)))
    return 'similar-given-names'

  const birth = findings.find(({ column }) => column === columns.birth)
  if (birth && areTwoBirths(birth)) return 'birth-dates'

  // People do change their family name. But with no birth date to go by, it may be a neighbour's account.
  const familyNames = findings.filter(({ column }) => column.kind === 'familyName')
  const hasOtherFamily = familyNames.length > 0 && familyNames.every(({ level }) => UNLIKE_NAMES.includes(level))
  if (hasOtherFamily && !(birth && ALIKE.includes(birth.level))) return 'family-names'

  const [ours, theirs] = [guarded.account, guarded.person].map((profile) => columns.generationsIn(profile))
  if (ours?.join() !== theirs?.join()) return 'generation'
  return findings.some(areTwoIdentifiers) ? 'identifiers' : undefined
}

/** A value that several people hold, such as a family's email address, identifies nobody. */
function identifies({ frequencies }: Census, finding: Finding): boolean {
  const { column, level, theirs, chance } = finding
  if (frequencies[column.at]!.holdersOf(theirs) > 1) return false
  if (level === 'same') return column.kind === 'identifier' || column.kind === 'email'

  // Where numbers are given out in sequence, dozens of strangers are one edit away.
  return column.kind === 'identifier' && !areTwoIdentifiers(finding) && chance <= RARE_NEIGHBOUR
}

/** Twins get their numbers one after the other, and a namesake gets jsmith2. So an edit at the very end is no typo. */
function areTwoIdentifiers({ column, level, ours, theirs }: Finding): boolean {
  if (column.kind !== 'identifier' || level === 'same') return false

  const [x, y] = [column.dictionary.texts[ours]!, column.dictionary.texts[theirs]!]
  const allButLast = Math.max(x.length, y.length) - 1
  return level !== 'oneEdit' || x.slice(0, allButLast) === y.slice(0, allButLast)
}

/** Daniel and Daniela are a letter apart, but each is a name that people have. */
function areTwoNames(
  { columns, frequencies }: Census,
  { column, level, ours, theirs }: Finding,
  isCounted: boolean,
): boolean {
  if (!SIMILAR_NAMES.includes(level)) return UNLIKE_NAMES.includes(level)

  const isEstablished = (id: number, ownHolders: number) => {
    const name = column.dictionary.texts[id]!
    return (
      name.length > 1 && (columns.nicknames.has(name) || frequencies[column.at]!.holdersOf(id) > ownHolders)
    )
  }
  return isEstablished(ours, isCounted ? 1 : 0) && isEstablished(theirs, 1)
}

/** 1961-04-12 and 1991-04-17 are only two edits apart, and could be father and son. */
function areTwoBirths({ column, level, ours, theirs }: Finding): boolean {
  if (level !== 'twoEdits') return UNLIKE_DATES.includes(level)

  const { texts } = column.dictionary
  return yearsBetween(texts[ours]!, texts[theirs]!) >= YEARS_IN_A_GENERATION
}
