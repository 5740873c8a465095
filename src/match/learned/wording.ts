// The model's evidence in plain words. It quotes no value, since it goes into emails and logs.
import { number } from '../../values/counts'
import type { Assessed } from './assessment'
import type { Census } from './census'
import type { Column } from './profile'
import type { Finding } from './discounts'
import type { Guard } from './guards'
import type { Level } from './levels'
import type { Relative } from './odds'
import { isForLife } from './pair'

const BY_LEVEL: Record<Level, (noun: string) => string> = {
  same: (noun) => `same ${noun}`,
  nickname: (noun) => `a nickname or another form of the ${noun}`,
  swapped: (noun) => `same ${noun} with day and month swapped`,
  oneEdit: (noun) => `one character differs in ${noun}`,
  twoEdits: (noun) => `two characters differ in ${noun}`,
  wordsWithin: (noun) => `one ${noun} is part of the other`,
  within: (noun) => `same ${noun}, as far as both give it`,
  sameDayAndMonth: (noun) => `same day and month in ${noun}, but another year`,
  sameLocalPart: (noun) => `same ${noun} up to the @`,
  initial: (noun) => `same initial of ${noun}`,
  middleName: (noun) => `one ${noun} is the other's middle name`,
  sameStart: (noun) => `same start of ${noun}`,
  threeQuarters: (noun) => `similar ${noun}`,
  halfTheLetters: (noun) => `about half of ${noun} differs`,
  sameFirstHalf: (noun) => `same first half of ${noun}`,
  sameFirstTwo: (noun) => `different ${noun}, with the same start`,
  sameYear: (noun) => `different ${noun}, in the same year`,
  firstLetter: (noun) => `different ${noun}, with the same first letter`,
  withinTenYears: (noun) => `different ${noun}, within ten years`,
  sameDomain: (noun) => `different ${noun}, at the same domain`,
  different: (noun) => `different ${noun}`,
}

const PARTS = { given: 'given name', family: 'family name', others: 'middle name' }

const GUARDS: Record<Guard, string> = {
  'one-attribute': 'Only one attribute speaks for it.',
  'given-names': 'The given names differ, as those of twins would.',
  'similar-given-names': 'The given names are alike but may be two names, as those of twins often are.',
  'family-names': 'The family names differ, and no birth date shows that it is one person.',
  'middle-names': 'The middle names differ.',
  'common-value': 'Beside the names, only one value speaks for it, and many people share that.',
  'birth-dates': 'The birth dates differ by more than one slip.',
  generation: 'They differ in Jr, Sr or the like, as a parent and child would.',
  identifiers: 'The identifiers differ.',
}

const RELATIVES: Record<Relative, string> = {
  twin: 'A twin would fit too.',
  sibling: 'A brother or sister would fit too.',
  namesake: 'A parent or child of the same name would fit too.',
}

/** A relative who is this likely is worth a reviewer's thought. */
const NOTABLE = 0.01

export function describeFinding(census: Census, finding: Finding, { pair, findings }: Assessed): string {
  const { given, family } = census.columns
  const isCrossed = findings === pair.crossed && (finding.column === given || finding.column === family)
  const isImplied = finding.isImplied && finding.level === 'different'
  if (isImplied && pair.isDouble && !isForLife(census.columns, finding.column))
    return `${describeLevel(census, finding)}, as for someone who was hired twice`
  if (isImplied) return `${describeLevel(census, finding)}, which goes with another difference`
  return describeLevel(census, finding) + (isCrossed ? ', with given and family name swapped' : '')
}

function describeLevel({ frequencies }: Census, { column, level, theirs }: Finding): string {
  const text = BY_LEVEL[level](nounOf(column))
  if (level !== 'same') return text

  const { people } = frequencies[column.at]!
  const holders = Math.max(1, frequencies[column.at]!.holdersOf(theirs))
  return `${text}, held by ${number(holders)} of ${number(Math.max(people, holders))}`
}

export function describeDoubt({ relatives }: Assessed, guard: Guard | undefined): string | undefined {
  if (guard) return GUARDS[guard]

  const likelier = (['twin', 'sibling', 'namesake'] as const).reduce((a, b) =>
    relatives[a] > relatives[b] ? a : b,
  )
  return relatives[likelier] >= NOTABLE ? RELATIVES[likelier] : undefined
}

function nounOf({ attribute, part }: Column): string {
  return part ? PARTS[part] : attribute
}
