// Writes small workbooks, as a spreadsheet would.
import AdmZip from 'adm-zip'

const SCHEMAS = 'http://schemas.openxmlformats.org'
const MAIN = `${SCHEMAS}/spreadsheetml/2006/main`
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`

const kindOf = (part) => part.replace(/^sheet\d+/, 'worksheet').replace('workbook', 'sheet.main')
const escaped = (text) =>
  text
    .replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)

/** A cell is text, `{ number, format }` with a format's code or built-in id, or `{ xml }`. */
export function workbook(sheets, { hidden = [], date1904 = false, merged = [] } = {}) {
  const texts = []
  const formats = [0]

  function cellXml(cell, address) {
    if (cell === '') return ''
    if (typeof cell === 'string') return `<c r="${address}" t="s"><v>${texts.push(cell) - 1}</v></c>`
    return cell.xml ?? `<c r="${address}" s="${formats.push(cell.format ?? 0) - 1}"><v>${cell.number}</v></c>`
  }
  const rowXml = (cells, at) =>
    `<row r="${at + 1}">${cells.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + (at + 1))).join('')}</row>`

  const zip = new AdmZip()
  const add = (path, xml) => zip.addFile(`xl/${path}`, Buffer.from(`<?xml version="1.0"?>\n${xml}`))
  const names = Object.keys(sheets)
  for (const [at, name] of names.entries())
    add(
      `sheet${at}.xml`,
      `<worksheet xmlns="${MAIN}"><sheetData>${sheets[name].map(rowXml).join('')}</sheetData><mergeCells>${merged.map((range) => `<mergeCell ref="${String(range)}"/>`).join('')}</mergeCells></worksheet>`,
    )

  const listed = names.map(
    (name, at) =>
      `<sheet name="${name}" sheetId="${at + 1}" r:id="sheet${at}"${hidden.includes(name) ? ' state="hidden"' : ''}/>`,
  )
  add(
    'workbook.xml',
    `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><workbookPr date1904="${Number(date1904)}"/><sheets>${listed.join('')}</sheets></workbook>`,
  )

  const parts = [...names.map((_, at) => `sheet${at}`), 'sharedStrings', 'styles']
  const types = ['workbook', ...parts].map(
    (part) =>
      `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${kindOf(part)}+xml"/>`,
  )
  zip.addFile(
    '[Content_Types].xml',
    Buffer.from(`<Types xmlns="${SCHEMAS}/package/2006/content-types">${types.join('')}</Types>`),
  )
  const related = parts.map(
    (part) => `<Relationship Id="${part}" Type="${RELATIONS}/${kindOf(part)}" Target="${part}.xml"/>`,
  )
  add('_rels/workbook.xml.rels', `<Relationships>${related.join('')}</Relationships>`)
  add('sharedStrings.xml', `<sst>${texts.map((text) => `<si><t>${escaped(text)}</t></si>`).join('')}</sst>`)

  const codes = formats.map((format, at) =>
    typeof format === 'string' ? `<numFmt numFmtId="${164 + at}" formatCode="${escaped(format)}"/>` : '',
  )
  const styles = formats.map(
    (format, at) => `<xf numFmtId="${typeof format === 'string' ? 164 + at : format}"/>`,
  )
  add(
    'styles.xml',
    `<styleSheet><numFmts>${codes.join('')}</numFmts><cellXfs>${styles.join('')}</cellXfs></styleSheet>`,
  )
  return zip.toBuffer()
}
