// Compares an account with one person. What it finds does not depend on the rates, so fitting finds it only once.
import type { Census } from './census'
import { type Columns, NAME_KINDS, levelOf } from './columns'
import type { Column, Profile } from './profile'
import type { ValueId } from './dictionary'
import { type Finding, discounted } from './discounts'
import { UNLIKE_NAMES } from './levels'

export interface Pair {
  readonly row: number
  /** For the columns in which both have a value. */
  readonly findings: readonly Finding[]
  /** The same with the account's given and family name swapped, if either then agrees at all. */
  readonly crossed: readonly Finding[] | undefined
  /** Both have a Jr, a III or the like, and not the same. */
  readonly areTwoGenerations: boolean
  /** Both are known people. */
  readonly isDouble: boolean
}

export interface Sought {
  readonly account: Profile
  /** It is one of the census's people, whose double is looked for. */
  readonly isPerson?: boolean
}

export function comparePair(
  census: Census,
  { account, isPerson = false }: Sought,
  row: number,
  person: Profile,
): Pair {
  const { columns } = census
  const { given, family, middle } = columns
  const kinship = census.measure()
  const find = (column: Column, from: Column) =>
    closest(census, column, columns.valuesIn(account, from.at), columns.valuesIn(person, column.at), isPerson)

  const straight: Finding[] = []
  for (const column of columns.all) {
    const finding = find(column, column)
    if (!finding) continue

    const isUnlikeName =
      (column === given || column === family || column === middle) && UNLIKE_NAMES.includes(finding.level)
    if (!isUnlikeName) straight.push(finding)
    else if (column !== middle) straight.push(amongMiddleNames(census, finding, account, person) ?? finding)
    else if (!areOneAnothersGivenNames(census, finding, account, person)) straight.push(finding)
  }

  const names = given && family ? [find(given, family), find(family, given)].filter((each) => !!each) : []
  const mayBeSwapped = names.some(({ level }) => level !== 'different' && level !== 'firstLetter')
  const isNoName = ({ column }: Finding) => column !== given && column !== family

  const weighable = (findings: readonly Finding[]) => {
    const all = discounted(findings, kinship)
    return isPerson ? all.map((finding) => asIfHiredTwice(census, finding)) : all
  }

  const ours = columns.generationsIn(account)
  const theirs = columns.generationsIn(person)
  return {
    row,
    areTwoGenerations: ours.length > 0 && theirs.length > 0 && !ours.some((id) => theirs.includes(id)),
    isDouble: isPerson,
    findings: weighable(straight),
    crossed: mayBeSwapped ? weighable([...names, ...straight.filter(isNoName)]) : undefined,
  }
}

/** The rates are learned from accounts of one engagement. Who exists twice mostly has two numbers, addresses and jobs. */
function asIfHiredTwice({ columns }: Census, finding: Finding): Finding {
  return isForLife(columns, finding.column) ? finding : { ...finding, isImplied: true }
}

export function isForLife({ birth }: Columns, column: Column): boolean {
  return column === birth || NAME_KINDS.includes(column.kind) || Boolean(column.part)
}

/** K William and Karl William have no conflicting middle names: each one's is the other's given name. */
function areOneAnothersGivenNames(
  { columns }: Census,
  { ours, theirs }: Finding,
  account: Profile,
  person: Profile,
): boolean {
  const { given, middle } = columns
  if (!given || !middle) return false

  const startsGivenName = (id: ValueId, profile: Profile) =>
    columns
      .valuesIn(profile, given.at)
      .some((name) =>
        middle.dictionary.wordsOf(id).some((word) => given.dictionary.texts[name]!.startsWith(word)),
      )
  return startsGivenName(ours, person) && startsGivenName(theirs, account)
}

/** Some people go by their middle name, or keep a former family name as one. */
function amongMiddleNames(
  { columns, frequencies }: Census,
  finding: Finding,
  account: Profile,
  person: Profile,
): Finding | undefined {
  const { column, ours, theirs } = finding
  const { middle, nicknames } = columns
  if (!middle) return undefined

  const isThatName = (word: string, name: string) =>
    word.length > 1 && (word === name || (column === columns.given && nicknames.areOneName(word, name)))
  const isMiddleNameIn = (profile: Profile, name: ValueId) =>
    columns
      .valuesIn(profile, middle.at)
      .some((id) =>
        middle.dictionary.wordsOf(id).some((word) => isThatName(word, column.dictionary.texts[name]!)),
      )
  const shared = isMiddleNameIn(person, ours) ? ours : isMiddleNameIn(account, theirs) ? theirs : undefined
  if (shared === undefined) return undefined

  const { people } = frequencies[column.at]!
  return {
    ...finding,
    level: 'middleName',
    chance: (frequencies[column.at]!.holdersOf(shared) + 1) / (people + 1),
  }
}

function closest(
  census: Census,
  column: Column,
  ours: readonly ValueId[],
  theirs: readonly ValueId[],
  isCounted: boolean,
): Finding | undefined {
  const { levels } = column.scale
  let best: Finding | undefined

  for (const a of ours) {
    for (const b of theirs) {
      // One account's J must not let James pass for John.
      if (isInitial(column, b) && !areAllInitials(column, theirs)) continue

      // Two names that are both just J are not known to be the same.
      const level = a === b && isInitial(column, a) ? 'initial' : levelOf(column, a, b)
      // Nor must one account's Díaz let Díaz Ruiz pass for Díaz Peña.
      if (level === 'wordsWithin' && isShortFormAmong(column, b, theirs)) continue
      if (!best || levels.indexOf(level) < levels.indexOf(best.level))
        best = { column, level, ours: a, theirs: b, chance: 1, isImplied: false }
    }
  }
  if (!best) return undefined

  // Each further value is one more way to agree by luck.
  const isOneWay = best.level === 'different' || ours.length + theirs.length === 2
  const tries = isOneWay ? 1 : triesAmong(column, ours) * triesAmong(column, theirs)
  best.chance = Math.min(
    1,
    tries * census.frequencies[column.at]!.chance(best.level, best.ours, best.theirs, isCounted),
  )
  return best
}

function areAllInitials(column: Column, ids: readonly ValueId[]): boolean {
  return ids.every((id) => isInitial(column, id))
}

function isShortFormAmong(column: Column, id: ValueId, ids: readonly ValueId[]): boolean {
  const { texts } = column.dictionary
  const isFullForm = (other: ValueId) =>
    texts[other]!.length > texts[id]!.length && levelOf(column, id, other) === 'wordsWithin'
  return column.kind === 'familyName' && ids.some(isFullForm)
}

/** Mary Ann beside Mary is no second name. */
function triesAmong({ kind, dictionary: { texts } }: Column, ids: readonly ValueId[]): number {
  if (ids.length === 1 || kind !== 'givenName') return ids.length
  return ids.filter((id) => !ids.some((other) => other !== id && texts[id]!.startsWith(texts[other]!))).length
}

function isInitial({ scale, dictionary }: Column, id: ValueId): boolean {
  return dictionary.texts[id]!.length === 1 && scale.levels.includes('initial')
}
