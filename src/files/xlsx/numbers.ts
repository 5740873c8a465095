// A sheet stores dates and padded ids as plain numbers. Only the cell's format tells what the user saw.

/** Gives the text of a stored number. */
export type NumberFormat = (stored: string) => string

const EXCEL_DIGITS = 15
const DAY_SECONDS = 86_400
const DAYS_FROM_1900_TO_1970 = 25_569
const DAYS_FROM_1900_TO_1904 = 1_462
const LAST_DAY = 2_958_465

const BUILT_IN_TIMES = [
  [18, 21],
  [45, 47],
] as const
const BUILT_IN_DATES = [
  [14, 17],
  [22, 22],
  [27, 36],
  [50, 58],
  [71, 81],
] as const
/** Quoted text, an escaped character, or a colour or locale in brackets. */
const DECORATION = /"[^"]*"|[\\_*].|\[[^\]]*\]/g
/** Such as `000000`, `000-00-0000` or `"E"0000`. */
const DIGIT_MASK = /^(?:0|[- ]|\\.|"[^"0]*")+$/
const LONGEST_FORMAT = 255

export function numberFormat(id: number, code: string | undefined, countsFrom1904: boolean): NumberFormat {
  const [positive = ''] = (code ?? '').slice(0, LONGEST_FORMAT).split(';')
  const symbols = positive.replace(DECORATION, '').replace(/general/i, '')
  const isAmong = (ranges: readonly (readonly [number, number])[]) =>
    code === undefined && ranges.some(([first, last]) => id >= first && id <= last)

  if (isAmong(BUILT_IN_DATES) || /[dy]|mmm/i.test(symbols))
    return (stored) => dateText(stored, countsFrom1904)
  if (isAmong(BUILT_IN_TIMES) || /[hs]/i.test(symbols)) return timeText

  const mask = positive.replace(/\[[^\]]*\]/g, '')
  return DIGIT_MASK.test(mask) && symbols.includes('00')
    ? (stored) => masked(plainNumber(stored), mask)
    : plainNumber
}

/** Excel keeps 15 digits. A longer number that ends in zeros has lost the rest, and is given as Excel shows it. */
export function plainNumber(stored: string): string {
  const number = Number(stored)
  const whole = /^(\d+)(?:\.0+)?$/.exec(stored)?.[1]
  if (whole && (whole.length <= EXCEL_DIGITS || /[1-9]/.test(whole.slice(EXCEL_DIGITS)))) return whole
  if (!Number.isFinite(number)) return stored

  return number >= 10 ** EXCEL_DIGITS
    ? number.toExponential().toUpperCase()
    : String(Number(number.toPrecision(EXCEL_DIGITS)))
}

/** Fills the mask's zeros from the right. The first takes any digits that are left over. */
function masked(number: string, mask: string): string {
  if (!/^\d+$/.test(number)) return number

  const pieces = mask.match(/\\.|"[^"]*"|./g) ?? []
  const width = pieces.filter((piece) => piece === '0').length
  const digits = number.padStart(width, '0')
  let used = 0

  return pieces
    .map((piece) => {
      if (piece !== '0') return piece.replace(/^\\|"/g, '')
      const start = used
      used += start === 0 ? digits.length - width + 1 : 1
      return digits.slice(start, used)
    })
    .join('')
}

function dateText(stored: string, countsFrom1904: boolean): string {
  const serial = Number(stored)
  if (!(Math.abs(serial) <= LAST_DAY)) return plainNumber(stored)

  // Excel counts a 29 February 1900, which never was.
  const days = countsFrom1904
    ? serial + DAYS_FROM_1900_TO_1904
    : serial + (serial >= 1 && serial < 60 ? 1 : 0)
  const seconds = Math.round((days - DAYS_FROM_1900_TO_1970) * DAY_SECONDS)
  return shortDate(new Date(seconds * 1000).toISOString())
}

/** Midnight is a date alone. A sheet has no time zones. */
export function shortDate(iso: string): string {
  return iso.replace(/(\.0+)?Z?$/, '').replace(/T00:00:00$/, '')
}

function timeText(stored: string): string {
  const seconds = Math.round(Number(stored) * DAY_SECONDS)
  if (!(seconds >= 0 && Number.isSafeInteger(seconds))) return plainNumber(stored)

  return [seconds / 3600, (seconds / 60) % 60, seconds % 60]
    .map((part) => String(Math.floor(part)).padStart(2, '0'))
    .join(':')
}
