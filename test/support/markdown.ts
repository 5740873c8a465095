// Reads examples, headings and links out of the project's own Markdown.
import { readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'

export const ROOT = join(import.meta.dirname, '../..')
export const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter(
  (name) => name.endsWith('.md'),
)

const read = (page) => readFileSync(join(ROOT, page), 'utf8')
const proseOf = (page) => read(page).replace(/^ *```[^]*?^ *```/gm, '')

export function jsonBlocksOf(page) {
  return [...read(page).matchAll(/^ *```json\n([^]*?)^ *```/gm)].map(([, text]) => JSON.parse(text))
}

/** The rows of the tables whose header starts with these cells. Finding none is an error, or a test would idle. */
export function rowsUnder(page, ...header) {
  const rows = (proseOf(page).match(/(^\|.*\n)+/gm) ?? [])
    .map((table) => table.trim().split('\n').map(cellsOf))
    .filter(([first]) => header.every((cell, at) => first[at] === cell))
    .flatMap((table) => table.slice(2))

  if (rows.length === 0) throw new Error(`${page} has no table headed ${header.join(' | ')}`)
  return rows
}

function cellsOf(line) {
  const cells = line.split(/(?<!\\)\|/).slice(1, -1)
  return cells.map((cell) => cell.trim())
}

export const codeIn = (cell) => [...cell.matchAll(/`([^`]+)`/g)].map(([, code]) => code)

/** Reads a cell such as `first: "Ada", digits: 2`. */
export function fieldsIn(cell) {
  const [fields = ''] = codeIn(cell)
  const json = fields.replace(/"[^"]*"|(\w+):/g, (text, key) => (key ? `"${key}":` : text))
  return JSON.parse(`{${json}}`)
}

export function relativeLinksOf(page) {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, '')
  const targets = [...prose.matchAll(/(?<!\\)\]\(([^)\s]+)\)/g)].map(([, target]) => target)
  return targets.filter((target) => !/^[a-z]+:/.test(target))
}

/** As GitHub makes them. */
export function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  )
}
