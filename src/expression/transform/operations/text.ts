import { javaRegex } from '../../../values/java/regex'
import { javaSubstring, javaTrim } from '../../../values/java/text'
import { NAME_PART_GIVES, namePartReader } from '../../../values/name-parts'
import { properNameAsIsc } from '../../../values/person-name'
import { decomposed } from '../../../values/plain-letters'
import { fail } from '../../../values/value-error'
import { wholeNumber } from '../../../values/whole-number'
import { LIMITS, assertLength } from '../../limits'
import { orRefusal } from '../compilation'
import { compileSetting, yesOrNo } from '../settings'
import { type Operation, type OperationTable, onInput, withoutSettings } from './operation'

const BASE64 = /^(?:[a-z\d+/]{4})*(?:[a-z\d+/]{2}(?:==)?|[a-z\d+/]{3}=?)?$/i
/** For `begin` and `end`: the text's own. */
const EDGE = -1

const whole = wholeNumber()

function searching(method: 'indexOf' | 'lastIndexOf', which: string): Operation {
  return {
    takes: 'substring',
    gives: `The position of its ${which} occurrence, or -1`,
    example: ['a.b.c', { substring: '.' }],
    build(settings) {
      const wanted = settings.setting('substring', String)
      return onInput(settings, (text, run) => String(text[method](wanted(run))))
    },
  }
}

function padding(method: 'padStart' | 'padEnd', side: string): Operation {
  return {
    takes: 'length, [padding]',
    gives: `Padded on the ${side}, by default with spaces. Never cut`,
    example: ['731', { length: 6, padding: '0' }],
    build(settings) {
      const length = settings.setting('length', wholeNumber(0, LIMITS.valueLength))
      const filling = settings.setting('padding', (text) => text || ' ', '')
      return onInput(settings, (text, run) => text[method](length(run), filling(run)))
    },
  }
}

export const TEXT: OperationTable = {
  lower: withoutSettings('Lower case', 'ÅSA', (text) => text.toLowerCase()),
  upper: withoutSettings('Upper case', 'åsa', (text) => text.toUpperCase()),
  trim: withoutSettings('Without spaces and control characters at its ends', ' Ada ', javaTrim),
  normalizeNames: withoutSettings('A name in proper case', 'otto VON mcbride iii', properNameAsIsc),
  decomposeDiacriticalMarks: withoutSettings('Without accents. `Ł` and `ø` stay', 'Łucja Núñez', decomposed),
  substring: {
    takes: 'begin, [beginOffset], [end], [endOffset]',
    gives:
      "From `begin` up to `end`, each plus its offset. -1 is the text's own start or end. Out of range is an error",
    example: ['abcdef', { begin: 1, end: 3 }],
    build(settings) {
      const [begin, end] = [settings.setting('begin', whole), settings.setting('end', whole, String(EDGE))]
      const beginOffset = settings.setting('beginOffset', whole, '0')
      const endOffset = settings.setting('endOffset', whole, '0')

      return onInput(settings, (text, run) => {
        const [from, to] = [begin(run), end(run)]
        return javaSubstring(
          text,
          from === EDGE ? 0 : from + beginOffset(run),
          to === EDGE ? text.length : to + endOffset(run),
        )
      })
    },
  },
  indexOf: searching('indexOf', 'first'),
  lastIndexOf: searching('lastIndexOf', 'last'),
  split: {
    takes: 'delimiter, index, [throws]',
    gives:
      'That piece, counted from 0. `delimiter` is a regex. Out of range is an error, or null if `throws` is false',
    example: ['a, b;c', { delimiter: '[,;] ?', index: 1 }],
    build(settings) {
      const [delimiter, index] = [settings.setting('delimiter', javaRegex), settings.setting('index', whole)]
      const throws = settings.setting('throws', yesOrNo, 'true')

      return onInput(settings, (text, run) => {
        const at = index(run)
        return delimiter(run).split(text)[at] ?? (throws(run) ? fail(`split found no piece ${at}`) : null)
      })
    },
  },
  replace: {
    takes: 'regex, replacement',
    gives: 'With every match replaced. `$1` is a group, and `\\$` a dollar sign',
    example: ['Lind, Ada', { regex: '(.+), (.+)', replacement: '$2 $1' }],
    build(settings) {
      const regex = settings.setting('regex', javaRegex)
      if (typeof settings.raw('regex') === 'string') {
        const fixed = javaRegex(settings.fixed('regex'))
        const replace = settings.setting('replacement', (text) => fixed.replacer(text, assertLength))
        return onInput(settings, (text, run) => replace(run)(text))
      }
      const replacement = settings.setting('replacement', String)
      return onInput(settings, (text, run) => regex(run).replacer(replacement(run), assertLength)(text))
    },
  },
  replaceAll: {
    takes: '[table]',
    gives: 'The same for each regex of the table, in the order written',
    example: ['Ann-Marie Ek', { table: { '-': '', ' ': '.' } }],
    build(settings) {
      const replacers = (settings.has('table') ? settings.entries('table') : []).map(
        ([written, json, place]) => {
          const regex = orRefusal(place, () => javaRegex(written))
          return compileSetting(json, (text) => regex.replacer(text, assertLength), place)
        },
      )
      return onInput(settings, (input, run) => replacers.reduce((text, replace) => replace(run)(text), input))
    },
  },
  namePart: {
    takes: 'part',
    gives: `Ours, and not ISC's. ${NAME_PART_GIVES}`,
    example: ['Ada M. van Lind Jr.', { part: 'family' }],
    build(settings) {
      const reader = settings.setting('part', namePartReader)
      return onInput(settings, (text, run) => reader(run)(text))
    },
  },
  leftPad: padding('padStart', 'left'),
  rightPad: padding('padEnd', 'right'),
  base64Encode: withoutSettings('Its UTF-8 in base64', 'Åsa', (text) => Buffer.from(text).toString('base64')),
  base64Decode: withoutSettings('The reverse', 'w4VzYQ==', (text) =>
    BASE64.test(text) ? Buffer.from(text, 'base64').toString() : fail('base64Decode was given no base64'),
  ),
}
