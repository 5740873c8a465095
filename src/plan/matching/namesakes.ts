// Equal names and an equal date of birth are never passed over: a rehire has a new number, address and job.
import type { Likeness } from '../guards/likeness'
import type { Person } from '../person'
import type { Planning } from '../planning'
import { mayBeCandidate } from './candidates'
import type { Pool } from './pool'

/** `people` are those whom the pool has already. They are read only once a newcomer has a date of birth. */
export function withNamesakes(planning: Planning, pool: Pool, people: Person[] = []): Pool {
  const { config, likeness } = planning
  if (config.comparedAttributes.length === 0) return pool

  const index = new NamesakeIndex(likeness)

  return {
    add(person) {
      pool.add(person)
      people.push(person)
    },

    compare: (seeker, person) => pool.compare(seeker, person),

    *search(seekers) {
      const allFound = yield* pool.search(seekers)
      const births = seekers.map(({ draft }) => likeness.birthOf(draft.values))
      for (const person of births.some(Boolean) ? people.splice(0) : []) {
        index.add(person)
        yield
      }

      return allFound.map((found, at) => {
        const [seeker, birth] = [seekers[at]!, births[at]]
        const isCandidate = (person: Person) => found.candidates.some((each) => each.person === person)
        const namesakes = (birth ? index.namesakesOf(seeker.draft, birth) : [])
          .filter((person) => !isCandidate(person) && mayBeCandidate(planning, seeker, person))
          .slice(0, config.fusionMaxCandidatesForForm)
          .map((person) => ({ person, ...pool.compare(seeker, person) }))
        return namesakes.length > 0 ? { ...found, namesakes } : found
      })
    },
  }
}

/** Names take long to read, so a person's are read only once someone with their date of birth is looked for. */
class NamesakeIndex {
  private readonly unreadByBirth = new Map<string, Person[]>()
  /** Nearly everyone is alone under their key, and a list for each would take most of the room. */
  private readonly byKey = new Map<string, Person | Person[]>()

  constructor(private readonly likeness: Likeness) {}

  add(person: Person): void {
    const birth = this.likeness.birthOf(person.values)
    if (!birth) return

    const unread = this.unreadByBirth.get(birth)
    if (unread?.length === 0) this.read(person)
    else if (unread) unread.push(person)
    else this.unreadByBirth.set(birth, [person])
  }

  namesakesOf({ values }: Person, birth: string): Person[] {
    const unread = this.unreadByBirth.get(birth)
    if (!unread) return []

    for (const person of unread.splice(0)) this.read(person)
    return this.under(this.likeness.namesAndBirthOf(values))
  }

  private read(person: Person): void {
    const key = this.likeness.namesAndBirthOf(person.values)
    if (key) this.byKey.set(key, this.byKey.has(key) ? this.under(key).concat(person) : person)
  }

  private under(key: string | undefined): Person[] {
    const held = key === undefined ? undefined : this.byKey.get(key)
    return Array.isArray(held) ? held : held ? [held] : []
  }
}
