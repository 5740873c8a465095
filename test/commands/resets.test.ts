import { expect, test } from 'vitest'
import { REVIEW, companyWith, named } from '../support/company'

async function withTwoForms(setup = {}) {
  const company = await companyWith({
    config: REVIEW,
    identities: { mara: named('Mara Jensen'), theo: named('Theo Okoro') },
    sources: { HR: { h1: named('Mara Jenssen'), h2: named('Theo Okorro') } },
    ...setup,
  })
  await company.aggregate()
  return company
}

test('resetAccounts sends nothing, keeps the forms, and turns both its names off', async () => {
  const company = await withTwoForms()

  expect(await company.configure({ resetAccounts: true, reset: true }).aggregate()).toEqual([])
  expect(company.config).toMatchObject({ resetAccounts: false, reset: false, fusionState: false })
  expect(company.tenant.formDefinitions.size).toBe(2)
})

test('both resets at once delete the forms too', async () => {
  const company = await withTwoForms()
  await company.configure({ resetAccounts: true, resetForms: true }).aggregate()

  expect([company.tenant.formDefinitions.size, company.config.resetForms]).toEqual([0, false])
})

test('resetForms applies the answers, and asks the rest afresh in the same run', async () => {
  const company = await withTwoForms()
  const [old] = company.formsAbout('HR/h2')
  company.answer('HR/h1', 'mara')
  await company.configure({ resetForms: true }).aggregate()

  expect(company.ownerOf('HR/h1')).toBe('mara')
  expect(company.formsAbout('HR/h2')).toHaveLength(1)
  expect(company.tenant.formDefinitions.has(old.formDefinitionId)).toBe(false)
  expect(company.config.resetForms).toBe(false)
})

test('resetForms loses no answer when ISC drops the listing', async () => {
  const company = await withTwoForms()
  company.answer('HR/h1', 'mara')
  await company.configure({ resetForms: true }).command('std:account:list')
  await company.aggregate()

  expect(company.ownerOf('HR/h1')).toBe('mara')
})

test('after resetForms, a record that was answered "no match" is asked about again', async () => {
  const company = await withTwoForms({ cards: { HR: { sourceType: 'record' } } })
  company.answer('HR/h1')
  await company.aggregate()
  expect(company.formsAbout('HR/h1')).toEqual([])

  await company.configure({ resetForms: true }).aggregate()
  await company.aggregate()
  expect(company.formsAbout('HR/h1')).toHaveLength(1)
})
