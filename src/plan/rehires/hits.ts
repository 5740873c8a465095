// Looks the keys of new accounts up in the sources that `rehireKeys` names.
import type { RehireRule } from '../../config/rehire-keys'
import { comparisonKey } from '../../define/comparison-key'
import { provesSameness } from '../../match/exactness'
import { type ManagedAccount, labelOf } from '../../model/accounts'
import { hasValue, textsIn, valueOf } from '../../model/attributes'
import { type Steps, eachOf } from '../../model/steps'
import { distinct } from '../../values/order'
import { type Holding, eachValueOf, managedAccountOf, personOf } from '../directories'
import type { Planning } from '../planning'

export const TOPIC = 'Rehire keys'

/** A key that more have says nothing about a person, and could make one person of a whole department. */
const MOST_HOLDERS = 20
const ONE_CHARACTER_REPEATED = /^(.)\1+$/u

/** Another account, or an identity, that has a new account's key. */
export interface Hit {
  readonly rule: RehireRule
  /** The entry of `searchIn` that it was found under. */
  readonly foundIn: string
  readonly holding: Holding
}

interface Lookup {
  readonly seekers: ManagedAccount[]
  readonly hits: Hit[]
}

/** Only the accounts that have a hit. A source is read only if there is a key to look for. */
export function* findHits(
  planning: Planning,
  seekers: readonly ManagedAccount[],
): Steps<Map<ManagedAccount, Hit[]>> {
  const hitsOf = new Map<ManagedAccount, Hit[]>()

  for (const rule of planning.config.rehireKeys) {
    const ofSource = seekers.filter(({ source }) => source.name === rule.source)
    const lookups = yield* keysOf(planning, rule, ofSource)
    if (lookups.size === 0) {
      if (ofSource.length > 0) warnIfUnused(planning, rule)
      continue
    }

    yield* search(planning, rule, lookups)
    yield* eachOf('Looking for rehires', [...lookups.values()], (lookup) => {
      if (lookup.hits.length === 0 || isTooCommon(planning, rule, lookup)) return

      for (const account of lookup.seekers) {
        const others = lookup.hits.filter(({ holding }) => managedAccountOf(planning, holding) !== account)
        if (others.length > 0) hitsOf.set(account, others.concat(hitsOf.get(account) ?? []))
      }
    })
  }
  return hitsOf
}

function* keysOf(
  { config }: Planning,
  rule: RehireRule,
  seekers: readonly ManagedAccount[],
): Steps<Map<string, Lookup>> {
  const lookups = new Map<string, Lookup>()
  const areSame = provesSameness(config.placeholderValues)
  const saysSomething = (key: string) => areSame(key, key) && !ONE_CHARACTER_REPEATED.test(key)

  yield* eachOf('Looking for rehires', seekers, (account) => {
    for (const key of keysIn(valueOf(account.attributes, rule.attribute)).filter(saysSomething)) {
      const lookup = lookups.get(key) ?? { seekers: [], hits: [] }
      lookup.seekers.push(account)
      lookups.set(key, lookup)
    }
  })
  return lookups
}

function* search(planning: Planning, rule: RehireRule, lookups: ReadonlyMap<string, Lookup>): Steps {
  for (const reference of rule.searched) {
    const foundIn = `${reference.source}::${reference.attribute}`
    yield* eachValueOf(planning, reference, (value, holding) => {
      for (const key of keysIn(value)) lookups.get(key)?.hits.push({ rule, foundIn, holding })
    })
  }
}

function keysIn(value: unknown): string[] {
  return distinct(textsIn(value).map(comparisonKey))
}

function isTooCommon(planning: Planning, rule: RehireRule, { seekers, hits }: Lookup): boolean {
  if (seekers.length + hits.length <= MOST_HOLDERS) return false

  const holderOf = ({ holding }: Hit) =>
    personOf(planning, holding) ?? managedAccountOf(planning, holding) ?? holding.entry
  const holders = new Set<object>([...seekers, ...hits.map(holderOf)])
  if (holders.size <= MOST_HOLDERS) return false

  planning.notices.warn(
    TOPIC,
    `The "${rule.attribute}" of ${labelOf(seekers[0]!)} is shared by ${holders.size} people and accounts, ` +
      'so it finds nobody. If it stands for "unknown", add it to placeholderValues.',
  )
  return true
}

function warnIfUnused({ accounts, notices }: Planning, { source, attribute }: RehireRule): void {
  const hasKey = (account: ManagedAccount) =>
    account.source.name === source && hasValue(valueOf(account.attributes, attribute))
  if (!accounts.all.some(hasKey))
    notices.warn(TOPIC, `No account of "${source}" has a value in "${attribute}", so that key finds nobody.`)
}

/** Names the rule, and never the key's value, which may be a national id. */
export function describeHit({ rule, foundIn }: Hit): string {
  return `${rule.attribute} found in ${foundIn}`
}
