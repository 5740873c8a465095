// A person as the account that ISC stores.
import type { ManagedAccount } from '../model/accounts'
import { readList, textIn, valueOf } from '../model/attributes'
import { REVIEWER_PREFIX } from '../model/entitlements'
import { IDENTITIES, STANDARD_ATTRIBUTES, type SchemaAttribute } from '../model/schema'
import { type Person, isBaseline, isOrphan, missingAccountsOf } from '../plan/person'
import type { Planning } from '../plan/planning'
import type { Standing } from '../plan/standing'
import { isoDay } from '../values/dates'
import { compareText, distinct } from '../values/order'
import { type WireValue, cast } from './cast'

export interface WireAccount {
  key: { simple: { id: string } }
  disabled: boolean
  attributes: Record<string, WireValue>
}

/** ISC refuses an output of 256 KiB. */
export const LARGEST_OUTPUT_BYTES = 250 * 1024

type Context = Pick<Planning, 'config' | 'snapshot' | 'now'>

export function accountRenderer(context: Context, standing: Standing): (person: Person) => WireAccount {
  const declared = [...STANDARD_ATTRIBUTES, ...context.snapshot.schema.attributes]
  const byName = new Map<string, SchemaAttribute>(declared.map((attribute) => [attribute.name, attribute]))
  const schema = [...byName.values()].sort((a, b) => compareText(a.name, b.name))

  return (person) => {
    const own = connectorValues(context, standing, person)
    const attributes: WireAccount['attributes'] = {}
    for (const attribute of schema) {
      const { name } = attribute
      attributes[name] = Object.hasOwn(own, name)
        ? (own[name] ?? null)
        : cast(valueOf(person.values, name), attribute)
    }

    const key = person.key ?? person.originAccount ?? ''
    return {
      key: { simple: { id: key } },
      disabled: person.disabled,
      attributes: withinSizeLimit(attributes),
    }
  }
}

function connectorValues(
  context: Context,
  standing: Standing,
  person: Person,
): Record<string, WireValue | undefined> {
  const { identityId } = person
  const missing = missingAccountsOf(person).filter(({ key }) => !standing.correlated.has(key))
  const missingKeys = [...keysOf(missing), ...person.carriedIds]
  const reviews = [...((identityId && standing.reviewUrls.get(identityId)) ?? [])].sort(compareText)

  return {
    ...reverseCorrelationValues(context, missing),
    accounts: keysOf(person.accounts),
    'missing-accounts': missingKeys,
    sources: sourcesOf(person),
    originSource: person.originSource,
    originAccount: person.originAccount,
    reviews,
    history: historyOf(context, person),
    actions: withDerived(person.actions, { correlated: missingKeys.length === 0, report: false }),
    statuses: withDerived(person.statuses, {
      orphan: isOrphan(person),
      uncorrelated: missingKeys.length > 0,
      reviewer: person.actions.some((action) => action.startsWith(REVIEWER_PREFIX)),
      activeReviews: reviews.length > 0,
      candidate: identityId !== undefined && standing.offered.has(identityId),
    }),
  }
}

/** Sorted, as all lists are, so that an unchanged person is sent unchanged. */
function keysOf(accounts: readonly ManagedAccount[]): string[] {
  return accounts.map(({ key }) => key).sort(compareText)
}

function withDerived(held: readonly string[], derived: Record<string, boolean>): string[] {
  const kept = held.filter((item) => !Object.hasOwn(derived, item))
  return distinct([...kept, ...Object.keys(derived).filter((item) => derived[item])]).sort(compareText)
}

function sourcesOf(person: Person): string {
  const names = distinct(person.accounts.map(({ source }) => source.name)).sort(compareText)
  if (names.length === 0 && isBaseline(person)) return `[${IDENTITIES}]`
  return names.map((name) => `[${name}]`).join(' ')
}

function historyOf({ config, now }: Context, { stored, inheritedHistory, news }: Person): string[] {
  const earlier = stored ? readList(stored.attributes.history) : inheritedHistory
  const lines = [...earlier, ...news.map((text) => `[${isoDay(now)}] ${text}`)]
  return lines.filter((line, at) => line !== lines[at - 1]).slice(-config.maxHistoryMessages)
}

/** Publishes one missing account's native id, for the managed source's correlation rule to find. */
function reverseCorrelationValues(
  { config }: Context,
  missing: readonly ManagedAccount[],
): Record<string, string | undefined> {
  const values: Record<string, string | undefined> = {}
  for (const [rank, { correlationMode, correlationAttribute }] of config.sources.entries()) {
    if (correlationMode !== 'reverse') continue

    const waiting = missing.filter(({ source, identityId }) => source.rank === rank && !identityId)
    values[correlationAttribute] ??= waiting.map(({ nativeId }) => nativeId).sort(compareText)[0]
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

/** History goes first, oldest line first, and then reviews. Links are never cut. */
function withinSizeLimit(attributes: WireAccount['attributes']): WireAccount['attributes'] {
  let excess = Buffer.byteLength(JSON.stringify(attributes)) - LARGEST_OUTPUT_BYTES

  for (const list of [attributes.history, attributes.reviews] as string[][]) {
    while (excess > 0 && list.length > 0) excess -= Buffer.byteLength(JSON.stringify(list.shift())) + 1
  }
  return attributes
}
