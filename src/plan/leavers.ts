// `keepLastMatchValues`: without it, a directory account that outlives a contract would leave too little to match on.
import { mapValue } from '../map/map-value'
import { hasValue, textOf, valueOf } from '../model/attributes'
import { splitKey } from '../model/ids'
import { sourcesOfLost } from './lost-links'
import { type Person, isBaseline } from './person'
import type { PlanContext } from './planning'
import { departedInputOf } from './refresh/map-input'

type Context = Pick<PlanContext, 'config' | 'snapshot' | 'people'>

const NOTHING: ReadonlySet<string> = new Set()

/** Has lost their last authoritative account. The status remembers that from one run to the next. */
export function isLeaver({ config, snapshot, people }: Context, person: Person): boolean {
  if (!config.keepLastMatchValues || !person.stored || people.isFolded(person)) return false

  const isAuthoritative = (rank: number) => config.sources[rank]?.sourceType === 'authoritative'
  if (person.accounts.some(({ source }) => isAuthoritative(source.rank))) return false

  // Someone who lost everything without becoming a leaver keeps their values anyway, until an account comes.
  const wasEmpty = person.statuses.includes('orphan') && !isBaseline(person)
  if ((wasEmpty && person.accounts.length > 0) || person.statuses.includes('leaver')) return true

  // Nothing ties a stored key to a card that is off. But only an authoritative account makes anyone but a baseline.
  const mayHaveLostOne = !isBaseline(person) || config.hasDisabledAuthoritativeSource
  const isOfUnreadSource = (key: string) => {
    const sourceId = splitKey(key)?.sourceId
    return sourceId !== undefined && snapshot.sources.every(({ id }) => id !== sourceId)
  }
  if (mayHaveLostOne && person.lost.some(isOfUnreadSource)) return true

  const lostFrom = person.lost.length > 0 ? sourcesOfLost(person, snapshot.sources) : []
  return snapshot.sources.some(({ id, rank }) => isAuthoritative(rank) && lostFrom.includes(id))
}

export function leaversIn(plan: Context & { readonly listed: readonly Person[] }): Person[] {
  return plan.listed.filter((person) => isLeaver(plan, person))
}

/** The attributes whose stored values Map and Define must leave as they are. */
export function lastMatchValuesOf(planning: PlanContext, person: Person): ReadonlySet<string> {
  if (!isLeaver(planning, person)) return NOTHING

  const { matchedNames, targets } = planning.recipe
  const stored = person.stored?.attributes ?? {}
  const departed = departedInputOf(person)

  return new Set(
    [...matchedNames].filter((name) => {
      const value = valueOf(stored, name)
      const target = targets.get(name)
      // An account that turned out to be someone else's takes its values with it.
      return hasValue(value) && !(target && textOf(mapValue(target, departed)) === textOf(value))
    }),
  )
}
