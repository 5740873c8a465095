// Stories of two aggregations at once, which the simulation first told.
import { expect, test } from 'vitest'
import { identityIdFor } from '../../src/sandbox/tenant'
import { REVIEW, companyWith, named } from '../support/company'

const takeLock = (company) =>
  company.configure({ fusionLock: { token: 'rival', heartbeat: new Date().toISOString() } })

const companyWithReview = () =>
  companyWith({
    config: REVIEW,
    identities: { ana: named('Ana Silva') },
    sources: { HR: { h1: named('Ana Silvaa'), h2: named('Boris Petrov') } },
  })

test('a run that loses the lock while it raises forms sends no account', async () => {
  const company = await companyWithReview()
  company.faults.push(({ path }) => {
    if (path === '/form-instances') takeLock(company)
  })
  const sent = []

  const run = company.command('std:account:list', {}, { send: (account) => void sent.push(account) })

  await expect(run).rejects.toThrow('has taken the lock')
  expect(sent).toEqual([])
})

test('a run that loses the lock while it sends fails, and leaves the lock alone', async () => {
  const company = await companyWithReview()

  const run = company.command('std:account:list', {}, { send: () => void takeLock(company) })

  await expect(run).rejects.toThrow('has taken the lock')
  expect(company.config).toMatchObject({ processing: true, fusionLock: { token: 'rival' } })
})

test('a reviewer who was sent one form twice has it once after the next run', async () => {
  const company = await companyWithReview()
  await company.aggregate()
  const [instance] = company.formsAbout('HR/h1')
  company.tenant.formInstances.set('twin', { ...instance, id: 'twin' })
  company.tenant.changed()

  await company.aggregate()

  expect(company.formsAbout('HR/h1')).toHaveLength(1)
})

test('of two forms that share a reviewer, the next run keeps the first', async () => {
  const company = await companyWithReview()
  await company.aggregate()
  const { formDefinitions, formInstances } = company.tenant
  const [instance] = company.formsAbout('HR/h1')
  const created = company.tenant.tick()
  formDefinitions.set('later', { ...formDefinitions.get(instance.formDefinitionId), id: 'later', created })
  for (const name of ['owner', 'ana']) {
    const recipients = [{ id: identityIdFor(name) }]
    formInstances.set(name, { ...instance, id: name, formDefinitionId: 'later', recipients })
  }
  company.tenant.changed()

  await company.aggregate()

  expect(company.formsAbout('HR/h1')).toEqual([instance])
})
