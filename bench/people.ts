// Made-up people. Names follow Zipf's law as real ones do: the commonest surname has about 1 %, over a long tail.
import { DAY_MS, isoDay } from '../src/values/dates'
import { upperFirst } from '../src/values/text'

const ONSETS = 'b br c ch d f g gr h j k l m n p r s sh st t th v w y z'.split(' ')
const VOWELS = 'a a e e i o o u ai ee ia ou'.split(' ')
const ENDINGS = ['', '', 'n', 's', 'r', 'l', 'son', 'ez', 'ton', 'ski', 'man', 'ley', 'na', 'lle']
const DEPARTMENTS = ['Finance', 'Legal', 'Operations', 'Research', 'Sales', 'Support']

const FIRST_NAMES = { count: 5000, flattening: 6 }
const LAST_NAMES = { count: 150_000, flattening: 10 }
const SHARE_MISSING = 0.05

export function randomFrom(seed) {
  let state = seed
  return () => {
    state = (state + 0x6d2b79f5) | 0
    let mixed = Math.imul(state ^ (state >>> 15), state | 1)
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61)
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32
  }
}

const pick = (random, items) => items[Math.floor(random() * items.length)]

/** The same rank always spells the same name. */
function nameOfRank(rank, salt) {
  const random = randomFrom(rank * 7919 + salt)
  const syllables = Array.from(
    { length: random() < 0.3 ? 1 : 2 },
    () => pick(random, ONSETS) + pick(random, VOWELS),
  )
  const name = syllables.join('') + pick(random, ENDINGS)
  return upperFirst(name)
}

function drawName(random, { count, flattening }) {
  const rank = flattening * ((count + flattening) / flattening) ** random() - flattening
  return nameOfRank(Math.floor(rank), count)
}

/** Person `number` is the same on every call, so nobody has to keep a million of them. */
export function personNumber(number) {
  const random = randomFrom(Math.imul(number, 0x2545f491) ^ 0x1234567)
  const sometimes = (value) => (random() < SHARE_MISSING ? undefined : value)

  return {
    first: drawName(random, FIRST_NAMES),
    last: drawName(random, LAST_NAMES),
    born: sometimes(isoDay(Date.UTC(1960, 0, 1) + Math.floor(random() * 45 * 365) * DAY_MS)),
    phone: sometimes(String(2e9 + Math.floor(random() * 8e9))),
    department: pick(random, DEPARTMENTS),
  }
}

export const ownerOfNewcomer = (number, knownCount) =>
  number % 2 === 0 ? Math.floor(randomFrom(number)() * knownCount) : undefined

/** Even numbers are known people with one slip. Odd ones are strangers. */
export function newcomerNumber(number, knownCount) {
  if (number % 2 === 1) return personNumber(knownCount + number)

  const random = randomFrom(number)
  const person = personNumber(Math.floor(random() * knownCount))
  const attribute = pick(random, ['first', 'last', 'born', 'phone'])
  const text = person[attribute]
  if (!text) return person

  const at = 1 + Math.floor(random() * (text.length - 1))
  const typed = /\d/.test(text) ? String(Math.floor(random() * 10)) : pick(random, VOWELS)[0]
  return { ...person, [attribute]: text.slice(0, at) + typed + text.slice(at + 1) }
}

export const MATCH_SETTINGS = {
  fusionAverageScore: 80,
  matchingConfigs: [
    { attribute: 'first', algorithm: 'name-matcher', fusionScore: 70 },
    { attribute: 'last', algorithm: 'jaro-winkler', fusionScore: 80 },
    { attribute: 'born', algorithm: 'lig3', fusionScore: 80 },
    { attribute: 'phone', algorithm: 'lig3', fusionScore: 80 },
  ],
}
