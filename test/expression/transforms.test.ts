import { describe, expect, test } from 'vitest'
import { OPERATIONS } from '../../src/expression/transform/operations/table'
import { configWith } from '../support/config'
import { attribute, issued, op, transform, warningsOf } from '../support/languages'

const MARA = { firstname: 'Mara', lastname: 'Jensen' }
const on = (type, attributes, input) => transform(op(type, attributes), { ...MARA, input })
const rendered = (value, variables = {}, settings = {}) =>
  transform(op('static', { value, ...variables }), MARA, settings)
const utility = (operation, attributes) =>
  op('rule', { name: 'Cloud Services Deployment Utility', operation, ...attributes })
const FAILING = op('substring', { input: 'a', begin: 5 })

test("all 36 of ISC's types are known, and our namePart", () => expect(OPERATIONS.size).toBe(37))

describe('operations', () => {
  const outcomes = { positiveCondition: 'yes', negativeCondition: 'no' }

  test.each([
    ['lower', {}, 'ÉA', 'éa'],
    ['upper', { input: '$lastname' }, 'x', 'JENSEN'],
    ['upper', {}, '', null],
    ['trim', {}, '\t a ', 'a'],
    ['normalizeNames', {}, "o'HARA-mcgee del MACK macintyre iv", "O'Hara-McGee del Mack MacIntyre IV"],
    ['decomposeDiacriticalMarks', {}, 'ﬂoré ø', 'flore ø'],
    ['substring', { begin: '1', end: op('lastIndexOf', { substring: '/' }), endOffset: -1 }, 'a/bc/d', '/b'],
    ['substring', { begin: -1, beginOffset: 3, end: 2 }, 'abc', 'ab'],
    ['substring', { begin: 2, end: 1 }, 'abc', 'error'],
    ['indexOf', { substring: 'b' }, '😀b', '2'],
    ['split', { delimiter: '', index: 0 }, 'abc', 'a'],
    ['split', { delimiter: '\\|', index: 2 }, 'a|b||', 'error'],
    ['split', { delimiter: '\\|', index: 2, throws: 'false' }, 'a|b||', null],
    [
      'replace',
      { regex: attribute('firstname'), replacement: attribute('lastname') },
      'Dr Mara',
      'Dr Jensen',
    ],
    ['replaceAll', { table: { a: 'b', b: 'c' } }, 'ab', 'cc'],
    ['leftPad', { length: '5', padding: 'xy' }, 'ab', 'xyxab'],
    ['rightPad', { length: 1 }, 'ab', 'ab'],
    ['base64Encode', {}, 'ø', 'w7g='],
    ['base64Decode', {}, 'w7g', 'ø'],
    ['base64Decode', {}, 'w', 'error'],
    ['concat', { values: ['<', attribute('middle'), '>'] }, '', null],
    ['concat', { values: ['$middle', op('upper'), 7] }, 'a', 'A7'],
    ['join', { values: [attribute('middle'), '$lastname', op('lower')], separator: '; ' }, 'A', 'Jensen; a'],
    ['firstValid', { values: [null, '$middle', 'b', FAILING] }, '', 'b'],
    ['firstValid', { values: [FAILING, 'b'] }, '', 'error'],
    ['firstValid', { values: [FAILING, 'b'], ignoreErrors: 'true' }, '', 'b'],
    ['conditional', { expression: '$v eq $input', v: op('trim'), ...outcomes }, 'a eq b', 'yes'],
    ['conditional', { expression: '$middle eq a', ...outcomes }, '', 'error'],
    ['lookup', { table: { a: '$lastname', b: FAILING } }, 'a', 'Jensen'],
    ['lookup', { table: { a: 'x' } }, 'toString', 'error'],
    ['lookup', { table: { default: 'x' } }, '', 'x'],
    ['displayName', {}, '', 'Mara Jensen'],
    ['e164phone', { defaultRegion: 'NO' }, '22123456', '+4722123456'],
    ['e164phone', {}, '12', null],
    ['iso3166', { format: 'alpha3' }, 'Sverige', 'SWE'],
    ['rfc5646', {}, 'id-ID', 'in_ID'],
    [
      'dateFormat',
      { outputFormat: "EEE d MMMM yy 'at' k:mm" },
      '20251103T0005+01',
      'Sun 2 November 25 at 23:05',
    ],
    [
      'dateFormat',
      { inputFormat: 'yyyyMMdd', outputFormat: 'LDAP' },
      '20251103 and more',
      '20251103000000.+0000',
    ],
    ['dateFormat', { inputFormat: 'LDAP', outputFormat: 'EPOCH_TIME_JAVA' }, '19700101010001.+0100', '1000'],
    ['dateFormat', { inputFormat: 'EPOCH_TIME_WIN32' }, '116444736000010000', '1970-01-01T00:00:00.001Z'],
    ['dateFormat', { inputFormat: 'd MMM yy', outputFormat: 'yyyy' }, '9 march 46', '2046'],
    ['dateFormat', { inputFormat: 'd MMM yy', outputFormat: 'yyyy' }, '11 Mar 46', '1946'],
    ['dateFormat', { inputFormat: 'PEOPLE_SOFT' }, '04/31/2025', 'error'],
    ['dateMath', { expression: 'now+1y/M', roundUp: true }, '', '2027-04-01T00:00'],
    ['dateMath', { expression: '-1M+2w' }, '2025-03-31', '2025-03-14T00:00'],
    ['dateMath', { expression: '+1d' }, '', null],
    [
      'dateCompare',
      { firstDate: '$input', secondDate: 'now', operator: 'GT', ...outcomes },
      '2026-03-11',
      'yes',
    ],
    ['dateCompare', { firstDate: '$input', secondDate: 'now', operator: 'gt', ...outcomes }, 'soon', 'error'],
    ['rule', utility('getEndOfString', { numChars: '2' }).attributes, 'abc', 'bc'],
    ['rule', utility('getEndOfString', { numChars: 4 }).attributes, 'abc', null],
  ])('%s with %j turns %j into %j', (type, attributes, input, result) =>
    expect(on(type, attributes, input)).toBe(result),
  )

  test.each([
    [op('uuid'), /^[\da-f-]{36}$/],
    [op('randomNumeric'), /^\d{10}$/],
    [op('randomAlphaNumeric', { length: 5 }), /^[a-z\d]{5}$/i],
    [utility('generateRandomString', { length: 450, includeSpecialChars: true }), /^(?=.*[^a-z])\D{450}$/i],
    [op('static', { r: op('uuid'), value: '$r $r' }), /^(.+) \1$/],
  ])('%j is random', (json, pattern) => expect(transform(json)).toMatch(pattern))

  test('a table keeps the order of keys that are numbers', () => {
    expect(
      transform('{"type":"replaceAll","attributes":{"table":{"x":"2","2":"1","1":"y"}}}', { input: 'x' }),
    ).toBe('y')
  })

  test('a reference passes its input on, and not its variables', () => {
    const namedExpressions = [{ name: 'Tag', expression: op('concat', { values: [op('upper'), '$!v'] }) }]
    const reference = op('reference', { id: 'Tag', input: '$lastname' })

    expect(rendered('$r', { v: '!', r: reference }, { namedExpressions })).toBe('JENSEN')
  })

  test("a field's limit and a periodic refresh become the definition's", () => {
    const expression = {
      name: 'sn',
      transform: op('lower', { requiresPeriodicRefresh: 'true' }),
      attributes: { cloudMaxSize: '3' },
    }
    const cards = [{ name: 'sn', language: 'transform', expression }]

    expect(configWith({ normalAttributeDefinitions: cards }).normalAttributeDefinitions).toMatchObject([
      { refresh: true, maxLength: 3 },
    ])
  })
})

describe('regexes', () => {
  test.each([
    ['(?<n>\\d)', '${n}$10\\$', 'a1', 'a110$'],
    ['(?is)A.B', '-', 'a\nb', '-'],
    ['[\\w-.]', '', 'a-.!', '!'],
    ['[]a]', '', 'a]b', 'b'],
    ['[^\\S\\n]', '_', 'a b\nc', 'a_b\nc'],
    ['\\s', '', 'a\u00a0 b', 'a\u00a0b'],
    ['\\P{Alpha}+', '', 'aé1b', 'ab'],
    ['\\p{IsLatin}|\\pN', '', 'aé1д', 'д'],
    ['\\Q*+\\E\\@}', '', 'a*+@}', 'a'],
    ['\\Aa|b$', '-', 'aab\n', '-a-\n'],
    ['\\++', '', 'a++', 'a'],
    ['x*', '-', '😀', '-😀-'],
  ])('%s to %j turns %j into %j', (regex, replacement, input, result) => {
    expect(on('replace', { regex, replacement }, input)).toBe(result)
  })

  test('one that runs away is stopped, and ignoreErrors does not hide that', () => {
    const runaway = op('replace', { regex: '(a+)+b', replacement: '' })

    expect(on('firstValid', { values: [runaway, 'x'], ignoreErrors: true }, 'a'.repeat(50))).toBe('error')
  })
})

describe('templates', () => {
  test.each([
    ['$lastname.length() $lastname.charAt(1) $lastname.substring(4) $lastname.lastIndexOf("n")', '6 e en 5'],
    ['$lastname.replace("e", "$") $lastname.replaceAll("[a-f]", "")', 'J$ns$n Jnsn'],
    ['$lastname.split("e")[1] $lastname.split("e", 2).get(1) $lastname.split("e").size()', 'ns nsen 3'],
    ['$lastname.matches("J|en") $lastname.equals($middle) $lastname.startsWith("J")', 'false false true'],
    ['#set($n = 0)#set($a = $n.parseInt("07") / 2)#set($b = 7 / 2.0)$a $b', '3 3.5'],
    ['#if("07" == 7)same#{else}other#end', 'other'],
    ['$lastname.substring(9)', 'error'],
    ['#set($n = 0)$n.parseInt("x")', 'error'],
    ['$middle.trim()', null],
    ['Room #4 costs $5', 'Room #4 costs $5'],
  ])('%s gives %s', (value, result) => expect(rendered(value)).toBe(result))

  test('a variable sees its siblings, and under its own name the attribute', () => {
    expect(rendered('$both', { both: '$firstname $lastname', lastname: '$lastname!' })).toBe('Mara Jensen!')
  })

  test('a variable that is not used is not evaluated', () => expect(rendered('a', { v: FAILING })).toBe('a'))

  test('$identity and $oldValue', () => {
    const owners = { identity: { name: 'mj', city: 'Oslo', lastname: 'Old' }, previous: { input: 'was' } }
    const value =
      '$identity.name $identity.getStringAttribute("city") $identity.attributes.lastname $oldValue$!identity.manager.name'

    expect(rendered(value, {}, { owners })).toBe('mj Oslo Jensen was')
  })
})

describe('usernames', () => {
  const generator = (patterns, variables = {}) =>
    op('usernameGenerator', { patterns, ln: attribute('lastname'), ...variables })
  const field = (json, attributes) => ({ name: 'uid', transform: json, attributes })

  test.each([
    [generator(['$bad$ln', '$none$ln', '$ln', '$firstname']), {}, ['Jensen', 'Mara']],
    [generator(['$bad', '$empty$ln', '$!bad$ln'], { bad: FAILING, empty: '' }), {}, ['Jensen']],
    [
      field(generator(['$ln$uniqueCounter', '$firstname']), { cloudMaxUniqueChecks: 1 }),
      {},
      ['Jensen', 'Jensen1', 'Mara'],
    ],
    [field(generator(['$ln${uniqueCounter}x']), { cloudMaxSize: 4 }), {}, ['Jenx', 'Je1x', 'Je2x', 'Je3x']],
    [op('lower', { input: '$lastname${counter}x' }), { maxLength: 4 }, ['jenx', 'je1x', 'je2x', 'je3x']],
    [attribute('lastname'), {}, ['Jensen', 'Jensen1', 'Jensen2', 'Jensen3']],
    [
      field(op('rule', { name: 'Create Unique LDAP Attribute' }), {
        template: '$(lastname)$(uniqueCounter),#$x',
        cloudMaxUniqueChecks: 1,
      }),
      {},
      ['Jensen,#$x', 'Jensen1,#$x'],
    ],
  ])('%j with %j', (json, card, values) => expect(issued('transform', json, MARA, card)).toEqual(values))

  test('a variable that no pattern prints must still be sound', () => {
    expect(() => issued('transform', generator(['$ln'], { v: op('nope') }), MARA)).toThrow(
      'attributes.v.type',
    )
  })
})

describe('what is refused', () => {
  const replacing = (regex, replacement = '') => op('replace', { regex, replacement })
  const filtering = (accountFilter) =>
    op('accountAttribute', { sourceName: 'HR', attributeName: 'a', accountFilter })
  const nested = (depth) => (depth === 0 ? 'a' : op('lower', { input: nested(depth - 1) }))

  test.each([
    ['{"type": "lower",\n}', /line 2, column 1: it is not valid JSON/],
    ['[]', /a transform is needed/],
    ['['.repeat(100_000), /nests too deep/],
    [
      op('concat', { values: ['a', op('lowr')] }),
      /at attributes\.values\[1\]\.type, the type "lowr".*Did you mean "lower"/,
    ],
    [op('substring', { begn: 1 }), /"begin" is missing\. Is "begn"/],
    [op('leftPad', { length: 'five' }), /at attributes\.length, a whole number/],
    [op('lookup', { table: { 'a b': '#if(' } }), /at attributes\.table\["a b"\], line 1/],
    [
      op('conditional', { expression: 'a ne b', positiveCondition: '', negativeCondition: '' }),
      /no other operator/,
    ],
    [op('rule', { name: 'Our Rule' }), /"Our Rule" is not supported: BeanShell/],
    [op('rule', { name: 'Create Unique Account ID' }), /whole of a unique definition/],
    [op('usernameGenerator', { patterns: ['a'] }), /whole of a unique definition/],
    [utility('toString'), /operation "toString" is not supported/],
    [op('static', { value: '$field.name' }), /\$field is not supported/],
    [op('static', { value: '$identity.manager.getLinks()' }), /getLinks\(\) is not supported/],
    [op('static', { value: '$a.class.forName("x")' }), /\.class is not supported/],
    [op('static', { value: '$a.getBytes()' }), /getBytes\(\) is not supported/],
    [op('static', { value: '$a.matches("a*+")' }), /possessive/],
    [
      op('accountAttribute', { sourceName: 'HRR', attributeName: 'a' }),
      /no managed source.*Did you mean "HR"/,
    ],
    [op('dateFormat', { outputFormat: 'G' }), /letter G is not supported/],
    [op('dateMath', { expression: 'now/w' }), /rounded to a week/],
    [op('randomNumeric', { length: 451 }), /from 0 to 450/],
    [filtering('a = "b"'), /= is not supported/],
    [filtering('a.matches("b")'), /matches\(\) is not supported/],
    [filtering('(a == "b"'), /ends too soon/],
    [replacing('(?>a)'), /atomic group/],
    [replacing('[a&&b]'), /&& in a class/],
    [replacing('[a[b]]'), /class inside a class/],
    [replacing('a(?i)b'), /the flag \(\?i\)/],
    [replacing('\\h'), /\\h is not supported/],
    [replacing('a{2,1}'), /regex is not valid/],
    [replacing('a', '$1'), /no group 1/],
    [replacing('a', '$'), /stray \$/],
    [nested(51), /nest more than 50/],
  ])('case %#', (json, message) => expect(() => transform(json)).toThrow(message))

  test('references that form a cycle, or that multiply', () => {
    const link = (name, id) => ({
      name,
      expression: op('concat', { values: [op('reference', { id }), op('reference', { id })] }),
    })
    const chain = Array.from({ length: 20 }, (_, at) => link(`T${at}`, `T${at + 1}`))
    const start = op('reference', { id: 'T0' })

    expect(() => transform(start, {}, { namedExpressions: [link('T0', 'T0')] })).toThrow(
      '"T0" refers to itself',
    )
    expect(() =>
      transform(start, {}, { namedExpressions: [...chain, { name: 'T20', expression: op('uuid') }] }),
    ).toThrow('20000 transforms')
  })

  test.each([
    [op('static', { value: '$a-$b' }), 'Write ${a}-'],
    [op('static', { value: '$a_$b' }), 'Write ${a}_'],
    [op('dateFormat', { outputFormat: 'YYYY' }), 'is read as y'],
    [op('split', { delimiter: ',', index: 0, throw: false }), 'Did you mean "throws"'],
    [op('dateMath', { expression: 'now' }), 'Turn on refresh'],
  ])('%j gets a warning', (json, warning) =>
    expect(warningsOf('transform', json)).toEqual([expect.stringContaining(warning)]),
  )
})
