// A sheet stores dates and padded ids as plain numbers. Only the cell's format tells what the user saw.
import type { CellObject } from '@e965/xlsx'

/** The part of SheetJS's formatter that we use. It comes with no types. */
interface Formatter {
  format(code: string, value: number, options?: { date1904: boolean }): string
}

const EXCEL_DIGITS = 15
/** Quoted text, an escaped character, or a colour or locale in brackets. */
const DECORATION = /"[^"]*"|[\\_*].|\[[^\]]*\]|general/gi
const DIGIT_MASK = /^[-0#() ]+$/
const PADS_OR_PREFIXES = /00|^(?:\[[^\]]*\])?(?:"[^"]*|\\)\p{L}/u
const ERRORS = new Map([
  [0, '#NULL!'],
  [7, '#DIV/0!'],
  [15, '#VALUE!'],
  [23, '#REF!'],
  [29, '#NAME?'],
  [36, '#NUM!'],
])

/** Nothing for a formula that was never worked out. */
export function textOfCell(
  { t: type, v: value, z: code, f: formula }: CellObject,
  date1904: boolean,
): string | undefined {
  if (type === 'e') return ERRORS.get(Number(value)) ?? '#N/A'
  if (type === 'z' || value === undefined || Number.isNaN(value))
    return formula && type !== 's' ? undefined : ''
  if (typeof value !== 'number') return String(value).replace(/\r\n?/g, '\n')

  const formatter = (require('@e965/xlsx') as { SSF: Formatter }).SSF
  // Only the built-in East Asian dates have no code.
  const [format = ''] = String(code ?? 'y').split(';')
  const symbols = format.replace(DECORATION, '')
  const plain = plainNumber(value)

  // A sheet has no time zones, and midnight is a date alone.
  if (/[dy]|mmm/i.test(symbols))
    return formatter.format('yyyy-mm-dd"T"hh:mm:ss', value, { date1904 }).replace(/T00:00:00$/, '') || plain
  if (/[hs]/i.test(symbols)) return formatter.format('[hh]:mm:ss', value) || plain

  const isId = DIGIT_MASK.test(symbols) && PADS_OR_PREFIXES.test(format) && /^\d+$/.test(plain)
  return isId ? formatter.format(format, value) : plain
}

/** Excel keeps 15 digits. A longer number that may have lost the rest is given as Excel shows it, and so is refused. */
function plainNumber(value: number): string {
  if (Math.abs(value) < 10 ** EXCEL_DIGITS) return String(Number(value.toPrecision(EXCEL_DIGITS)))
  return Number.isSafeInteger(value) && value % 10 !== 0 ? String(value) : value.toExponential().toUpperCase()
}
