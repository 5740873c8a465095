import { upperFirst } from './text'

const PARTICLES = new Set(['van', 'von', 'de', 'del', 'della', 'di', 'da', 'le', 'la'])

/** `MARY-JANE O'NEIL` becomes `Mary-Jane O'Neil`. White space is kept. */
export function properName(text: string): string {
  return text.replace(/[^\s-]+/g, (piece) => properPiece(piece.toLowerCase()))
}

function properPiece(piece: string): string {
  if (piece.includes("'")) return piece.split("'").map(upperFirst).join("'")

  const prefix = /^ma?c(?=.)/.exec(piece)?.[0]
  if (prefix) return upperFirst(prefix) + upperFirst(piece.slice(prefix.length))

  return PARTICLES.has(piece) ? piece : upperFirst(piece)
}
