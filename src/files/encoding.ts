// Bytes as text: UTF-16 or UTF-8 where the bytes say so, and else Windows-1252, as Excel saves it.
import { isUtf8 } from 'node:buffer'
import iconv from 'iconv-lite'
import type { Problem } from '../model/fusion-error'

const REMEDY = 'Export it again as UTF-8.'
const SAMPLE_BYTES = 1024

/** Letters in UTF-8, seen a byte at a time. Windows-1252 text does not hold these by chance. */
const UTF8_LETTERS = /[\xc2-\xc5][\x80-\xbf]|(?:[\xc6-\xdf][\x80-\xbf]){2}|[\xe0-\xef][\x80-\xbf]{2}/
/** No Western word has five accented letters in a row. Cyrillic, Greek or Chinese in its own code page does. */
const OTHER_SCRIPT = /[\xc0-\xff]{5}|(?:[\x81-\x9f\xb0-\xfe][\xa1-\xfe]){3}/

export function decode(bytes: Buffer): string | Problem {
  const wide = wideEncodingOf(bytes)
  if (wide) {
    return bytes.length % 2 === 0
      ? iconv.decode(bytes, wide)
      : { message: `The file is UTF-16, but ends in half a character, so it may be cut short. ${REMEDY}` }
  }
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes)

  const oneByOne = bytes.toString('latin1')
  if (UTF8_LETTERS.test(oneByOne)) {
    const message = `Part of the file is UTF-8, but this row is not, so some names would be garbled. ${REMEDY}`
    return { row: firstRowNotUtf8(bytes), message }
  }

  const foreignAt = oneByOne.search(OTHER_SCRIPT)
  if (foreignAt >= 0) {
    const message = `This is not text in UTF-8, UTF-16 or Windows-1252. ${REMEDY}`
    return { row: oneByOne.slice(0, foreignAt).split('\n').length, message }
  }
  return iconv.decode(bytes, 'windows-1252')
}

/** Without a byte order mark, UTF-16 shows in the zero that is half of each ASCII character. */
function wideEncodingOf(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4)
  if (start === 'fffe0000' || start === '0000feff') return 'utf-32'
  if (start.startsWith('fffe') || start.startsWith('feff')) return 'utf-16'

  const sample = bytes.subarray(0, SAMPLE_BYTES)
  const zerosAt = (parity: number) => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length
  const [even, odd] = [zerosAt(0), zerosAt(1)]
  if (Math.abs(even - odd) <= sample.length / 8) return undefined
  return odd > even ? 'utf-16le' : 'utf-16be'
}

function firstRowNotUtf8(bytes: Buffer): number {
  for (let start = 0, row = 1; ; row++) {
    const end = bytes.indexOf('\n', start)
    if (end < 0 || !isUtf8(bytes.subarray(start, end))) return row
    start = end + 1
  }
}
