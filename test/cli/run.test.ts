import { cpSync, existsSync, statSync } from 'node:fs'
import { expect, test } from 'vitest'
import { SMALL_CONFIG, workspaceWith } from '../support/workspace'

const OUTPUTS = ['crosswalk.csv', 'people.csv', 'reviews.csv', 'accounts.jsonl'].map((name) => `out/${name}`)
const STATE = '.fusion/state.jsonl'

test('run links, creates and sends to review, and a second run changes nothing', async () => {
  const workspace = workspaceWith()
  expect(await workspace.json('run')).toMatchObject({
    exit: 0,
    command: 'run',
    ok: true,
    warnings: [],
    changed: true,
    people: 3,
    counts: { linked: 1, created: 1, review: 1 },
  })
  expect(workspace.rows('out/crosswalk.csv')).toMatchObject([
    { account_id: '001', outcome: 'linked', how: 'exact', person_id: 'P1', identity: 'mara', score: '100' },
    { account_id: '002', outcome: 'review', person_id: '', score: '98.5' },
    { account_id: '003', outcome: 'created', how: 'no-match', person_id: 'P3', identity: 'wen.liu' },
  ])

  const before = OUTPUTS.map(workspace.read)
  expect(before.join()).not.toContain('fusion-reviewer')
  expect(await workspace.json('run')).toMatchObject({ changed: false, passes: 1 })
  expect(OUTPUTS.map(workspace.read)).toEqual(before)
})

test('the sample shows every outcome, and links nobody wrongly', async () => {
  const workspace = workspaceWith({}, { spawns: true })
  cpSync('examples/company', workspace.directory, {
    recursive: true,
    filter: (path) => !/(\.fusion|out|decisions\.csv)$/.test(path),
  })
  const { stdout, stderr } = await workspace.fusion('run')

  expect(stderr).toBe('')
  expect(stdout).toMatch(/Linked to a known person.*Created as a new person.*Sent to review.*Deferred/s)
  expect(await workspace.json('run', '--truth', 'truth.csv')).toMatchObject({
    changed: false,
    quality: { recall: 1, autoPrecision: 1 },
  })
  expect(workspace.rows('out/reviews.csv')).toContainEqual(
    expect.objectContaining({ account_name: 'Daniela Adeyemi', identity: 'daniel.adeyemi' }),
  )
})

test('a row copied to decisions.csv answers its review, and the link keeps its evidence', async () => {
  const workspace = workspaceWith()
  await workspace.fusion('run')
  workspace.write(
    'decisions.csv',
    `${workspace.read('out/reviews.csv').replace('98.5,,,', '98.5,link,Ida,Same badge')}HR,404,,,,new,,,,\n`,
  )

  const { warnings } = await workspace.json('run')
  expect(warnings).toMatchObject([{ file: 'decisions.csv', row: 3 }])
  expect(JSON.parse(workspace.read('out/accounts.jsonl').split('\n')[1])).toMatchObject({
    outcome: 'linked',
    how: 'reviewer',
    identity: 'theo',
    score: 98.5,
    reason: 'Decided by Ida. Same badge',
    candidates: [
      { identity: 'theo', evidence: [{ score: 100 }, { value: 'Okorro', candidateValue: 'Okoro' }] },
    ],
  })
  expect(await workspace.json('run')).toMatchObject({ changed: false, warnings: [{ row: 3 }] })
})

test('--once stops at the deferral that a later pass settles', async () => {
  const workspace = workspaceWith({ 'hr.csv': 'no,first,last\n1,Wen,Liu\n2,Wen,Liu\n' })

  expect(await workspace.json('run', '--once')).toMatchObject({
    passes: 1,
    counts: { created: 1, deferred: 1 },
  })
  expect(await workspace.json('run', '--fresh')).toMatchObject({
    passes: 3,
    deferredOnTheWay: 1,
    counts: { created: 1, review: 1 },
  })
})

test('an edited row reaches its person at once, and a changed definition says how to', async () => {
  const workspace = workspaceWith()
  await workspace.fusion('run')
  workspace.write('hr.csv', workspace.read('hr.csv').replace('Liu', 'Park'))
  workspace.write('fusion.json', {
    ...SMALL_CONFIG,
    normalAttributeDefinitions: [{ name: 'short', expression: '$last' }],
  })
  const shorts = () => workspace.rows('out/people.csv').map(({ short }) => short)

  expect((await workspace.json('run')).warnings[0].message).toContain('--set forceAttributeRefresh=true')
  expect(shorts()).toEqual(['', '', 'Park'])
  expect((await workspace.json('run', '--set', 'forceAttributeRefresh=true')).warnings).toEqual([])
  expect(shorts()).toEqual(['Jensen', 'Okoro', 'Park'])
})

test('dryrun predicts the run, measures it against a truth file, and saves nothing', async () => {
  const workspace = workspaceWith({ 'truth.csv': 'account_id,identity_id\n001,mara\n002,\n003,theo\n' })

  expect((await workspace.json('dryrun', '--truth', 'truth.csv')).quality).toEqual({
    precision: 0.5,
    recall: 0.5,
    f1: 0.5,
    autoPrecision: 1,
  })
  expect(existsSync(workspace.path('.fusion'))).toBe(false)

  await workspace.fusion('run', '--once')
  expect(workspace.read('out/dryrun/crosswalk.csv')).toBe(workspace.read('out/crosswalk.csv'))
  expect((await workspace.json('dryrun')).changed).toBe(false)
})

test('a run that a guard stops leaves the state as it was', async () => {
  const rows = Array.from({ length: 12 }, (_, at) => `${at},Sam,Number${at}\n`).join('')
  const workspace = workspaceWith({
    'hr.csv': `no,first,last\n${rows}`,
    'fusion.json': { ...SMALL_CONFIG, matchingConfigs: [] },
  })
  await workspace.fusion('run')
  const before = workspace.read(STATE)
  workspace.write('hr.csv', 'no,first,last\n')

  expect(await workspace.json('run')).toMatchObject({
    exit: 4,
    ok: false,
    errors: [{ message: expect.stringContaining('allowMassRemoval') }],
  })
  expect(workspace.read(STATE)).toBe(before)
})

test("a running command's lock refuses another, and a dead one's does not", async () => {
  const workspace = workspaceWith()
  await workspace.fusion('run')

  workspace.write('.fusion/lock', String(process.ppid))
  expect((await workspace.json('run')).exit).toBe(4)
  workspace.write('.fusion/lock', '99999999')
  expect((await workspace.json('run')).exit).toBe(0)
})

test('state from a newer release, or cut short, is refused', async () => {
  const workspace = workspaceWith()
  await workspace.fusion('run')

  workspace.write(STATE, workspace.read(STATE).replace(/\["end".*\n/, ''))
  expect(await workspace.json('run')).toMatchObject({ exit: 2, errors: [{ file: STATE }] })
  workspace.write('.fusion/format', '2\n')
  expect(await workspace.json('run', '--fresh')).toMatchObject({
    exit: 4,
    errors: [{ file: '.fusion/format' }],
  })
})

test('personal data is closed to other users and to git, and no cell is a formula', async () => {
  const workspace = workspaceWith({ 'hr.csv': 'no,first,last\n=1+1,Theo,Okorro\n' })
  await workspace.fusion('run')

  for (const folder of ['out', '.fusion']) {
    expect([statSync(workspace.path(folder)).mode & 0o777, workspace.read(`${folder}/.gitignore`)]).toEqual([
      0o700,
      '*\n',
    ])
  }
  expect(workspace.rows('out/reviews.csv')[0].account_id).toBe("'=1+1")

  workspace.write('decisions.csv', workspace.read('out/reviews.csv').replace('98.5,', '98.5,new'))
  expect((await workspace.json('run')).counts.created).toBe(1)
})
