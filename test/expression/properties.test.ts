import fc from 'fast-check'
import { expect, test } from 'vitest'
import { scopeOf } from '../../src/define/scope'
import { ExpressionSyntaxError } from '../../src/expression/expression'
import { FUNCTIONS } from '../../src/expression/formatter/functions/table'
import { compileText } from '../../src/expression/languages'
import { parseAccountFilter } from '../../src/expression/transform/account-filter'
import { OPERATIONS } from '../../src/expression/transform/operations/table'
import { STANDARD_SCHEMA } from '../../src/model/schema'
import { typedSubject } from '../../src/tasks/eval/typed-values'
import { javaRegex } from '../../src/values/java/regex'
import { goLayout } from '../../src/values/time/go-layouts'
import { javaFormat } from '../../src/values/time/java-patterns'
import { inUtc } from '../../src/values/time/moment'
import { ValueError } from '../../src/values/value-error'
import { configWith } from '../support/config'
import { op } from '../support/languages'

const { library } = configWith()
const SITE = { name: 'x', isUnique: false, refreshes: false, hasMaxLength: false, library }
const PROGRAMMING_ERROR = /undefined|is not a function|is not iterable|call stack/

const check = (numRuns, ...args) => fc.assert(fc.property(...args), { seed: 9, numRuns })
const soupOf = (pieces, maxLength = 12) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((all) => all.join(''))
const quoted = (text) => `"${text.replace(/["\\]/g, '\\$&')}"`
const DATA = soupOf([...Array.from('{}|,"\\$#()[] aZé😀'), 'UPPER', '$x', '#if(', ' eq ']).filter((text) =>
  text.trim(),
)

function evaluate(language, text, values) {
  const [template] = compileText(text, language, SITE).patterns
  return template.evaluate(scopeOf(typedSubject(new Map(), values), STANDARD_SCHEMA), 0)
}

/** It is refused with a message of ours, or else evaluates with no fault of ours. Gives the refusal. */
function refusalOf(language, text) {
  try {
    expect(evaluate(language, text, { x: '2025-01-31' }).message ?? '').not.toMatch(PROGRAMMING_ERROR)
    return undefined
  } catch (error) {
    if (error instanceof ExpressionSyntaxError) return error.message
    throw error
  }
}

test('any formatter compiles, or is refused at a place in its text', () => {
  const pieces = [
    ...Array.from('{}|,"“”()[]\\\n x1'),
    '{x',
    '{x | ',
    '>>',
    'IF ',
    '\nELSE',
    ' eq ',
    ' pr',
    ' or ',
    'not ',
    '$A',
    'APPEND, ',
    'NOW',
    'TRIM',
  ]

  check(3000, soupOf(pieces), (text) => {
    const refusal = refusalOf('formatter', text)
    if (refusal === undefined) return

    const [, line, column] = /^line (\d+), column (\d+): /.exec(refusal)
    expect(Number(column)).toBeLessThanOrEqual(text.split('\n')[line - 1].length + 1)
  })
})

test('any function takes any arguments, or refuses them', () => {
  const args = fc.array(
    fc.constantFrom('0', '-1', '3', '1e9', '99999999999', '""', 'a', '"{x}"', 'UTC', 'dateonly'),
    { maxLength: 4 },
  )

  check(
    600,
    fc.constantFrom(...FUNCTIONS.keys()).filter((name) => !name.startsWith('FROM_')),
    args,
    (name, given) => {
      expect(refusalOf('formatter', `{x | ${[name, ...given].join(', ')}}`) ?? '').not.toMatch(
        PROGRAMMING_ERROR,
      )
    },
  )
})

test('the three ways to write a call agree, and a string carries any text', () => {
  check(300, DATA, DATA, (old, replacement) => {
    const args = `${quoted(old)}, ${quoted(replacement)}`

    for (const call of [`REPLACE_ALL, ${args}`, `REPLACE_ALL ${args}`, `REPLACE_ALL(${args})`])
      expect(evaluate('formatter', `{${quoted(old)} | ${call}}`, {}).text).toBe(replacement)
  })
})

test('data is never code, in either language', () => {
  const json = JSON.stringify(
    op('static', { v: op('concat', { values: ['$x'] }), value: '#if(true)<$v>#end' }),
  )

  check(300, DATA, (x) => {
    expect(evaluate('formatter', '<{y | DEFAULT, "{x}"}>', { x }).text).toBe(`<${x}>`)
    expect(evaluate('transform', json, { x }).text).toBe(`<${x}>`)
  })
})

test('conditions and account filters bind as boolean algebra does', () => {
  const leaf = fc
    .boolean()
    .map((holds) => ({ holds, rank: 3, condition: holds ? 'x pr' : 'y pr', filter: `x == "${holds}"` }))
  const within = (rank, node, key) => (node.rank < rank ? `(${node[key]})` : node[key])
  const joined =
    (rank, word, sign, holds) =>
    ([a, b]) => ({
      rank,
      holds: holds(a.holds, b.holds),
      condition: `${within(rank, a, 'condition')} ${word} ${within(rank, b, 'condition')}`,
      filter: `${within(rank, a, 'filter')}${sign}${within(rank, b, 'filter')}`,
    })
  const negated = (a) => ({
    rank: 3,
    holds: !a.holds,
    condition: `not ${within(3, a, 'condition')}`,
    filter: `!${within(3, a, 'filter')}`,
  })
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      leaf,
      tie('tree').map(negated),
      fc.tuple(tie('tree'), tie('tree')).map(joined(2, 'and', '&&', (a, b) => a && b)),
      fc.tuple(tie('tree'), tie('tree')).map(joined(1, 'OR', ' || ', (a, b) => a || b)),
    ),
  }))

  check(300, tree, ({ holds, condition, filter }) => {
    expect(evaluate('formatter', `IF ${condition}\ntrue\nELSE\nfalse`, { x: 'a' }).text).toBe(String(holds))
    expect(parseAccountFilter(filter)(() => ['true'])).toBe(holds)
  })
})

test('any JSON compiles as a transform, or is refused', () => {
  const scalar = fc.constantFrom(
    null,
    true,
    -1,
    2,
    '',
    'x',
    '$x',
    'now',
    '+1d',
    'lt',
    '$x eq a',
    '(',
    'HR',
    'yyyy',
    [],
    {},
  )
  const { node } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      scalar,
      tie('node'),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.record({ default: scalar }),
    ),
    node: fc.constantFrom(...OPERATIONS).chain(([type, { takes }]) => {
      const keys = ['input', ...(takes.match(/\w+/g) ?? [])]
      return fc
        .record(Object.fromEntries(keys.map((key) => [key, tie('value')])), {
          requiredKeys: keys.slice(1, 3),
        })
        .map((attributes) => op(type, attributes))
    }),
  }))

  check(1000, node, (json) => {
    expect(refusalOf('transform', JSON.stringify(json)) ?? '').not.toMatch(PROGRAMMING_ERROR)
  })
})

test('a regex is refused, or matches as the same one does in JavaScript', () => {
  const pieces = [...Array.from('ab.*+?|()^'), '[ab]', '[^a]', '\\d', '\\.', '(?:', '(?=', '{2}']

  check(2000, soupOf(pieces, 6), soupOf(['a', 'b', '1', '.'], 6), (regex, text) => {
    let replaced
    try {
      replaced = javaRegex(regex).replacer('<$0>', () => {})(text)
    } catch (error) {
      expect(error).toBeInstanceOf(ValueError)
      return
    }
    expect(replaced).toBe(text.replace(new RegExp(regex, 'g'), '<$&>'))
  })
})

test('a quoted text matches itself alone', () => {
  check(
    300,
    DATA.filter((text) => !text.endsWith('\\')),
    DATA,
    (text, other) => {
      expect(javaRegex(`\\Q${text}\\E`).matchesAll(other)).toBe(text === other)
      expect(javaRegex(`\\Q${text}\\E`).matchesAll(text)).toBe(true)
    },
  )
})

test('a date that is written reads back as the same instant, and ISO 8601 is what Date writes', () => {
  const formats = [
    ...['rfc3339nano', 'rfc1123z', 'unixdate', 'rubydate', 'win32', '2006 __2 3:4:5 pm Z07:00'].map(goLayout),
    ...['ISO8601', 'LDAP', 'EPOCH_TIME_JAVA', 'EEEE d MMMM yyyy K:m:s a XXX', 'yyyyDDDkkmmssZ'].map(
      javaFormat,
    ),
  ]
  const seconds = fc.integer({ min: -5e9, max: 1e11 })

  check(300, seconds, fc.integer({ min: -48, max: 56 }), (second, quarters) => {
    const moment = { ms: second * 1000, nanos: 0, offset: quarters * 15 }

    expect(javaFormat('ISO8601').write(inUtc(moment.ms))).toBe(new Date(moment.ms).toISOString())
    for (const [at, format] of formats.entries()) {
      // ISO8601 writes only the hours of an offset, and is only ever given UTC.
      const written = format.write(at === 6 ? inUtc(moment.ms) : moment)
      expect(format.read(written, 0)?.ms, written).toBe(moment.ms)
    }
  })
})
