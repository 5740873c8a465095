// A workbook as a table. We read its XML ourselves: the ready-made readers drop the zeros that a cell's
// format shows, and give an error cell as a blank one.
import { countNamed, findHeader, foldName, tableUnder } from '../header'
import type { Table } from '../rows'
import { type InputFile, fileError } from '../text-file'
import { Archive } from './archive'
import { rowsOfSheet } from './sheet'
import { type Sheet, openWorkbook } from './workbook'

/** Without `sheetName`, reads the one visible sheet that has the required columns. */
export function readXlsxTable(
  file: InputFile,
  bytes: Buffer,
  required: readonly string[],
  sheetName: string | undefined,
): Table {
  const workbook = openWorkbook(new Archive(file, bytes))
  const sheets = workbook.sheets.filter(({ name, isHidden }) =>
    sheetName ? foldName(name) === foldName(sheetName) : !isHidden,
  )
  if (sheetName && sheets.length === 0)
    throw fileError(file, `There is no sheet "${sheetName}". The workbook has ${namesOf(workbook.sheets)}.`)

  const filled = sheets.flatMap((sheet) => {
    const rows = rowsOfSheet(workbook, sheet)
    const header = findHeader(rows, required)
    return header ? [{ ...sheet, rows, header }] : []
  })
  const fitting = filled.filter(({ header }) => countNamed(header.cells, required) === required.length)
  if (fitting.length > 1) {
    const place = required.length > 0 ? `under "sheet" in the file's entry in fusion.json` : 'with --sheet'
    const message = `The sheets ${namesOf(fitting)} could each be the data. Name one ${place}, or delete the others.`
    throw fileError(file, message)
  }

  const chosen = fitting[0] ?? filled[0]
  return tableUnder(file, chosen?.header, chosen?.rows ?? [], { required, isSheet: true })
}

function namesOf(sheets: readonly Sheet[]): string {
  return sheets.map(({ name }) => `"${name}"`).join(', ')
}
