// The one way from a definition's text to something that can be evaluated.
import type { CompiledText } from './expression'
import { compileFormatter } from './formatter/compile'
import type { Site } from './site'
import { compileTransform } from './transform/compile'
import { compileVelocity } from './velocity/compile'
import { dialectOf } from './velocity/dialect'

export const LANGUAGES = {
  velocity: 'Velocity',
  formatter: 'Formatter pipeline',
  transform: 'ISC transform (JSON)',
}

export type Language = keyof typeof LANGUAGES

/** For `expression` and for each of `fallbacks`. Throws an `ExpressionSyntaxError`. */
export function compileText(text: string, language: Language, site: Site): CompiledText {
  switch (language) {
    case 'velocity':
      return { patterns: [compileVelocity(text, { ...site, dialect: dialectOf(site.library.ngVersion) })] }
    case 'formatter':
      return { patterns: [compileFormatter(text, site)] }
    case 'transform':
      return compileTransform(text, site)
  }
}
