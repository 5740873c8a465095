import type { DateRead } from '../expression'
import type { Dialect } from './dialect'
import type { Instruction } from './render'

/** What is learnt about a template while it is compiled. */
export interface Compilation {
  /** It belongs to a unique definition, and so has a counter. */
  readonly isUnique: boolean
  /** The attribute that it fills. */
  readonly name: string
  readonly dialect: Dialect
  readonly dateReads: DateRead[]
  readonly reads: Set<string>
  readonly inspects: Set<string>
  isRandom: boolean
  followsClock: boolean
  /** Variables that the template has set by the point being compiled. */
  readonly locals: Set<string>
  readonly macros: Set<string>
  readonly warnings: Set<string>
  /** How many blocks or quoted strings enclose that point. */
  depth: number
  /** How many operators stand around the operand at hand. */
  chained: number
  /** How many of those print into a value, and not into the result. */
  captures: number
  /** A double-quoted string is a template of its own. */
  compileQuoted(source: string): Instruction
}

/** `$uniqueCounter` is ISC's name for `$counter`. */
export function variableNamed(id: string, { isUnique, locals }: Compilation): string {
  return id === 'uniqueCounter' && isUnique && !locals.has(id) ? 'counter' : id
}
