/** A value by its number in a dictionary. */
export type ValueId = number

export const MISSING: ValueId = -1

/** Holds each distinct plain form once. Spaces don't tell values apart: "van lind" is "vanlind". */
export class Dictionary {
  /** Without spaces. */
  readonly texts: string[] = []
  /** One bit for each character that occurs, which rules most pairs out before their edits are counted. */
  readonly characters: number[] = []
  /** The same for those that occur again. */
  readonly repeats: number[] = []
  /** Of a value that has been seen with spaces. */
  private readonly words: (readonly string[] | undefined)[] = []
  private readonly ids = new Map<string, ValueId>()

  idOf(plain: string): ValueId {
    if (plain === '') return MISSING
    const words = plain.includes(' ') ? plain.split(' ') : undefined
    // Joining makes a flat string, where replacing makes a tree of pieces that takes several times the room.
    const text = words?.join('') ?? plain

    const id = this.ids.get(text) ?? this.add(text)
    this.words[id] ??= words
    return id
  }

  isSpaced(id: ValueId): boolean {
    return this.words[id] !== undefined
  }

  wordsOf(id: ValueId): readonly string[] {
    return this.words[id] ?? [this.texts[id]!]
  }

  wordAt(id: ValueId, place: number): string | undefined {
    const words = this.words[id]
    if (!words) return place === 0 ? this.texts[id] : undefined
    return place < words.length ? words[place] : undefined
  }

  private add(text: string): ValueId {
    let characters = 0
    let repeats = 0
    for (let at = 0; at < text.length; at++) {
      const bit = 1 << (text.charCodeAt(at) % 30)
      repeats |= characters & bit
      characters |= bit
    }

    const id = this.texts.push(text) - 1
    this.characters.push(characters)
    this.repeats.push(repeats)
    this.words.push(undefined)
    this.ids.set(text, id)
    return id
  }
}
