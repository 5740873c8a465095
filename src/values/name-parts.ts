// A person's name in parts, each as it is written. The learned model, `init` and templates all read names through this.
import { CREDENTIALS, CREDENTIALS_OR_NAMES, FILLERS, GENERATIONS, PARTICLES, TITLES } from './name-words'
import { fold } from './text'
import { fail } from './value-error'

export interface PersonName {
  readonly titles: string[]
  /** In their order, initials among them. */
  readonly givenNames: string[]
  /** Such as Bill in `William "Bill" Gates`. */
  readonly goesBy: string[]
  /** With their particles. */
  readonly familyNames: string[]
  /** `jr`, `sr`, `ii`, `iii` or `iv`. */
  generation: string | undefined
  readonly credentials: string[]
  readonly notes: string[]
}

/** What a field is known to hold. */
export type NameField = 'full' | 'given' | 'family'

const ASIDE = /\(([^()]*)\)|\[([^[\]]*)\]|["“„«]([^"“”«»]*)["”“»]|(?<!\S)'([^' ]+)'(?!\S)| [-–|] (.*)$/g
const INITIALS = /^(?:\p{Lu}\.){2,}$|^\p{Lu}\.\p{Lu}$/u
const LONGEST_NAME = 500

const keyOf = (word: string) => fold(word).replace(/[.-]/g, '')

export function isInitial(word: string): boolean {
  return /^[\p{Script=Latin}\p{Script=Cyrillic}\p{Script=Greek}]\.?$/u.test(word)
}

export function generationOf(word: string): string | undefined {
  return GENERATIONS.get(keyOf(word.trim()))
}

/** Reads `Dr. Ada M. van Lind Jr., MD` and `van Lind, Ada M.` alike. A full name of one word is a given name. */
export function parseName(text: string, field: NameField = 'full'): PersonName {
  const name: PersonName = {
    titles: [],
    givenNames: [],
    goesBy: [],
    familyNames: [],
    generation: undefined,
    credentials: [],
    notes: [],
  }
  const pieces = withoutAsides(text.slice(0, LONGEST_NAME), name, field)
    .split(',')
    .map(wordsOf)
    .filter(({ length }) => length > 0)
  const [first = [], ...rest] = withoutAffixes(pieces, name, field)

  if (field === 'given') name.givenNames.push(...first, ...rest.flat())
  else if (field === 'family') name.familyNames.push(...first, ...rest.flat())
  else if (rest.length > 0) splitInverted(first, rest.flat(), name)
  else splitInOrder(first, name)

  for (const words of [name.givenNames, name.familyNames])
    words.splice(0, words.length, ...words.filter((word) => !FILLERS.has(keyOf(word))))
  return name
}

/** The one that they go by, else the first that is written out, else the first initial. */
export function nameInUse({ goesBy, givenNames }: PersonName): string | undefined {
  return goesBy[0] ?? firstGivenName({ givenNames })
}

export function firstGivenName({ givenNames }: Pick<PersonName, 'givenNames'>): string | undefined {
  return givenNames.find((word) => !isInitial(word)) ?? givenNames[0]
}

function wordsOf(piece: string): string[] {
  const words = piece.split(/\s+/).filter((word) => /[\p{L}\p{N}]/u.test(word))
  const isDegree = (word: string) => CREDENTIALS.has(keyOf(word)) || CREDENTIALS_OR_NAMES.has(keyOf(word))
  // J.R. is two initials, and M.D. at the end is not.
  return words.flatMap((word, at) =>
    INITIALS.test(word) && !(isDegree(word) && at === words.length - 1) ? word.split(/(?<=\.)/) : word,
  )
}

/** One word in quotes, or in brackets before the family name, is what someone goes by. Any other aside is a note. */
function withoutAsides(text: string, name: PersonName, field: NameField): string {
  return text.replace(
    ASIDE,
    (whole, round?: string, square?: string, quoted?: string, single?: string, dashed?: string, at = 0) => {
      const inner = (round ?? square ?? quoted ?? single ?? dashed ?? '').trim()
      const isInside = field === 'full' && at > 0 && /^\s+\p{L}/u.test(text.slice(at + whole.length))
      const isCalled =
        (quoted ?? single) !== undefined || (round !== undefined && isInside && !/\s/.test(inner))

      if (generationOf(inner)) name.generation = generationOf(inner)
      else if (inner) (isCalled ? name.goesBy : name.notes).push(inner)
      return ' '
    },
  )
}

function withoutAffixes(pieces: string[][], name: PersonName, field: NameField): string[][] {
  // Jack Ma and Junior Lima have no degree and no generation.
  const fewest = field === 'full' ? 2 : 1
  const wordCount = () => pieces.flat().length
  const hasLowerCase = pieces.flat().some((word) => /\p{Ll}/u.test(word))

  for (const [at, words] of [...pieces.entries()].reverse()) {
    const isAfterWholeName =
      at > 0 && (pieces[0]?.length ?? 0) >= fewest && (at > 1 || !PARTICLES.has(keyOf(pieces[0]?.[0] ?? '')))
    while (words.length > 0 && wordCount() > 1) {
      const word = words.at(-1) ?? ''
      const key = keyOf(word)
      const isMarked = word.includes('.') || (hasLowerCase && !/\p{Ll}/u.test(word))
      const isSpelledOut = key.length > 4
      const isDegree =
        CREDENTIALS.has(key) ||
        (isMarked && (CREDENTIALS_OR_NAMES.has(key) || (isAfterWholeName && /^[A-Z-]{3,6}$/.test(word))))

      if (GENERATIONS.has(key) && !(isSpelledOut && wordCount() <= fewest))
        name.generation ??= GENERATIONS.get(key)
      else if (isDegree && wordCount() > fewest && (field !== 'given' || at > 0))
        name.credentials.unshift(word)
      else break
      words.pop()
    }
  }

  for (const words of pieces.slice(0, 2)) {
    const isTitle = (word = '') =>
      TITLES.has(keyOf(word)) && (wordCount() > 1 || (field === 'given' && word.length <= 4))
    while (field !== 'family' && isTitle(words[0]) && (words.length > 1 || pieces.length === 1))
      name.titles.push(...words.splice(0, 1))
  }
  return pieces.filter(({ length }) => length > 0)
}

/** Dutch lists put the particle last: `Lind, Ada van`. */
function splitInverted(family: string[], given: string[], name: PersonName): void {
  const isTrailing = (word = '') => PARTICLES.has(word) && given.length > 1
  while (isTrailing(given.at(-1))) family.unshift(...given.splice(-1))
  name.givenNames.push(...given)
  name.familyNames.push(...family)
}

function splitInOrder(words: string[], name: PersonName): void {
  // DUPONT Jean, and Jean DUPONT.
  const isShouted = (word: string) => /^[\p{Lu}'’-]{3,}$/u.test(word) && !FILLERS.has(keyOf(word))
  if (words.some(isShouted) && words.some((word) => /\p{Ll}/u.test(word) && !PARTICLES.has(word))) {
    for (const word of words)
      (isShouted(word) || PARTICLES.has(word) ? name.familyNames : name.givenNames).push(word)
    return
  }

  // The first word is never a particle: Van Nguyen, Al Smith.
  let start = Math.max(1, words.length - 1)
  if (start > 2 && words[start - 1] === 'y') start -= 2
  const isParticle = (word = '') => PARTICLES.has(keyOf(word)) && (word !== 'Ben' || start < words.length - 1)
  while (start > 1 && isParticle(words[start - 1])) start--
  name.givenNames.push(...words.slice(0, start))
  name.familyNames.push(...words.slice(start))
}

const joined = (words: readonly string[]) => words.join(' ')
const isParticleAt = (word: string, at: number, all: readonly string[]) =>
  at < all.length - 1 && PARTICLES.has(keyOf(word))
const GENERATION_FORMS: Readonly<Record<string, string>> = {
  jr: 'Jr',
  sr: 'Sr',
  ii: 'II',
  iii: 'III',
  iv: 'IV',
}

/** What a template can ask for. A part that the name lacks is empty. */
export const NAME_PARTS = {
  title: ({ titles }) => joined(titles),
  given: (name) => firstGivenName(name) ?? '',
  middle: (name) =>
    joined(name.givenNames.filter((_, at, all) => at !== all.indexOf(firstGivenName(name) ?? ''))),
  givenNames: ({ givenNames }) => joined(givenNames),
  initials: ({ givenNames }) => givenNames.map((word) => Array.from(word)[0]?.toUpperCase()).join(''),
  inUse: (name) => nameInUse(name) ?? '',
  particles: ({ familyNames }) => joined(familyNames.filter(isParticleAt)),
  family: ({ familyNames }) => joined(familyNames),
  bareFamily: ({ familyNames }) => joined(familyNames.filter((...each) => !isParticleAt(...each))),
  generation: ({ generation = '' }) => GENERATION_FORMS[generation] ?? '',
  credentials: ({ credentials }) => credentials.join(', '),
  notes: ({ notes }) => notes.join(', '),
} satisfies Record<string, (name: PersonName) => string>

const NAME_PART_NAMES = Object.keys(NAME_PARTS)
  .map((part) => `\`${part}\``)
  .join(', ')

export const NAME_PART_GIVES = `That part of a full name, or empty text: ${NAME_PART_NAMES}`

/** Gives a reader of that part of a full name, or throws. */
export function namePartReader(part: string): (text: string) => string {
  if (!Object.hasOwn(NAME_PARTS, part))
    fail(`"${part}" is no part of a name. Write one of ${Object.keys(NAME_PARTS).join(', ')}`)
  return (text) => NAME_PARTS[part as keyof typeof NAME_PARTS](parseName(text))
}
