import { describe, expect, test } from 'vitest'
import { format, issued, warningsOf } from '../support/languages'
import { codeIn, fieldsIn, rowsUnder } from '../support/markdown'

const MARA = { first: 'Mara', last: 'Jensen' }
const piped = (calls, x, settings) => format(`{x | ${calls}}`, { x }, settings)

test.each(rowsUnder('docs/formatters.md', 'Formatter'))(
  'the docs: %s with %s gives %s',
  (written, given, result) => {
    const value = format(codeIn(written)[0].replaceAll('\\|', '|'), fieldsIn(given))

    expect([value ?? 'no value'].flat().join(', ')).toBe(codeIn(result)[0] ?? result)
  },
)

describe('syntax', () => {
  test.each([
    ['{first} | {last}', 'Mara | Jensen'],
    ['{first} | CAFÉ', 'Mara | CAFÉ'],
    ['{first} {last}  |UPPER', 'MARA JENSEN'],
    ['{ first|SUB_STRING 1,2 }', 'ar'],
    ['{first | APPEND, “, {last}”}', 'Mara, Jensen'],
    ['{first | APPEND, "\\"\\\\\\d"}', 'Mara"\\\\d'],
    ['{first | REPLACE_ALL, "a", "{last}"}', 'M{last}r{last}'],
    ['"Dr {last}" | UPPER', 'DR JENSEN'],
    ['"{first | APPEND, "!"}"', 'Mara!'],
    ['"{first}" or "{last}"', '"Mara" or "Jensen"'],
    ['"a | UPPER"', 'a | UPPER'],
    ['[{first}] [{last}]', '[Mara] [Jensen]'],
    ['IFFY {first}', 'IFFY Mara'],
    ['""', null],
    ['{middle} | DEFAULT, x', null],
    ['{first | APPEND, "{middle}" | DEFAULT, "-"}', '-'],
  ])('%s gives %s', (expression, result) => expect(format(expression, MARA)).toBe(result))

  test.each([
    ['{x | UPER}', /line 1, column 6: UPER is no function\. Did you mean "UPPER"\?$/],
    [
      'IF x pr\n  a\nELSE\n  {x | FIRST_N, one}',
      /line 4, column 17: in FIRST_N, a whole number of 0 or more/,
    ],
    ['{LAST_N, "abc", 1}', /Write \{attribute \| LAST_N/],
    ['{RANDOM_INTEGR(1, 2)}', /Did you mean "RANDOM_INTEGER"/],
    ['a{x', /column 2: this \{ is not closed/],
    ['x}', /closes nothing/],
    ['{}', /slot is empty/],
    ['{x | APPEND, {y}}', /in double quotes/],
    ['{x | SPLIT, "/"}', /write SPLIT, separator, index/],
    ['{x | TRIM, 1}', /takes no argument/],
    ['{x} | LOWER} y', /Only calls may follow/],
    ['one\ntwo', /line 2.*one line/],
    ['{x | DATE_FORMAT, DD.MM.YYYY}', /such as 2006-01-02/],
    ['{x | DATE_FORMAT, rfc3393}', /Did you mean "rfc3339"/],
    ['{x | ASSUME_TIME_ZONE, Europe/Olso}', /Did you mean "Europe\/Oslo"/],
    ['{x | PHONE_NUMBER_E164, ZZ}', /no region/],
    ['{x | ZERO_PAD, 1001}', /from 0 to 1000/],
    ['{RANDOM_INTEGER, 2, 1}', /min is greater/],
    ['{$hrr.title}', /Did you mean "\$HR"/],
    ['{sys_attr__would_be_value}', /belongs in a condition/],
    ['IF sys_attr__is_mover eq true\na', /department ne \$previous\.department/],
    ['IF x pr\nIF y pr\na', /do not nest/],
    ['IF x pr\na\nELSE\nb\nELSE\nc', /nothing may follow/],
    ["IF x eq 'a'\na", /double quotes/],
    ['IF (x pr\na', /closing bracket/],
    ['IF x pr', /has no result/],
    [`IF ${'('.repeat(5000)}x pr\na`, /nests more than 50/],
  ])('%s is refused', (expression, message) => {
    expect(() => format(expression)).toThrow(message)
    expect(() => format(expression)).toThrow('The definition of "input"')
  })

  test.each([
    ['{NOW}', {}, 'Turn on refresh'],
    ['{UUID_GENERATOR}', { refresh: true }, 'changes in every run'],
    ['{x | NEXT_NUMBER, 1, 9}', {}, 'needs a unique definition'],
    ['{x} | DEFAULT, a', {}, 'Put it inside'],
    ['IF x eq ""\na', {}, 'eq null'],
  ])('%s gets a warning', (expression, card, warning) => {
    expect(warningsOf('formatter', expression, { card })).toEqual([expect.stringContaining(warning)])
  })
})

describe('functions', () => {
  test.each([
    ['TITLE_CASE', "JEAN-luc d'arc jr.x", "Jean-Luc D'arc Jr.X"],
    ['SENTENCE_CASE', 'éCOLE Nord', 'École nord'],
    ['LOWER_CAMEL_CASE', 'XMLParser 2go', 'xmlParser2go'],
    ['UPPER_CAMEL_CASE', 'sales-ops', 'SalesOps'],
    ['LOWER_SNAKE_CASE', 'tier2Support', 'tier2_support'],
    ['UPPER_SNAKE_CASE', 'añoFiscal', 'AÑO_FISCAL'],
    ['TRIM', '\u00a0\u0085a b\n', 'a b'],
    ['REMOVE_WHITESPACE', 'a\u00a0b c', 'abc'],
    ['TRIM_CHARS, "😀x"', '😀xa😀bx', 'a😀b'],
    ['TRIM_CHARS_LEFT, "0"', '0100', '100'],
    ['TRIM_CHARS_RIGHT, "0"', '0100', '01'],
    ['REMOVE_CHARS, "a-c]"', 'abc-]d', 'bd'],
    ['REPLACE_ALL, "-", "$1"', 'a-b', 'a$1b'],
    ['FIRST_N, 1', 'A\u030asa', 'Å'],
    ['LAST_N, 2', 'a😀b', '😀b'],
    ['SUB_STRING, 3, 1', 'abc', null],
    ['SPLIT, "::", 2', 'a::::c', 'c'],
    ['LEFT_PAD, 3, "😀"', 'a', '😀😀a'],
    ['RIGHT_PAD, 3 | APPEND, x', 'a', 'a  x'],
    ['ZERO_PAD, 4', '1a', '1a'],
    ['REMOVE_DOMAIN', '"a@b"@example.com', '"a@b"'],
    ['REMOVE_DIACRITICS', 'Çağrı Đỗ', 'Cagrı Đo'],
    ['ASCII', 'Þóra\u200b\tÆ', 'ThoraAE'],
    ['COUNTRY_CODE_ISO3166, numeric', 'brasil', '076'],
    ['COUNTRY_CODE_ISO3166', '76', 'BR'],
    ['COUNTRY_CODE_ISO3166', 'Narnia', 'error'],
    ['LANGUAGE_RFC5646', 'zh_hant_tw', 'zh-Hant-TW'],
    ['LANGUAGE_RFC5646', 'french (canada)', 'fr-CA'],
    ['LANGUAGE_RFC5646', 'ger', 'de'],
    ['LANGUAGE_RFC5646', 'zz', 'error'],
    ['PHONE_NUMBER_E164, no', '22 12 34 56', '+4722123456'],
    ['PHONE_NUMBER_E164', '12', 'error'],
    ['NOW, "-2006"', 'FY', 'FY-2026'],
    ['UUID_GENERATOR', '', null],
  ])('%s turns %j into %j', (calls, x, result) => expect(piped(calls, x)).toBe(result))

  test.each([
    ['{NOW}', /^2026-03-10T08:30:00Z$/],
    ['{UUID_GENERATOR()}', /^[\da-f]{8}-[\da-f]{4}-4/],
    ['{RANDOM_INTEGER, -2, -1}', /^-[12]$/],
    ['{| RANDOM_NUMBER_GENERATOR, 9}', /^\d{9}$/],
    ['{RANDOM_STRING_GENERATOR 40}', /^[a-z]{40}$/i],
    ['{RANDOM_ALPHANUMERIC_GENERATOR, 500}', /^(?=.*\d)[a-z\d]{500}$/i],
  ])('%s generates', (expression, pattern) => expect(format(expression)).toMatch(pattern))

  test('a value cannot grow without bound', () => {
    expect(
      piped(
        Array(9)
          .fill(`REPLACE_ALL, a, ${'a'.repeat(50)}`)
          .join(' | '),
        'a',
      ),
    ).toBe('error')
  })
})

describe('dates', () => {
  test.each([
    ['DATE_FORMAT, "Mon _2 Jan 06, 3:04pm"', '2025-11-03T00:05:00Z', 'Mon  3 Nov 25, 12:05am'],
    ['DATE_FORMAT, "002 05.000000 05.999"', '2024-12-31T00:00:07.0000019Z', '366 07.000001 07'],
    ['DATE_FORMAT, 20060102150405Z', '2025-01-01T01:00:00+02:00', '20241231230000Z'],
    ['DATE_FORMAT, "19990101000000.0-0500"', '2025-01-01', '20241231190000.0-0500'],
    ['DATE_FORMAT, win32', '1970-01-01', '116444736000000000'],
    ['DATE_FORMAT, rfc3339, "2006-002"', '2023-366', 'error'],
    ['DATE_FORMAT, rfc3339, unixdate', 'Tue Jul  1 09:00:00 EDT 2025', '2025-07-01T09:00:00-04:00'],
    ['DATE_FORMAT, dateonly, win32', '0', null],
    ['DATE_FORMAT, dateonly', '0050-02-28', '0050-02-28'],
    ['DATE_FORMAT, dateonly', '1900-02-29', 'error'],
    ['DATE_FORMAT, dateonly', '13/01/2025', 'error'],
    ['DATE_FORMAT, timeonly', '2025-01-01T24:00:00Z', 'error'],
    ['DATE_ADJUST_DAY, 1', 'February 28, 2025', 'March 1, 2025'],
    ['DATE_ADJUST_DAY, "+1"', 'Feb 28, 2025', 'Mar 1, 2025'],
    ['DATE_ADJUST, 0, 0, 0, 1', '2024-02-29', '2025-03-01'],
    ['DATE_ADJUST, -1, datetime', '2025-01-01', '2024-12-31 23:00:00'],
    ['DATE_ADJUST, 0, 0, 0, 999999999', '2025-01-01', 'error'],
    ['ASSUME_TIME_ZONE, America/Chicago', '2025-11-02 01:30:00', '2025-11-02 06:30:00'],
    ['ASSUME_TIME_ZONE, Europe/Oslo', '2025-03-30 02:30:00', '2025-03-30 01:30:00'],
    ['ASSUME_TIME_ZONE, Europe/Oslo', '2025-03-30 03:30:00', '2025-03-30 01:30:00'],
    ['UTC_TO_TIME_ZONE, America/Denver, "15:04 MST"', '2025-01-01T12:00:00Z', '05:00 MST'],
    ['UTC_TO_TIME_ZONE, -00:30', '2025-01-01T12:00:00Z', '2025-01-01T11:30:00-00:30'],
  ])('%s turns %s into %s', (calls, x, result) => expect(piped(calls, x)).toBe(result))
})

describe('names', () => {
  const owners = {
    HR: { 'Job Title': 'Clerk' },
    'Active Directory': { login: 'mj' },
    identity: { name: 'mara', city: 'Oslo' },
    previous: { team: 'Audit' },
  }
  const settings = { owners, sources: [{ name: 'HR' }, { name: 'Active Directory' }] }

  test.each([
    ['{customprop_cost_centre}', { 'Cost Centre': 7 }, '7'],
    ['{a_b}', { a_b: 'exact', aB: 'loose' }, 'exact'],
    ['{a_b}', { a_b: null, aB: 'loose' }, 'loose'],
    ['{a_b}', { AB: '1', aB: '2' }, 'error'],
    ['{toString}', {}, null],
    ['{teams}', { teams: ['', 'vpn'] }, 'vpn'],
    ['{$Target.on}', { on: false }, 'false'],
    ['{$hr$out.job_title} {hr.job_title}', {}, 'Clerk Clerk'],
    ['{HR.title}', { 'HR.title': 'own' }, 'own'],
    ['{ActiveDirectoryUser.login}', {}, 'mj'],
    ['{$identity.name} {$identity.City} {$previous.team} {$account.jobTitle}', {}, 'mara Oslo Audit Clerk'],
  ])('%s with %j is %s', (expression, values, result) =>
    expect(format(expression, values, settings)).toBe(result),
  )
})

describe('conditions', () => {
  test.each([
    ['x eq "A"', { x: 'a' }, false],
    ['x eq 1.50', { x: '01.5' }, true],
    ['x eq 12345678901234567890', { x: '12345678901234567891' }, false],
    ['x EQ False', { x: false }, true],
    ['x eq y', {}, false],
    ['x ne y', {}, true],
    ['x eq null and not y pr', { x: [] }, true],
    ['x co "al"', { x: ['sales'] }, false],
    ['x co "b"', { x: ['a', 'b'] }, true],
    ['x sw "a" AND x ew "z"', { x: 'a-z' }, true],
    ['x gt -1', { x: 0 }, true],
    ['x lt {NOW}', { x: '3/9/2026' }, true],
    ['x le "b" or x gt "b"', { x: 'a' }, false],
    ['x pr or y pr and z pr', { x: 1 }, true],
    ['not(x pr or y pr)', { y: 1 }, false],
    ['order pr and notes pr', { order: 1, notes: 1 }, true],
    ['{sys_attr__would_be_value | UPPER} eq "YES"', {}, true],
  ])('%s with %j is %s', (condition, values, holds) => {
    expect(format(`IF ${condition}\r\n yes\r\n\r\nELSE\r\n no`, values)).toBe(holds ? 'yes' : 'no')
  })

  test('a branch is measured by its own result, and passed over if it has none', () => {
    const expression = ['{middle}', '{first}.{last}', '{last}']
      .map((body) => `IF sys_attr__would_be_value_len le 6\n${body}`)
      .join('\nELSE ')

    expect(format(expression, MARA)).toBe('Jensen')
  })

  test('a random result is the one that was tested', () => {
    const expression = 'IF sys_attr__would_be_value eq 1\n{RANDOM_INTEGER, 1, 2}\nELSE\n1'

    expect(new Set(Array.from({ length: 20 }, () => format(expression)))).toEqual(new Set(['1']))
  })
})

describe('lists', () => {
  test("each item gets the definition's settings, and repeats go", () => {
    expect(format('[A, a, "b, c", {middle}]', {}, { card: { case: 'lower' } })).toEqual(['a', 'b, c'])
  })

  test('>> keeps what is stored', () => {
    expect(format('>>[b, c]', {}, { owners: { previous: { input: ['a', 'b'] } } })).toEqual(['a', 'b', 'c'])
  })

  test('an empty list is no value', () => expect(format('[{middle}]')).toBeNull())
})

describe('tables and named pipelines', () => {
  const table = (csv) => ({ lookupTables: [{ name: 'teams', csv }] })
  const TEAMS = table('\ufeffcode,name\r\n1,"Sales, North"\n1,Twin\n2\n')
  const named = (pipelines) => ({
    namedExpressions: Object.entries(pipelines).map(([name, expression]) => ({ name, expression })),
  })

  test.each([
    ['LOOKUP, teams, code, name', '1', 'Sales, North'],
    ['LOOKUP, teams, code, name, other', '2', null],
    ['LOOKUP, teams, code, name', '3', 'error'],
    ['LOOKUP, teams, code, name', '', null],
    ['LOOKUP, teams, code, name, other', '', 'other'],
  ])('%s of %j is %j', (calls, x, result) => expect(piped(calls, x, TEAMS)).toBe(result))

  test('a repeated key gets a warning, and a bad table is refused', () => {
    expect(warningsOf('formatter', '{x | LOOKUP, teams, code, name}', TEAMS)).toEqual([
      expect.stringContaining('1 row'),
    ])
    expect(() => piped('LOOKUP, teams, code, nam', '', TEAMS)).toThrow('Did you mean "name"')
    expect(() => piped('LOOKUP, teams, a, b', '', table('a,b\n1,2,3'))).toThrow(/not valid CSV.*line 2/)
    expect(() => format('a', {}, { lookupTables: [...TEAMS.lookupTables, ...TEAMS.lookupTables] })).toThrow(
      'Two cards',
    )
  })

  test('a named pipeline acts as if it were written in place', () => {
    const settings = named({ $SHORT: 'FIRST_N, 2\n| $OR_NONE', $OR_NONE: '| DEFAULT, ""' })

    expect(format('{first | $SHORT}{middle | $SHORT}', MARA, settings)).toBe('Ma')
  })

  test('an error in one says where, and a cycle or an explosion is refused', () => {
    const doubling = Array.from({ length: 30 }, (_, at) => [`$P${at}`, `$P${at + 1} | $P${at + 1}`])

    expect(() => piped('$A', '', named({ $A: 'TRIM | LOWR' }))).toThrow('in $A, line 1, column 8')
    expect(() => piped('$A', '', named({ $A: '$B', $B: '$A' }))).toThrow('$A calls itself')
    expect(() => piped('$P0', '', named({ ...Object.fromEntries(doubling), $P30: 'TRIM' }))).toThrow(
      '2000 calls',
    )
  })
})

describe('unique values', () => {
  test.each([
    ['{last | NEXT_NUMBER, 5, 2}', {}, ['Jensen', 'Jensen5', 'Jensen6']],
    ['{first}.{last | NEXT_NUMBER, 9, 3, 6}@x', {}, ['Mara.J@x', 'Mara.9@x', 'Mara10@x', 'Mara11@x']],
    ['{last}{NEXT_NUMBER(1, 2) | ZERO_PAD, 2 | PREPEND, "-"}', {}, ['Jensen', 'Jensen-01', 'Jensen-02']],
    ['{last | NEXT_NUMBER, 1, 2}.ext | UPPER', { maxLength: 7 }, ['JEN.EXT', 'JE1.EXT', 'JE2.EXT']],
    ['{last}{$counter}.ext', { maxLength: 7 }, ['Jen.ext', 'Je1.ext', 'Je2.ext', 'Je3.ext']],
    ['E{$counter}', { useIncrementalCounter: true, digits: 2 }, ['E01', 'E02', 'E03', 'E04']],
    ['{middle}', { fallbacks: ['{first}', '{last}@x'] }, ['Mara', 'Jensen@x', 'Jensen1@x', 'Jensen2@x']],
    [
      'IF middle pr\n{middle | NEXT_NUMBER, 1, 1}\nELSE\n{last | NEXT_NUMBER, 7, 1}',
      {},
      ['Jensen', 'Jensen7'],
    ],
  ])('%s with %j', (expression, card, values) =>
    expect(issued('formatter', expression, MARA, card)).toEqual(values),
  )

  test.each([
    ['[a, b]', 'not a list'],
    ['{a | NEXT_NUMBER, 1, 2} | NEXT_NUMBER, 1, 2', 'only one'],
    ['{a | NEXT_NUMBER, 1, 100001}', 'from 1 to 100000'],
    ['{a | NEXT_NUMBER, 1, 2}{$counter}', 'not both'],
  ])('%s is refused', (expression, message) =>
    expect(() => issued('formatter', expression, {})).toThrow(message),
  )
})
