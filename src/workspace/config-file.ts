// Edits the user's fusion.json. A change touches only its own lines.
import { type FormattingOptions, applyEdits, modify } from 'jsonc-parser'
import type { FileChange } from '../files/file-change'
import { type InputFile, readBytes, textIn } from '../files/text-file'
import { type Attributes, isRecord, valueOf } from '../model/attributes'
import { parseJsonObject } from './settings-file'

export interface ConfigChange {
  /** Such as `['fusionAverageScore']` or `['sources', 0, 'name']`. What is missing on the way is made. */
  readonly path: readonly (string | number)[]
  /** `undefined` removes it. */
  readonly value: unknown
}

/** Keeps key order, layout and line ends. With `target`, the result goes there and `file` stays as it is. */
export function changedConfigFile(
  file: InputFile,
  changes: readonly ConfigChange[],
  target = file,
): FileChange {
  parseJsonObject(file)
  const bytes = readBytes(file)
  let text = textIn(file, bytes)
  const formattingOptions = indentationOf(text)

  for (const { path, value } of changes) {
    text = applyEdits(text, modify(text, [...path], value, { formattingOptions }))
  }
  return { ...target, content: bytes.includes('\r') ? text.replaceAll('\n', '\r\n') : text, isUsers: true }
}

/** The file's own list `key`, without what `--set` puts in its place. */
export function cardsInFile(file: InputFile, key: string): Attributes[] {
  const cards = valueOf(parseJsonObject(file), key)
  return Array.isArray(cards) ? cards.filter(isRecord) : []
}

/** The change that puts `card` at the end of the file's list `key`. */
export function addingCard(file: InputFile, key: string, card: Attributes): ConfigChange {
  const cards = valueOf(parseJsonObject(file), key)
  return Array.isArray(cards) ? { path: [key, cards.length], value: card } : { path: [key], value: [card] }
}

export function newConfigFile(file: InputFile, config: Attributes): FileChange {
  return { ...file, content: `${JSON.stringify(config, null, 2)}\n`, isUsers: true }
}

function indentationOf(text: string): FormattingOptions {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  '
  return { insertSpaces: !indent.startsWith('\t'), tabSize: indent.length, eol: '\n' }
}
