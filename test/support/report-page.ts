// Reads a report's data as its script does, with no browser.
import { inflateSync } from 'node:zlib'
import { rowsIn } from '../../src/ui/report/embedded'

export function reportIn(html) {
  const data = JSON.parse(/<script type="application\/json" id="report">(.*?)<\/script>/s.exec(html)[1])
  const details = [...html.matchAll(/class="details">(.*?)</g)].flatMap(([, packed]) =>
    JSON.parse(inflateSync(Buffer.from(packed, 'base64')).toString()),
  )
  const rows = rowsIn(data.rows).map((row) => ({ ...row, ...details[row.at] }))

  return {
    ...data,
    rows,
    row: (ref) => rows.find(({ source, accountId }) => `${source}/${accountId}` === ref),
    concern: (words) => data.concerns.find(({ title }) => title.includes(words)),
  }
}
