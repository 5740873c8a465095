// Small rules that no story elsewhere depends on. Each test fails if its rule is taken out.
import { expect, test } from 'vitest'
import { sourceIdFor } from '../../src/sandbox/tenant'
import { REVIEW, companyWith, named } from '../support/company'

const MARA = named('Mara Jensen')

test("a source's columns cannot make their holder a reviewer, or write their statuses and history", async () => {
  const forged = { actions: `reviewer:${sourceIdFor('HR')}`, statuses: 'baseline', history: 'Approved' }
  const company = await companyWith({ sources: { HR: { h1: { ...MARA, ...forged } } } })
  await company.aggregate()

  expect(JSON.stringify(company.person('mara.jensen'))).not.toMatch(/reviewer|baseline|Approved/)
})

async function withAnswerForMara() {
  const company = await companyWith({
    config: REVIEW,
    identities: { mara: MARA, theo: named('Theo Okoro') },
    sources: { HR: { h1: named('Mara Jenssen') } },
  })
  await company.aggregate()
  company.answer('HR/h1', 'mara')
  return company
}

test('an answer that keepApart forbids is discarded', async () => {
  const company = await withAnswerForMara()
  await company.configure({ keepApart: [{ source: 'HR', account: 'h1', identity: 'mara' }] }).aggregate()

  expect(company.ownerOf('HR/h1')).toBe('mara.jenssen')
  expect(company.logged.join()).toContain('is discarded: keepApart forbids that pair')
})
