// What an account's key is, under one rule.
import type { AttributeReference } from '../../config/attribute-reference'
import { KEY_NOUNS, type KeyKind, type KeyRule } from '../../config/key-cards'
import { comparisonKey } from '../../define/comparison-key'
import { evaluateNormal } from '../../define/normal'
import { type ManagedAccount, labelOf } from '../../model/accounts'
import { textsIn, valueOf } from '../../model/attributes'
import { distinct } from '../../values/order'
import type { Planning } from '../planning'
import { draftOf, templateScope } from '../refresh/refresh'

export const TOPIC = 'Keys'

const ONE_CHARACTER_REPEATED = /^(.)\1+$/u

/** How a key led somewhere. It names attributes, and never the value, which may be a national id. */
export interface Via {
  readonly kind: KeyKind
  readonly text: string
}

export function viaOf({ kind, name }: KeyRule, { source, attribute }: AttributeReference): Via {
  return { kind, text: `${name} found in ${source}::${attribute}` }
}

export function keyLinkLine(account: ManagedAccount, { kind, text }: Via): string {
  return `Linked ${labelOf(account)} by ${KEY_NOUNS[kind]}: ${text}`
}

export function keysIn(value: unknown): string[] {
  return distinct(textsIn(value).map(comparisonKey))
}

/** Gives an account's keys, without the placeholders. */
export function keyReader(planning: Planning, rule: KeyRule): (account: ManagedAccount) => string[] {
  const saysSomething = (key: string) =>
    !planning.recipe.isPlaceholder(key) && !ONE_CHARACTER_REPEATED.test(key)
  return (account) =>
    account.source.name === rule.source
      ? keysIn(keyValueOf(planning, rule, account)).filter(saysSomething)
      : []
}

function keyValueOf(planning: Planning, { own, definition }: KeyRule, account: ManagedAccount): unknown {
  if (!definition) return own && valueOf(account.attributes, own.attribute)

  const draft = draftOf(planning, account)
  const result = evaluateNormal(definition, templateScope(planning, draft, draft.values), planning.now)
  if (result.kind === 'error')
    planning.notices.error(
      `${TOPIC} (errors)`,
      `${definition.at} gave ${labelOf(account)} no key: ${result.why}.`,
    )
  return result.kind === 'value' ? result.value : undefined
}
