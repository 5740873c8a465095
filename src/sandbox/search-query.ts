// The part of ISC's search syntax that a scope needs: fields, quotes, * and ?, _exists_, AND, OR, NOT and brackets.
import { type Test, type Tokens, compileCondition, textsAt, unquote } from './conditions'

export function compileSearch(text: string): Test {
  return compileCondition(text, {
    name: 'search query',
    token: /"(?:[^"\\]|\\.)*"|[():]|(?:[^\s():"\\]|\\.)+|"/gs,
    words: { and: 'AND', or: 'OR', not: 'NOT' },
    impliesOr: true,
    term,
  })
}

function term(tokens: Tokens): Test {
  const first = tokens.next()
  if (!tokens.take(':')) return first === '*' ? () => true : valueTest(tokens, '', first)

  if (first === '_exists_') return valueTest(tokens, tokens.next(), '*')
  if (!tokens.take('(')) return valueTest(tokens, first, tokens.next())

  const test = tokens.anyOf(() => valueTest(tokens, first, tokens.next()))
  tokens.expect(')')
  return test
}

/** Without `.exact`, case is ignored, and a value is also found by its words. */
function valueTest(tokens: Tokens, field: string, token: string): Test {
  if ([field, token].some((part) => /^([@[{<>+!-]|["():]$|&&$|\|\|$)/.test(part))) {
    tokens.fail('it knows only field:value, quotes, * and ?, _exists_, AND, OR, NOT and brackets')
  }

  const isExact = field.endsWith('.exact')
  const path = unquote(field)
    .replace(/\.exact$/, '')
    .split('.')
    .filter(Boolean)
  const escaped = unquote(token).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
  const pattern = token.startsWith('"') ? escaped : escaped.replace(/(\\\*)+/g, '.*').replaceAll('\\?', '.')

  const wanted = isExact ? new RegExp(`^${pattern}$`, 's') : new RegExp(`(^|\\s)${pattern}($|\\s)`, 'is')
  return (row) => textsAt(row, path).some((value) => wanted.test(value))
}
