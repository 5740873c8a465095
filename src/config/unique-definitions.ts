// Turns a unique definition's expression and fallbacks into one list of patterns, whatever their language.
import type { CompiledText, Expression } from '../expression/expression'
import type { Library } from '../expression/library'
import { type AttributeReference, readReferences } from './attribute-reference'
import { type Definition, compileCardText, compileDefinitions } from './compile'
import type { Findings } from './findings'
import type { UniqueCard } from './settings/attributes'

export interface Pattern {
  readonly template: Expression
  /**
   * How its candidates differ. `counter`: it prints `$counter`. `implied`: the counter is put in for it.
   * `sequence`: it takes the stored sequence's next number. `none`: it has one candidate, or numbers them itself.
   */
  readonly varies: 'counter' | 'implied' | 'sequence' | 'random' | 'none'
  /** 0 means no limit. */
  readonly maxLength: number
  /** The number of candidates, where that is not `maxAttempts`. */
  readonly tries: number | undefined
}

export type UniqueDefinition = Definition<UniqueCard> & {
  /** In the order to try them. */
  readonly patterns: readonly Pattern[]
  /** `checkAgainst`, read. */
  readonly checked: readonly AttributeReference[]
}

export function compileUniqueDefinitions(
  cards: readonly UniqueCard[],
  library: Library,
  findings: Findings,
): UniqueDefinition[] {
  return compileDefinitions(cards, library, findings).map((definition) => {
    const { at, name, compiled, fallbacks, checkAgainst } = definition
    const subject = `The definition of "${name}"`
    const texts = [
      compiled,
      ...fallbacks.flatMap(
        (text, index) =>
          compileCardText(text, `${at}.fallbacks[${index}]`, definition, library, findings) ?? [],
      ),
    ]

    if (checkAgainst.length === 0 && texts.some(({ asksSourceCheck }) => asksSourceCheck)) {
      const message = `${subject} has sourceCheck, but only ISC can ask a target system. Name its attribute in checkAgainst.`
      findings.warnings.push({ key: `${at}.checkAgainst`, message })
    }

    const patterns = texts.flatMap((text) => patternsOf(definition, text, text === texts.at(-1)))
    return {
      ...definition,
      patterns,
      expressions: patterns.map(({ template }) => template),
      checked: readReferences(checkAgainst, { key: `${at}.checkAgainst`, subject }, findings),
    }
  })
}

/** The limits of a create profile's field are the target system's, so they hold for the fallbacks too. */
function patternsOf(definition: Definition<UniqueCard>, text: CompiledText, isLast: boolean): Pattern[] {
  const limits = [definition.maxLength, definition.compiled.maxSize ?? 0, text.maxSize ?? 0]
  const shortest = Math.min(...limits.filter((limit) => limit > 0))
  const checks = text.maxUniqueChecks ?? definition.compiled.maxUniqueChecks

  return text.patterns.map((template) => ({
    template,
    varies: variationOf(definition, template, isLast && !text.isUsernameGenerator),
    maxLength: Number.isFinite(shortest) ? shortest : 0,
    tries: checks === undefined ? undefined : checks + 1,
  }))
}

function variationOf(
  { language, fallbacks, useIncrementalCounter }: UniqueCard,
  { reads, isRandom }: Expression,
  mayImplyCounter: boolean,
): Pattern['varies'] {
  // Stored sources have only these, and their values and counters must come out as they always have.
  const isLoneVelocity = language === 'velocity' && fallbacks.length === 0

  if (useIncrementalCounter && (reads.has('counter') || isLoneVelocity)) return 'sequence'
  if (reads.has('counter')) return 'counter'
  if (reads.has('UUID') || (isRandom && !isLoneVelocity)) return 'random'
  return mayImplyCounter && !useIncrementalCounter ? 'implied' : 'none'
}

/** Nobody else can have its values, so nothing need be read to issue one. */
export function isAlwaysUuid({ patterns }: UniqueDefinition): boolean {
  return patterns.every(
    ({ template, maxLength }) => /\$!?\{?UUID\}?$/.test(template.source.trim()) && maxLength === 0,
  )
}
