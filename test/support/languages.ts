// Evaluates a formatter or a transform as Define does, on typed values.
import { evaluateNormal } from '../../src/define/normal'
import { scopeOf } from '../../src/define/scope'
import { STANDARD_SCHEMA } from '../../src/model/schema'
import { tryDefinition } from '../../src/tasks/eval/trial'
import { typedSubject } from '../../src/tasks/eval/typed-values'
import { configWith } from './config'
import { NOW } from './render'

/** `owners` holds the attributes of `identity`, `previous` and each source's account. The rest are settings. */
function scopeWith(values, owners = {}) {
  return scopeOf(typedSubject(new Map(Object.entries(owners)), values), STANDARD_SCHEMA)
}

/** The definition is of `input`. Gives its value, null for none, or `error`. */
export function define(language, expression, values = {}, { owners, card, ...settings } = {}) {
  const cards = [{ name: 'input', language, expression, ...card }]
  const [definition] = configWith({
    ...settings,
    normalAttributeDefinitions: cards,
  }).normalAttributeDefinitions

  const result = evaluateNormal(definition, scopeWith(values, owners), NOW)
  return result.kind === 'error' ? 'error' : (result.value ?? null)
}

export const format = (expression, values, settings) => define('formatter', expression, values, settings)
export const transform = (json, values, settings) => define('transform', json, values, settings)

export const op = (type, attributes = {}) => ({ type, attributes })
export const attribute = (name) => op('identityAttribute', { name })

/** What four namesakes get from a unique definition. */
export function issued(language, expression, values, card = {}) {
  const cards = [{ name: 'input', language, expression, ...card }]
  const [definition] = configWith({ uniqueAttributeDefinitions: cards }).uniqueAttributeDefinitions

  const { result, next } = tryDefinition(definition, scopeWith(values), 20)
  return result.kind === 'value' ? [result.value, ...next] : []
}

export function warningsOf(language, expression, { card, ...settings } = {}) {
  const cards = [{ name: 'input', language, expression, ...card }]
  return configWith({ ...settings, normalAttributeDefinitions: cards }).warnings.map(({ message }) => message)
}
