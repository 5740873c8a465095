// Lays text out for a terminal.
import stringWidth from 'string-width'
import { hasValue, textOf } from '../model/attributes'
import { shorten } from '../values/text'

const LONGEST_VALUE = 60

/** A user's value on one line, so that it cannot pass for a line of ours. */
export function showValue(value: unknown, longest = LONGEST_VALUE): string {
  return hasValue(value) ? shorten(oneLine(textOf(value, '; ')), longest) : '(none)'
}

/** Rows as lines with aligned columns. A row's last cell widens no column, and a column of blanks is left out. */
export function columns(rows: readonly (readonly string[])[], indent = '  '): string[] {
  const widths: number[] = []
  for (const row of rows) {
    for (const [at, cell] of row.slice(0, -1).entries())
      widths[at] = Math.max(widths[at] ?? 0, stringWidth(oneLine(cell)))
  }

  return rows.map((row) => {
    const cells = row.flatMap((cell, at) => {
      if (at === row.length - 1) return [cell]
      return widths[at] ? [cell + ' '.repeat(widths[at] - stringWidth(oneLine(cell)))] : []
    })
    return (indent + oneLine(cells.join('  '))).trimEnd()
  })
}

export function oneLine(text: string): string {
  return text.replaceAll('\n', '⏎')
}

/** An argument as a POSIX shell needs it, for a command that we suggest. */
export function shellWord(text: string): string {
  return /^[\p{L}\p{N}_@%+=:,./-]+$/u.test(text) ? text : `'${oneLine(text).replaceAll("'", `'\\''`)}'`
}
