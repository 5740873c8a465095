// JSON and JSON Lines as a table: an object is a row, and a nested key is the column `outer.inner`.
import { countNamed, foldName } from './header'
import { type JsonObject, type JsonValue, isJsonObject, parseJsonValues } from './json-syntax'
import { LIMITS, PAST_LIMIT } from './limits'
import { RowCollector, type Table, cleanCell } from './rows'
import { type InputFile, fileError } from './text-file'

interface Field {
  readonly items: string[]
  readonly isList: boolean
}

const SHAPES = 'Write a list of objects, one for each row, or one object a line.'
const NEXT_PAGE_KEY = /(^|\.)next_?(link|page|page_?token|cursor)?$/i

export function readJsonTable(file: InputFile, text: string, required: readonly string[]): Table {
  const values = parseJsonValues(file, text)
  if (values.length === 0) throw fileError(file, `The file is empty. ${SHAPES}`)

  const columns: string[] = []
  const places = new Map<string, number>()
  const collector = new RowCollector(file)

  for (const record of recordsIn(file, values, required)) {
    const cells: (string | undefined)[] = []
    const lists = new Map<number, string[]>()

    for (const [name, { items, isList }] of fieldsOf(record)) {
      const at = places.get(foldName(name)) ?? columns.push(name) - 1
      places.set(foldName(name), at)
      if (at >= LIMITS.columns) throw fileError(file, PAST_LIMIT.columns, record.line)
      if (cells[at] !== undefined)
        throw fileError(file, `Two keys stand for the column "${name}". Rename one.`, record.line)

      cells[at] = items.join(';')
      if (isList) lists.set(at, items)
    }
    collector.add({
      line: record.line,
      cells: Array.from(cells, (cell) => cell ?? ''),
      ...(lists.size > 0 && { lists }),
    })
  }

  if (collector.rows.length * columns.length > LIMITS.cells) throw fileError(file, PAST_LIMIT.cells)
  const rows = collector.rows.map((row) => ({ ...row, cells: columns.map((_, at) => row.cells[at] ?? '') }))
  // An empty list names no columns, and lacks none.
  return { file, columns: columns.length > 0 ? columns : required, rows }
}

function recordsIn(file: InputFile, values: JsonValue[], required: readonly string[]): JsonObject[] {
  const [only] = values
  const wrapped = values.length === 1 && isJsonObject(only) ? listInside(file, only, required) : undefined

  return (wrapped ?? values.flat()).map((record, at) => {
    if (isJsonObject(record)) return record
    throw fileError(file, `Item ${at + 1} is not an object, in { }. ${SHAPES}`)
  })
}

/** An API's reply, such as `{"value": […]}`. An object that has the required columns is a row itself. */
function listInside(
  file: InputFile,
  outer: JsonObject,
  required: readonly string[],
): JsonValue[] | undefined {
  const members = [...outer.members]
  const lists = members.filter((member): member is [string, JsonValue[]] => Array.isArray(member[1]))
  const fits = (record: JsonValue | undefined) =>
    isJsonObject(record) && countNamed([...fieldsOf(record).keys()], required) === required.length

  const fitting = lists.filter(([, items]) => fits(items[0]))
  const names = fitting.map(([name]) => `"${name}"`).join(' and ')
  // With no column to go by, a list of objects is taken for the rows.
  if (fits(outer) && (required.length > 0 || fitting.length === 0)) {
    if (fitting.length === 0) return undefined
    const message = `The object could be one row, or hold the rows in ${names}. Put the rows alone in a list, in [ ].`
    throw fileError(file, message, outer.line)
  }
  if (fitting.length > 1)
    throw fileError(file, `The rows could be those of ${names}. Keep one list.`, outer.line)

  const next = members.find(([name, value]) => NEXT_PAGE_KEY.test(name) && value !== '')
  if (next)
    throw fileError(
      file,
      `"${next[0]}" shows that this is one page of several. Join them into one list.`,
      outer.line,
    )
  return (fitting[0] ?? lists.find(([, items]) => isJsonObject(items[0])))?.[1]
}

function fieldsOf(record: JsonObject): Map<string, Field> {
  const fields = new Map<string, Field>()

  function add(name: string, value: JsonValue, isList: boolean): void {
    if (isJsonObject(value)) {
      for (const [key, inner] of value.members) add(`${name}.${cleanCell(key)}`, inner, isList)
    } else if (Array.isArray(value)) {
      for (const item of value) add(name, item, true)
    } else {
      const field = fields.get(name) ?? { items: [], isList }
      const cell = cleanCell(value.replace(/\r\n?/g, '\n'))
      if (cell) field.items.push(cell)
      fields.set(name, { items: field.items, isList: isList || field.items.length > 1 })
    }
  }

  for (const [key, value] of record.members) add(cleanCell(key), value, false)
  return fields
}
