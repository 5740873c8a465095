// out/mail/: each email that the connector sent, as a page that a browser opens.
import { existsSync, readdirSync } from 'node:fs'
import { type FileChange, privateFile } from '../../files/file-change'
import type { Email } from '../../sandbox/tenant'
import { toLatin } from '../../values/text'

const MAIL_FILE = /^(\d{4,})-identity-fusion-[a-z0-9-]*\.html$/
const LONGEST_TITLE = 100

/** Like an inbox, the folder keeps earlier runs' emails, unless the run started afresh. */
export function mailFiles(
  folder: string,
  emails: readonly Email[],
  { isFresh }: { isFresh: boolean },
): FileChange[] {
  const earlier = existsSync(folder) ? readdirSync(folder).filter((name) => MAIL_FILE.test(name)) : []
  const last = isFresh
    ? 0
    : earlier.reduce((highest, name) => Math.max(highest, Number.parseInt(name, 10)), 0)

  const contents = new Map<string, string | undefined>(
    isFresh ? earlier.map((name) => [name, undefined]) : [],
  )
  for (const [at, email] of emails.entries())
    contents.set(
      `${String(last + at + 1).padStart(4, '0')}-${titleOf(email)}.html`,
      envelope(email) + email.body,
    )
  return [...contents].map(([name, content]) => privateFile(folder, name, content))
}

function titleOf({ subject }: Email): string {
  const words =
    toLatin(subject.replace(/ - .*your attention.*$/, ''))
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? []
  return words.join('-').slice(0, LONGEST_TITLE)
}

function envelope({ recipients, subject }: Email): string {
  const lines = [`To: ${recipients.join(', ')}`, `Subject: ${subject}`]
  // The byte order mark names the encoding, which a long envelope would push out of a browser's sight.
  return `\ufeff<!--\n${lines.join('\n').replaceAll('<', '&lt;').replaceAll('>', '&gt;')}\n-->\n`
}
