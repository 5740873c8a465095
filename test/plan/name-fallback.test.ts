import { expect, test } from 'vitest'
import { ID, REVIEW, companyWith, named } from '../support/company'

const withNoNameDefined = (ngVersion) =>
  companyWith({
    config: { ...REVIEW, ngVersion, uniqueAttributeDefinitions: [ID], forceAttributeRefreshEachRun: true },
    sources: { HR: { wliu: named('Wen Liu') }, AD: {} },
  })

const wenIn = (accounts) => accounts.find(({ attributes }) => attributes.first === 'Wen').attributes

test("under NG 2.2 a person whom nothing names takes their account's name, and keeps it", async () => {
  const company = await withNoNameDefined('2.2')

  expect(wenIn(await company.aggregate()).name).toBe('wliu')
  expect(wenIn(await company.aggregate()).name).toBe('wliu')
})

test('someone else whose account has that name is withheld', async () => {
  const company = await withNoNameDefined('2.2')
  company.put('AD/WLIU', named('Theo Okoro'))
  await company.aggregate()

  expect([company.ownerOf('HR/wliu'), company.ownerOf('AD/WLIU')]).toEqual(['wliu', undefined])
  expect(company.logged.join('\n')).toContain('so ISC would join the two')
})

test('under NG 2.1 they have no name', async () => {
  const company = await withNoNameDefined('2.1')

  expect(wenIn(await company.aggregate()).name).toBeFalsy()
})
