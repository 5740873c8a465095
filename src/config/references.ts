// What a config looks up beyond the person at hand.
import type { Expression } from '../expression/expression'
import { FUSION_ENTITY } from '../expression/scope'
import { IDENTITIES } from '../model/schema'
import type { AttributeReference } from './attribute-reference'
import type { Config } from './config'

/** Every attribute that is looked up on all the accounts of its source. */
export function referencesIn(config: Config): AttributeReference[] {
  return [
    ...config.uniqueAttributeDefinitions.flatMap(({ checked }) => checked),
    ...keyReferencesIn(config),
    ...lookupsIn(config).filter(isOfSource),
  ]
}

export function keyReferencesIn({ keyRules }: Config): readonly AttributeReference[] {
  return keyRules.flatMap(({ own, searched }) => (own ? [own, ...searched] : searched))
}

export function expressionsIn(config: Config): Expression[] {
  return definitionsIn(config).flatMap(({ expressions }) => expressions)
}

/** What definitions look up on other people. `source` may also be `Fusion`. */
export function lookupsIn(config: Config): AttributeReference[] {
  return definitionsIn(config).flatMap(({ at, name, expressions }) => {
    const place = { isLoose: true, key: `${at}.expression`, subject: `The definition of "${name}"` }
    return expressions
      .flatMap(({ lookups = [] }) => lookups)
      .flatMap(({ entity, attributes }) =>
        attributes.map((attribute) => ({ source: entity, attribute, ...place })),
      )
  })
}

/** The identities in scope and the Fusion accounts are loaded anyway. */
function isOfSource({ source }: AttributeReference): boolean {
  return source !== IDENTITIES && source !== FUSION_ENTITY
}

function definitionsIn({ normalAttributeDefinitions, uniqueAttributeDefinitions, keyRules }: Config) {
  const ofKeys = keyRules.flatMap(({ definition }) => definition ?? [])
  return [...normalAttributeDefinitions, ...uniqueAttributeDefinitions, ...ofKeys]
}
