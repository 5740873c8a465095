import { ExpressionSyntaxError, positionIn } from '../expression'

const CLOSING_QUOTES = new Map([
  ['"', '"'],
  ['“', '”'],
])

/** A place in one line of a formatter, or in a string of it. Patterns must have the `y` flag. */
export class Cursor {
  private index = 0

  /** `text` begins at `start` in `whole`, which is what errors point into. */
  constructor(
    private readonly whole: string,
    private readonly text = whole,
    private readonly start = 0,
  ) {}

  get at(): number {
    return this.start + this.index
  }

  set at(offset: number) {
    this.index = offset - this.start
  }

  get next(): string {
    return this.text.charAt(this.index)
  }

  get isAtEnd(): boolean {
    return this.index >= this.text.length
  }

  get isAtQuote(): boolean {
    return CLOSING_QUOTES.has(this.next)
  }

  sees(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.index
    return pattern.exec(this.text)?.[0]
  }

  take(pattern: RegExp): string | undefined {
    const found = this.sees(pattern)
    this.index += found?.length ?? 0
    return found
  }

  /** Passes any spaces, and then the sign if it is there. */
  takeSign(sign: string): boolean {
    this.skipSpaces()
    if (this.next !== sign) return false
    this.index++
    return true
  }

  skipSpaces(): void {
    this.take(/\s*/y)
  }

  /** The string that opens here, without its quotes and escapes. Nothing if it is not closed. */
  takeString(): string | undefined {
    const closing = CLOSING_QUOTES.get(this.next)
    let value = ''

    for (let index = this.index + 1; index < this.text.length; index++) {
      if (this.text[index] === closing) {
        this.index = index + 1
        return value
      }
      if (this.text[index] === '\\' && /["\\]/.test(this.text.charAt(index + 1))) index++
      value += this.text[index]
    }
    return undefined
  }

  requireString(): string {
    return this.takeString() ?? this.fail('this quote is not closed')
  }

  since(offset: number): string {
    return this.text.slice(offset - this.start, this.index).trim()
  }

  /** For a text that stands at that offset, such as what a string holds. */
  within(text: string, offset: number): Cursor {
    return new Cursor(this.whole, text, offset)
  }

  fail(problem: string, offset = this.at): never {
    throw new ExpressionSyntaxError(problem, positionIn(this.whole, offset))
  }
}
