// What a posted message becomes in the file and on the screen.
import { stripVTControlCharacters } from 'node:util'
import { isRecord } from '../../src/model/attributes'

const COLOURS: Readonly<Record<string, number>> = { ERROR: 31, WARN: 33, INFO: 32, DEBUG: 90 }

interface Posted {
  readonly method: string
  readonly path: string
  readonly isJson: boolean
  readonly body: string
}

/** One line, with nothing in it that a terminal would obey. */
export function lineOf({ method, path, isJson, body }: Posted): string {
  const text = (isJson ? messageIn(body) : body).trim() || `${method} ${path} (empty body)`
  return stripVTControlCharacters(text.replace(/[\r\n]+/g, ' ')).replace(
    /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu,
    ' ',
  )
}

export function coloured(line: string): string {
  const colour = COLOURS[/\[(ERROR|WARN|INFO|DEBUG)\]/.exec(line)?.[1] ?? '']
  return colour ? `\u001b[${colour}m${line}\u001b[0m` : line
}

/** A body that only claims to be JSON is still worth keeping. */
function messageIn(body: string): string {
  try {
    const parsed: unknown = JSON.parse(body)
    const message = (isRecord(parsed) ? (parsed.message ?? parsed.msg) : undefined) ?? parsed
    return typeof message === 'string' ? message : JSON.stringify(message)
  } catch {
    return body
  }
}
