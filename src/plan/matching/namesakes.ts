// Equal names and an equal date of birth are never passed over: a rehire has a new number, address and job.
import type { Person } from '../person'
import type { Planning } from '../planning'
import { mayBeCandidate } from './candidates'
import type { Matcher, Pool } from './pool'

/** `people` are those whom the pool has already. They are read only once a newcomer has all three values. */
export function withNamesakes(planning: Planning, matcher: Matcher, pool: Pool, people: Person[] = []): Pool {
  const { config, likeness } = planning
  if (config.comparedAttributes.length === 0) return pool

  const index = new Map<string, Person[]>()

  return {
    add(person) {
      pool.add(person)
      people.push(person)
    },

    *search(seekers) {
      const allFound = yield* pool.search(seekers)
      const keys = seekers.map(({ draft }) => likeness.namesAndBirthOf(draft.values))
      for (const person of keys.some(Boolean) ? people.splice(0) : []) {
        const key = likeness.namesAndBirthOf(person.values)
        if (key) index.set(key, (index.get(key) ?? []).concat(person))
        yield
      }

      return allFound.map((found, at) => {
        const seeker = seekers[at]!
        const isCandidate = (person: Person) => found.candidates.some((each) => each.person === person)
        const namesakes = (index.get(keys[at] ?? '') ?? [])
          .filter((person) => !isCandidate(person) && mayBeCandidate(planning, seeker, person))
          .slice(0, config.fusionMaxCandidatesForForm)
          .map((person) => ({ person, ...matcher.compare(seeker, person) }))
        return namesakes.length > 0 ? { ...found, namesakes } : found
      })
    },
  }
}
