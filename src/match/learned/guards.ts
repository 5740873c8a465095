// What keeps a likely match from being linked with no reviewer.
import type { Census } from './census'
import type { Column, Profile } from './columns'
import { type Finding, holdsName } from './discounts'
import { YEARS_IN_A_GENERATION } from './kinship'
import { ALIKE, type Level, UNLIKE_NAMES, yearsBetween } from './levels'
import { ratioOf } from './odds'
import type { Rates } from './rates'

export type Guard =
  | 'one-attribute'
  | 'given-names'
  | 'similar-given-names'
  | 'family-names'
  | 'birth-dates'
  | 'generation'
  | 'identifiers'

export interface Guarded {
  readonly account: Profile
  readonly person: Profile
  readonly findings: readonly Finding[]
  /** The census counts the account's own values, which a provisional link has added to someone. */
  readonly isCounted: boolean
}

/** An attribute counts as a second witness if it makes the match this many times likelier. A shared gender does not. */
const TELLING_RATIO = 3
const RARE_NEIGHBOUR = 0.001
const OLDEST_PARENT = 65
/** Daniel and Daniela, Mario and Maria, George and Georgina. */
const NAME_ENDING = /(in[ae]|ette|ell[ae]|[aeo])$/

const SIMILAR_NAMES: readonly Level[] = ['oneEdit', 'twoEdits', 'sameStart']
const UNLIKE_DATES: readonly Level[] = ['withinTenYears', 'different']

export function guardOn(census: Census, guarded: Guarded, rates: Rates): Guard | undefined {
  const findings = guarded.findings.filter(({ column }) => rates.m[column.at])
  const telling = findings.filter((finding) => ratioOf(finding, rates) >= TELLING_RATIO)
  if (new Set(telling.map(({ column }) => column.attribute)).size < 2) return 'one-attribute'

  const proofs = findings.filter((finding) => identifies(census, finding))
  if (proofs.length === 0)
    return againstAnother(census, guarded, findings) ?? againstNamesake(census, guarded, findings)

  // A namesake can share john.smith@ with a relative, or be given it once its first holder has left.
  const family = findings.find(({ column }) => column === census.columns.family)
  const isMadeFromName = (proof: Finding) => family !== undefined && holdsName(proof, family)
  return proofs.every(isMadeFromName) ? againstNamesake(census, guarded, findings) : undefined
}

function againstAnother(
  census: Census,
  { isCounted }: Guarded,
  findings: readonly Finding[],
): Guard | undefined {
  const allOfKind = (kind: Column['kind'], test: (finding: Finding) => boolean) => {
    const ofKind = findings.filter(({ column }) => column.kind === kind)
    return ofKind.length > 0 && ofKind.every(test)
  }
  const isUnlike = ({ level }: Finding) => UNLIKE_NAMES.includes(level)

  if (allOfKind('givenName', isUnlike)) return 'given-names'
  if (allOfKind('givenName', (finding) => areTwoNames(census, finding, isCounted)))
    return 'similar-given-names'

  const birth = findings.find(({ column }) => column === census.columns.birth)
  if (birth && UNLIKE_DATES.includes(birth.level)) return 'birth-dates'

  // People do change their family name. But unless the birth date is the same, it may be a neighbour's account.
  const hasSameBirth = birth?.level === 'same' || birth?.level === 'swapped'
  return allOfKind('familyName', isUnlike) && !hasSameBirth ? 'family-names' : undefined
}

function againstNamesake(
  { columns }: Census,
  guarded: Guarded,
  findings: readonly Finding[],
): Guard | undefined {
  const birth = findings.find(({ column }) => column === columns.birth)
  if (birth && areAGenerationApart(birth)) return 'birth-dates'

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

/** Twins are often named alike. A slip of the hand makes a name that nobody has, and seldom at either end of it. */
function areTwoNames({ columns, frequencies }: Census, finding: Finding, isCounted: boolean): boolean {
  const { column, level, ours, theirs } = finding
  if (!SIMILAR_NAMES.includes(level)) return UNLIKE_NAMES.includes(level)

  const [x, y] = [column.dictionary.texts[ours]!, column.dictionary.texts[theirs]!]
  const differInEnding = x.replace(NAME_ENDING, '') === y.replace(NAME_ENDING, '')
  const isCutShort = x.startsWith(y) || y.startsWith(x)
  if (differInEnding || x[0] !== y[0] || (level !== 'oneEdit' && !isCutShort)) return true

  const isEstablished = (id: number, ownHolders: number) =>
    columns.nicknames.has(column.dictionary.texts[id]!) || frequencies[column.at]!.holdersOf(id) > ownHolders
  return isEstablished(ours, isCounted ? 1 : 0) && isEstablished(theirs, 1)
}

/** 1961-04-12 and 1991-04-17 are only two edits apart, and could be father and son. */
function areAGenerationApart({ column, level, ours, theirs }: Finding): boolean {
  if (ALIKE.includes(level)) return false

  const { texts } = column.dictionary
  const years = yearsBetween(texts[ours]!, texts[theirs]!)
  return years >= YEARS_IN_A_GENERATION && years <= OLDEST_PARENT
}
