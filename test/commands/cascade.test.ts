import { expect, test } from 'vitest'
import { sourceIdFor } from '../../src/sandbox/tenant'
import { companyWith, named } from '../support/company'
import { callsTo, warningsOf } from '../support/mail'
import { read } from '../support/requests'

async function withMara(config) {
  const company = await companyWith({
    config,
    identities: { mara: named('Mara Jensen') },
    sources: { HR: { h1: named('Mara Jensen', { $identity: 'mara' }) }, AD: { a1: named('Wen Liu') } },
  })
  await company.aggregate()
  return company
}

test("a read aggregates the account's own sources, and reads what they then hold", async () => {
  const company = await withMara({ cascadeAggregationEnabled: true })
  company.faults.push(({ path }) => {
    if (path.startsWith('/task-status')) company.put('HR/h1', named('Mara Okoro', { $identity: 'mara' }))
  })

  expect((await read(company, 'mara')).attributes.last).toBe('Okoro')
  expect(company.writes.map(({ path }) => path)).toEqual([`/sources/${sourceIdFor('HR')}/load-accounts`])
})

test('a source that cannot be aggregated costs the read one warning', async () => {
  const company = await withMara({ cascadeAggregationEnabled: true })
  company.fail('POST /sources/')

  expect((await read(company, 'mara')).attributes.last).toBe('Jensen')
  expect(warningsOf(company)).toContain('"HR" was not aggregated first')
})

test('without the setting, a read aggregates nothing', async () => {
  const company = await withMara({})
  await read(company, 'mara')

  expect(callsTo(company, /load-accounts/)).toEqual([])
})
