// Equal names and an equal date of birth are never passed over: a rehire has a new number, address and job.
import type { Person } from '../person'
import type { Planning } from '../planning'
import { mayBeCandidate } from './candidates'
import type { Pool } from './pool'

/** `people` are those whom the pool has already. They are read only once a newcomer has all three values. */
export function withNamesakes(planning: Planning, pool: Pool, people: Person[] = []): Pool {
  const { config, likeness } = planning
  if (config.comparedAttributes.length === 0) return pool

  // Nearly everyone is alone under their key, and a list for each would take most of the room.
  const index = new Map<string, Person | Person[]>()
  const under = (key: string | undefined): Person[] => {
    const held = key === undefined ? undefined : index.get(key)
    return Array.isArray(held) ? held : held ? [held] : []
  }

  return {
    add(person) {
      pool.add(person)
      people.push(person)
    },

    compare: (seeker, person) => pool.compare(seeker, person),

    *search(seekers) {
      const allFound = yield* pool.search(seekers)
      const keys = seekers.map(({ draft }) => likeness.namesAndBirthOf(draft.values))
      for (const person of keys.some((key) => key !== undefined) ? people.splice(0) : []) {
        const key = likeness.namesAndBirthOf(person.values)
        if (key !== undefined) index.set(key, index.has(key) ? under(key).concat(person) : person)
        yield
      }

      return allFound.map((found, at) => {
        const seeker = seekers[at]!
        const isCandidate = (person: Person) => found.candidates.some((each) => each.person === person)
        const namesakes = under(keys[at])
          .filter((person) => !isCandidate(person) && mayBeCandidate(planning, seeker, person))
          .slice(0, config.fusionMaxCandidatesForForm)
          .map((person) => ({ person, ...pool.compare(seeker, person) }))
        return namesakes.length > 0 ? { ...found, namesakes } : found
      })
    },
  }
}
