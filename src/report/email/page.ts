// A whole HTML document, as an email's body or in pieces for a file.
import type { Plan } from '../../plan/aggregation'
import { uiOrigin } from '../links'
import { type Html, escapeHtml, markup } from './html'
import { MUTED, brief, notice } from './parts'

export interface Email {
  readonly subject: string
  readonly body: string
}

export interface Page {
  readonly title: string
  /** Which tenant and source it is from. */
  readonly origin: string
  /** Each is whole, so the page may end after any of them. */
  readonly blocks: Iterable<Html>
}

const FRAME =
  'max-width:680px;margin:0 auto;padding:20px 12px;background:white;color:rgb(24,31,42);' +
  'font:14px/1.45 -apple-system,Segoe UI,Roboto,Helvetica,Arial,sans-serif;overflow-wrap:break-word'
const CLOSING = '</div></body></html>\n'
const CUT_NOTICE = notice(
  'warning',
  'The rest was cut, as it is too long for an email. A dry run with writeToDisk gives a whole report.',
).source

export function originOf({ config, snapshot }: Plan): string {
  return `${new URL(uiOrigin(config.baseurl)).host} - ${snapshot.fusionSource.name}`
}

export function* wholePage(page: Page): Generator<string> {
  yield opening(page)
  for (const { source } of page.blocks) yield `${source}\n`
  yield CLOSING
}

/** Leaves out the first block that does not fit and all after it, and says so. */
export function pageWithin(largestBytes: number, page: Page): string {
  const pieces = [opening(page)]
  let room = largestBytes - bytesSent(pieces.join('') + CUT_NOTICE + CLOSING)

  for (const { source } of page.blocks) {
    room -= bytesSent(`${source}\n`)
    pieces.push(room < 0 ? CUT_NOTICE : `${source}\n`)
    if (room < 0) break
  }
  return pieces.join('') + CLOSING
}

/** A body travels as JSON, where each quote takes two bytes. */
function bytesSent(text: string): number {
  return Buffer.byteLength(JSON.stringify(text))
}

function opening({ title, origin }: Page): string {
  return [
    '<!doctype html><html lang="en"><head><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width,initial-scale=1">',
    `<title>${escapeHtml(title)}</title></head><body style="margin:0;background:white"><div style="${FRAME}">`,
    markup`<div style="font-size:13px;color:${MUTED}">${brief(origin)}</div>`.source,
    markup`<h1 style="margin:2px 0 12px;font-size:22px;line-height:1.25">${title}</h1>`.source,
  ].join('\n')
}
