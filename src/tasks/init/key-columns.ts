// The columns that a file's entry names: its id, its name, and the identity that each account belongs to.
import { fileError } from '../../files/text-file'
import { type Column, type Survey, ofKind, shareOf } from './survey'

export interface Choice {
  readonly column: Column
  readonly why: string
}

export const LOGIN = /\b(login|logon|username|uid|alias|netid)\b|(user|account|login) name/
const ROW_ID =
  /^(id|key|guid|uuid|dn|distinguished name|native identity)$|\b(account|object|rec(ord)?|unique) (gu)?id$/
const ANY_ID = /\b(id|no|nr|num|number|badge|key)\b|nummer|(empl|employee|user)id/
/** Such a number is no name to print in every report, and a manager's is not the row's own. */
const NO_OWN_ID =
  /\b(ssn|soc(ial)? sec\w*|tax|national|passport|nino|manager|supervisor|phone|street|house)\b/
const ROW_NUMBER = /\b(row|line|index|seq(uence)?|lfd|zeile)\b|^(rownum|s ?no|sr no)?$/
const OWNER = /\b(identity|owner|correlated|belongs)\b/

/** Nearly a key: the column is meant as one, and has some bad rows. */
const NEARLY_ALL = 0.8

export function accountIdOf(survey: Survey): Choice {
  // An id that runs 1, 2, 3 may only count the rows, and then moves to the next person with each joiner.
  const lasting = (test: (column: Column) => boolean) => (column: Column) =>
    test(column) && !countsRows(column)
  const ranked = inOrder(survey, [
    ...[named(ROW_ID), named(ANY_ID), named(LOGIN)].map(lasting),
    named(ROW_ID),
    named(ANY_ID),
    ofKind('identifier'),
    ofKind('email'),
  ])
  return keyAmong(survey, ranked, { what: "the accounts' id", comparable: (cell) => cell })
}

/** ISC tells identities apart without regard to case. */
export function identityNameOf(survey: Survey): Choice {
  const isOneWord = ({ words, sample }: Column) =>
    /^(identity )?name$|^identity$/.test(words) && !sample.some((value) => value.includes(' '))
  const ranked = inOrder(survey, [
    isOneWord,
    named(LOGIN),
    named(ROW_ID),
    named(ANY_ID),
    ofKind('identifier'),
    ofKind('email'),
    ofKind('fullName'),
  ])
  return keyAmong(survey, ranked, { what: "the identities' name", comparable: (cell) => cell.toLowerCase() })
}

export function accountNameOf(survey: Survey): Choice | undefined {
  const [column] = inOrder(survey, [ofKind('fullName'), named(LOGIN), ofKind('email')]).filter(
    ({ cells }) => shareOf(cells, Boolean) > 0.5,
  )
  return column && { column, why: 'It says best whose account a row is.' }
}

/**
 * Such a column links with no review, so its name must say what it is.
 * Values alone could mislead: a manager is an identity too, and two files may both count from 1.
 */
export function ownerColumnOf(
  { columns }: Survey,
  identityNames: readonly string[],
): (Choice & { isUsable: boolean }) | undefined {
  const known = new Set(identityNames.map((name) => name.toLowerCase()))
  const isKnown = (cell: string) => known.has(cell.toLowerCase())

  const column = columns.find(({ words, sample }) => OWNER.test(words) && shareOf(sample, isKnown) > 0.5)
  if (!column) return undefined

  const stranger = column.cells.findIndex((cell) => cell && !isKnown(cell))
  const why =
    stranger < 0
      ? 'Each value names an identity, so those accounts are linked with no matching.'
      : `It seems to name each account's identity, but "${column.cells[stranger]}" in row ${column.table.rows[stranger]?.line} is none. Mend such rows, and name it as the source's "identity".`
  return { column, why, isUsable: stranger < 0 }
}

function countsRows({ cells }: Column): boolean {
  const [first] = cells
  return (first === '0' || first === '1') && cells.every((cell, at) => cell === String(Number(first) + at))
}

function isRowNumber(column: Column): boolean {
  return ROW_NUMBER.test(column.words) && countsRows(column)
}

function named(pattern: RegExp): (column: Column) => boolean {
  return ({ words, kind }) => pattern.test(words) && kind !== 'date' && kind !== 'phone'
}

function inOrder({ columns }: Survey, tests: readonly ((column: Column) => boolean)[]): Column[] {
  const eligible = columns.filter(
    (column) => !column.separator && !NO_OWN_ID.test(column.words) && !isRowNumber(column),
  )
  return tests.flatMap((test) => eligible.filter(test))
}

/** Such as the employee number in a directory, which a shared mailbox lacks. The address is the key there. */
function isOptional(column: Column, ranked: readonly Column[]): boolean {
  const isWhole = ({ cells }: Column) => cells.every(Boolean) && new Set(cells).size === cells.length
  const isRequired = (other: Column) =>
    /\brequired\b/.test(other.words) ||
    LOGIN.test(other.words) ||
    /primary e ?mail|principal name/.test(other.words)
  return !column.cells.every(Boolean) && ranked.some((other) => isWhole(other) && isRequired(other))
}

/** The best column that is nearly a key is chosen even so: reading the file then names its bad rows. */
function keyAmong(
  { table, columns }: Survey,
  ranked: readonly Column[],
  { what, comparable }: { what: string; comparable: (cell: string) => string },
): Choice {
  const shareOwn = ({ cells }: Column) => new Set(cells.filter(Boolean).map(comparable)).size / cells.length
  const why = `Every row has its own, and it looks most like ${what}.`

  const isCode = ({ kind, cells }: Column) =>
    ['text', 'code'].includes(kind) && !cells.some((cell) => /\s/.test(cell))
  const column =
    ranked.find((each) => shareOwn(each) >= NEARLY_ALL && !isOptional(each, ranked)) ??
    columns.slice(0, 1).find((first) => isCode(first) && shareOwn(first) === 1 && !isRowNumber(first)) ??
    ranked.find(({ words }) => ROW_ID.test(words) || ANY_ID.test(words))
  if (column) return { column, why }

  const message = `No column can be ${what}. Add one in which every row has its own value that never changes, such as an employee number.`
  throw fileError(table.file, message)
}
