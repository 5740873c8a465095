// A person as the account that ISC stores.
import type { ManagedAccount } from '../model/accounts'
import { readList, textIn, valueOf } from '../model/attributes'
import { type WireValue, cast } from '../model/cast'
import { FusionError } from '../model/fusion-error'
import { IDENTITIES, STANDARD_ATTRIBUTES, type SchemaAttribute } from '../model/schema'
import { isoDay } from '../values/dates'
import { compareText, distinct } from '../values/order'
import { actionsOf, statusesOf } from './derived-entitlements'
import { type Person, describePerson, isBaseline, missingAccountsOf } from './person'
import type { PlanContext } from './planning'
import type { Standing } from './standing'

export interface WireAccount {
  key: { simple: { id: string } }
  disabled: boolean
  attributes: Record<string, WireValue>
}

/** ISC refuses an output of 256 KiB. */
export const LARGEST_OUTPUT_BYTES = 250 * 1024

type Context = Pick<PlanContext, 'config' | 'snapshot' | 'people' | 'now'>

type Derived = Record<string, WireValue | undefined>

/** `mayBeOversized` is for a caller that cuts its own output, which ISC will not store. */
export function accountRenderer(
  context: Context,
  standing: Standing,
  { mayBeOversized = false } = {},
): (person: Person) => WireAccount {
  const declared = [...STANDARD_ATTRIBUTES, ...context.snapshot.schema.attributes]
  const byName = new Map<string, SchemaAttribute>(declared.map((attribute) => [attribute.name, attribute]))
  const schema = [...byName.values()].sort((a, b) => compareText(a.name, b.name))
  const blank: WireAccount['attributes'] = Object.fromEntries(schema.map(({ name }) => [name, null]))
  const today = `[${isoDay(context.now)}] `

  return (person) => {
    const { values } = person
    const derived = connectorValues(context, standing, person, today)
    const attributes = { ...blank }
    for (const attribute of schema) {
      const { name } = attribute
      attributes[name] = Object.hasOwn(derived, name)
        ? (derived[name] ?? null)
        : cast(valueOf(values, name), attribute)
    }

    if (!trimToFit(attributes) && !mayBeOversized) throw tooLarge(person, attributes)

    const key = person.key ?? person.originAccount ?? ''
    return { key: { simple: { id: key } }, disabled: person.disabled, attributes }
  }
}

function connectorValues(context: Context, standing: Standing, person: Person, today: string): Derived {
  const { config } = context
  const { identityId } = person
  const missing = missingAccountsOf(person).filter(({ key }) => !standing.correlated.has(key))
  const missingKeys = keysOf(missing.concat(inTransit(context, standing, person))).concat(person.carriedIds)
  const reviews = [...((identityId && standing.reviewUrls.get(identityId)) ?? [])].sort(compareText)

  const values = {
    accounts: keysOf(person.accounts),
    'missing-accounts': missingKeys,
    sources: sourcesOf(person),
    originSource: person.originSource,
    originAccount: person.originAccount,
    reviews,
    history: historyOf(person, today).slice(-config.maxHistoryMessages),
    actions: actionsOf(person, missingKeys.length === 0),
    statuses: statusesOf(context, person, {
      // A draft that is only shown has no key.
      isCreated: !person.stored && person.key !== undefined,
      isCorrelated: missingKeys.length === 0,
      hasReviews: reviews.length > 0,
      isOffered: identityId !== undefined && standing.offered.has(identityId),
    }),
  }
  return Object.assign(
    values,
    reverseCorrelationValues(
      config,
      missing.filter((account) => !person.reassigned.includes(account)),
    ),
  )
}

/** Until ISC has correlated them to the survivor, only the folded account is sure to remember them. */
function inTransit({ people }: Context, { correlated }: Standing, person: Person): ManagedAccount[] {
  return people.handedOverBy(person).filter((account) => {
    const owner = people.ownerOf(account)
    return owner && account.identityId !== owner.identityId && !correlated.has(account.key)
  })
}

/** Sorted, as all lists are, so that an unchanged person is sent unchanged. */
function keysOf(accounts: readonly ManagedAccount[]): string[] {
  return accounts.map(({ key }) => key).sort(compareText)
}

function sourcesOf(person: Person): string {
  if (person.accounts.length === 0) return isBaseline(person) ? `[${IDENTITIES}]` : ''

  const names = distinct(person.accounts.map(({ source }) => source.name)).sort(compareText)
  return `[${names.join('] [')}]`
}

function historyOf({ stored, inheritedHistory, news }: Person, today: string): string[] {
  const earlier = stored ? readList(stored.attributes.history) : inheritedHistory
  const lines = earlier.concat(news.map((text) => today + text))
  return lines.filter((line, at) => at === 0 || line !== lines[at - 1])
}

/** Publishes one missing account's native id, for the managed source's correlation rule to find. */
function reverseCorrelationValues(
  config: Context['config'],
  missing: readonly ManagedAccount[],
): Record<string, string | undefined> {
  const values: Record<string, string | undefined> = {}
  for (const [rank, { correlationMode, correlationAttribute }] of config.sources.entries()) {
    if (correlationMode !== 'reverse') continue

    const waiting = missing.filter(({ source, identityId }) => source.rank === rank && !identityId)
    values[correlationAttribute] = waiting.map(({ nativeId }) => nativeId).sort(compareText)[0]
  }
  return values
}

/** A stored value stays while its account is linked. Any other would have ISC correlate a stranger's account. */
export function withStoredReverseValues(
  { config }: Context,
  { stored, accounts }: Person,
  account: WireAccount,
): WireAccount {
  const attributes = { ...account.attributes }
  for (const { source, nativeId } of accounts) {
    const card = config.sources[source.rank]
    if (card?.correlationMode !== 'reverse' || !Object.hasOwn(attributes, card.correlationAttribute)) continue

    if (textIn(stored?.attributes ?? {}, card.correlationAttribute) === nativeId)
      attributes[card.correlationAttribute] = nativeId
  }
  return { ...account, attributes }
}

/** History goes first, oldest line first, and then reviews. Links and values are never cut. */
function trimToFit(attributes: WireAccount['attributes']): boolean {
  if (mostBytesOf(Object.values(attributes)) < LARGEST_OUTPUT_BYTES) return true

  let excess = bytesOf(attributes) - LARGEST_OUTPUT_BYTES

  for (const list of [attributes.history, attributes.reviews] as string[][]) {
    while (excess > 0 && list.length > 0) excess -= bytesOf(list.shift()) + 1
  }
  return excess <= 0
}

/** ISC would drop the one account and delete its person. After a failed aggregation it deletes nobody. */
function tooLarge(person: Person, attributes: WireAccount['attributes']): FusionError {
  const kibOf = (value: unknown) => Math.ceil(bytesOf(value) / 1024)
  const largest = Object.keys(attributes).reduce((a, b) =>
    bytesOf(attributes[b]) > bytesOf(attributes[a]) ? b : a,
  )

  return new FusionError(
    'refused',
    `The Fusion account of ${describePerson(person)} is too large for ISC: ${kibOf(attributes)} KiB, ` +
      `where ${LARGEST_OUTPUT_BYTES / 1024} fit. Its largest attribute is "${largest}", with ${kibOf(attributes[largest])} KiB. ` +
      'Shorten that in its source, or take it out of the Fusion schema.',
  )
}

function bytesOf(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value))
}

/** Far quicker than writing the JSON. A character takes at most six bytes, and the rest is for a name. */
function mostBytesOf(value: unknown): number {
  if (Array.isArray(value)) return value.reduce((sum: number, item) => sum + mostBytesOf(item), 300)
  return 300 + (typeof value === 'string' ? 6 * value.length : 0)
}
