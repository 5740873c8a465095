// The look of the emails. Styles are inline, as mail clients drop style sheets, and colours have no `#`.
import { ENGLISH, type Texts } from '../../review/texts/texts'
import { shorten } from '../../values/text'
import { type Content, type Html, markup } from './html'

export const MUTED = 'rgb(88,99,115)'
export const LINE = 'rgb(221,226,233)'
export const BLUE = 'rgb(11,87,184)'

const TONES = {
  plain: 'background:rgb(238,241,245);color:rgb(55,65,81)',
  good: 'background:rgb(220,245,228);color:rgb(20,95,50)',
  warning: 'background:rgb(255,243,208);color:rgb(112,70,0)',
  bad: 'background:rgb(253,228,226);color:rgb(150,28,22)',
}

export type Tone = keyof typeof TONES

const LONGEST_VALUE = 250

/** A value from a user's data, which may be of any length. */
export function brief(text: string): string {
  return shorten(text, LONGEST_VALUE)
}

/** Amid right-to-left text, the parts of a date or a phone number would change places. */
export function inOwnDirection({ isRightToLeft }: Texts, content: Content): Content {
  return isRightToLeft ? markup`<bdi>${content}</bdi>` : content
}

export function heading(text: string, count?: number): Html {
  return markup`<h2 style="margin:28px 0 8px;font-size:17px">${text}${count !== undefined && ` (${count})`}</h2>`
}

export function remark(content: Content): Html {
  return markup`<p style="margin:4px 0 8px;color:${MUTED}">${content}</p>`
}

export function notice(tone: Tone, content: Content): Html {
  return markup`<div style="margin:8px 0;padding:8px 12px;border-radius:6px;${TONES[tone]}">${content}</div>`
}

export function badge(tone: Tone, text: string): Html {
  const shape = 'padding:2px 8px;border-radius:10px;font-size:12px;font-weight:600;white-space:nowrap'
  return markup`<span style="${shape};${TONES[tone]}">${text}</span>`
}

export function highlighted(text: string): Html {
  return markup`<span style="${TONES.warning}">${text}</span>`
}

export function card(content: Content): Html {
  const style = `margin:12px 0;padding:12px;border:1px solid ${LINE};border-radius:8px`
  return markup`<div style="${style}">${content}</div>`
}

export function link(url: string | undefined, text: string): Html {
  return url ? markup`<a href="${url}" style="color:${BLUE}">${brief(text)}</a>` : markup`${brief(text)}`
}

export function button(url: string, text: string): Html {
  const shape =
    'display:inline-block;padding:12px 20px;border-radius:6px;font-weight:600;text-decoration:none'
  const anchor = markup`<a href="${url}" style="${shape};background:${BLUE};color:white">${text}</a>`
  return markup`<p style="margin:16px 0">${anchor}</p>`
}

export interface Column {
  readonly title?: string
  readonly width: `${number}%`
  readonly isNumeric?: boolean
}

/** Its columns keep their widths, so that a long value wraps and never widens the page. */
export function table(
  columns: readonly Column[],
  rows: readonly (readonly Content[])[],
  texts = ENGLISH,
): Html {
  const [start, end] = texts.isRightToLeft ? ['right', 'left'] : ['left', 'right']
  const hasTitles = columns.some(({ title }) => title)
  const titles = columns.map(
    ({ title, width, isNumeric }) =>
      markup`<th width="${width}" align="${isNumeric ? end : start}">${title}</th>`,
  )

  const body = rows.map((cells, row) => {
    const setsWidths = row === 0 && !hasTitles
    const data = columns.map(({ width, isNumeric }, at) => {
      const layout = [setsWidths && markup` width="${width}"`, isNumeric && markup` align="${end}"`]
      return markup`<td${layout}>${inOwnDirection(texts, cells[at])}</td>`
    })
    return markup`<tr valign="top" style="border-top:1px solid ${LINE}">${data}</tr>`
  })

  const style = 'margin:6px 0;border-collapse:collapse;table-layout:fixed;font-size:13px'
  const head = hasTitles && markup`<tr style="font-size:11px;color:${MUTED}">${titles}</tr>`
  return markup`<table width="100%" cellpadding="3" style="${style}">${head}${body}</table>`
}
