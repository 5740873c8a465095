// The keys under which a profile is indexed and looked up, as 32-bit hashes. A clash only adds a candidate.
import type { Column, Columns, Profile } from './columns'
import type { ValueId } from './dictionary'

/** Pairs are made among this many columns at most, since their number grows with the square. */
const MOST_PAIRED_COLUMNS = 8
const SHORTEST_WORD = 3
const LONGEST_WITH_DELETIONS = 12

/** So nearly unique that a pair would find nobody new. */
const UNPAIRED_KINDS: readonly Column['kind'][] = ['identifier', 'email', 'phone']
const NAME_KINDS: readonly Column['kind'][] = ['givenName', 'familyName']

export class BlockingKeys {
  private readonly paired: readonly Column[]

  constructor(private readonly columns: Columns) {
    const { given, family, birth, all } = columns
    const pairable = all.filter(({ kind }) => !UNPAIRED_KINDS.includes(kind))
    const inOrder = new Set([given, family, birth, ...pairable].filter((column) => column !== undefined))
    this.paired = [...inOrder].slice(0, MOST_PAIRED_COLUMNS)
  }

  keysOf(profile: Profile): Set<number> {
    const keys = new Set<number>()
    const earlier: number[] = []

    for (const column of this.columns.all) {
      const own: number[] = []
      for (const id of this.columns.valuesIn(profile, column.at)) {
        this.addOwnKeys(keys, column, id)
        if (this.paired.includes(column)) own.push(...coarseKeysOf(column, id))
      }
      for (const a of own) {
        for (const b of earlier) keys.add(pairKey(a, b))
      }
      earlier.push(...own)
    }
    return keys
  }

  private addOwnKeys(keys: Set<number>, column: Column, id: ValueId): void {
    const { kind, dictionary } = column
    const text = dictionary.texts[id]!
    const space = spaceOf(column)
    keys.add(hashOf(space, text))

    if (dictionary.spaced[id]) {
      for (const word of dictionary.wordsOf(id)) {
        if (word.length >= SHORTEST_WORD) keys.add(hashOf(space, word))
      }
    }
    if (kind === 'givenName') {
      for (const name of this.columns.nicknames.fullNamesOf(text)) keys.add(hashOf(space, name))
    }

    // Two values one edit apart share a deletion. Longer ones mostly share a half.
    if (NAME_KINDS.includes(kind) && text.length <= LONGEST_WITH_DELETIONS) {
      for (let gap = 0; gap < text.length; gap++) keys.add(hashOf(space, text, gap))
    } else if (kind !== 'date') {
      const middle = kind === 'email' && text.includes('@') ? text.indexOf('@') : text.length >> 1
      keys.add(hashOf(space, text.slice(0, middle)))
      keys.add(hashOf(space, text.slice(middle)))
    }
  }
}

/** The value, and what survives most typos in it: a name's initial, or a date's year. */
function coarseKeysOf(column: Column, id: ValueId): number[] {
  const text = column.dictionary.texts[id]!
  const space = spaceOf(column)
  const whole = hashOf(space, text)

  if (NAME_KINDS.includes(column.kind)) return [whole, hashOf(space, text.slice(0, 1))]
  return column.kind === 'date' ? [whole, hashOf(space, text.slice(0, 4))] : [whole]
}

/** All names share one space, so that swapped ones are found. */
function spaceOf({ kind, part, at }: Column): number {
  return NAME_KINDS.includes(kind) || part ? 0 : at + 1
}

/** FNV-1a, leaving out the character at `gap`. */
function hashOf(space: number, text: string, gap = -1): number {
  let hash = Math.imul(0x811c9dc5 ^ space, 0x01000193)
  for (let at = 0; at < text.length; at++) {
    if (at !== gap) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193)
  }
  return scramble(hash)
}

/** The same in either order. */
function pairKey(a: number, b: number): number {
  return scramble((a + b) | 0)
}

function scramble(hash: number): number {
  const mixed = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b)
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) ^ (mixed >>> 16)
}
