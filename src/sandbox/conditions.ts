// What the two query languages share.
import { type Notation, compileLogic, parseLogic } from '../values/logic'
import { ApiError } from './api-error'

export type Test = (row: object) => boolean

export interface Language {
  name: string
  token: RegExp
  words: { and: string; or: string; not: string }
  /** Whether two terms side by side mean "or". */
  impliesOr: boolean
  /** Reads one comparison. */
  term(tokens: Tokens): Test
}

const DEEPEST = 50

export class Tokens {
  private readonly tokens: string[]
  private at = 0

  constructor(
    private readonly text: string,
    private readonly language: Language,
  ) {
    this.tokens = text.match(language.token) ?? []
  }

  peek(): string | undefined {
    return this.tokens[this.at]
  }

  next(): string {
    return this.tokens[this.at++] ?? this.fail('it ends too soon')
  }

  take(token: string): boolean {
    if (this.peek() !== token) return false
    this.at++
    return true
  }

  expect(token: string): void {
    if (!this.take(token)) this.fail(`"${token}" is missing`)
  }

  fail(problem: string): never {
    throw new ApiError(
      400,
      `The sandbox cannot read the ${this.language.name} ${this.text.slice(0, 200)}: ${problem}.`,
    )
  }

  /** `term` replaces the language's own, for a bracket that belongs to one field. */
  anyOf(term = (tokens: Tokens) => this.language.term(tokens)): Test {
    const { words, impliesOr } = this.language
    const isImplied = (word: string) =>
      word === 'and' ? this.peek() === words.not : word === 'or' && impliesOr && (this.peek() ?? ')') !== ')'

    const notation: Notation<Test> = {
      take: (word) => this.take(word === '(' ? word : words[word]) || isImplied(word),
      close: () => this.expect(')'),
      term: () => term(this),
      deepest: DEEPEST,
      tooDeep: () => this.fail('it is nested too deeply'),
    }
    return compileLogic(parseLogic(notation), (test) => test)
  }
}

export function compileCondition(text: string, language: Language): Test {
  const tokens = new Tokens(text, language)
  const test = tokens.anyOf()
  if (tokens.peek() !== undefined) tokens.fail(`"${tokens.peek()}" is not expected`)
  return test
}

export function unquote(token: string): string {
  return (token.startsWith('"') ? token.slice(1, -1) : token).replace(/\\(.)/gs, '$1')
}

/** The values at a dotted path, as text. A list gives each of its items. */
export function textsAt(row: unknown, path: readonly string[]): string[] {
  if (Array.isArray(row)) return row.flatMap((item) => textsAt(item, path))
  if (row === undefined || row === null) return []

  const [first, ...rest] = path
  if (typeof row !== 'object') return first === undefined ? [String(row as string)] : []
  if (first === undefined) return textsAt(Object.values(row), [])
  return Object.hasOwn(row, first) ? textsAt((row as Record<string, unknown>)[first], rest) : []
}
