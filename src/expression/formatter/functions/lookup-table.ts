import type * as Csv from 'csv-parse/sync'
import { messageOf } from '../../../model/fusion-error'
import { composed } from '../../../values/characters'
import { didYouMean } from '../../../values/nearest'
import { fail } from '../../../values/value-error'
import type { Library } from '../../library'

export interface LookupTable {
  readonly rows: readonly (readonly string[])[]
  /** The place of that column in a row. */
  readonly column: (name: string) => number
}

export function lookupTable(name: string, { tables }: Library): LookupTable {
  const csv =
    tables.get(name) ?? fail(`lookupTables has no table "${name}".${didYouMean(name, tables.keys())}`)
  const [header = [], ...rows] = parseRows(name, csv)

  function column(wanted: string): number {
    const at = header.indexOf(wanted)
    if (at < 0) fail(`the table "${name}" has no column "${wanted}".${didYouMean(wanted, header)}`)
    return header.lastIndexOf(wanted) === at ? at : fail(`the table "${name}" has two columns "${wanted}"`)
  }
  return { rows, column }
}

/** A short row is empty at its end. A long one is refused, since a comma in a cell would shift its columns. */
function parseRows(name: string, csv: string): string[][] {
  const { parse } = require('csv-parse/sync') as typeof Csv
  try {
    return parse(composed(csv), {
      bom: true,
      delimiter: separatorOf(csv),
      skip_empty_lines: true,
      skip_records_with_empty_values: true,
      relax_column_count_less: true,
      record_delimiter: ['\r\n', '\n', '\r'],
    })
  } catch (error) {
    return fail(`the table "${name}" is not valid CSV (${messageOf(error)})`)
  }
}

/** Cells that are pasted from a spreadsheet have tabs between them, and many countries save with semicolons. */
function separatorOf(csv: string): string {
  const [header = ''] = csv.trimStart().split(/[\r\n]/, 1)
  return [',', '\t', ';'].find((separator) => header.includes(separator)) ?? ','
}
