import { upperFirst } from './text'

const PARTICLES = new Set('van von de der den del della di da le la'.split(' '))
const ISC_PARTICLES = new Set(['von', 'del', 'of', 'de', 'la', 'y'])
const GENERATION = /^(ii|iii|iv|v|vi|vii|viii|ix|x)$/

/** What follows Mac in the Gaelic names that take a second capital. Machado, Macias and Mackey take none. */
const AFTER_MAC = new Set(
  `adam adams alister allan allister alpine andrew arthur askill aulay auley bride callum carthy coll connell cormack cormick
  cracken crimmon culloch dermott diarmid donald donell donnell dougal dougall dowell duff eachern ewan ewen fadden fadyen
  farland farlane gibbon gill gillivray gowan grath gregor guire innes innis intosh intyre isaac iver ivor kay kellar kenna
  kenzie kinnon kintosh lachlan laine laren laughlin lean leay lellan lennan leod mahon manus master millan murray nab nair
  namara naughton neal neil neill nicol niven phail phee pherson quarrie queen rae ritchie sween taggart tavish vicar
  william`.split(/\s+/),
)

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
  if (/['’.]/.test(piece)) return piece.replace(/[^'’.]+/g, properPart)
  return PARTICLES.has(piece) ? piece : properPart(piece)
}

function properPart(part: string): string {
  const isGaelic = part.startsWith('mac') && AFTER_MAC.has(part.slice('mac'.length).replace(/\P{L}+$/u, ''))
  return withCapitalAfter(isGaelic ? /^mac/ : /^mc(?=.)/, part)
}
