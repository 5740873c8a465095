// A change that falls between a run's read and ISC's storing of its output.
import { expect, test, vi } from 'vitest'
import { storeAggregation } from '../../src/sandbox/ingest'
import { companyWith, named } from '../support/company'

async function withChangeDuringARun(change, setup = {}) {
  const company = await companyWith({ sources: { HR: { h1: named('Wen Liu', { dept: 'Law' }) } }, ...setup })
  const outputs = await company.command('std:account:list')
  change(company)
  company.feed()
  storeAggregation(company.tenant, outputs)
  return company
}

const moveToSales = ({ sources }) => (sources.HR.h1.dept = 'Sales')

test.each([true, false])(
  'reaches the person in the next run, with the lock on: %s',
  async (concurrencyCheckEnabled) => {
    const company = await withChangeDuringARun(moveToSales, { config: { concurrencyCheckEnabled } })
    await company.aggregate()

    expect(company.person('wen.liu').dept).toBe('Sales')
  },
)

test('is not given up when ISC discards the output that had it', async ({ onTestFinished }) => {
  const company = await withChangeDuringARun(moveToSales)
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 86_400_000 })
  onTestFinished(() => void vi.useRealTimers())

  await company.command('std:account:list')
  await company.aggregate()
  expect(company.person('wen.liu').dept).toBe('Sales')

  await company.aggregate()
  expect(Date.now() - Date.parse(company.config.fusionReadUpTo)).toBeLessThan(3_600_000)
})

test('reaches a definition that reads the identity', async () => {
  const company = await withChangeDuringARun(({ identities }) => (identities.mara.city = 'Bergen'), {
    identities: { mara: { city: 'Oslo' } },
    config: { normalAttributeDefinitions: [{ name: 'office', expression: 'in $!identity.city' }] },
  })
  await company.aggregate()

  expect(company.person('mara').office).toBe('in Bergen')
})

test("the clock, chance and ISC's copy of our output are no change", async () => {
  const normalAttributeDefinitions = [
    { name: 'seen', expression: '$Datefns.now()' },
    { name: 'lot', expression: '$Math.random()' },
    { name: 'echo', expression: '$!identity.echo+' },
    { name: 'count', expression: '$!previous.count+' },
  ]
  const company = await withChangeDuringARun(() => {}, { config: { normalAttributeDefinitions } })
  const { seen, lot, echo, count } = company.person('wen.liu')
  await company.aggregate()

  expect(company.person('wen.liu')).toMatchObject({ seen, lot, echo, count })
})
