import { randomInt, randomUUID } from 'node:crypto'
import { characterCount, sliceCharacters } from '../../../values/characters'
import { DIGITS, LETTERS, randomText } from '../../../values/random'
import { goLayout } from '../../../values/time/go-layouts'
import { inUtc } from '../../../values/time/moment'
import { fail } from '../../../values/value-error'
import { wholeNumber } from '../../../values/whole-number'
import type { Step } from '../run'
import { type Arguments, type FormatterFunction, type FunctionTable, LONGEST_FILL } from './function'

const MOST_NUMBERS = 100_000
/** `randomInt` takes a range of less than 2^48. */
const bound = wholeNumber(-1e14, 1e14)

function random(takes: string, gives: string, drawer: (args: Arguments) => () => string): FormatterFunction {
  return {
    takes,
    gives,
    isGenerator: true,
    build(args, { facts }) {
      facts.isRandom = true
      const draw = drawer(args)
      return (value) => value + draw()
    },
  }
}

function randomCharacters(what: string, alphabet: string): FormatterFunction {
  return random('n', `n random ${what}`, (args) => {
    const length = args.read(0, wholeNumber(0, LONGEST_FILL))
    return () => randomText(alphabet, length)
  })
}

/** `maxLength` counts from the start of the body, so it may cut what earlier slots have printed. */
function numbering(maxLength: number | undefined): Step {
  return (value, run) => {
    const number = run.number ?? ''
    run.isNumbered = true
    if (maxLength === undefined) return value + number

    const room = maxLength - number.length
    if (room < 0) fail(`the number ${number} is longer than the maxLength of NEXT_NUMBER`)
    run.printed = sliceCharacters(run.printed, 0, room)
    return sliceCharacters(value, 0, room - characterCount(run.printed)) + number
  }
}

export const GENERATORS: FunctionTable = {
  NOW: {
    takes: '[layout]',
    gives: 'The time at which the run began, in UTC, by default as `rfc3339`',
    isGenerator: true,
    build(args, { facts }) {
      facts.changesBy = 'NOW'
      const layout = args.optional(0, goLayout) ?? goLayout('rfc3339')
      return (value, { now }) => value + layout.write(inUtc(now))
    },
  },
  UUID_GENERATOR: random('', 'A random UUID', () => randomUUID),
  RANDOM_INTEGER: random('min, max', 'A random whole number. Both ends can be drawn', (args) => {
    const [min, max] = [args.read(0, bound), args.read(1, bound)]
    if (min > max) fail('min is greater than max')
    return () => String(randomInt(min, max + 1))
  }),
  RANDOM_NUMBER_GENERATOR: randomCharacters('digits', DIGITS),
  RANDOM_STRING_GENERATOR: randomCharacters('letters, of either case', LETTERS),
  RANDOM_ALPHANUMERIC_GENERATOR: randomCharacters('letters and digits', LETTERS + DIGITS),
  NEXT_NUMBER: {
    takes: 'start, count, [maxLength]',
    gives:
      'In a unique definition: nothing, then each number until one is free. The text before it is cut to `maxLength`',
    isGenerator: true,
    build(args, { site, facts, branch, place }) {
      if (place === 'condition') fail('it belongs in a result, and not in a condition')
      if (branch.series) fail('a result can have only one')
      if (place === 'argument' && args.count > 2) fail('inside an argument it cannot have a maxLength')
      if (!site.isUnique) facts.warnings.add('NEXT_NUMBER adds nothing here. It needs a unique definition.')

      branch.series = {
        start: args.read(0, wholeNumber(0, 1e15)),
        count: args.read(1, wholeNumber(1, MOST_NUMBERS)),
      }
      return numbering(args.optional(2, wholeNumber(1)))
    },
  },
}
