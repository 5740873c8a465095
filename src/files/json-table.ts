// JSON and JSON Lines as a table: an object is a row, and a nested key is the column `outer.inner`.
import { parse } from 'lossless-json'
import { type Attributes, isRecord, textOf } from '../model/attributes'
import { messageOf } from '../model/fusion-error'
import { countNamed, foldName } from './header'
import { LIMITS, PAST_LIMIT, isDeeperThan } from './limits'
import { isOfLinks, signOfOtherPages } from './paging'
import { RowCollector, type Table, cleanCell } from './rows'
import { type InputFile, fileError, lineAt } from './text-file'

/** With its line in JSON Lines, and otherwise its place in the list. */
interface Placed {
  readonly line: number
  readonly value: unknown
}

interface Field {
  readonly items: string[]
  readonly isList: boolean
}

const SHAPES = 'Write a list of objects, one for each row, or one object a line.'
/** Where one value ends and the next starts, as in JSON Lines. Inside a value, a comma would stand there. */
const BETWEEN_VALUES = /(?<=[}\]]\s*\n)(?=[{[])/

export function readJsonTable(file: InputFile, text: string, required: readonly string[]): Table {
  if (!text.trim()) throw fileError(file, `The file is empty. ${SHAPES}`)
  assertWithinLimits(file, text)

  const columns: string[] = []
  const places = new Map<string, number>()
  const collector = new RowCollector(file)

  for (const { line, value: record } of recordsIn(file, valuesIn(file, text), required)) {
    if (!isRecord(record)) throw fileError(file, `This item is not an object, in { }. ${SHAPES}`, line)
    const cells: (string | undefined)[] = []
    const lists = new Map<number, string[]>()

    for (const [name, { items, isList }] of fieldsOf(record)) {
      const at = places.get(foldName(name)) ?? columns.push(name) - 1
      places.set(foldName(name), at)
      if (at >= LIMITS.columns) throw fileError(file, PAST_LIMIT.columns, line)
      if (cells[at] !== undefined)
        throw fileError(file, `Two keys stand for the column "${name}". Rename one.`, line)

      cells[at] = items.join(';')
      if (isList) lists.set(at, items)
    }
    collector.add({
      line,
      cells: Array.from(cells, (cell) => cell ?? ''),
      ...(lists.size > 0 && { lists }),
    })
  }

  if (collector.rows.length * columns.length > LIMITS.cells) throw fileError(file, PAST_LIMIT.cells)
  const rows = collector.rows.map((row) => ({ ...row, cells: columns.map((_, at) => row.cells[at] ?? '') }))
  // An empty list names no columns, and lacks none.
  return { file, columns: columns.length > 0 ? columns : required, rows }
}

/** Before parsing, which would take all the memory. Such signs inside texts count too. */
function assertWithinLimits(file: InputFile, text: string): void {
  for (const [sign, limit] of [
    ['{', 'jsonObjects'],
    [',', 'cells'],
  ] as const) {
    let count = 0
    for (let at = text.indexOf(sign); at >= 0; at = text.indexOf(sign, at + 1)) count++
    if (count > LIMITS[limit]) throw fileError(file, PAST_LIMIT[limit])
  }
}

/** Numbers stay text: `JSON.parse` would round a long id, and hide a key that is given twice. */
function valuesIn(file: InputFile, text: string): Placed[] {
  let nextLine = 1
  return text.split(BETWEEN_VALUES).map((part) => {
    const line = nextLine
    nextLine += lineAt(part, part.length) - 1

    let value: unknown
    try {
      value = parse(part, null, String)
    } catch (error) {
      if (error instanceof RangeError) throw fileError(file, PAST_LIMIT.jsonDepth, line)
      const [, problem = '', position = 0] = /^(.*?)(?: at position (\d+))?$/s.exec(messageOf(error)) ?? []
      throw fileError(file, describe(problem), line + lineAt(part, Number(position)) - 1)
    }
    if (isDeeperThan(LIMITS.jsonDepth, value)) throw fileError(file, PAST_LIMIT.jsonDepth, line)
    return { line, value }
  })
}

function describe(problem: string): string {
  const repeated = /^Duplicate key '(.*)'/s.exec(problem)?.[1]
  if (repeated !== undefined) return `The key "${repeated}" is given twice. Keep one.`
  return `This is not valid JSON: ${problem}.${problem.includes('end of input') ? ' It may be cut short.' : ''}`
}

function recordsIn(file: InputFile, values: Placed[], required: readonly string[]): Placed[] {
  const [only, second] = values
  const wrapped = !second && isRecord(only?.value) ? listInside(file, only.value, required) : undefined
  const hasLists = values.some(({ value }) => Array.isArray(value))
  const items = wrapped ?? (hasLists ? values.flatMap(({ value }) => value) : undefined)
  return items?.map((value, at) => ({ line: at + 1, value })) ?? values
}

/** An API's reply, such as `{"value": […]}`. An object that has the required columns is a row itself. */
function listInside(file: InputFile, outer: Attributes, required: readonly string[]): unknown[] | undefined {
  const members = membersOf(outer)
  const lists = members.filter(
    (member): member is [string, unknown[]] => Array.isArray(member[1]) && !isOfLinks(member[0]),
  )
  const fits = (record: unknown) =>
    isRecord(record) && countNamed([...fieldsOf(record).keys()], required) === required.length

  const fitting = lists.filter(([, items]) => fits(items[0]))
  const names = fitting.map(([name]) => `"${name}"`).join(' and ')
  // With no column to go by, a list of objects is taken for the rows.
  if (fits(outer) && (required.length > 0 || fitting.length === 0)) {
    if (fitting.length === 0) return undefined
    throw fileError(
      file,
      `The object could be one row, or hold the rows in ${names}. Put the rows alone in a list, in [ ].`,
    )
  }
  if (fitting.length > 1) throw fileError(file, `The rows could be those of ${names}. Keep one list.`)

  const rows = (fitting[0] ?? lists.find(([, items]) => isRecord(items[0])))?.[1]
  const sign =
    rows &&
    signOfOtherPages(
      members.filter(([, value]) => value !== rows),
      rows.length,
    )
  if (sign)
    throw fileError(file, `"${sign}" shows that this is one page of several. Join them into one list.`)
  return rows
}

/** All but the objects themselves, at any depth, by their dotted names. */
function membersOf(object: Attributes, prefix = ''): [string, unknown][] {
  return Object.entries(object).flatMap(([key, value]) =>
    isRecord(value) ? membersOf(value, `${prefix}${key}.`) : [[prefix + key, value]],
  )
}

function fieldsOf(record: Attributes): Map<string, Field> {
  const fields = new Map<string, Field>()

  function add(name: string, value: unknown, isList: boolean): void {
    if (isRecord(value)) {
      for (const [key, inner] of Object.entries(value)) add(`${name}.${cleanCell(key)}`, inner, isList)
    } else if (Array.isArray(value)) {
      for (const item of value) add(name, item, true)
    } else {
      const field = fields.get(name) ?? { items: [], isList }
      const cell = cleanCell(textOf(value).replace(/\r\n?/g, '\n'))
      if (cell) field.items.push(cell)
      fields.set(name, { items: field.items, isList: isList || field.items.length > 1 })
    }
  }

  for (const [key, value] of Object.entries(record)) add(cleanCell(key), value, false)
  return fields
}
