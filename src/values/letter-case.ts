import { upperFirst } from './text'

const WORD_BREAK = /[^\p{L}\p{M}\p{N}]+|(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/u

/** `anne-MARIE j.r.` becomes `Anne-Marie J.R.` */
export function titleCase(text: string): string {
  return text.toLowerCase().replace(/[^\s.-]+/g, upperFirst)
}

export function sentenceCase(text: string): string {
  return text.toLowerCase().replace(/\S/u, (first) => first.toUpperCase())
}

export function camelCase(text: string, first: 'lower' | 'upper'): string {
  return lowerCaseWords(text)
    .map((word, at) => (at === 0 && first === 'lower' ? word : upperFirst(word)))
    .join('')
}

export function snakeCase(text: string): string {
  return lowerCaseWords(text).join('_')
}

/** `HTTPServer2Admin` has the words `http`, `server2` and `admin`. */
function lowerCaseWords(text: string): string[] {
  return text
    .split(WORD_BREAK)
    .filter(Boolean)
    .map((word) => word.toLowerCase())
}
