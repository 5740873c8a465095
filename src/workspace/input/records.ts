// Turns a table's rows into identities and accounts.
import { type Problem, errorFromProblems } from '../../model/fusion-error'
import type { IdentityRow, SourceFeed } from '../../sandbox/feed'
import { didYouMean } from '../../values/nearest'
import { REVIEWER_NAME } from '../reviewer'
import type { IdentitiesFile, SourceFile } from './layout'
import { type Table, type TableRow, columnAt } from './table'

const MOST_PROBLEMS_SHOWN = 10

export function identitiesIn(table: Table, entry: IdentitiesFile): IdentityRow[] {
  const nameAt = columnAt(table, entry.name, 'Set workspace.identities.name to one of them.')
  const attributesOf = attributeReader(table, entry.multi, 'workspace.identities')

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
  return table.rows.map((row) => ({ name: row.cells[nameAt] ?? '', attributes: attributesOf(row) }))
}

/** `identityNames` are by their lower case. */
export function sourceIn(
  table: Table,
  name: string,
  entry: SourceFile,
  identityNames: ReadonlyMap<string, string>,
): SourceFeed {
  const key = `workspace.sources.${name}`
  const find = (field: string, column: string) =>
    columnAt(table, column, `Set ${key}.${field} to one of them.`)
  const idAt = find('id', entry.id)
  const nameAt = find('name', entry.name ?? entry.id)
  const identityAt = entry.identity ? find('identity', entry.identity) : -1
  const attributesOf = attributeReader(table, entry.multi, key)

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
    idColumn: entry.id,
    nameColumn: entry.name ?? entry.id,
    columns: table.columns
      .filter(Boolean)
      .map((column) => ({ name: column, isMulti: Object.hasOwn(entry.multi, column) })),
    rows: table.rows.map((row) => {
      const id = row.cells[idAt] ?? ''
      return {
        id,
        name: row.cells[nameAt] || id,
        identity: row.cells[identityAt] || undefined,
        attributes: attributesOf(row),
      }
    }),
  }
}

function attributeReader(
  table: Table,
  multi: Record<string, string>,
  key: string,
): (row: TableRow) => Record<string, unknown> {
  const separators = new Map(
    Object.entries(multi).map(([column, separator]) => [
      columnAt(table, column, `Name one of them in ${key}.multi.`),
      separator,
    ]),
  )

  return ({ cells }) => {
    const entries = table.columns.map((column, at): [string, string | string[]] => {
      const cell = cells[at] ?? ''
      const separator = separators.get(at)
      return [
        column,
        separator
          ? cell
              .split(separator)
              .map((item) => item.trim())
              .filter(Boolean)
          : cell,
      ]
    })
    return Object.fromEntries(entries.filter(([, value]) => value.length > 0))
  }
}

function keyProblems({ rows, columns }: Table, at: number, comparable: (key: string) => string): Problem[] {
  const firstLines = new Map<string, number>()

  return rows.flatMap(({ line, cells }) => {
    const key = cells[at]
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
