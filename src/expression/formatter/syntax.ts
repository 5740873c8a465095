// A formatter as it is written. `at` is the offset in its text.
import type { Logic } from '../../values/logic'

export interface Argument {
  readonly text: string
  readonly isQuoted: boolean
  readonly at: number
}

export interface Call {
  /** A function's, or `$NAME`. */
  readonly name: string
  readonly args: readonly Argument[]
  readonly at: number
  readonly written: string
}

export type Name = { readonly kind: 'name'; readonly name: string; readonly at: number }
export type Text = { readonly kind: 'text'; readonly text: string }

export interface Slot {
  readonly kind: 'slot'
  /** Absent where a generator opens it. */
  readonly source: Name | Text | undefined
  readonly calls: readonly Call[]
  readonly written: string
}

export type Part = Text | Slot

export interface Template {
  readonly kind: 'template'
  readonly parts: readonly Part[]
  readonly tail: readonly Call[]
}

export interface List {
  readonly kind: 'list'
  readonly items: readonly Template[]
  /** `>>` */
  readonly keepsStored: boolean
  readonly at: number
}

export type Body = Template | List

export const COMPARISONS = ['eq', 'ne', 'co', 'sw', 'ew', 'lt', 'le', 'gt', 'ge'] as const
export type Comparison = (typeof COMPARISONS)[number]

export type Operand =
  | Name
  | Text
  | Slot
  | { readonly kind: 'number' | 'boolean'; readonly text: string }
  | { readonly kind: 'null' }

export type Condition = Logic<Term>

export type Term =
  | { readonly kind: 'present'; readonly left: Name | Slot }
  | {
      readonly kind: 'compare'
      readonly left: Name | Slot
      readonly operator: Comparison
      readonly right: Operand
    }

export interface Branch {
  /** Absent for `ELSE`, and for a formatter that has no `IF`. */
  readonly when?: { readonly condition: Condition; readonly written: string }
  readonly body: Body
}
