import { ValueError } from '../../values/value-error'
import { ExpressionSyntaxError } from '../expression'
import type { Facts } from '../facts'
import type { Site } from '../site'
import type { Json } from './json'
import type { Value } from './run'

/** What holds for a whole definition, across its patterns and references. */
export interface Whole {
  transforms: number
  asksRefresh: boolean
}

/** Those of the enclosing transforms. */
export interface Variables {
  readonly has: (name: string) => boolean
  /** Compiles it on its first use. */
  readonly get: (name: string) => Value | undefined
}

export const NO_VARIABLES: Variables = { has: () => false, get: () => undefined }

/** Where the compiler is. */
export interface Compilation {
  readonly site: Site
  readonly facts: Facts
  readonly whole: Whole
  /** Of the JSON in hand. */
  readonly path: string
  readonly depth: number
  /** What this prints is the definition's result, unchanged. */
  readonly isOutermost: boolean
  /** Compiles the input of a transform that names none. */
  readonly implicitInput: () => Value
  readonly variables: Variables
  /** The references that are being followed. */
  readonly open: readonly string[]
  /** Operations compile what is nested in them through this. */
  readonly compileTransform: (json: Json, compilation: Compilation) => Value
}

export function refuse(problem: string, { path }: Pick<Compilation, 'path'>): never {
  throw new ExpressionSyntaxError(path ? `at ${path}, ${problem}` : problem)
}

/** For work on what is known when the config is read. */
export function orRefusal<Result>(compilation: Pick<Compilation, 'path'>, work: () => Result): Result {
  try {
    return work()
  } catch (error) {
    if (error instanceof ValueError) refuse(error.message, compilation)
    throw error
  }
}
