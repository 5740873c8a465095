import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { SMALL_CONFIG, workspaceWith } from '../support/workspace'

const withConfig = (settings) => ({ 'fusion.json': { ...SMALL_CONFIG, ...settings } })
const saying = (text) => expect.stringContaining(text)

test.each([
  [
    'a repeated id',
    { 'hr.csv': 'no,first,last\n1,"A\r\nB",C\n\n1,D,E\n' },
    { file: 'hr.csv', row: 5, message: saying('as in row 2') },
  ],
  ['a blank id', { 'hr.csv': 'no,first,last\n ,A,B\n' }, { file: 'hr.csv', row: 2 }],
  [
    'a row too long',
    { 'hr.csv': 'no,first,last\n1,A,B\n2,A,B,Jr\n' },
    { file: 'hr.csv', row: 3, message: saying('4 cells') },
  ],
  [
    'an open quote',
    { 'hr.csv': 'no,first,last\n1,"A,B\n2,C,D\n' },
    { file: 'hr.csv', row: 2, message: saying('never closed') },
  ],
  [
    'a missing column',
    { 'hr.csv': 'nr,first,last\n1,A,B\n' },
    { file: 'hr.csv', message: saying('workspace.sources.HR.id') },
  ],
  ['an empty file', { 'people.csv': '' }, { file: 'people.csv' }],
  ['two identities of one name', { 'people.csv': 'login\nmara\nMARA\n' }, { file: 'people.csv', row: 3 }],
  ['broken JSON', { 'fusion.json': '{\n"sources": [],\n}' }, { file: 'fusion.json', row: 3 }],
  ['a secret', withConfig({ clientSecret: 'hunter2' }), { key: 'clientSecret' }],
  ['a state key', withConfig({ fusionState: {} }), { key: 'fusionState' }],
  ['a one-shot flag', withConfig({ reset: true }), { key: 'reset', message: saying('--set reset=true') }],
  [
    'a source with no file',
    withConfig({ sources: [{ name: 'hr' }] }),
    { key: 'sources[0].name', message: saying('Did you mean "HR"') },
  ],
  [
    'a filter that ISC would refuse',
    withConfig({ sources: [{ name: 'HR', accountFilter: 'dept eq "IT"' }] }),
    { key: 'sources[0].accountFilter' },
  ],
  [
    'two answers',
    { 'decisions.csv': 'source,account_id,identity,decision\nHR,002,theo,link\nHR,002,,new\n' },
    { file: 'decisions.csv', row: 3 },
  ],
  [
    'an unknown identity',
    withConfig({
      workspace: {
        ...SMALL_CONFIG.workspace,
        sources: { HR: { file: 'people.csv', id: 'login', identity: 'last' } },
      },
    }),
    { file: 'people.csv', row: 2, message: saying('"Jensen"') },
  ],
])('%s is named, and is exit 2', async (_, files, problem) => {
  const { exit, ok, errors } = await workspaceWith(files).json('run')

  expect([exit, ok, errors[0]]).toMatchObject([2, false, problem])
})

test('problems in the config and in the files are reported together', async () => {
  const { stderr } = await workspaceWith({
    ...withConfig({ fusionAverageScore: 180 }),
    'hr.csv': 'no\n1\n1\n',
  }).fusion('check')

  expect(stderr).toMatch(/error: fusion.json: fusionAverageScore: .*\nerror: hr.csv, row 3: /)
})

test('check warns of what would silently match nobody, and writes nothing', async () => {
  const workspace = workspaceWith(
    withConfig({
      identityScopeQuery: 'name:mara',
      fusionAvgScore: 70,
      matchingConfigs: [{ attribute: 'lats', algorithm: 'dice' }],
      attributeMaps: [{ newAttribute: 'mail', existingAttributes: ['email'] }],
      normalAttributeDefinitions: [{ name: 'short', expression: '$frist' }],
    }),
  )

  expect(await workspace.json('check')).toMatchObject({
    exit: 0,
    warnings: [
      { key: 'fusionAvgScore', message: saying('"fusionAverageScore"') },
      { key: 'attributeMaps[0].existingAttributes' },
      { key: 'matchingConfigs[0].attribute', message: saying('Did you mean "last"') },
      { key: 'normalAttributeDefinitions[0].expression', message: saying('Did you mean "first"') },
      { key: 'identityScopeQuery', message: saying('1 of 2 identities') },
    ],
  })
  expect(readdirSync(workspace.directory)).toHaveLength(3)
})

test.each([
  [['rnu'], 'run'],
  [['help', 'explian'], 'Did you mean "explain"?'],
  [['run', '--frsh'], '--fresh'],
  [['-C', 'nowhere', 'run'], 'no workspace in "nowhere"'],
  [['run', '--set', 'oops'], 'KEY=VALUE'],
  [['run', '-C', 'nowhere'], 'no workspace'],
])('bad usage %j is exit 2, with JSON', async (args, hint) => {
  expect(await workspaceWith().json(...args)).toMatchObject({
    exit: 2,
    ok: false,
    errors: [{ message: saying(hint) }],
  })
})

test('--version prints the version', async () => {
  expect((await workspaceWith().fusion('--version')).stdout).toMatch(/^\d+\.\d+\.\d+\n$/)
})
