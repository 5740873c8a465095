import { existsSync } from 'node:fs'
import { expect, test } from 'vitest'
import { runCli } from '../support/cli'
import { SMALL_CONFIG, temporaryFolder, workspaceWith } from '../support/workspace'

const FORMATTER = ['--language', 'formatter']

async function withoutWorkspace(...args) {
  const { exit, stdout } = await runCli(temporaryFolder(), ['eval', ...args, '--json'])
  return { exit, ...JSON.parse(stdout) }
}

function workspaceDefining(...normalAttributeDefinitions) {
  const lookupTables = [{ name: 'sites', csv: 'code,city\nOSL,Oslo' }]
  return workspaceWith({ 'fusion.json': { ...SMALL_CONFIG, lookupTables, normalAttributeDefinitions } })
}

test.each([
  [['#set($n = $a.length)$n', '--with', 'a=x=y'], '3', ['#set($n)', '$n']],
  [['{a | TRIM | UPPER}', ...FORMATTER, '--with', 'a= b'], 'B', ['a', 'TRIM', 'UPPER']],
  [
    ['IF a co "y"\n[{a}, z]', ...FORMATTER, '--with', 'a=x', '--with', 'a=y'],
    ['x', 'z'],
    ['IF a co "y"', 'a'],
  ],
  [['{$crm.a}', ...FORMATTER, '--with', 'CRM::a=1'], '1', ['$crm.a']],
  [['{a}', ...FORMATTER], null, ['a']],
  [
    [
      '{"type":"upper","attributes":{"input":{"type":"trim"}}}',
      '--language',
      'transform',
      '--with',
      'input=a',
    ],
    'A',
    ['trim at input', 'upper'],
  ],
])('%j needs no workspace', async (args, value, steps) => {
  const result = await withoutWorkspace(...args)

  expect(result).toMatchObject({ exit: 0, ok: true, value, warnings: [] })
  expect(result.steps.map(({ step }) => step)).toEqual(steps)
})

test('a value error is exit 1, with the steps that led to it', async () => {
  expect(
    await withoutWorkspace('{a | LOWER | DATE_FORMAT, 2006}', ...FORMATTER, '--with', 'a=X'),
  ).toMatchObject({
    exit: 1,
    ok: false,
    value: null,
    steps: [
      { step: 'a', value: 'X' },
      { step: 'LOWER', value: 'x' },
    ],
  })
})

test.each([
  [['{a | LOWR}', ...FORMATTER], 'The expression is not valid: line 1, column 6'],
  [[], 'Give an expression'],
  [['a', '--definition', 'b'], 'takes the place of'],
  [['a', '--language', 'java'], 'velocity, formatter, transform'],
  [['a', '--with', 'b'], 'NAME=VALUE'],
  [['--definition', 'name'], 'There is no workspace'],
  [['{a | FROM_ENTITY_ATTRIBUTE, Fusion, a, b}', ...FORMATTER], 'with --account'],
])('%j is exit 2', async (args, message) => {
  expect(await withoutWorkspace(...args)).toMatchObject({
    exit: 2,
    errors: [{ message: expect.stringContaining(message) }],
  })
})

test('a unique expression shows its first candidates', async () => {
  const { stdout } = await runCli(temporaryFolder(), [
    'eval',
    '{a | NEXT_NUMBER, 2, 2}',
    ...FORMATTER,
    '--unique',
    '--with',
    'a=x',
  ])

  expect(stdout).toContain('Result: "x"\nIf that is taken: x2, x3.')
})

test("a definition runs after those before it, with its settings and the workspace's tables", async () => {
  const { json } = workspaceDefining(
    { name: 'city', language: 'formatter', expression: '{site | LOOKUP, sites, code, city}' },
    { name: 'label', expression: '$last of $city', case: 'upper' },
  )
  const { value, steps } = await json(
    'eval',
    '--definition',
    'label',
    '--with',
    'site=OSL',
    '--with',
    'last=Ek',
  )

  expect([value, steps.at(-1).step]).toEqual(['EK OF OSLO', "the definition's settings"])
  expect((await json('eval', '--definition', 'lable')).errors[0].message).toContain('Did you mean "label"')
})

test('on an account it sees the mapped value, the person and other people, and saves nothing', async () => {
  const { json, path } = workspaceDefining({ name: 'last', expression: '$last!' })
  const valueOf = async (...args) => (await json('eval', ...args)).value

  expect(await valueOf('--definition', 'last', '--account', 'HR/003')).toBe('Liu!')
  expect(await valueOf('$last $name $first', '--account', 'HR/003', '--with', 'first=X')).toBe(
    'Liu! wen.liu! X',
  )
  expect(
    await valueOf('{first | FROM_ENTITY_ATTRIBUTE, hr, first, id}', ...FORMATTER, '--account', '@theo'),
  ).toBe('002')
  expect(await json('eval', '$last', '--account', 'HR/03')).toMatchObject({ exit: 2 })
  expect(existsSync(path('.fusion'))).toBe(false)
})

test('check knows loose names, and finds a source or a transform that is not there', async () => {
  const { json } = workspaceDefining({ name: 'a', language: 'formatter', expression: '{LAST}{frist}' })
  const checking = (language, expression) =>
    json(
      'check',
      '--set',
      `normalAttributeDefinitions=${JSON.stringify([{ name: 'a', language, expression }])}`,
    )

  expect((await json('check')).warnings).toMatchObject([
    { message: expect.stringContaining('{frist} is always empty') },
  ])
  expect(await checking('formatter', '{last | FROM_ENTITY_ATTRIBUTE, Payroll, a, b}')).toMatchObject({
    exit: 2,
  })
  expect(await checking('transform', { type: 'reference', attributes: { id: 'Gone' } })).toMatchObject({
    exit: 2,
  })
})
