// Holds each attribute that a setting reads against those that exist. A slip there would match nobody, or empty a value.
import type { Config } from '../config/config'
import type { Findings } from '../config/findings'
import { namesLike } from '../expression/loose-names'
import type { Problem } from '../model/fusion-error'
import { STANDARD_ATTRIBUTES } from '../model/schema'
import { didYouMean } from '../values/nearest'
import { distinct } from '../values/order'
import { CONTEXT_VARIABLES } from './scope'

export interface Supplied {
  /** What the managed accounts have. */
  readonly columns: ReadonlySet<string>
  /** Asked for only if a name is missing from the rest. */
  readonly ofIdentities: () => ReadonlySet<string>
}

export interface NameFindings extends Findings {
  /** Mandatory rules that nobody can pass. */
  readonly blocking: Problem[]
}

/** A name that differs from a supplied one only in case or separators is an error. Any other may be meant for later. */
export function checkSuppliedNames(config: Config, { columns, ofIdentities }: Supplied): NameFindings {
  const { attributeMaps, normalAttributeDefinitions, uniqueAttributeDefinitions, comparedCards } = config
  const findings: NameFindings = { errors: [], warnings: [], blocking: [] }
  const definitions = [...normalAttributeDefinitions, ...uniqueAttributeDefinitions]
  const mapped = attributeMaps.map(({ newAttribute }) => newAttribute)
  const beforeMatch = [...columns, ...mapped, ...normalAttributeDefinitions.map(({ name }) => name)]
  const ofPeople = [...beforeMatch, ...[...definitions, ...STANDARD_ATTRIBUTES].map(({ name }) => name)]
  const anywhere = (name: string) => (ofPeople.includes(name) ? ofPeople : [...ofPeople, ...ofIdentities()])

  function check(
    name: string,
    known: readonly string[],
    key: string,
    effect: string,
    { isSpare = false } = {},
  ): Problem | undefined {
    if (known.includes(name)) return undefined

    const [alike] = isSpare ? [] : namesLike(name, known)
    const hint = alike ? ` Write "${alike}".` : didYouMean(name, known)
    const problem = { key, message: `No column, map or definition supplies "${name}", so ${effect}.${hint}` }
    findings[alike ? 'errors' : 'warnings'].push(problem)
    return problem
  }

  for (const { at, newAttribute, existingAttributes } of attributeMaps) {
    const read = existingAttributes.length > 0 ? existingAttributes : [newAttribute]
    const others = mapped.filter((name) => name !== newAttribute && config.behaviour.mapReadsEarlierMaps)
    // A card often lists several spellings, of which the sources have only some.
    const isSpare = distinct([...read, newAttribute]).some((name) => columns.has(name))
    for (const name of read.filter((each) => !columns.has(each))) {
      const known = [...columns, ...others, ...(config.behaviour.mapReadsIdentity ? ofIdentities() : [])]
      check(name, known, `${at}.existingAttributes`, 'the map cannot read it', { isSpare })
    }
  }

  const card = config.matchModel === 'weighted' ? 'rule' : 'card'
  for (const { at, attribute } of comparedCards) {
    const problem = check(attribute, beforeMatch, `${at}.attribute`, `this ${card} has nothing to compare`)
    const isMandatory =
      card === 'rule' && config.matchingConfigs.some((rule) => rule.at === at && rule.mandatory)
    if (problem && isMandatory) findings.blocking.push(problem)
  }

  for (const { at, language, compiled, expressions } of definitions) {
    for (const name of new Set(expressions.flatMap(({ reads }) => [...reads]))) {
      if (CONTEXT_VARIABLES.includes(name)) continue
      if (language === 'formatter' && namesLike(name, anywhere(name)).length > 0) continue

      const field = compiled.patterns.some(({ reads }) => reads.has(name)) ? 'expression' : 'fallbacks'
      check(
        name,
        anywhere(name),
        `${at}.${field}`,
        `${language === 'formatter' ? `{${name}}` : `$${name}`} is always empty`,
      )
    }
  }

  for (const name of config.fusionFormAttributes)
    check(name, anywhere(name), 'fusionFormAttributes', 'reviewers will see it blank')
  return findings
}
