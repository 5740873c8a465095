import {
  type Side,
  characterCount,
  lastCharacters,
  pad,
  removerOf,
  replaceText,
  sliceCharacters,
  trimWhere,
  trimWhiteSpace,
  withoutWhiteSpace,
} from '../../../values/characters'
import { camelCase, sentenceCase, snakeCase, titleCase } from '../../../values/letter-case'
import { NAME_PART_GIVES, namePartReader } from '../../../values/name-parts'
import { toAscii, withoutDiacritics } from '../../../values/plain-letters'
import { fail } from '../../../values/value-error'
import { wholeNumber } from '../../../values/whole-number'
import { assertLength } from '../../limits'
import { type FormatterFunction, type FunctionTable, LONGEST_FILL, withoutArguments } from './function'

const count = wholeNumber(0)
const width = wholeNumber(0, LONGEST_FILL)
const notEmpty = (text: string) => text || fail('this argument must not be empty')
const oneCharacter = (text: string) => (characterCount(text) === 1 ? text : fail('one character is needed'))

function trimming(side: Side | 'both', where: string): FormatterFunction {
  return {
    takes: 'set',
    gives: `Without the characters of the set at ${where}`,
    example: ['0.0407.00', '"0."'],
    build(args) {
      const set = new Set(args.text(0))
      return (value) => trimWhere(value, side, (character) => set.has(character))
    },
  }
}

function padding(side: Side): FormatterFunction {
  return {
    takes: 'n, [character]',
    gives: `Padded on the ${side} to n characters, by default with spaces. Never cut`,
    example: ['A42', '6, "0"'],
    build(args) {
      const [length, character = ' '] = [args.read(0, width), args.optional(1, oneCharacter)]
      return (value) => pad(value, side, length, character)
    },
  }
}

function adding(where: 'before' | 'after', example: string): FormatterFunction {
  return {
    takes: 'text',
    gives: `With the text ${where} it. The text may hold slots`,
    example: ['alind', example],
    build(args) {
      const print = args.template(0)
      return (value, run) => {
        const text = print(run)
        if (text === undefined) return ''
        return where === 'before' ? text + value : value + text
      }
    },
  }
}

export const LETTER_CASE: FunctionTable = {
  UPPER: withoutArguments('Upper case', 'Straße', (value) => value.toUpperCase()),
  LOWER: withoutArguments('Lower case', 'ÅSA', (value) => value.toLowerCase()),
  TITLE_CASE: withoutArguments(
    'A capital at the start, and after a space, `.` or `-`',
    'anne-MARIE lind',
    titleCase,
  ),
  SENTENCE_CASE: withoutArguments('A capital at the start', 'head OF sales', sentenceCase),
  LOWER_CAMEL_CASE: withoutArguments('Words run together', 'Cost centre', (value) =>
    camelCase(value, 'lower'),
  ),
  UPPER_CAMEL_CASE: withoutArguments('The same, from a capital', 'cost_centre', (value) =>
    camelCase(value, 'upper'),
  ),
  LOWER_SNAKE_CASE: withoutArguments('Words joined by `_`', 'HTTPServer', snakeCase),
  UPPER_SNAKE_CASE: withoutArguments('The same, in capitals', 'costCentre', (value) =>
    snakeCase(value).toUpperCase(),
  ),
}

export const CLEANING: FunctionTable = {
  TRIM: withoutArguments('Without white space at its ends', ' Ada ', trimWhiteSpace),
  REMOVE_WHITESPACE: withoutArguments('Without any white space', 'van der Berg', withoutWhiteSpace),
  TRIM_CHARS: trimming('both', 'both ends'),
  TRIM_CHARS_LEFT: trimming('left', 'its start'),
  TRIM_CHARS_RIGHT: trimming('right', 'its end'),
  REMOVE_CHARS: {
    takes: 'set',
    gives: 'Without any character of the set. `"a-c"` is three characters',
    example: ["O'Neil-Ek", `"'-"`],
    build: (args) => removerOf(args.text(0)),
  },
  REPLACE_ALL: {
    takes: 'old, new',
    gives: 'With every `old` replaced. Both are plain text',
    example: ['a.b.c', '".", "_"'],
    build(args) {
      const [old, replacement] = [args.read(0, notEmpty), args.text(1)]
      return (value) => {
        if (replacement.length > old.length)
          assertLength(value.split(old).length * (replacement.length - old.length))
        return replaceText(value, old, replacement)
      }
    },
  },
  REMOVE_DOMAIN: withoutArguments('What stands before the last `@`', 'ada@example.com', (value) =>
    value.includes('@') ? value.slice(0, value.lastIndexOf('@')) : value,
  ),
  REMOVE_DIACRITICS: withoutArguments('Without accents. `ø` and `ß` stay', 'Núñez Søß', withoutDiacritics),
  ASCII: withoutArguments(
    'Transliterated to printable ASCII. Apostrophes stay',
    "Zoë O'Neil-Ørsted",
    toAscii,
  ),
}

export const CUTTING_AND_JOINING: FunctionTable = {
  FIRST_N: {
    takes: 'n',
    gives: 'The first n characters',
    example: ['Lindqvist', '4'],
    build(args) {
      const length = args.read(0, count)
      return (value) => sliceCharacters(value, 0, length)
    },
  },
  LAST_N: {
    takes: 'n',
    gives: 'The last n characters',
    example: ['E0012345', '4'],
    build(args) {
      const length = args.read(0, count)
      return (value) => lastCharacters(value, length)
    },
  },
  SUB_STRING: {
    takes: 'offset, n',
    gives: 'Up to n characters from the offset, which counts from 0',
    example: ['abcdefg', '2, 3'],
    build(args) {
      const [offset, length] = [args.read(0, count), args.read(1, count)]
      return (value) => sliceCharacters(value, offset, offset + length)
    },
  },
  SPLIT: {
    takes: 'separator, index',
    gives: 'That piece, counted from 0. Empty if there is none',
    example: ['EMEA/Sales', '"/", 1'],
    build(args) {
      const [separator, index] = [args.read(0, notEmpty), args.read(1, count)]
      return (value) => value.split(separator)[index] ?? ''
    },
  },
  NAME_PART: {
    takes: 'part',
    gives: NAME_PART_GIVES,
    example: ['van Lind, Dr. Ada M., MD', '"given"'],
    build: (args) => args.read(0, namePartReader),
  },
  LEFT_PAD: padding('left'),
  RIGHT_PAD: padding('right'),
  ZERO_PAD: {
    takes: 'n',
    gives: 'With zeros in front, if it is all digits',
    example: ['731', '6'],
    build(args) {
      const length = args.read(0, width)
      return (value) => (/^\d+$/.test(value) ? value.padStart(length, '0') : value)
    },
  },
  APPEND: adding('after', '"@example.com"'),
  PREPEND: adding('before', '"adm-"'),
  DEFAULT: {
    takes: 'text',
    gives: 'The text if the value is empty. It may hold slots, and catches no error',
    example: ['', '"none"'],
    fillsGaps: true,
    build(args) {
      const print = args.template(0)
      return (value, run) => value || (print(run) ?? '')
    },
  },
}
