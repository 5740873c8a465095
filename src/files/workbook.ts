// An .xlsx workbook as a table.
import type { CellObject, WorkBook, WorkSheet } from '@e965/xlsx'
import { FusionError } from '../model/fusion-error'
import { textOfCell } from './cell-text'
import { countNamed, findHeader, foldName, tableUnder } from './header'
import { LIMITS, PAST_LIMIT } from './limits'
import { RowCollector, type Table, type TableRow, cleanCell } from './rows'
import { type InputFile, fileError } from './text-file'

const STORED = 0
const XML_PART = /\.(xml|rels)$/i
const ABOVE_FFFF = /&#(?:x([\da-f]{5,6})|(\d{5,7}));/gi

/** Without `sheetName`, reads the one visible sheet that has the required columns. */
export function readWorkbookTable(
  file: InputFile,
  bytes: Buffer,
  required: readonly string[],
  sheetName: string | undefined,
): Table {
  const book = opened(file, bytes)
  const names = book.SheetNames.filter((name, at) =>
    sheetName ? foldName(name) === foldName(sheetName) : !book.Workbook?.Sheets?.[at]?.Hidden,
  )
  if (sheetName && names.length === 0)
    throw fileError(file, `There is no sheet "${sheetName}". The workbook has ${quoted(book.SheetNames)}.`)

  const filled = names.flatMap((name) => {
    const { rows, fault } = rowsOf(file, book.Sheets[name] ?? {}, book.Workbook?.WBProps?.date1904 === true)
    const header = findHeader(rows, required)
    return header || fault ? [{ name, rows, fault, header }] : []
  })
  const fitting = filled.filter(({ header }) => countNamed(header?.cells ?? [], required) === required.length)
  if (fitting.length > 1) {
    const place = required.length > 0 ? `under "sheet" in the file's entry in fusion.json` : 'with --sheet'
    throw fileError(
      file,
      `The sheets ${quoted(fitting.map(({ name }) => name))} could each be the data. Name one ${place}, or delete the others.`,
    )
  }

  const chosen = fitting[0] ?? filled[0]
  if (chosen?.fault) throw chosen.fault
  return tableUnder(file, chosen?.header, chosen?.rows ?? [], { required, isSheet: true })
}

function opened(file: InputFile, bytes: Buffer): WorkBook {
  const { read } = require('@e965/xlsx') as typeof import('@e965/xlsx')
  try {
    return read(unpacked(file, bytes), {
      dense: true,
      cellNF: true,
      cellText: false,
      cellHTML: false,
      sheetStubs: true,
      WTF: true,
    })
  } catch (error) {
    if (error instanceof FusionError) throw error
    throw fileError(file, 'The workbook is damaged or cut short. Save it again, as .xlsx or CSV.')
  }
}

/** SheetJS's own unzip checks no checksum, and hangs on a file that is cut short. It also garbles `&#134071;`. */
function unpacked(file: InputFile, bytes: Buffer): Buffer {
  const AdmZip = require('adm-zip') as typeof import('adm-zip')
  const parts = new AdmZip(bytes).getEntries().filter(({ entryName }) => XML_PART.test(entryName))
  if (!parts.some(({ entryName }) => /^xl\/workbook\d*\.xml$/i.test(entryName)))
    throw fileError(
      file,
      'This is a zip archive, but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.',
    )
  if (parts.reduce((sum, { header }) => sum + header.size, 0) > LIMITS.unpackedBytes)
    throw fileError(file, PAST_LIMIT.unpackedBytes)

  const zip = new AdmZip()
  for (const part of parts) {
    const xml = part
      .getData()
      .toString()
      .replace(ABOVE_FFFF, (_, hex?: string, decimal?: string) =>
        String.fromCodePoint(hex ? parseInt(hex, 16) : Number(decimal)),
      )
    zip.addFile(part.entryName, Buffer.from(xml)).header.method = STORED
  }
  return zip.toBuffer()
}

/** A fault counts only in the sheet of data, so it is not thrown. */
function rowsOf(
  file: InputFile,
  sheet: WorkSheet,
  countsFrom1904: boolean,
): { rows: TableRow[]; fault?: FusionError } {
  const grid = (sheet['!data'] ?? []) as (CellObject[] | undefined)[]
  const collector = new RowCollector(file)
  fillMergedCells(grid, sheet)

  try {
    grid.forEach((row = [], at) => {
      const cells: (string | undefined)[] = []
      row.forEach((cell, column) => {
        const text = textOfCell(cell, countsFrom1904)
        if (text === undefined) {
          const message = `The formula in column ${column + 1} has no saved result. Open the workbook in a spreadsheet, and save it.`
          throw fileError(file, message, at + 1)
        }
        if (text) cells[column] = cleanCell(text)
      })
      collector.add({ line: at + 1, cells: Array.from(cells, (cell) => cell ?? '') })
    })
    return { rows: collector.rows }
  } catch (error) {
    if (!(error instanceof FusionError)) throw error
    return { rows: collector.rows, fault: error }
  }
}

/** Only downwards, and only into rows that have a value of their own: a cell that is merged across is a title. */
function fillMergedCells(grid: (CellObject[] | undefined)[], sheet: WorkSheet): void {
  for (const { s: start, e: end } of sheet['!merges'] ?? []) {
    const cell = grid[start.r]?.[start.c]
    for (const row of grid.slice(start.r + 1, end.r + 1)) {
      if (cell && row?.some(({ v }) => v !== undefined)) row[start.c] = cell
    }
  }
}

function quoted(names: readonly string[]): string {
  return names.map((name) => `"${name}"`).join(', ')
}
