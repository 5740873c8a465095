// Settings that name an attribute of any source, managed or not, as `Source name::attribute`.
import type { Expression } from '../expression/expression'
import { FUSION_ENTITY } from '../expression/subject'
import { IDENTITIES } from '../model/schema'
import type { Config } from './config'
import type { Findings } from './findings'

const SEPARATOR = '::'

export interface AttributeReference {
  /** A source's name, or `Identities`. */
  readonly source: string
  readonly attribute: string
  /** A formatter's, which finds any attribute whose name is like it, and need not find one. */
  readonly isLoose?: boolean
  /** The setting that holds it, and what to call that setting in a message. */
  readonly key: string
  readonly subject: string
}

export function readReferences(
  entries: readonly string[],
  { key: listKey, subject }: Pick<AttributeReference, 'key' | 'subject'>,
  { errors }: Findings,
): AttributeReference[] {
  return entries.flatMap((entry, index) => {
    const key = `${listKey}[${index}]`
    const at = entry.lastIndexOf(SEPARATOR)
    const source = entry.slice(0, Math.max(0, at)).trim()
    const attribute = entry.slice(at + SEPARATOR.length).trim()
    if (source && attribute) return [{ source, attribute, key, subject }]

    const message = `${subject} has the entry "${entry}". Write a source and an attribute, such as Directory::mail.`
    errors.push({ key, message })
    return []
  })
}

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
