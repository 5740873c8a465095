import { existsSync } from 'node:fs'
import { expect, test } from 'vitest'
import { newcomerNumber, ownerOfNewcomer, personNumber } from '../../bench/people'
import { tune } from '../../src/tasks/tune/tune'
import { COMPARED, learnedOn } from '../support/crowd'
import { inProcess } from '../support/in-process'
import { SMALL_CONFIG } from '../support/workspace'

const [PEOPLE, ACCOUNTS] = [200, 160]
const STRICT_RULES = {
  matchingConfigs: COMPARED.map((attribute) => ({ attribute, algorithm: 'lig3', fusionScore: 80 })),
  fusionAverageScore: 99,
  deferLookAlikes: false,
}

const ownerOf = (number) => (number % 2 === 0 ? `u${ownerOfNewcomer(number, PEOPLE)}` : '')
const table = (header, count, row) =>
  [header, ...Array.from({ length: count }, (_, number) => row(number))].join('\n')
const cells = (person) => COMPARED.map((name) => person[name] ?? '').join()

function workspaceFor(settings, { correlated = false } = {}) {
  const HR = { file: 'hr.csv', id: 'no', ...(correlated && { identity: 'owner' }) }
  return inProcess({
    'fusion.json': {
      ...SMALL_CONFIG,
      workspace: { ...SMALL_CONFIG.workspace, sources: { HR } },
      ...settings,
    },
    'people.csv': table(`login,${COMPARED.join()}`, PEOPLE, (n) => `u${n},${cells(personNumber(n))}`),
    'hr.csv': table(
      `no,owner,${COMPARED.join()}`,
      ACCOUNTS,
      (n) => `n${n},${ownerOf(n)},${cells(newcomerNumber(n, PEOPLE))}`,
    ),
    'truth.csv': table('account_id,identity_id', ACCOUNTS, (n) => `n${n},${ownerOf(n)}`),
  })
}

const tuned = (workspace, flags) => tune({ ...workspace.options, ...flags }, workspace.watcher)
const proposedPoint = ({ curve, threshold }) => curve.find((point) => point.threshold === threshold)

test('with a truth file it mends a threshold on one half, measures on the other, and saves a config that works', async () => {
  const workspace = workspaceFor(STRICT_RULES)
  const tuning = await tuned(workspace, { truth: 'truth.csv', write: 'tuned.json' })

  expect(tuning).toMatchObject({ labels: 'truth', model: 'weighted', accounts: { scored: ACCOUNTS } })
  expect(tuning.accounts.fitted + tuning.accounts.measured).toBe(ACCOUNTS)
  expect(tuning.settings).toContainEqual({ key: 'fusionAverageScore', before: 99, after: tuning.threshold })
  expect(proposedPoint(tuning).f1).toBeGreaterThan(0.95)
  expect(tuning.curve.at(-1).recall).toBeLessThan(0.5)
  expect(workspace.config().fusionAverageScore).toBe(99)
  expect(existsSync(workspace.path('.fusion/format'))).toBe(false)

  const results = await workspace.run({ configFile: 'tuned.json', mode: 'dry' })
  expect(Object.values(results).filter(({ outcome }) => outcome === 'review')).toHaveLength(
    proposedPoint(tuning).reviews,
  )
})

test('it proposes the other model, either way, and never turns linking on', async () => {
  const toLearned = await tuned(workspaceFor(STRICT_RULES), { truth: 'truth.csv', model: 'learned' })
  expect(toLearned.settings).toEqual([{ key: 'matchModel', before: null, after: 'learned' }])
  expect(proposedPoint(toLearned).f1).toBeGreaterThan(0.95)

  const toRules = await tuned(workspaceFor({ ...learnedOn(), matchingConfigs: [] }), {
    truth: 'truth.csv',
    model: 'weighted',
  })
  const rules = toRules.settings.find(({ key }) => key === 'matchingConfigs').after
  expect(rules.map(({ algorithm }) => algorithm)).toEqual(['jaro-winkler', 'jaro-winkler', 'lig3', 'lig3'])
  expect(proposedPoint(toRules).f1).toBeGreaterThan(0.9)
})

test('correlations are labels, and an account is never compared with itself', async () => {
  const workspace = workspaceFor(STRICT_RULES, { correlated: true })
  await workspace.run()
  const tuning = await tuned(workspace, {})

  expect(tuning.labels).toBe('links')
  expect(tuning.curve.at(-1).recall).toBeLessThan(0.5)
  expect(proposedPoint(tuning).recall).toBeGreaterThan(0.9)
})

test("Match's own links are no labels, and the estimates are near the truth", async () => {
  const workspace = workspaceFor(learnedOn())
  await workspace.run()
  const tuning = await tuned(workspace, {})

  expect(tuning.labels).toBe('estimated')
  expect(proposedPoint(tuning).reviews).toBeLessThan(10)
  expect(proposedPoint(tuning).precision).toBeGreaterThan(0.95)
})

test('on a handful of labels it chooses nothing, and says so', async () => {
  const workspace = inProcess({ 'truth.csv': 'account_id,identity_id\n001,mara\n002,theo\n003,\n' })
  const { exit, settings, warnings, labels } = await workspace.json('tune', '--truth', 'truth.csv')

  expect({ exit, settings, labels }).toEqual({ exit: 0, settings: [], labels: 'truth' })
  expect(warnings[0].message).toContain('No threshold or weight is chosen')
})

test('a config that compares nothing is refused', async () => {
  const workspace = inProcess({ 'fusion.json': { ...SMALL_CONFIG, matchingConfigs: [] } })
  await expect(tuned(workspace, {})).rejects.toThrow('nothing to tune')
})
