// out/mail/: each email that the connector sent, as a page that a browser opens.
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Email } from '../../sandbox/tenant'
import { toLatin } from '../../values/text'

const MAIL_FILE = /^(\d{4,})-identity-fusion-[a-z0-9-]*\.html$/
const LONGEST_TITLE = 100

/** Like an inbox, the folder keeps earlier runs' emails, unless the run started afresh. */
export function writeMailFiles(
  folder: string,
  emails: readonly Email[],
  { isFresh }: { isFresh: boolean },
): void {
  const earlier = existsSync(folder) ? readdirSync(folder).filter((name) => MAIL_FILE.test(name)) : []
  if (isFresh) for (const name of earlier.splice(0)) rmSync(join(folder, name))
  if (emails.length > 0) mkdirSync(folder, { recursive: true, mode: 0o700 })

  let number = earlier.reduce((highest, name) => Math.max(highest, Number.parseInt(name, 10)), 0)
  for (const email of emails) {
    const name = `${String(++number).padStart(4, '0')}-${titleOf(email)}.html`
    writeFileSync(join(folder, name), envelope(email) + email.body, { mode: 0o600 })
  }
}

function titleOf({ subject }: Email): string {
  const words =
    toLatin(subject.replace(/ - .*your attention$/, ''))
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? []
  return words.join('-').slice(0, LONGEST_TITLE)
}

function envelope({ recipients, subject }: Email): string {
  const lines = [`To: ${recipients.join(', ')}`, `Subject: ${subject}`]
  // The byte order mark names the encoding, which a long envelope would push out of a browser's sight.
  return `\ufeff<!--\n${lines.join('\n').replaceAll('<', '&lt;').replaceAll('>', '&gt;')}\n-->\n`
}
