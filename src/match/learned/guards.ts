// What keeps a likely match from being linked with no reviewer.
import type { Census } from './census'
import { NAME_KINDS } from './columns'
import type { Column, Profile } from './profile'
import { type Finding, holdsName } from './discounts'
import { YEARS_IN_A_GENERATION } from './kinship'
import { ALIKE, type Level, UNLIKE_NAMES, isPartial, yearsBetween } from './levels'
import { ratioOf } from './odds'
import type { Rates } from './rates'

export type Guard =
  | 'one-attribute'
  | 'given-names'
  | 'similar-given-names'
  | 'middle-names'
  | 'family-names'
  | 'common-value'
  | 'birth-dates'
  | 'generation'
  | 'identifiers'

export interface Guarded {
  readonly account: Profile
  readonly person: Profile
  readonly findings: readonly Finding[]
  /** Against a stranger, in bits. */
  readonly logOdds: number
  /** It is one of the census's people, so its own name is counted there. */
  readonly isCounted: boolean
}

/** An attribute counts as a second witness if it makes the match this many times likelier. A shared gender does not. */
const TELLING_RATIO = 3
/** A value is common if over one in 500 has it, as with a year of birth, a city or a department. */
const COMMON = 0.002
/** 99 to 1. */
const SURE_LOG_ODDS = 6.6
const RARE_NAME = 1 / 10_000
const RARE_NEIGHBOUR = 0.001
const OLDEST_PARENT = 65
/** Daniel and Daniela, Mario and Maria, George and Georgina. */
const NAME_ENDING = /(in[ae]|ette|ell[ae]|[aeo])$/

const DIGIT = /\d/

const SIMILAR_NAMES: readonly Level[] = ['oneEdit', 'twoEdits', 'sameStart']
const AGREEING_DATES: readonly Level[] = ['same', 'swapped', 'within', 'oneEdit']

export function guardOn(census: Census, guarded: Guarded, rates: Rates): Guard | undefined {
  const findings = guarded.findings.filter(({ column }) => rates.m[column.at])
  const telling = findings.filter((finding) => ratioOf(finding, rates) >= TELLING_RATIO)
  const witnesses = telling.filter(({ column }) => column.part !== 'others')
  if (witnesses.length < 2) return 'one-attribute'

  const proofs = findings.filter((finding) => identifies(census, finding))
  const numbers = proofs.filter(({ column }) => column.kind === 'identifier')
  if (numbers.length === 0) {
    // Households share an address, and employers give a leaver's to a newcomer. So it vouches only for a new family name.
    const against = againstAnother(census, guarded, findings, { hasSameEmail: proofs.length > 0 })
    return (
      against ?? againstNamesake(census, guarded, findings) ?? againstCommonValue(guarded, telling, rates)
    )
  }

  // A namesake can be given jsmith once its first holder has left.
  const { family, birth } = census.columns
  const isMadeFromName = (proof: Finding) =>
    findings.some((each) => each.column === family && holdsName(proof, each))
  if (numbers.every(isMadeFromName)) return againstNamesake(census, guarded, findings)
  return findings.some((each) => each.column === birth && areAGenerationApart(each))
    ? 'birth-dates'
    : undefined
}

/** The account has a given name, and the person has none, or another and nothing else in common. */
export function isOnlyTheFamilyName(
  { columns }: Census,
  account: Profile,
  findings: readonly Finding[],
  rates: Rates,
): boolean {
  if (!columns.given || columns.valuesIn(account, columns.given.at).length === 0) return false

  const given = findings.find(({ column }) => column === columns.given)
  // Where names are all there is, another given name may be a nickname that nothing could confirm.
  const couldBeConfirmed = columns.all.some((column) => !isOfName(column))
  if (given && !(given.level === 'different' && couldBeConfirmed)) return false
  return findings.every((each) => each.column.kind === 'familyName' || ratioOf(each, rates) < TELLING_RATIO)
}

function isOfName({ kind, part }: Column): boolean {
  return part !== undefined || NAME_KINDS.includes(kind)
}

/** A namesake whose own record is absent often shares a town or a year. So the names must be rare enough to do without it. */
function againstCommonValue(
  { logOdds }: Guarded,
  telling: readonly Finding[],
  rates: Rates,
): Guard | undefined {
  const [only, second] = telling.filter(({ column }) => !isOfName(column))
  const isDecisive =
    only && !second && only.chance > COMMON && logOdds - Math.log2(ratioOf(only, rates)) < SURE_LOG_ODDS
  return isDecisive ? 'common-value' : undefined
}

function hasSameBirth({ birth }: Census['columns'], findings: readonly Finding[]): boolean {
  return findings.some(
    ({ column, level, ours }) =>
      column === birth &&
      (level === 'same' || level === 'swapped') &&
      !isPartial(column.dictionary.texts[ours]!),
  )
}

function againstAnother(
  census: Census,
  { isCounted }: Guarded,
  findings: readonly Finding[],
  { hasSameEmail }: { hasSameEmail: boolean },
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
  if (birth && !AGREEING_DATES.includes(birth.level)) return 'birth-dates'
  if (findings.some((each) => each.column.part === 'others' && isUnlike(each))) return 'middle-names'

  // People do change their family name. But unless the birth date is the same, it may be a neighbour's account.
  const isVouchedFor = hasSameEmail || hasSameBirth(census.columns, findings)
  const isOther = (finding: Finding) => isUnlike(finding) || areTwoDoubleNames(finding)
  return allOfKind('familyName', isOther) && !isVouchedFor ? 'family-names' : undefined
}

/** Díaz Ruiz and Díaz Peña start alike, as van Lind and van Berg do. */
function areTwoDoubleNames({ column: { dictionary }, level, ours, theirs }: Finding): boolean {
  return level === 'sameStart' && [ours, theirs].every((id) => dictionary.wordsOf(id).length > 1)
}

function againstNamesake(
  { columns }: Census,
  guarded: Guarded,
  findings: readonly Finding[],
): Guard | undefined {
  const birth = findings.find(({ column }) => column === columns.birth)
  if (birth && areAGenerationApart(birth)) return 'birth-dates'

  const [ours, theirs] = [guarded.account, guarded.person].map((profile) => columns.generationsIn(profile))
  const isOneSided = ours?.length === 0 || theirs?.length === 0
  if (ours?.join() !== theirs?.join() && !(isOneSided && hasSameBirth(columns, findings))) return 'generation'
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
  // No name has a digit: that is a neighbouring key, or a scanner's misreading.
  if (level === 'oneEdit' && DIGIT.test(x) !== DIGIT.test(y) && x.length === y.length) return false

  const differInEnding = x.replace(NAME_ENDING, '') === y.replace(NAME_ENDING, '')
  const isCutShort = x.startsWith(y) || y.startsWith(x)
  if (differInEnding || x[0] !== y[0] || (level !== 'oneEdit' && !isCutShort)) return true

  // Among many people, most slips of the hand are somebody's name.
  const byChance = Math.floor(frequencies[column.at]!.people * RARE_NAME)
  const isEstablished = (id: number, ownHolders: number) =>
    columns.nicknames.has(column.dictionary.texts[id]!) ||
    frequencies[column.at]!.firstHoldersOf(id) > ownHolders + byChance
  return isEstablished(ours, isCounted ? 1 : 0) && isEstablished(theirs, 1)
}

/** 1961-04-12 and 1991-04-17 are only two edits apart, and could be father and son. */
function areAGenerationApart({ column, level, ours, theirs }: Finding): boolean {
  if (ALIKE.includes(level)) return false

  const { texts } = column.dictionary
  const years = yearsBetween(texts[ours]!, texts[theirs]!)
  return years >= YEARS_IN_A_GENERATION && years <= OLDEST_PARENT
}
