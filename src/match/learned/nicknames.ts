import { NICKNAME_TABLE } from './nickname-table'
import { plainCode } from './plain-forms'

/** Each line holds a name and then its other forms. Two short forms of one name also count as one name. */
export class Nicknames {
  private readonly linesOf = new Map<string, number[]>()
  private readonly fullNames: string[] = []

  constructor(moreLines: readonly string[] = []) {
    const lines = [...NICKNAME_TABLE.trim().split('\n'), ...moreLines]

    for (const [number, line] of lines.entries()) {
      const names = namesOn(line)
      this.fullNames.push(names[0] ?? '')
      for (const name of new Set([...names, ...names.slice(1).flatMap(otherEndings)]))
        this.linesOf.set(name, [...(this.linesOf.get(name) ?? []), number])
    }
  }

  has(name: string): boolean {
    return this.linesOf.has(name)
  }

  areOneName(a: string, b: string): boolean {
    const lines = this.linesOf.get(a)
    const others = lines && this.linesOf.get(b)
    return others !== undefined && lines!.some((line) => others.includes(line))
  }

  /** The names that this one may stand for. */
  fullNamesOf(name: string): string[] {
    return this.linesOf.get(name)?.map((line) => this.fullNames[line]!) ?? []
  }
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

let builtIn: Nicknames | undefined

export function isKnownGivenName(name: string): boolean {
  builtIn ??= new Nicknames()
  return builtIn.has(name)
}
