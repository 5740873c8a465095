// The shortcuts for a workspace at rest, each held to the long way.
import { cpSync, existsSync, rmSync } from 'node:fs'
import fc from 'fast-check'
import { afterEach, expect, test, vi } from 'vitest'
import { newcomerNumber, personNumber } from '../../bench/people'
import { toCsv } from '../../src/files/csv'
import { SMALL_CONFIG, workspaceWith } from '../support/workspace'

const KNOWN = 70
const DAY_MS = 86_400_000
const NOON = Date.parse('2031-03-10T12:00:00Z')
const COLUMNS = ['first', 'last', 'born', 'phone']
const RESULTS = ['crosswalk.csv', 'people.csv', 'reviews.csv', 'accounts.jsonl', 'report.html']
const SKIPPED = 'no pass is needed'

afterEach(() => void vi.useRealTimers())

const table = (key, prefix, people) =>
  toCsv(
    [key, ...COLUMNS],
    people.map((person, at) => [prefix + at, ...COLUMNS.map((column) => person[column])]),
  )
const newcomers = (count) => Array.from({ length: count }, (_, number) => newcomerNumber(number, KNOWN))

function crowd(settings = {}) {
  return workspaceWith({
    'fusion.json': {
      ...SMALL_CONFIG,
      matchAttributes: COLUMNS.map((attribute) => ({ attribute })),
      ...settings,
    },
    'people.csv': table(
      'login',
      'u',
      Array.from({ length: KNOWN }, (_, number) => personNumber(number)),
    ),
    'hr.csv': table('no', 'n', newcomers(60)),
  })
}

/** A copy that has to find everything out again. */
function withoutRest(folder) {
  const copy = workspaceWith()
  cpSync(folder.directory, copy.directory, { recursive: true })
  const lines = copy.read('.fusion/state.jsonl').trimEnd().split('\n')
  const [, ending] = JSON.parse(lines.pop())
  copy.write(
    '.fusion/state.jsonl',
    [...lines, JSON.stringify(['end', { ...ending, rest: undefined }]), ''].join('\n'),
  )
  return copy
}

const configure = (folder, settings) =>
  folder.write('fusion.json', { ...JSON.parse(folder.read('fusion.json')), ...settings })
const wait = (ms) => void vi.setSystemTime(Date.now() + ms)
const define = (expression) => (folder) =>
  configure(folder, { normalAttributeDefinitions: [{ name: 'seen', expression, refresh: true }] })

const EVENTS = {
  nothing: () => {},
  'an hour passes': () => wait(DAY_MS / 24),
  'a day passes': () => wait(DAY_MS),
  'the forms expire': () => wait(8 * DAY_MS),
  'the clock is put back': () => wait(-DAY_MS),
  'people join': (folder) => folder.write('hr.csv', table('no', 'n', newcomers(66))),
  'a value changes': (folder) => folder.write('hr.csv', folder.read('hr.csv').replace(/\nn1,/, '\nn1,x')),
  'the threshold changes': (folder) =>
    configure(folder, { fusionAverageScore: 70, matchReviewProbability: 5 }),
  'a definition reads the time': define('$Datefns.format($Datefns.now(), "HH")'),
  'a definition warns': define('$nothing'),
  'a review is answered': (folder) => {
    const [{ account_id: id = 'n0' } = {}] = folder.rows('out/reviews.csv')
    folder.write('decisions.csv', `source,account_id,decision\nHR,${id},new\n`)
  },
  'a result is deleted': (folder) => rmSync(folder.path('out/report.html'), { force: true }),
  'a result is edited': (folder) => folder.write('out/reviews.csv', 'source\n'),
}

const resultsIn = (folder) =>
  RESULTS.map((name) => existsSync(folder.path(`out/${name}`)) && folder.read(`out/${name}`))

test.each([
  ['weighted', {}],
  ['learned', { matchModel: 'learned', matchAutoLink: true }],
])(
  'under the %s model, whatever happens between runs, each command gives what the long way gives',
  async (_, settings) => {
    const events = fc.array(fc.constantFrom(...Object.keys(EVENTS)), { minLength: 3, maxLength: 3 })

    for (const history of [Object.keys(EVENTS), ...fc.sample(events, { seed: 21, numRuns: 2 })]) {
      vi.useFakeTimers({ toFake: ['Date'], now: NOON })
      const folder = crowd(settings)
      await folder.json('run')

      for (const [at, event] of history.flatMap((each) => [each, 'an hour passes']).entries()) {
        EVENTS[event](folder)
        const long = withoutRest(folder)
        const questions = [
          ['explain', `HR/n${at}`],
          ['explain', `@u${at}`, '--against', `HR/n${at + 1}`],
          ['eval', '$first $last $name', '--account', `HR/n${at}`],
          ['duplicates', '--min-score', '60'],
        ]
        const question = questions[(at >> 1) % questions.length]
        // Only the long way warns of accounts that were not asked about.
        const answerOf = async (each) => ({ ...(await each.json(...question)), warnings: [] })
        expect(await answerOf(folder), `${question[0]} after "${event}"`).toEqual(await answerOf(long))
        expect(await folder.json('run'), `the run after "${event}"`).toEqual(await long.json('run'))
        expect(resultsIn(folder), `the results after "${event}"`).toEqual(resultsIn(long))
      }
    }
  },
)

test('a run with nothing new makes no pass, unless a definition reads the time or a flag asks for one', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: NOON })
  const folder = crowd()
  const isSkipped = async (...flags) =>
    (await folder.fusion('run', '--verbose', ...flags)).stderr.includes(SKIPPED)
  const forced = ['--set', 'forceAttributeRefresh=true']

  expect([await isSkipped(), await isSkipped()]).toEqual([false, true])
  expect([await isSkipped(...forced), await isSkipped(...forced)]).toEqual([false, false])

  for (const [language, expression] of [
    ['velocity', '$Datefns.format($Datefns.now(), "HH")'],
    ['formatter', '{ | NOW, 15}'],
    ['transform', '{"type": "dateMath", "attributes": {"expression": "now/h"}}'],
  ]) {
    configure(folder, { normalAttributeDefinitions: [{ name: 'seen', language, expression, refresh: true }] })
    expect(await folder.json('run')).toMatchObject({ ok: true })
    expect([language, await isSkipped(), await isSkipped()]).toEqual([language, false, false])
  }
})

test('a form that expires later today ends the rest', async () => {
  vi.useFakeTimers({ toFake: ['Date'], now: NOON })
  const folder = workspaceWith()
  await folder.json('run')

  wait(7 * DAY_MS - DAY_MS / 24)
  expect(await folder.json('run')).toMatchObject({ changed: false })
  wait(DAY_MS / 12)
  expect(await folder.json('run')).toMatchObject({ changed: true })
})
