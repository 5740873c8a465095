// The keys under which a profile is indexed and looked up, as 32-bit hashes. A clash only adds a candidate.
import type { Columns } from './columns'
import type { Column, Profile } from './profile'
import type { ValueId } from './dictionary'
import { lengthened } from './lengthened'

/** Pairs are made among this many columns at most, since their number grows with the square. */
const MOST_PAIRED_COLUMNS = 8
const SHORTEST_WORD = 3
const LONGEST_WITH_DELETIONS = 12

/** So nearly unique that a pair would find nobody new. */
const UNPAIRED_KINDS: readonly Column['kind'][] = ['identifier', 'email', 'phone']
const NAME_KINDS: readonly Column['kind'][] = ['givenName', 'familyName']

/** It is filled anew for each search, where an array would be grown anew. */
class KeyList {
  items = new Int32Array(256)
  length = 0

  push(key: number): void {
    if (this.length === this.items.length) this.items = lengthened(this.items, 2 * this.length)
    this.items[this.length++] = key
  }
}

export class BlockingKeys {
  private readonly keys = new KeyList()
  private readonly coarse = new KeyList()
  /** By column. */
  private readonly ways: readonly { space: number; isName: boolean; isPaired: boolean }[]

  constructor(private readonly columns: Columns) {
    const { given, family, birth, all } = columns
    const pairable = all.filter(({ kind }) => !UNPAIRED_KINDS.includes(kind))
    const inOrder = new Set([given, family, birth, ...pairable].filter((column) => column !== undefined))
    const paired = [...inOrder].slice(0, MOST_PAIRED_COLUMNS)

    this.ways = all.map((column) => {
      const isName = NAME_KINDS.includes(column.kind)
      // All names share one space, so that swapped ones are found.
      return { space: isName || column.part ? 0 : column.at + 1, isName, isPaired: paired.includes(column) }
    })
  }

  /** A key may come twice. The list is good until the next call. */
  keysOf(profile: Profile): Int32Array {
    const { keys, coarse } = this
    keys.length = coarse.length = 0

    for (const column of this.columns.all) {
      const { space, isName, isPaired } = this.ways[column.at]!
      const ofEarlierColumns = coarse.length

      for (const id of this.columns.valuesIn(profile, column.at)) {
        const text = column.dictionary.texts[id]!
        const whole = hashOf(space, text)
        keys.push(whole)
        this.addKeysOfParts(keys, column, id)
        if (!isPaired) continue

        // Pairs are made of the value, and of what survives most typos in it: a name's initial, or a date's year.
        coarse.push(whole)
        if (isName || column.kind === 'date') coarse.push(hashOf(space, text, 0, isName ? 1 : 4))
      }
      for (let own = ofEarlierColumns; own < coarse.length; own++) {
        for (let other = 0; other < ofEarlierColumns; other++)
          keys.push(pairKey(coarse.items[own]!, coarse.items[other]!))
      }
    }
    return keys.items.subarray(0, keys.length)
  }

  private addKeysOfParts(keys: KeyList, { at, kind, dictionary }: Column, id: ValueId): void {
    const { space, isName } = this.ways[at]!
    const text = dictionary.texts[id]!

    if (dictionary.isSpaced(id)) {
      for (const word of dictionary.wordsOf(id)) {
        if (word.length >= SHORTEST_WORD) keys.push(hashOf(space, word))
      }
    }
    if (kind === 'givenName') {
      for (const name of this.columns.nicknames.fullNamesOf(text)) keys.push(hashOf(space, name))
    }

    // Two values one edit apart share a deletion. Longer ones mostly share a half.
    if (isName && text.length <= LONGEST_WITH_DELETIONS) {
      for (let gap = 0; gap < text.length; gap++) keys.push(hashOf(space, text, 0, text.length, gap))
    } else if (kind !== 'date') {
      const middle = kind === 'email' && text.includes('@') ? text.indexOf('@') : text.length >> 1
      keys.push(hashOf(space, text, 0, middle))
      keys.push(hashOf(space, text, middle))
    }
  }
}

/** FNV-1a of a stretch of the text, leaving out the character at `gap`. */
function hashOf(space: number, text: string, start = 0, end = text.length, gap = -1): number {
  let hash = Math.imul(0x811c9dc5 ^ space, 0x01000193)
  for (let at = start; at < end && at < text.length; at++) {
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
