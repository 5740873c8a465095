// Turns a file's rows into identities and accounts.
import { rowsOfNoPerson } from '../files/non-people'
import type { Table, TableRow } from '../files/rows'
import { damageIn, lostZeros } from '../files/spreadsheet-damage'
import { columnAt, readTable } from '../files/table'
import type { InputFile } from '../files/text-file'
import { type Problem, errorFromProblems } from '../model/fusion-error'
import type { IdentityRow, SourceFeed } from '../sandbox/feed'
import { REVIEWER_NAME } from '../store/people'
import { counted } from '../values/counts'
import { didYouMean } from '../values/nearest'
import { distinct } from '../values/order'
import type { IdentitiesFile, SourceFile } from './layout'
import { type Spellings, respelled } from './spellings'

/** What a file is read against. */
export interface Reading {
  readonly file: InputFile
  readonly spellings: Spellings
  /** The ids, or the identities' names, that the last run had from this file. */
  readonly storedIds: ReadonlySet<string>
  readonly warnings: Problem[]
}

const MOST_PROBLEMS_SHOWN = 10

export function readIdentities(
  reading: Reading,
  entry: IdentitiesFile,
): { rows: IdentityRow[]; columns: readonly string[] } {
  const table = tableFor(reading, entry, [entry.name])
  const nameAt = columnAt(table, entry.name, 'Set workspace.identities.name to one of them.')
  const separators = separatorsIn(table, entry.multi, 'workspace.identities')
  assertUndamaged(table, nameAt, [], reading)

  // ISC tells identities apart without regard to case.
  const problems = keyProblems(table, nameAt, (name) => name.toLowerCase())
  for (const { line, cells } of table.rows) {
    if (cells[nameAt]?.toLowerCase() === REVIEWER_NAME)
      problems.push({
        row: line,
        message: `"${REVIEWER_NAME}" is the sandbox's own reviewer. Rename this identity.`,
      })
  }
  throwIfAny(table, problems)
  const rows = table.rows.map((row) => ({
    name: row.cells[nameAt] ?? '',
    attributes: attributesOf(table, row, separators),
  }))
  return { rows, columns: table.columns }
}

/** `identityNames` are by their lower case. */
export function readSource(
  reading: Reading,
  name: string,
  entry: SourceFile,
  identityNames: ReadonlyMap<string, string>,
): SourceFeed {
  const table = tableFor(reading, entry, [entry.id, entry.name, entry.identity])
  const key = `workspace.sources.${name}`
  const find = (field: string, column: string) =>
    columnAt(table, column, `Set ${key}.${field} to one of them.`)
  const idAt = find('id', entry.id)
  const nameAt = find('name', entry.name ?? entry.id)
  const identityAt = entry.identity ? find('identity', entry.identity) : -1
  const separators = separatorsIn(table, entry.multi, key)
  assertUndamaged(table, idAt, [nameAt, identityAt], reading)

  const problems = keyProblems(table, idAt, (id) => id)
  for (const { line, cells } of table.rows) {
    const identity = cells[identityAt]
    if (!identity || identityNames.has(identity.toLowerCase())) continue

    const hint = problems.length < MOST_PROBLEMS_SHOWN ? didYouMean(identity, identityNames.values()) : ''
    problems.push({
      row: line,
      message: `"${entry.identity}" names "${identity}", but there is no such identity.${hint}`,
    })
  }
  throwIfAny(table, problems)

  return {
    name,
    idColumn: table.columns[idAt] ?? entry.id,
    nameColumn: table.columns[nameAt] ?? entry.id,
    columns: table.columns
      .map((column, at) => ({ name: column, isMulti: separators.has(at) }))
      .filter((column) => column.name),
    rows: table.rows.map((row) => {
      const id = row.cells[idAt] ?? ''
      return {
        id,
        name: row.cells[nameAt] || id,
        identity: row.cells[identityAt] || undefined,
        attributes: attributesOf(table, row, separators),
      }
    }),
  }
}

function tableFor(
  { file, spellings }: Reading,
  { sheet, encoding, multi }: IdentitiesFile | SourceFile,
  named: readonly (string | undefined)[],
): Table {
  const required = distinct([...named.filter((column) => column !== undefined), ...Object.keys(multi)])
  return respelled(readTable({ ...file, encoding }, { required, sheet }), spellings, required)
}

/** Damage in a column that nothing reads can merge nobody, so it only warns. */
function assertUndamaged(table: Table, keyAt: number, alsoUsed: readonly number[], reading: Reading): void {
  const errors = [rowsOfNoPerson(table, keyAt), lostZeros(table, keyAt, reading.storedIds)]
  const { read, mapped } = reading.spellings

  for (const [at, column] of table.columns.entries()) {
    const damage = damageIn(table, at)
    const [first] = damage
    if (at === keyAt || alsoUsed.includes(at) || read.includes(column) || mapped.includes(column)) {
      errors.push(damage)
    } else if (first) {
      const message = `${first.message} The column has ${counted(damage.length, 'such value')}.`
      reading.warnings.push({ ...first, file: table.file.shown, message })
    }
  }
  throwIfAny(table, errors.flat())
}

/** The multi-valued columns. One that is a list in JSON needs no separator. */
function separatorsIn(
  table: Table,
  multi: Record<string, string>,
  key: string,
): Map<number, string | undefined> {
  const separators = new Map<number, string | undefined>()
  for (const { lists } of table.rows) {
    for (const at of lists?.keys() ?? []) separators.set(at, undefined)
  }
  for (const [column, separator] of Object.entries(multi))
    separators.set(columnAt(table, column, `Name one of them in ${key}.multi.`), separator)
  return separators
}

function attributesOf(
  { columns }: Table,
  { cells, lists }: TableRow,
  separators: ReadonlyMap<number, string | undefined>,
): Record<string, unknown> {
  const entries = columns.map((column, at): [string, string | string[]] => {
    const cell = cells[at] ?? ''
    if (!separators.has(at)) return [column, cell]

    const separator = separators.get(at)
    const items = lists?.get(at) ?? (separator ? cell.split(separator) : [cell])
    return [column, items.map((item) => item.trim()).filter(Boolean)]
  })
  return Object.fromEntries(entries.filter(([, value]) => value.length > 0))
}

function keyProblems({ rows, columns }: Table, at: number, comparable: (key: string) => string): Problem[] {
  const firstLines = new Map<string, number>()

  return rows.flatMap(({ line, cells, lists }) => {
    const key = cells[at]
    if (lists?.has(at))
      return [{ row: line, message: `"${columns[at]}" is a list. Every row needs one value.` }]
    if (!key) return [{ row: line, message: `"${columns[at]}" is blank. Every row needs one.` }]

    const first = firstLines.get(comparable(key))
    if (first)
      return [
        { row: line, message: `"${columns[at]}" is "${key}", as in row ${first}. Every row needs its own.` },
      ]
    firstLines.set(comparable(key), line)
    return []
  })
}

export function throwIfAny({ file }: Table, problems: readonly Problem[]): void {
  if (problems.length === 0) return

  const more = problems.length - MOST_PROBLEMS_SHOWN
  const shown = [
    ...problems.slice(0, MOST_PROBLEMS_SHOWN),
    ...(more > 0 ? [{ message: `There are ${more} more rows like these.` }] : []),
  ]
  throw errorFromProblems(
    'bad-input',
    shown.map((problem) => ({ file: file.shown, ...problem })),
  )
}
