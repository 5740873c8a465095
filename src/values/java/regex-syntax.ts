// Rewrites a regular expression of Java's as JavaScript's. Whatever would behave otherwise is refused.
import { regexEscape } from '../characters'
import { fail } from '../value-error'

export interface Translation {
  readonly source: string
  readonly flags: string
  /** The most steps that a search can take in a text of that length. */
  mostSteps(length: number): number
}

const JAVA_SPACE = ' \\t\\n\\v\\f\\r'

/** What goes between the brackets of a class. These are ASCII only, as in Java. */
const NAMED_CLASSES = new Map([
  ['Alpha', 'a-zA-Z'],
  ['Lower', 'a-z'],
  ['Upper', 'A-Z'],
  ['Digit', '0-9'],
  ['XDigit', '0-9a-fA-F'],
  ['Alnum', 'a-zA-Z0-9'],
  ['Punct', '!-\\/:-@\\[-`\\{-~'],
  ['Graph', '!-~'],
  ['Print', ' -~'],
  ['Blank', ' \\t'],
  ['Space', JAVA_SPACE],
  ['Cntrl', '\\x00-\\x1f\\x7f'],
  ['ASCII', '\\x00-\\x7f'],
  ['InCombiningDiacriticalMarks', '\\u0300-\\u036f'],
])

/** Java's `$` also fits before a last line break. */
const END = '(?=(?:\\r\\n|[\\n\\r\\u0085\\u2028\\u2029])?(?![^]))'
const ANCHORS = new Map([
  ['\\A', '(?<![^])'],
  ['\\z', '(?![^])'],
  ['\\Z', END],
  ['\\b', '\\b'],
  ['\\B', '\\B'],
])

const ESCAPE = String.raw`\\Q.*?(?:\\E|$)|\\[pP](?:\{[^}]*\}|.)|\\x\{\w*\}|\\k<\w*>|\\.?`
const CLASS = String.raw`\[\^?\]?(?:\\Q.*?\\E|\\.|[^\]\\])*\]`
const QUANTIFIER = String.raw`(?:[*+?]|\{\d+(?:,\d*)?\})[?+]?`
const GROUP = String.raw`\((?:\?(?:[:=!>]|<[=!]|<\w+>|[\w-]*))?`
const TOKEN = new RegExp(`${ESCAPE}|${CLASS}|${QUANTIFIER}|${GROUP}|.`, 'gsu')
const IN_CLASS = new RegExp(`${ESCAPE}|&&|.`, 'gsu')
const IS_QUANTIFIER = new RegExp(`^${QUANTIFIER}$`)
const LEADING_FLAGS = /^(?:\(\?[ismu]+\))+/

export function translateRegex(written: string): Translation {
  const leading = LEADING_FLAGS.exec(written)?.[0] ?? ''
  const flags = ['i', 's', 'm'].filter((flag) => leading.includes(flag)).join('')
  const tokens = written.slice(leading.length).match(TOKEN) ?? []

  return {
    source: tokens.map((token) => translateToken(token, flags)).join(''),
    flags: `${flags}u`,
    mostSteps: boundOf(tokens),
  }
}

function translateToken(token: string, flags: string): string {
  if (token === '$') return flags.includes('m') ? token : END
  if (token === ']' || token === '}') return regexEscape(token)
  if (token.startsWith('\\')) return ANCHORS.get(token) ?? translateEscape(token)
  if (token.startsWith('[') && token.length > 1) return translateClass(token)

  if (token.length > 1 && token.endsWith('+'))
    unsupported(`the possessive quantifier ${token}`, 'Leave out the last +')
  if (token === '(?>') unsupported('an atomic group', 'Write (?: for (?>')
  if (/^\(\?[\w-]*$/.test(token))
    unsupported(`the flag ${token})`, 'Only (?i), (?s) and (?m) are, at the very start')
  return token
}

function translateEscape(token: string): string {
  const set = setOf(token)
  return set ? `[${set.isNegated ? '^' : ''}${set.members}]` : translateCharacter(token)
}

function translateClass(token: string): string {
  const isNegated = token.startsWith('[^')
  const parts: string[] = token.slice(isNegated ? 2 : 1, -1).match(IN_CLASS) ?? []
  if (parts.includes('&&'))
    unsupported('&& in a class', 'List the characters, or put (?!...) before the class')
  if (parts.includes('[')) unsupported('a class inside a class', 'Write one class, or \\[ for a bracket')

  // JavaScript cannot put a negated set inside a class, so those become alternatives.
  const outside: string[] = []
  const members = parts.map((part, at) => {
    const set = setOf(part)
    if (set?.isNegated) outside.push(`[^${set.members}]`)
    if (set) return set.isNegated ? '' : set.members

    // Beside a set, as in [\w-.], a hyphen is itself.
    if (part === '-' && ![parts[at - 1], parts[at + 1]].some(isSet)) return part
    return part.startsWith('\\') ? translateCharacter(part) : regexEscape(part)
  })

  if (outside.length === 0) return `[${isNegated ? '^' : ''}${members.join('')}]`
  const any = [`[${members.join('')}]`, ...outside].join('|')
  return isNegated ? `(?:(?!${any})[^])` : `(?:(?=${any})[^])`
}

const isSet = (part = '') => /^\\[dswp]/i.test(part)

/** For the sets that JavaScript lacks, or draws wider. */
function setOf(token: string): { members: string; isNegated: boolean } | undefined {
  if (/^\\s$/i.test(token)) return { members: JAVA_SPACE, isNegated: token === '\\S' }

  const members = NAMED_CLASSES.get(/^\\p\{(\w+)\}$/i.exec(token)?.[1] ?? '')
  return members === undefined ? undefined : { members, isNegated: token.startsWith('\\P') }
}

function translateCharacter(token: string): string {
  const rest = token.slice(1)
  if (rest.startsWith('Q')) return Array.from(rest.slice(1).replace(/\\E$/, ''), regexEscape).join('')
  if (/^p/i.test(rest)) return `\\${rest.charAt(0)}{${propertyOf(rest.slice(1).replace(/[{}]/g, ''))}}`
  if (rest.startsWith('x{')) return `\\u${rest.slice(1)}`

  if (rest === '') fail('the regex ends in a backslash')
  if (/^[dDwWtnrfxuck1-9]/.test(rest)) return token
  return /^[a-z0]/i.test(rest) ? unsupported(token, 'List the characters in a class') : regexEscape(rest)
}

/** A general category such as `Lu`, or a script such as `IsLatin`. */
function propertyOf(name: string): string {
  const bare = name.replace(/^Is/, '')
  if (/^[A-Z][a-z]?$/.test(bare) || ['IsAlphabetic', 'IsLetter'].includes(name)) return bare
  return name.startsWith('Is')
    ? `Script=${bare}`
    : unsupported(`\\p{${name}}`, 'List the characters in a class')
}

function unsupported(what: string, instead: string): never {
  return fail(`${what} is not supported in a regex. ${instead}`)
}

/** Each choice multiplies the ways to match. A repeated group or a back reference has no useful bound. */
function boundOf(tokens: readonly string[]): Translation['mostSteps'] {
  let repeats = 0
  let choices = tokens.length

  for (const [at, token] of tokens.entries()) {
    const isRepeat = IS_QUANTIFIER.test(token) && !token.startsWith('?')
    if (/^\\[1-9k]/.test(token) || (isRepeat && tokens[at - 1] === ')')) return () => Infinity

    if (isRepeat) repeats++
    else if (token === '|' || token.startsWith('?')) choices *= 2
  }
  return (length) => choices * (length + 1) ** (repeats + 1)
}
