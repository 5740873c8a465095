import { expect, test } from 'vitest'
import { personNumber } from '../../bench/people'
import { duplicates } from '../../src/tasks/duplicates'
import { compareText } from '../../src/values/order'
import { COMPARED, learnedOn } from '../support/crowd'
import { inProcess } from '../support/in-process'
import { SMALL_CONFIG } from '../support/workspace'

const CROWD = Array.from({ length: 100 }, (_, n) =>
  [`u${n}`, ...COMPARED.map((name) => personNumber(n)[name])].join(),
)
const DOUBLES = [
  'william,William,Zbigniewski,1961-04-07,5550100042',
  'bill z,Bill,Zbigniewski,1961-04-07,5550100042',
  'wz,William,Zbigniewsky,1961-04-07,=5550100042',
]

function workspaceFor(settings, people = DOUBLES) {
  const HR = { file: 'hr.csv', id: 'no', identity: 'owner' }
  return inProcess({
    'fusion.json': {
      ...SMALL_CONFIG,
      workspace: { ...SMALL_CONFIG.workspace, sources: { HR } },
      ...settings,
    },
    'people.csv': [`login,${COMPARED.join()}`, ...CROWD, ...people].join('\n'),
    'hr.csv': `no,owner,${COMPARED.join()}\n1,${DOUBLES[0]}\n`,
  })
}

async function pairsIn(workspace, minScore?) {
  const pairs = await duplicates({ ...workspace.options, minScore }, workspace.watcher)
  return pairs
    .map(({ identity, candidate }) => [identity, candidate.identity].toSorted(compareText).join(' = '))
    .toSorted(compareText)
}

test('someone who exists three times gives three pairs, each once', async () => {
  expect(await pairsIn(workspaceFor(learnedOn()), 99)).toEqual([
    'bill z = william',
    'bill z = wz',
    'william = wz',
  ])
})

test('the weighted rules find them too, down to --min-score', async () => {
  const workspace = workspaceFor({ fusionAverageScore: 95 })
  expect(await pairsIn(workspace)).toContain('william = wz')
  expect(await pairsIn(workspace)).not.toContain('bill z = william')
  expect(await pairsIn(workspace, 80)).toContain('bill z = william')
})

test.each([
  ['keepTogether', { keep: 'william', fold: 'bill z' }],
  ['keepApart', { source: 'HR', account: '1', identity: 'bill z' }],
])('a pair that a %s card has settled is left out', async (key, card) => {
  expect(await pairsIn(workspaceFor({ ...learnedOn(), [key]: [card] }, DOUBLES.slice(0, 2)))).toEqual([])
})

test('the command prints how to join each pair into the one with accounts, and writes the values as text', async () => {
  const workspace = workspaceFor(learnedOn())
  const { exit, stdout } = await workspace.fusion('duplicates', '--exit-code')

  expect(exit).toBe(3)
  expect(stdout).toContain("fusion merge '@bill z' --into @william")
  expect(workspace.rows('out/duplicates.csv')).toContainEqual(
    expect.objectContaining({
      identity: 'wz',
      candidate: 'william',
      'identity.last': 'Zbigniewsky',
      'identity.phone': "'=5550100042",
    }),
  )
})

test('another phone number does not speak against someone who was hired twice, but another date of birth does', async () => {
  const workspace = workspaceFor(learnedOn(), [
    DOUBLES[0],
    'contractor,William,Zbigniewski,,7024419385',
    'other,William,Zbigniewski,1975-11-23,3318264407',
  ])
  const pairs = await duplicates({ ...workspace.options, minScore: 0 }, workspace.watcher)
  const weightOf = (name, attribute) =>
    pairs
      .find(({ identity, candidate }) => identity === name && candidate.identity === 'william')
      .candidate.evidence.find((each) => each.attribute === attribute)

  expect(weightOf('contractor', 'phone')).toMatchObject({
    weight: 0,
    note: 'Different phone, as for someone who was hired twice',
  })
  expect(weightOf('other', 'born').weight).toBeLessThan(0)
  expect(await pairsIn(workspace)).toContain('contractor = william')
})
