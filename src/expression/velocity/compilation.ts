import type { Instruction } from './render'

/** What is learnt about a template while it is compiled. */
export interface Compilation {
  readonly reads: Set<string>
  readonly needs: Set<string>
  /** Variables that the template has set by the point being compiled. */
  readonly locals: Set<string>
  readonly macros: Set<string>
  readonly warnings: Set<string>
  /** How many blocks or quoted strings enclose that point. */
  depth: number
  /** A double-quoted string is a template of its own. */
  compileQuoted(source: string): Instruction
}
