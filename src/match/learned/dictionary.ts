/** A value by its number in a dictionary. */
export type ValueId = number

export const MISSING: ValueId = -1

/** Holds each distinct plain form once. Spaces don't tell values apart: "van lind" is "vanlind". */
export class Dictionary {
  /** Without spaces. */
  readonly texts: string[] = []
  /** One bit for each character that occurs, which rules most pairs out before their edits are counted. */
  readonly characters: number[] = []
  /** With spaces, for a value that has been seen with any. */
  readonly spaced: (string | undefined)[] = []
  private readonly ids = new Map<string, ValueId>()

  idOf(plain: string): ValueId {
    if (plain === '') return MISSING
    const hasSpaces = plain.includes(' ')
    // Joining makes a flat string, where replacing makes a tree of pieces that takes several times the room.
    const text = hasSpaces ? plain.split(' ').join('') : plain

    let id = this.ids.get(text)
    if (id === undefined) {
      id = this.texts.push(text) - 1
      this.characters.push(charactersIn(text))
      this.spaced.push(undefined)
      this.ids.set(text, id)
    }
    if (hasSpaces) this.spaced[id] ??= plain
    return id
  }

  wordsOf(id: ValueId): string[] {
    return this.spaced[id]?.split(' ') ?? [this.texts[id]!]
  }
}

function charactersIn(text: string): number {
  let bits = 0
  for (let at = 0; at < text.length; at++) bits |= 1 << (text.charCodeAt(at) % 30)
  return bits
}
