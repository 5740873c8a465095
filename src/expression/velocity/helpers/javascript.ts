// `$Math`, `$JSON` and `$String`: the parts of JavaScript's own that are safe to offer.
import { display, toPrimitive } from '../values'
import { type Call, Helper, type HelperFunction } from './helper'

function onNumbers(compute: (...numbers: number[]) => unknown): Call {
  return (args, { budget }) => {
    const numbers = args.map((arg) => toPrimitive(arg, budget))
    return numbers.includes(undefined) ? undefined : compute(...numbers.map(Number))
  }
}

export function mathHelper(): Helper {
  const functions: Record<string, HelperFunction> = {}
  const constants = new Map<string, number>()

  for (const name of Object.getOwnPropertyNames(Math)) {
    const member = Reflect.get(Math, name) as number | ((...numbers: number[]) => number)
    if (typeof member === 'number') constants.set(name, member)
    else functions[name] = { takes: 'numbers', gives: "As JavaScript's", call: onNumbers(member) }
  }
  return new Helper(functions, { constants })
}

export const JSON_HELPER = new Helper({
  stringify: {
    takes: 'value',
    gives: 'Its JSON',
    example: '[1, "a"]',
    call([value], { budget }) {
      // Displaying it first applies the limits on size and depth.
      if (value !== null && display(value, budget) === undefined) return ''
      return JSON.stringify(value)
    },
  },
  parse: {
    takes: 'text',
    gives: 'The list, map or value that the JSON holds',
    example: `'{"site": "Oslo"}'`,
    call([text], { budget }) {
      if (typeof text !== 'string') return undefined
      budget.allowLength(text.length)
      try {
        return JSON.parse(text) as unknown
      } catch {
        return undefined
      }
    },
  },
})

const isCodePoint = (code: number) => Number.isInteger(code) && code >= 0 && code <= 0x10ffff

export const STRING_HELPER = new Helper(
  {
    fromCharCode: {
      takes: 'codes',
      gives: 'The text of those UTF-16 units',
      example: '65, 66',
      call: onNumbers(String.fromCharCode),
    },
    fromCodePoint: {
      takes: 'codes',
      gives: 'The text of those code points',
      example: '8364',
      call: onNumbers((...codes) => (codes.every(isCodePoint) ? String.fromCodePoint(...codes) : undefined)),
    },
  },
  {
    itself: {
      takes: 'value',
      gives: 'The value as text',
      example: '42',
      call: ([value], { budget }) => toPrimitive(value, budget)?.toString(),
    },
  },
)
