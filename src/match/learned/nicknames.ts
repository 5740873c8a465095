import { lazily } from '../../values/remember'
import { NICKNAME_TABLE } from './nickname-table'
import { plainCode } from './plain-forms'

const NO_LINES: readonly number[] = []

/** Each line holds a name and then its other forms. Two short forms of one name also count as one name. */
export class Nicknames {
  private readonly lines = new Map<string, readonly number[]>()
  private readonly fullNames: string[] = []

  constructor(moreLines: readonly string[] = []) {
    const lines = [...NICKNAME_TABLE.trim().split('\n'), ...moreLines]

    for (const [number, line] of lines.entries()) {
      const names = namesOn(line)
      this.fullNames.push(names[0] ?? '')
      for (const name of new Set([...names, ...names.slice(1).flatMap(otherEndings)]))
        this.lines.set(name, this.linesOf(name).concat(number))
    }
  }

  has(name: string): boolean {
    return this.lines.has(name)
  }

  linesOf(name: string): readonly number[] {
    return this.lines.get(name) ?? NO_LINES
  }

  areOneName(a: string, b: string): boolean {
    const lines = this.linesOf(a)
    return lines.length > 0 && shareALine(lines, this.linesOf(b))
  }

  /** The names that this one may stand for. */
  fullNamesOf(name: string): string[] {
    return this.linesOf(name).map((line) => this.fullNames[line]!)
  }
}

export function shareALine(ours: readonly number[], theirs: readonly number[]): boolean {
  if (theirs.length === 0) return false
  for (let at = 0; at < ours.length; at++) if (theirs.includes(ours[at]!)) return true
  return false
}

/** Commas part the names if there are any, so that a name can have two words. */
function namesOn(line: string): string[] {
  return line
    .split(/[,:]/.test(line) ? /[,:]/ : ' ')
    .map(plainCode)
    .filter(Boolean)
}

/** Vicky is also spelt Vickie, Vickey and Vicki. */
function otherEndings(name: string): string[] {
  const stem = /^(.{3,}?)(ie|ey|y|i)$/.exec(name)?.[1]
  return stem ? ['y', 'ie', 'ey', 'i'].map((ending) => stem + ending) : []
}

const builtIn = lazily(() => new Nicknames())

export function nicknamesWith(moreLines: readonly string[]): Nicknames {
  return moreLines.length > 0 ? new Nicknames(moreLines) : builtIn()
}

export function isKnownGivenName(name: string): boolean {
  return builtIn().has(name)
}
