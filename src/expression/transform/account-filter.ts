// The filters of `accountAttribute`, such as `status == "active" && !dn.endsWith("OU=Admin")`.
import { compileLogic, parseLogic } from '../../values/logic'
import { fail } from '../../values/value-error'
import { LIMITS } from '../limits'

/** `valuesOf` gives all that an account has under a name, which may be nothing. */
export type AccountFilter = (valuesOf: (name: string) => readonly string[]) => boolean

type Test = (values: readonly string[]) => boolean

const TOKEN = /"(?:\\.|[^"\\])*"|[\p{L}\p{N}_-]+|==|!=|&&|\|\||\S/gsu
const SIGNS = { and: '&&', or: '||', not: '!', '(': '(' }
const NAME = /^[\p{L}_][\p{L}\p{N}_-]*$/u

const TEXT_METHODS = new Map<string, (value: string, text: string) => boolean>([
  ['startsWith', (value, text) => value.startsWith(text)],
  ['endsWith', (value, text) => value.endsWith(text)],
  ['contains', (value, text) => value.includes(text)],
])

export function parseAccountFilter(written: string): AccountFilter {
  return written.trim() ? new FilterParser(written.match(TOKEN) ?? []).whole() : () => true
}

class FilterParser {
  private at = 0

  constructor(private readonly tokens: readonly string[]) {}

  whole(): AccountFilter {
    const logic = parseLogic({
      take: (word) => this.take(SIGNS[word]),
      close: () => this.expect(')'),
      term: () => this.term(),
      deepest: LIMITS.depth,
      tooDeep: () => fail(`the filter nests more than ${LIMITS.depth} levels deep`),
    })
    return this.at < this.tokens.length ? this.refuse() : compileLogic(logic, (filter) => filter)
  }

  private term(): AccountFilter {
    // A name may hold dots. The last word is a method if a bracket follows it.
    const words = this.separatedBy('.', () => this.word())
    const test =
      words.length > 1 && this.take('(') ? this.closedBy(')', this.method(words.pop())) : this.comparison()
    const name = words.join('.')
    return (valuesOf) => test(valuesOf(name))
  }

  private comparison(): Test {
    const isEqual = this.take('==')
    if (!isEqual) this.expect('!=')

    const text = ['true', 'false'].find((word) => this.take(word)) ?? this.text()
    if (isEqual) return (values) => values.includes(text)
    return (values) => values.length === 0 || values.some((value) => value !== text)
  }

  private method(name = ''): Test {
    if (name === 'isNull') return (values) => values.length === 0
    if (name === 'notNull') return (values) => values.length > 0

    if (name === 'in' || name === 'containsAll') {
      this.expect('{')
      const texts = this.closedBy(
        '}',
        this.separatedBy(',', () => this.text()),
      )
      if (name === 'in') return (values) => values.some((value) => texts.includes(value))
      return (values) => texts.every((text) => values.includes(text))
    }

    const holds = TEXT_METHODS.get(name) ?? this.refuse(`${name}()`)
    const text = this.text()
    return (values) => values.some((value) => holds(value, text))
  }

  private separatedBy<Item>(separator: string, item: () => Item): Item[] {
    const items = [item()]
    while (this.take(separator)) items.push(item())
    return items
  }

  private word(): string {
    return this.matching(NAME)
  }

  private text(): string {
    return this.matching(/^".*"$/s)
      .slice(1, -1)
      .replace(/\\(["\\])/g, '$1')
  }

  private matching(pattern: RegExp): string {
    const token = this.tokens[this.at] ?? ''
    if (!pattern.test(token)) this.refuse()
    this.at++
    return token
  }

  private closedBy<Inner>(token: string, inner: Inner): Inner {
    this.expect(token)
    return inner
  }

  private expect(token: string): void {
    if (!this.take(token)) this.refuse()
  }

  private take(token: string): boolean {
    if (this.tokens[this.at] !== token) return false
    this.at++
    return true
  }

  private refuse(found = this.tokens[this.at]): never {
    return fail(
      `${found === undefined ? 'the filter ends too soon' : `${found} is not supported at that place of a filter`}. ` +
        'Use ==, !=, &&, ||, !, brackets, text in double quotes, and startsWith, endsWith, contains, containsAll, in, isNull or notNull',
    )
  }
}
