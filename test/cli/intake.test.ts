// What the commands say of keys, and of things that were true only on the way.
import { expect, test } from 'vitest'
import { SMALL_CONFIG, workspaceWith } from '../support/workspace'

const LOGIN = { name: 'login', expression: '$uid', fallbacks: ['$last'], checkAgainst: ['AD::uid'] }

function withDirectory(files, settings = {}) {
  const { workspace, uniqueAttributeDefinitions } = SMALL_CONFIG
  return workspaceWith({
    'fusion.json': {
      ...SMALL_CONFIG,
      workspace: { ...workspace, sources: { ...workspace.sources, AD: { file: 'ad.csv', id: 'uid' } } },
      sources: [{ name: 'HR' }, { name: 'AD', sourceType: 'orphan' }],
      uniqueAttributeDefinitions: [...uniqueAttributeDefinitions, LOGIN],
      ...settings,
    },
    ...files,
  })
}

const NAMES = ['Wen,Liu', 'Ida,Berg', 'Kofi,Mensah', 'Rosa,Quint', 'Yuri,Pavlov']
const JOINERS = {
  'hr.csv': ['no,first,last', ...NAMES.map((name, at) => `${at + 1},${name}`)].join('\n'),
  'ad.csv': ['uid,first,last', ...NAMES.map((name, at) => `login${at},${name}`)].join('\n'),
}

test('warnings of one kind are one line', async () => {
  const workspace = withDirectory(JOINERS)
  const { warnings } = await workspace.json('run', '--once')

  expect(warnings).toEqual([
    { message: expect.stringMatching(/^Values that wait for a review, 5, such as: .*login0/) },
  ])
  expect(warnings[0].message).not.toContain('login4')
})

test('a warning that a later pass makes false is dropped', async () => {
  const workspace = withDirectory(JOINERS)
  expect(await workspace.json('run')).toMatchObject({ warnings: [], counts: { created: 5, linked: 5 } })
})

test('what an early pass did is still told', async () => {
  const workspace = withDirectory(JOINERS, {
    normalAttributeDefinitions: [{ name: 'initial', expression: '$middle' }],
  })
  const { warnings } = await workspace.json('run', '--set', 'fusionMergingExactMatch=false')

  expect(warnings.filter(({ message }) => message.includes('The definition of "initial"'))).toHaveLength(1)
})

test('unlink first lists the accounts that go with it, and the next run settles them', async () => {
  const workspace = withDirectory(
    { 'hr.csv': 'no,first,last\n4711,Mara,Jensen\n', 'ad.csv': 'uid,staffNo\nmj2,4711\n' },
    { linkKeys: [{ source: 'AD', attribute: 'staffNo', searchIn: ['HR::no'] }] },
  )
  const links = () => workspace.rows('out/crosswalk.csv').map(({ how, identity }) => `${how} ${identity}`)
  await workspace.fusion('run')
  expect(links()).toEqual(['exact mara', 'key mara'])

  const { stdout } = await workspace.fusion('unlink', 'HR/4711')
  await workspace.fusion('run')
  expect(stdout).toMatch(/^These came only by the key of HR\/4711.*: AD\/mj2\./)
  expect(links()).toEqual(['no-match mara.jensen', 'key mara.jensen'])
})
