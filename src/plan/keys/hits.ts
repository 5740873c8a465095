// Looks the keys of new accounts up in the sources that their rules name.
import type { KeyRule } from '../../config/key-cards'
import { type ManagedAccount, labelOf } from '../../model/accounts'
import { type Steps, eachOf } from '../../model/steps'
import { type FoundEntry, eachValueOf, managedAccountOf, personOf } from '../directories'
import type { Planning } from '../planning'
import { TOPIC, type Via, keyReader, keysIn, viaOf } from './key-values'

/** A key that more have says nothing about a person, and could make one person of a whole department. */
const MOST_HOLDERS = 20

/** Another account, or an identity, that has a new account's key. */
export interface Hit {
  readonly rule: KeyRule
  readonly via: Via
  readonly found: FoundEntry
}

interface Lookup {
  readonly seekers: ManagedAccount[]
  readonly hits: Hit[]
}

/** Only the accounts that have a hit, with those of earlier rules first. A source is read only if there is a key to look for. */
export function* findHits(
  planning: Planning,
  seekers: readonly ManagedAccount[],
): Steps<Map<ManagedAccount, Hit[]>> {
  const hitsOf = new Map<ManagedAccount, Hit[]>()

  for (const rule of planning.config.keyRules) {
    const ofSource = seekers.filter(({ source }) => source.name === rule.source)
    const lookups = yield* lookupsFor(planning, rule, ofSource)
    if (lookups.size === 0) {
      if (ofSource.length > 0) warnIfUnused(planning, rule)
      continue
    }

    yield* search(planning, rule, lookups)
    yield* eachOf('Following keys', [...lookups.values()], (lookup) => {
      if (lookup.hits.length === 0 || isTooCommon(planning, rule, lookup)) return

      for (const account of lookup.seekers) {
        const others = lookup.hits.filter(({ found }) => managedAccountOf(planning, found) !== account)
        if (others.length > 0) hitsOf.set(account, (hitsOf.get(account) ?? []).concat(others))
      }
    })
  }
  return hitsOf
}

function* lookupsFor(
  planning: Planning,
  rule: KeyRule,
  seekers: readonly ManagedAccount[],
): Steps<Map<string, Lookup>> {
  const lookups = new Map<string, Lookup>()
  const keysOf = keyReader(planning, rule)

  yield* eachOf('Following keys', seekers, (account) => {
    for (const key of keysOf(account)) {
      const lookup = lookups.get(key) ?? { seekers: [], hits: [] }
      lookup.seekers.push(account)
      lookups.set(key, lookup)
    }
  })
  return lookups
}

function* search(planning: Planning, rule: KeyRule, lookups: ReadonlyMap<string, Lookup>): Steps {
  for (const reference of rule.searched) {
    const via = viaOf(rule, reference)
    yield* eachValueOf(planning, reference, (value, found) => {
      for (const key of keysIn(value)) lookups.get(key)?.hits.push({ rule, via, found })
    })
  }
}

function isTooCommon(planning: Planning, rule: KeyRule, { seekers, hits }: Lookup): boolean {
  if (seekers.length + hits.length <= MOST_HOLDERS) return false

  const holderOf = ({ found }: Hit) =>
    personOf(planning, found) ?? managedAccountOf(planning, found) ?? found.entry
  const holders = new Set<object>([...seekers, ...hits.map(holderOf)])
  if (holders.size <= MOST_HOLDERS) return false

  planning.notices.warn(
    'Keys that many share',
    `The "${rule.name}" of ${labelOf(seekers[0]!)} is shared by ${holders.size} people and accounts, ` +
      'so it finds nobody. If it stands for "unknown", add it to placeholderValues.',
  )
  return true
}

function warnIfUnused(planning: Planning, rule: KeyRule): void {
  const keysOf = keyReader(planning, rule)
  if (planning.accounts.all.some((account) => keysOf(account).length > 0)) return

  const what = rule.definition ? `from ${rule.definition.at}.expression` : `in "${rule.name}"`
  planning.notices.warn(
    TOPIC,
    `No account of "${rule.source}" has a value ${what}, so that key finds nobody.`,
  )
}
