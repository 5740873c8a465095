// A whole HTML document, as an email's body.
import type { Config } from '../../config/config'
import type { Snapshot } from '../../plan/snapshot'
import { ENGLISH, type Texts } from '../../review/texts/texts'
import { uiOrigin } from '../links'
import { type Html, escapeHtml, markup } from './html'
import { MUTED, brief, inOwnDirection, notice } from './parts'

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
  /** Absent for English. */
  readonly texts?: Texts
}

const FRAME =
  'max-width:680px;margin:0 auto;padding:20px 12px;background:white;color:rgb(24,31,42);' +
  'font:14px/1.45 -apple-system,Segoe UI,Roboto,Helvetica,Arial,sans-serif;overflow-wrap:break-word'
const CLOSING = '</div></body></html>\n'

export function originOf({
  config,
  snapshot,
}: {
  config: Config
  snapshot: Pick<Snapshot, 'fusionSource'>
}): string {
  return `${new URL(uiOrigin(config.baseurl)).host} - ${snapshot.fusionSource.name}`
}

/** Leaves out the first block that does not fit and all after it, and says so. */
export function pageWithin(largestBytes: number, page: Page): string {
  const pieces = [opening(page)]
  const cutNotice = notice('warning', (page.texts ?? ENGLISH).cut).source
  let room = largestBytes - bytesSent(pieces.join('') + cutNotice + CLOSING)

  for (const { source } of page.blocks) {
    room -= bytesSent(`${source}\n`)
    pieces.push(room < 0 ? cutNotice : `${source}\n`)
    if (room < 0) break
  }
  return pieces.join('') + CLOSING
}

/** A body travels as JSON, where each quote takes two bytes. */
function bytesSent(text: string): number {
  return Buffer.byteLength(JSON.stringify(text))
}

function opening({ title, origin, texts = ENGLISH }: Page): string {
  // On the frame, since mail clients drop the outer elements.
  const direction = texts.isRightToLeft ? ' dir="rtl"' : ''
  return [
    `<!doctype html><html lang="${texts.language}"><head><meta charset="utf-8">`,
    '<meta name="viewport" content="width=device-width,initial-scale=1">',
    `<title>${escapeHtml(title)}</title></head><body style="margin:0;background:white"><div${direction} style="${FRAME}">`,
    markup`<div style="font-size:13px;color:${MUTED}">${inOwnDirection(texts, brief(origin))}</div>`.source,
    markup`<h1 style="margin:2px 0 12px;font-size:22px;line-height:1.25">${title}</h1>`.source,
  ].join('\n')
}
