import { existsSync, mkdirSync, readdirSync, statSync } from 'node:fs'
import { expect, test } from 'vitest'
import { SMALL_CONFIG, workspaceWith } from '../support/workspace'

const REVERSE = {
  correlationMode: 'reverse',
  correlationAttribute: 'hrLink',
  correlationDisplayName: 'HR link',
}
const REVIEW_MAIL = '0001-identity-fusion-review-required-002-hr.html'

test.each(['before', 'delayed'])(
  'a run with reverse correlation and mode %s settles',
  async (aggregationMode) => {
    const sources = [{ name: 'HR', aggregationMode, optimizedAggregation: false, ...REVERSE }]
    const { json, rows } = workspaceWith({ 'fusion.json': { ...SMALL_CONFIG, sources } })

    expect(await json('run')).toMatchObject({ exit: 0, warnings: [], counts: { linked: 1, created: 1 } })
    const linked = rows('out/people.csv').filter(({ accounts }) => accounts)
    expect(linked.map((person) => [person['missing-accounts'], person.hrLink])).toEqual([
      ['', ''],
      ['', ''],
    ])
    expect(await json('run')).toMatchObject({ changed: false, passes: 1 })
  },
)

test('emails gather in out/mail until --fresh, and a report is no change', async () => {
  const { json, path, read } = workspaceWith()
  const inbox = () => readdirSync(path('out/mail'))
  await json('run')

  expect(inbox()).toEqual([REVIEW_MAIL])
  expect(read(`out/mail/${REVIEW_MAIL}`)).toMatch(
    /To: fusion-reviewer@.*\nSubject: .* 002 \[HR\]\n[^]*Okorro/,
  )
  expect(statSync(path(`out/mail/${REVIEW_MAIL}`)).mode & 0o777).toBe(0o600)

  expect(await json('run', '--set', 'fusionReportOnAggregation=true')).toMatchObject({ changed: false })
  expect(inbox()).toEqual([REVIEW_MAIL, '0002-identity-fusion-report.html'])

  await json('run', '--fresh')
  expect(inbox()).toEqual([REVIEW_MAIL])
})

test('a run that fails after raising a form leaves no email', async () => {
  const { json, path } = workspaceWith()
  mkdirSync(path('.fusion/state.jsonl'), { recursive: true })

  expect(await json('run', '--fresh')).toMatchObject({ ok: false })
  expect(existsSync(path('out/mail'))).toBe(false)
})
