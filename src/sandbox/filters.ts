// The `filters` parameter of ISC's lists, such as: name sw "a" and not (disabled eq true)
import { type Test, type Tokens, compileCondition, textsAt, unquote } from './conditions'

const COMPARISONS = new Map<string, (value: string, wanted: string) => boolean>([
  ['eq', (value, wanted) => value === wanted],
  ['ne', (value, wanted) => value !== wanted],
  ['sw', (value, wanted) => value.startsWith(wanted)],
  ['co', (value, wanted) => value.includes(wanted)],
  ['gt', (value, wanted) => value > wanted],
  ['ge', (value, wanted) => value >= wanted],
  ['lt', (value, wanted) => value < wanted],
  ['le', (value, wanted) => value <= wanted],
])

/** As in ISC, comparisons ignore case, and only the listed fields can be filtered on. */
export function compileFilter(text: string, fields: readonly string[]): Test {
  return compileCondition(text, {
    name: 'filter',
    token: /"(?:[^"\\]|\\.)*"|[(),]|[^\s(),"]+|"/gs,
    words: { and: 'and', or: 'or', not: 'not' },
    impliesOr: false,
    term: (tokens) => comparison(tokens, fields),
  })
}

function comparison(tokens: Tokens, fields: readonly string[]): Test {
  const isPresenceTest = tokens.take('pr')
  const field = tokens.next()
  if (!fields.includes(field)) tokens.fail(`ISC cannot filter on "${field}", only on ${fields.join(', ')}`)

  const path = field.split('.')
  const valuesOf = (row: object) => textsAt(row, path).map((value) => value.toLowerCase())
  if (isPresenceTest) return (row) => valuesOf(row).length > 0

  const operator = tokens.next()
  if (operator === 'isnull') return (row) => valuesOf(row).length === 0
  if (operator === 'in') {
    const wanted = new Set(listOfLiterals(tokens))
    return (row) => valuesOf(row).some((value) => wanted.has(value))
  }

  const holds = COMPARISONS.get(operator) ?? tokens.fail(`"${operator}" is no operator`)
  const wanted = literal(tokens)
  return (row) => valuesOf(row).some((value) => holds(value, wanted))
}

function listOfLiterals(tokens: Tokens): string[] {
  tokens.expect('(')
  const values = [literal(tokens)]
  while (tokens.take(',')) values.push(literal(tokens))
  tokens.expect(')')
  return values
}

function literal(tokens: Tokens): string {
  const token = tokens.next()
  if (!/^(".*"|true|false|\d[\w:.+-]*)$/s.test(token)) tokens.fail(`${token} needs double quotes around it`)
  return unquote(token).toLowerCase()
}
