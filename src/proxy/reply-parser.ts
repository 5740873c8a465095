// Turns a reply's text into JSON values: one on each line, or one that spans all the lines.
import { FusionError } from '../model/fusion-error'
import type { Secrets } from '../model/secrets'
import { errorFromText, isErrorText } from './wire'

/** A single value must be held whole, and ISC's runtime has 512 MB. */
const LONGEST_VALUE = 64 * 1024 * 1024
export const LONGEST_ERROR = 64 * 1024
const QUOTED_CHARACTERS = 100

export class ReplyParser {
  /** The line that has not ended yet, or all the text from the first line that was no JSON by itself. */
  private held = ''
  private reading: 'lines' | 'document' | 'error' = 'lines'

  /** `mayOpenDocument` is asked when a line could be the start of a longer value. */
  constructor(
    private readonly secrets: Secrets,
    private readonly mayOpenDocument: () => boolean,
  ) {}

  *take(text: string): Generator<unknown> {
    let start = 0
    while (this.reading === 'lines') {
      const end = text.indexOf('\n', start) + 1
      if (end === 0) break

      const line = this.held + text.slice(start, end)
      this.held = ''
      start = end
      yield this.valueOf(line)
    }

    this.held += text.slice(start)
    if (this.reading === 'error' && this.held.length > LONGEST_ERROR) this.throwServerError()
    if (this.held.length > LONGEST_VALUE) {
      throw new FusionError(
        'failed',
        'The proxy server sent over 64 MB as one JSON value. Have it send one item on each line.',
      )
    }
  }

  /** The value that no line break has ended, if any. */
  finish(): unknown {
    this.throwServerError()
    if (!this.held.trim()) return undefined

    try {
      return JSON.parse(this.held)
    } catch {
      throw this.notJson(this.held)
    }
  }

  /** Throws the error that the server wrote in place of more results, if it did. */
  throwServerError(): void {
    if (isErrorText(this.held)) throw errorFromText(this.held)
  }

  private valueOf(line: string): unknown {
    if (!line.trim()) return undefined

    try {
      return JSON.parse(line)
    } catch {
      if (isErrorText(line)) this.reading = 'error'
      else if (/^\s*[[{]/.test(line) && this.mayOpenDocument()) this.reading = 'document'
      else throw this.notJson(line)

      this.held = line
      return undefined
    }
  }

  /** Secrets are hidden before the cut, which could leave half of one. `JSON.parse`'s message makes such a cut. */
  private notJson(text: string): FusionError {
    const start = this.secrets.hide(text.slice(0, LONGEST_ERROR)).trim().slice(0, QUOTED_CHARACTERS)
    return new FusionError(
      'failed',
      `The proxy server's reply is cut off, or is not JSON, from here: ${start}`,
    )
  }
}
