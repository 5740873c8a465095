// What `writeToDisk` writes: the files' name, and the JSON in pieces.
import { isIP } from 'node:net'

/** Without an extension, such as `dry-run-acme-2026-04-04T14-30-00-000Z`. */
export function reportFileName(baseurl: string, startedAt: number): string {
  return `dry-run-${hostLabel(baseurl)}-${new Date(startedAt).toISOString().replace(/[:.]/g, '-')}`
}

/** Safe as part of a path. */
export function hostLabel(baseurl: string): string {
  const host = new URL(baseurl).hostname.replace(/^\[|\]$/g, '')
  const label = isIP(host) ? host : host.split('.')[0]
  return label ? label.replace(/[^\w-]/g, '_') : 'unknown-host'
}

/** `{summary, rows}`, indented by two spaces. A row is rendered only when its turn comes. */
export function* jsonReport<Item>(
  summary: object,
  items: readonly Item[],
  render: (item: Item) => object,
): Generator<string> {
  yield `{\n  "summary": ${indented(summary, '  ')},\n  "rows": [`
  for (const [at, item] of items.entries())
    yield `${at > 0 ? ',' : ''}\n    ${indented(render(item), '    ')}`
  yield `${items.length > 0 ? '\n  ' : ''}]\n}\n`
}

function indented(value: object, margin: string): string {
  return JSON.stringify(value, null, 2).replaceAll('\n', `\n${margin}`)
}
