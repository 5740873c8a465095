import { expect, test } from 'vitest'
import { identityIdFor } from '../../../src/sandbox/tenant'
import { crowdWith } from '../../support/crowd'

const KNOWN = { first: 'William', last: 'Zbigniewski', born: '1961-04-07', phone: '5550100042' }
const TWIN = { first: 'Oscar', last: 'Zbigniewski', born: '1961-04-07' }

const withTwin = () => crowdWith({ identities: { william: KNOWN }, accounts: { x: TWIN } })

test('a dry-run row weighs each attribute, and names the guard', async () => {
  const company = await withTwin()
  const { rows } = await company.dryRun({ includeMatched: true })
  const [match] = rows.find(
    ({ matchingStatus }) => matchingStatus.accountIds[0] === company.account('HR/x').id,
  ).matchingStatus.matches

  expect(match).toMatchObject({ band: 'review', exact: false, isMatch: true })
  expect(match.scores).toMatchObject([
    { attribute: 'first', algorithm: 'learned', isMatch: false, comment: 'Different first' },
    { attribute: 'last', isMatch: true, comment: 'Same last, held by 1 of 121' },
    { attribute: 'born', isMatch: true },
    { attribute: 'phone', score: 50, weight: 0, isMatch: false, skipped: true, comment: 'Missing' },
    {
      attribute: 'Combined score',
      algorithm: 'probability',
      threshold: 30,
      comment: expect.stringContaining('twins'),
    },
  ])
  for (const { score, weight } of match.scores.slice(0, 3))
    expect(score).toBeCloseTo(100 / (1 + 2 ** -weight), 0)
})

test('the form and the email say what speaks for and against', async () => {
  const company = await withTwin()
  await company.aggregate()

  const id = identityIdFor('william')
  expect(company.formsAbout('HR/x')[0].formInput).toMatchObject({
    [`${id}.first.learned.score`]: 'Different first (against)',
    [`${id}.last.learned.score`]: 'Same last, held by 1 of 121 (for)',
    [`${id}.phone.learned.score`]: 'Missing',
    [`${id}.combined score.probability.score`]: expect.stringMatching(/^Score: [\d.]+ \[30\]$/),
  })

  const { body } = company.tenant.emails.find((email) => email.body.includes('as those of twins would'))
  expect(body).toContain('Different first (against)')
})
