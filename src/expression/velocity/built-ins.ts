// `$Math`, `$JSON`, `$Datefns`, `$Normalize` and `$AddressParse`.
import { DAY_MS, formatDate, isValidDate, shiftDate, startOfDay, toDate } from '../../values/dates'
import { properName } from '../../values/person-name'
import { formatPhone } from '../../values/phone'
import { collapseSpaces } from '../../values/text'
import { normalizeAddress, parseAddress, stateOfCity } from '../../values/us-address'
import { readWrittenDate } from '../../values/written-date'
import { Helper, type HelperFunction, display, toPrimitive } from './values'

function mathHelper(): Helper {
  const functions: Record<string, HelperFunction> = {}
  const constants = new Map<string, number>()

  for (const name of Object.getOwnPropertyNames(Math)) {
    const member = Reflect.get(Math, name) as number | ((...numbers: number[]) => number)
    if (typeof member === 'number') {
      constants.set(name, member)
      continue
    }
    functions[name] = (args, { budget }) => {
      const numbers = args.map((arg) => toPrimitive(arg, budget))
      return numbers.includes(undefined) ? undefined : member(...numbers.map(Number))
    }
  }
  return new Helper(functions, constants)
}

const json = new Helper({
  stringify: ([value], { budget }) => {
    // Displaying it first applies the limits on size and depth.
    if (value !== null && display(value, budget) === undefined) return ''
    return JSON.stringify(value)
  },
  parse: ([text], { budget }) => {
    if (typeof text !== 'string') return undefined
    budget.allowLength(text.length)
    try {
      return JSON.parse(text) as unknown
    } catch {
      return undefined
    }
  },
})

function validDate(value: unknown): Date {
  const date = toDate(value)
  if (isValidDate(date)) return date
  // The message is logged, and the value may be a date of birth.
  throw new Error('$Datefns was given a value that is not a date')
}

function shiftBy(unit: 'days' | 'months' | 'years', sign: 1 | -1): HelperFunction {
  return ([date, count], { budget }) =>
    shiftDate(toDate(date), { [unit]: sign * Math.trunc(Number(toPrimitive(count, budget))) })
}

const timeOf = (value: unknown) => toDate(value).getTime()

const dates = new Helper({
  now: (_, { now }) => new Date(now),
  parse: ([date]) => validDate(date),
  parseISO: ([date]) => validDate(date),
  format: ([date, pattern]) =>
    typeof pattern === 'string' && pattern
      ? formatDate(validDate(date), pattern)
      : validDate(date).toISOString(),
  getYear: ([date]) => validDate(date).getUTCFullYear(),
  addDays: shiftBy('days', 1),
  addMonths: shiftBy('months', 1),
  addYears: shiftBy('years', 1),
  subDays: shiftBy('days', -1),
  subMonths: shiftBy('months', -1),
  subYears: shiftBy('years', -1),
  startOfDay: ([date]) => startOfDay(toDate(date)),
  endOfDay: ([date]) => new Date(startOfDay(toDate(date)).getTime() + DAY_MS - 1),
  isBefore: ([a, b]) => timeOf(a) < timeOf(b),
  isAfter: ([a, b]) => timeOf(a) > timeOf(b),
  isEqual: ([a, b]) => timeOf(a) === timeOf(b),
  isValid: ([date]) => isValidDate(toDate(date)),
  differenceInDays: ([a, b]) => Math.floor((timeOf(a) - timeOf(b)) / DAY_MS),
})

/** A function of text and an optional text setting, which gives `otherwise` for what it cannot read. */
function onText(read: (text: string, option?: string) => unknown, otherwise?: string): HelperFunction {
  return ([text, option], { budget }) => {
    if (typeof text !== 'string') return otherwise
    budget.allowLength(text.length)
    return read(text, typeof option === 'string' ? option : undefined) ?? otherwise
  }
}

const normalize = new Helper({
  date: onText((text, orders) => readWrittenDate(text, orders)?.toISOString(), ''),
  phone: onText((text, country) => formatPhone(text, country || 'US'), ''),
  name: onText(properName, ''),
  fullName: onText((text) => properName(collapseSpaces(text)), ''),
  ssn: onText((text) => /^\d{9}$/.exec(text.replace(/\D/g, ''))?.[0], ''),
  address: onText(normalizeAddress, ''),
})

const addresses = new Helper({
  parse: onText(parseAddress),
  getCityState: onText((city) => stateOfCity(city)?.name),
  getCityStateCode: onText((city) => stateOfCity(city)?.code),
})

export const HELPERS: ReadonlyMap<string, Helper> = new Map([
  ['Math', mathHelper()],
  ['JSON', json],
  ['Datefns', dates],
  ['Normalize', normalize],
  ['AddressParse', addresses],
])
