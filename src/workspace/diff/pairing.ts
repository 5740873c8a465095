// Tells which person on one side is which on the other. A new person's id says nothing: each run makes its own.
import type { PersonPicture, Picture } from './picture'

/** From each person of `before` to the same person of `after`. `storedKeys` were there before either run. */
export function pairPeople(
  before: Picture,
  after: Picture,
  storedKeys: ReadonlySet<string>,
): Map<PersonPicture, PersonPicture> {
  const pairs = new Map<PersonPicture, PersonPicture>()
  const unpaired = new Set(after.people)

  const pairBy = (marksOf: (person: PersonPicture) => readonly string[]) => {
    const byMark = new Map([...unpaired].flatMap((person) => marksOf(person).map((mark) => [mark, person])))

    for (const person of before.people.filter((each) => !pairs.has(each))) {
      const same = marksOf(person)
        .map((mark) => byMark.get(mark))
        .find((other) => other && unpaired.has(other))
      if (!same) continue

      pairs.set(person, same)
      unpaired.delete(same)
    }
  }

  pairBy(({ key }) => (storedKeys.has(key) ? [key] : []))
  pairBy(({ key, origin }) => (!storedKeys.has(key) && origin ? [origin] : []))
  // With the sources in another order, the same accounts make the same person from another origin.
  pairBy(({ key, accounts }) => (storedKeys.has(key) ? [] : accounts))
  return pairs
}
