import { upperFirst } from './text'

const PARTICLES = new Set(['van', 'von', 'de', 'del', 'della', 'di', 'da', 'le', 'la'])
const ISC_PARTICLES = new Set(['von', 'del', 'of', 'de', 'la', 'y'])
const GENERATION = /^(ii|iii|iv|v|vi|vii|viii|ix|x)$/

/** `MARY-JANE O'NEIL` becomes `Mary-Jane O'Neil`. White space is kept. */
export function properName(text: string): string {
  return text.replace(/[^\s-]+/g, (piece) => properPiece(piece.toLowerCase()))
}

/** ISC's variant has other particles, leaves `Macey` alone, and raises a last `iii`. */
export function properNameAsIsc(text: string): string {
  const words = text.toLowerCase().split(' ')
  const named = words.filter(Boolean)
  const lastAt = named.length > 1 ? words.lastIndexOf(named.at(-1) ?? '') : -1

  const proper = words.map((word, at) => {
    if (at === lastAt && GENERATION.test(word)) return word.toUpperCase()
    if (ISC_PARTICLES.has(word)) return word
    return word.replace(/[^'-]+/g, (piece) => withCapitalAfter(/^(mc|mac(?=\p{L}{4}))/u, piece))
  })
  return proper.join(' ')
}

function withCapitalAfter(prefixes: RegExp, piece: string): string {
  const prefix = prefixes.exec(piece)?.[0] ?? ''
  return upperFirst(prefix) + upperFirst(piece.slice(prefix.length))
}

function properPiece(piece: string): string {
  if (piece.includes("'")) return piece.split("'").map(upperFirst).join("'")

  return PARTICLES.has(piece) ? piece : withCapitalAfter(/^ma?c(?=.)/, piece)
}
