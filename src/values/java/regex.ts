// What Java's strings do with a regular expression.
import { withRegexTimeLimit } from '../regex-time-limit'
import { lazily, remembering } from '../remember'
import { fail } from '../value-error'
import { type Translation, translateRegex } from './regex-syntax'

/** A search of this many steps takes some tens of milliseconds at worst. */
const STEPS_WITHOUT_TIMER = 20_000_000
const REPLACEMENT_PART = /\\.?|\$(?:\d+|\{\w+\})?|[^\\$]+/gs

type Part = (match: RegExpExecArray) => string

export const javaRegex = remembering((written) => new JavaRegex(translateRegex(written)))

export class JavaRegex {
  private readonly anywhere: RegExp
  private readonly whole: () => RegExp

  constructor(private readonly translation: Translation) {
    const { source, flags } = translation
    try {
      this.anywhere = new RegExp(source, `${flags}g`)
    } catch (error) {
      // The message quotes the translation before its reason.
      const reason = String(error).replace(/^.*: /s, '').toLowerCase()
      fail(`the regex is not valid (${reason})`)
    }
    this.whole = lazily(() => new RegExp(`(?<![^])(?:${source})(?![^])`, flags))
  }

  matchesAll(text: string): boolean {
    return this.guarded(text, () => this.whole().test(text))
  }

  /** A group is never a piece. With no `limit` on their number, empty pieces at the end are dropped. */
  split(text: string, limit = 0): string[] {
    const pieces: string[] = []
    let from = 0

    for (const { index, 0: found } of this.matchesIn(text)) {
      if (pieces.length === limit - 1) break
      if (index === 0 && found === '') continue
      pieces.push(text.slice(from, index))
      from = index + found.length
    }
    if (pieces.length === 0) return [text]

    pieces.push(text.slice(from))
    while (limit === 0 && pieces.at(-1) === '') pieces.pop()
    return pieces
  }

  /** `checkLength` hears of the result as it grows, and may throw. */
  replacer(replacement: string, checkLength: (length: number) => void): (text: string) => string {
    const parts = (replacement.match(REPLACEMENT_PART) ?? []).map((part) => this.partOf(part))

    return (text) => {
      let result = ''
      let from = 0
      for (const match of this.matchesIn(text)) {
        result += text.slice(from, match.index)
        for (const part of parts) result += part(match)
        checkLength(result.length)
        from = match.index + match[0].length
      }
      return result + text.slice(from)
    }
  }

  private partOf(part: string): Part {
    if (part === '\\' || part === '$')
      fail(`the replacement has a stray ${part}. Write \\${part} for the sign itself`)
    if (!part.startsWith('$')) {
      const text = part.replace(/^\\/, '')
      return () => text
    }

    // With an empty alternative it matches anything, and shows its groups.
    const groups = new RegExp(`|${this.translation.source}`, 'u').exec('') as RegExpExecArray
    const name = /\{(\w+)\}/.exec(part)?.[1]
    if (name !== undefined) {
      if (!Object.hasOwn(groups.groups ?? {}, name)) fail(`the regex has no group "${name}"`)
      return (match) => match.groups?.[name] ?? ''
    }

    // Java takes as many digits as still name a group.
    let digits = part.slice(1)
    while (digits.length > 1 && Number(digits) >= groups.length) digits = digits.slice(0, -1)
    const [group, rest] = [Number(digits), part.slice(1 + digits.length)]
    if (group >= groups.length) fail(`the regex has no group ${group}`)
    return (match) => (match[group] ?? '') + rest
  }

  private matchesIn(text: string): RegExpExecArray[] {
    const { anywhere } = this
    return this.guarded(text, () => {
      const matches: RegExpExecArray[] = []
      anywhere.lastIndex = 0
      for (let match = anywhere.exec(text); match; match = anywhere.exec(text)) {
        matches.push(match)
        if (match[0] === '') anywhere.lastIndex += (text.codePointAt(match.index) ?? 0) > 0xffff ? 2 : 1
      }
      return matches
    })
  }

  /** The timer costs a hundred times what a usual search does, so it is set only where a search could run away. */
  private guarded<Result>(text: string, work: () => Result): Result {
    return this.translation.mostSteps(text.length) <= STEPS_WITHOUT_TIMER ? work() : withRegexTimeLimit(work)
  }
}
