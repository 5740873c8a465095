// Finds the columns that mean the same in several files, and says which of them Match should compare.
import { plainCode, plainIdentifier, plainText } from '../../match/learned/plain-forms'
import type { Kind } from '../../model/kinds'
import { distinct, groupBy } from '../../values/order'
import { LOGIN } from './key-columns'
import { type Column, type Survey, isBirthDate, ofKind, shareOf } from './survey'

/** One fact about a person, and the column of each file that holds it. */
export interface Meaning {
  readonly columns: readonly Column[]
  readonly kind: Kind
  /** What to call it if its columns don't agree on a name. */
  readonly usualName: string
  readonly isCompared: boolean
  readonly why: string
}

interface Trait {
  readonly usualName: string
  readonly description: string
  readonly fits: (column: Column) => boolean
}

const named = (pattern: RegExp) => (column: Column) => pattern.test(column.words)

const NATIONAL_NUMBER = /\b(ssn|soc(ial)? sec\w*|national (id|insurance)|nino|tax (id|no|number))\b/
const ABOUT_THE_JOB =
  /^(job |business )?(title|department|dept|division|location|office|site|company)$|^(employee|emp|staff) ?(id|no|number)$/

/** These tell people apart, so they are compared even if one file alone has them. */
const TRAITS: readonly Trait[] = [
  { usualName: 'firstname', description: 'a given name', fits: ofKind('givenName') },
  { usualName: 'lastname', description: 'a family name', fits: ofKind('familyName') },
  { usualName: 'fullName', description: 'a full name', fits: ofKind('fullName') },
  { usualName: 'birthdate', description: 'a date of birth', fits: isBirthDate },
  { usualName: 'email', description: 'an email address', fits: ofKind('email') },
  { usualName: 'phone', description: 'a phone number', fits: ofKind('phone') },
  { usualName: 'street', description: 'a street address', fits: ofKind('address') },
  { usualName: 'postcode', description: 'a postcode', fits: named(/post ?(al)? ?code|\b(zip|plz)\b/) },
  { usualName: 'city', description: 'a town', fits: named(/^(home )?(city|town|locality|l|ort|ville)$/) },
  {
    usualName: 'nationalId',
    description: "a state's number for a person",
    fits: named(NATIONAL_NUMBER),
  },
]

const SOMEONE_ELSES = /manager|supervisor|sponsor|emergency|spouse|parent|guardian|approver|assistant|\bby\b/
/** The plain column is taken before one of these. */
const SECOND_BEST = /pref|nick|maiden|former|birth name|previous|other|alt|second|fax|proxy|principal|upn/
const ABOUT_THE_ACCOUNT =
  /\b(status|active|enabled|disabled|locked|type|groups?|roles?|source|system|description|notes?|comments?|password|secret|token)\b|member of/

/** So many rows that share a value are enough to judge by. */
const PAIRS_TRIED = 500

/** `keys` are the columns that tell a file's rows apart. `setAside` have another job. */
export function meaningsIn(
  surveys: readonly Survey[],
  keys: readonly Column[],
  setAside: readonly Column[],
): Meaning[] {
  let left = surveys.flatMap(({ columns }) => columns).filter((column) => !setAside.includes(column))
  const meanings: Meaning[] = []
  const take = (meaning: Meaning) => {
    meanings.push(meaning)
    left = left.filter((column) => !meaning.columns.includes(column))
  }

  for (const { usualName, description, fits } of TRAITS) {
    const columns = bestOfEachFile(left.filter((column) => fits(column) && mayBeTheirOwn(column)))
    const [first] = columns
    if (first)
      take({ columns, kind: first.kind, usualName, isCompared: true, why: `It holds ${description}.` })
  }

  const names = meanings.filter(({ kind }) => kind.endsWith('Name')).flatMap(({ columns }) => columns)
  const isIdentifier = (column: Column) => column.kind === 'identifier' || keys.includes(column)
  for (const columns of sharedIdentifiers(left.filter(isIdentifier), names)) {
    const usualName = columns.some(({ words }) => LOGIN.test(words)) ? 'login' : 'personNumber'
    const why = 'Rows of different files that share a value have like names.'
    take({ columns, kind: 'identifier', usualName, isCompared: true, why })
  }

  for (const alike of groupBy(left, ({ name }) => plainCode(name) || name).values()) {
    const [first] = alike as [Column]
    const whyNot = reasonNotToCompare(alike, { isIdentifier, hasOtherFiles: surveys.length > 1 })
    const why = whyNot ?? 'The model works out how much it says about a person.'
    take({ columns: alike, kind: first.kind, usualName: first.name, isCompared: !whyNot, why })
  }
  return meanings
}

/** Only what is known to be harmless: any other column may be a national number, a salary or a diagnosis. */
export function mayBeEmailed({ columns }: Meaning): boolean {
  const isHarmless = (column: Column) =>
    [LOGIN, ABOUT_THE_JOB].some((pattern) => pattern.test(column.words)) ||
    TRAITS.some(({ fits }) => fits(column))
  return columns.every(isHarmless) && !columns.some(named(NATIONAL_NUMBER))
}

function mayBeTheirOwn({ words, sample }: Column): boolean {
  return sample.length > 0 && !SOMEONE_ELSES.test(words)
}

function bestOfEachFile(columns: readonly Column[]): Column[] {
  return [...groupBy(columns, ({ table }) => table).values()].flatMap(
    (ofFile) => ofFile.find(({ words }) => !SECOND_BEST.test(words)) ?? ofFile.slice(0, 1),
  )
}

/** Two systems' ids differ for one person, whatever the columns are called. So the rows have to show it. */
function sharedIdentifiers(identifiers: readonly Column[], names: readonly Column[]): Column[][] {
  const groups: Column[][] = []

  for (const column of identifiers.filter(mayBeTheirOwn)) {
    const group = groups.find(
      (members) =>
        members.every(({ table }) => table !== column.table) &&
        members.some((member) => identifiesAlike(member, column, names)),
    )
    if (group) group.push(column)
    else groups.push([column])
  }
  return groups.filter(({ length }) => length > 1)
}

function identifiesAlike(one: Column, other: Column, names: readonly Column[]): boolean {
  const rowOf = new Map(one.cells.map((cell, row) => [plainIdentifier(cell), row]))
  const pairs: [number, number][] = []
  for (const [row, cell] of other.cells.entries()) {
    const twin = cell ? rowOf.get(plainIdentifier(cell)) : undefined
    if (twin !== undefined && pairs.push([twin, row]) === PAIRS_TRIED) break
  }

  const wordsIn = ({ table }: Column, row: number) =>
    names
      .filter((name) => name.table === table)
      .flatMap(({ cells }) => plainText(cells[row] ?? '').split(' '))
      .filter(({ length }) => length > 1)
  const shareAName = ([a, b]: [number, number]) =>
    wordsIn(one, a).some((word) => wordsIn(other, b).includes(word))
  return shareOf(pairs, shareAName) > 0.6
}

function reasonNotToCompare(
  columns: readonly Column[],
  { isIdentifier, hasOtherFiles }: { isIdentifier: (column: Column) => boolean; hasOtherFiles: boolean },
): string | undefined {
  const filled = columns.filter(({ sample }) => sample.length > 0)
  const values = distinct(columns.flatMap(({ sample }) => sample))

  if (filled.length === 0) return 'It is empty.'
  if (columns.some(({ words }) => SOMEONE_ELSES.test(words))) return 'It is about someone else.'
  if (columns.some(({ words }) => ABOUT_THE_ACCOUNT.test(words)))
    return 'It is about the account, not the person.'
  if (columns.some(({ kind }) => kind === 'date')) return 'It is a date, but not of birth.'
  if (hasOtherFiles && filled.length === 1) return 'No other file has it.'
  if (columns.some(isIdentifier)) return "Nothing shows that a person's accounts share it."
  if (values.length === 1) return 'Every row has the same.'
  return values.some(({ length }) => length > 200) ? 'It holds long text.' : undefined
}
