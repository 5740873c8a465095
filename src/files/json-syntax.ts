// Parses JSON for a table. JSON.parse would round a long id, hide a repeated key and forget the lines.
import { LIMITS, PAST_LIMIT } from './limits'
import { type InputFile, fileError } from './text-file'

export interface JsonObject {
  readonly line: number
  readonly members: ReadonlyMap<string, JsonValue>
}

/** A number, `true` and `false` are text, as written. `null` is blank. */
export type JsonValue = string | JsonValue[] | JsonObject

const LITERAL = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y

export function isJsonObject(value: JsonValue | undefined): value is JsonObject {
  return typeof value === 'object' && !Array.isArray(value)
}

/** One value for JSON, and one a line for JSON Lines. */
export function parseJsonValues(file: InputFile, text: string): JsonValue[] {
  return new JsonParser(file, text).values()
}

class JsonParser {
  private at = 0
  private line = 1
  private valueCount = 0
  private objectCount = 0

  constructor(
    private readonly file: InputFile,
    private readonly text: string,
  ) {}

  values(): JsonValue[] {
    const values: JsonValue[] = []
    while (this.peek() !== undefined) values.push(this.value(1))
    return values
  }

  private value(depth: number): JsonValue {
    const first = this.peek()
    if (++this.valueCount > LIMITS.cells) throw this.error(PAST_LIMIT.cells)
    if (first === '"') return this.string()
    if (first !== '{' && first !== '[') return this.literal()

    if (depth > LIMITS.jsonDepth) throw this.error(PAST_LIMIT.jsonDepth)
    if (first === '{') return this.object(depth)

    const items: JsonValue[] = []
    this.eachUntil(']', () => items.push(this.value(depth + 1)))
    return items
  }

  private object(depth: number): JsonObject {
    if (++this.objectCount > LIMITS.jsonObjects) throw this.error(PAST_LIMIT.jsonObjects)
    const { line } = this
    const members = new Map<string, JsonValue>()

    this.eachUntil('}', () => {
      if (this.peek() !== '"') throw this.expected('a key in double quotes')
      const key = this.string()
      if (members.has(key)) throw this.error(`The key "${key}" is given twice. Keep one.`)
      if (members.size >= LIMITS.columns) throw this.error(PAST_LIMIT.columns)
      if (!this.skip(':')) throw this.expected('a colon')
      members.set(key, this.value(depth + 1))
    })
    return { line, members }
  }

  /** A comma after the last item does no harm, and is let through. */
  private eachUntil(closer: string, readItem: () => void): void {
    this.at++
    while (!this.skip(closer)) {
      readItem()
      if (!this.skip(',') && this.peek() !== closer) throw this.expected(`a comma or ${closer}`)
    }
  }

  private string(): string {
    const start = this.at++
    while (this.text[this.at] !== '"') {
      if (this.at >= this.text.length) throw this.expected('a closing double quote')
      this.at += this.text[this.at] === '\\' ? 2 : 1
    }

    try {
      return JSON.parse(this.text.slice(start, ++this.at)) as string
    } catch {
      throw this.error(
        'This is not valid JSON: in a text, write \\\\ for a backslash, \\n for a line break and \\t for a tab.',
      )
    }
  }

  private literal(): string {
    LITERAL.lastIndex = this.at
    const written = LITERAL.exec(this.text)?.[0]
    if (!written) throw this.expected('a value')

    this.at += written.length
    return written === 'null' ? '' : written
  }

  private skip(character: string): boolean {
    const isNext = this.peek() === character
    if (isNext) this.at++
    return isNext
  }

  /** The next character that is not white space. */
  private peek(): string | undefined {
    for (; ; this.at++) {
      const character = this.text[this.at]
      if (character === '\n') this.line++
      else if (character !== ' ' && character !== '\t') return character
    }
  }

  private expected(what: string): Error {
    const found = this.text[this.at]
    const instead = found ? `but there is ${JSON.stringify(found)}` : 'but the file ends. It may be cut short'
    return this.error(`This is not valid JSON: ${what} should come next, ${instead}.`)
  }

  private error(message: string): Error {
    return fileError(this.file, message, this.line)
  }
}
