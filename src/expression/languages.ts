// The one way from a definition's text to something that can be evaluated.
import { type CompiledText, ExpressionSyntaxError } from './expression'
import type { Library } from './library'
import { compileVelocity } from './velocity/compile'

export const LANGUAGES = {
  velocity: 'Velocity',
  formatter: 'Formatter pipeline',
  transform: 'ISC transform (JSON)',
}

export type Language = keyof typeof LANGUAGES

/** What a compiler knows of the definition that a text belongs to. */
export interface Site {
  readonly language: Language
  /** The attribute that it fills. */
  readonly name: string
  readonly isUnique: boolean
  readonly library: Library
}

/** For `expression` and for each of `fallbacks`. Throws an `ExpressionSyntaxError`. */
export function compileText(text: string, { language, isUnique }: Site): CompiledText {
  if (language === 'velocity') return { patterns: [compileVelocity(text, { isUnique })] }
  throw new ExpressionSyntaxError(`the language "${language}" is not built yet`)
}
