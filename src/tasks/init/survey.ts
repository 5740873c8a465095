// A first look at a file: what each column holds.
import type { Table } from '../../files/rows'
import { readTable } from '../../files/table'
import { type InputFile, fileError } from '../../files/text-file'
import { dateDigits, looksLikeDate } from '../../match/learned/date-digits'
import { detectKind, mayBeBirthDate } from '../../match/learned/kinds'
import { isKnownGivenName } from '../../match/learned/nicknames'
import { plainText } from '../../match/learned/plain-forms'
import type { Kind } from '../../model/kinds'
import { wordsOfName } from '../../values/attribute-names'
import { firstGivenName, parseName } from '../../values/name-parts'

export interface Column {
  readonly table: Table
  readonly name: string
  /** Its name as lower-case words, such as "date of birth". */
  readonly words: string
  /** One for each row. */
  readonly cells: readonly string[]
  /** Some of its values, from all over the file. */
  readonly sample: readonly string[]
  readonly kind: Kind
  /** Set if its cells hold several values. */
  readonly separator: string | undefined
}

export interface Survey {
  readonly table: Table
  readonly columns: readonly Column[]
}

const SAMPLE_SIZE = 1000
/** The start of a value tells its kind, and some patterns are slow on a long one. */
const LONGEST_SAMPLE = 500
const SEPARATORS = [';', '|', ',']
const ADULT_AGE = 15

const OF_BIRTH = /birth|\b(dob|born|bday)\b|geb(urt|oorte)|naissance|nacimiento|nascita/
export function surveyOf(file: InputFile, sheet: string | undefined): Survey {
  const table = readTable(file, { required: [], sheet })
  if (table.rows.length === 0)
    throw fileError(file, 'There is no row under the header, so nothing shows what the columns hold.')
  assertHasHeader(table)

  const columns = table.columns.flatMap((name, at) => (name ? [columnOf(table, name, at)] : []))
  return { table, columns: columns.map((column) => withFullNameFound(column, columns)) }
}

export function shareOf<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  return items.filter(test).length / (items.length || 1)
}

/** By its name, or else because most of its dates lie long enough ago. */
export function isBirthDate({ kind, name, words, sample }: Column): boolean {
  if (kind !== 'date') return false
  if (OF_BIRTH.test(words)) return true

  const latest = new Date().getUTCFullYear() - ADULT_AGE
  const isLongAgo = (value: string) =>
    looksLikeDate(value) && +dateDigits(value, { now: Date.now(), isBirthDate: true }).slice(0, 4) <= latest
  return mayBeBirthDate(name) && shareOf(sample, isLongAgo) > 0.9
}

/** Taken for a header, the first person would be lost, and the config would hold their data. */
function assertHasHeader({ file, columns, layout }: Table): void {
  const value = columns.find((name) => looksLikeDate(name) || /^\S+@\S+\.\S+$|^[\d\s.+-]{3,}$/.test(name))
  if (!value || shareOf(columns, (name) => /^\d{4}$/.test(name)) > 0.5) return

  const message = `This row should name the columns, but "${value}" looks like a value. Put a header above it.`
  throw fileError(file, message, layout?.headerLine)
}

function columnOf(table: Table, name: string, at: number): Column {
  const cells = table.rows.map((row) => row.cells[at] ?? '')
  const filled = cells.filter(Boolean)
  const step = Math.ceil(filled.length / SAMPLE_SIZE)
  const sample = filled.filter((_, index) => index % step === 0).map((cell) => cell.slice(0, LONGEST_SAMPLE))

  const separator = SEPARATORS.find((each) => holdsSeveralAddresses(name, sample, each))
  const items = separator ? itemsIn(sample, separator) : sample
  return { table, name, words: wordsOfName(name), cells, sample, kind: detectKind(name, items), separator }
}

/** Only addresses and phone numbers: in other text, a separator may be mere punctuation. */
function holdsSeveralAddresses(name: string, sample: readonly string[], separator: string): boolean {
  const lists = sample.filter((value) => value.includes(separator))
  const items = itemsIn(lists, separator)
  if (lists.length === 0) return false

  const isPhone = (item: string) => item.replace(/\D/g, '').length >= 7
  const isItem = detectKind(name, items) === 'phone' ? isPhone : (item: string) => /^\S+@\S+$/.test(item)
  return shareOf(items, isItem) > 0.6
}

function itemsIn(values: readonly string[], separator: string): string[] {
  return values.flatMap((value) => value.split(separator).map((item) => item.trim())).filter(Boolean)
}

/** A column such as "worker" gives itself away by "Lind, Ada", or by repeating the row's other names. */
function withFullNameFound(column: Column, all: readonly Column[]): Column {
  if (column.kind !== 'text' || /manager|supervisor/.test(column.words)) return column

  const parts = all.filter(({ kind }) => kind === 'givenName' || kind === 'familyName')
  const rows = [...column.cells.slice(0, SAMPLE_SIZE).entries()].filter(([, cell]) => cell)
  const repeatsParts = ([row, cell]: [number, string]) =>
    cell.length <= LONGEST_SAMPLE &&
    /^[^=@\d]+ [^=@\d]+$/.test(cell) &&
    parts.every(({ cells }) => plainText(cell).includes(plainText(cells[row] ?? '')))
  const isInverted = (value: string) =>
    /^[^\d=@]+,/.test(value) && isKnownGivenName(plainText(firstGivenName(parseName(value)) ?? ''))

  const isFullName =
    parts.length > 1 ? shareOf(rows, repeatsParts) > 0.6 : shareOf(column.sample, isInverted) > 0.3
  return isFullName ? { ...column, kind: 'fullName' } : column
}

export function ofKind(kind: Kind): (column: Column) => boolean {
  return (column) => column.kind === kind
}
