// Another process's claim, as a command finds it on the source. test/proxy-server/turns.test.ts has real processes.
import { expect, test } from 'vitest'
import { companyWith } from '../support/company'

const withPeople = () =>
  companyWith({
    config: { includeIdentities: false },
    identities: { ada: {} },
  })
const claimsOn = ({ config }) => Object.keys(config).filter((key) => key.startsWith('fusionClaim'))

async function create(company, identity) {
  const [{ key }] = await company.command('std:account:create', { identity })
  return key.simple.id
}

test('a command that finds another claim waits for it, and goes on from the number that it saved', async () => {
  const company = await withPeople()
  company.configure({ fusionClaim_other: { at: new Date().toISOString() } })
  const created = create(company, 'ada')

  await expect.poll(() => company.writes.length).toBeGreaterThan(2)
  expect(company.config.fusionState).toBeUndefined()
  company.configure({ fusionState: { id: 7 } })
  delete company.config.fusionClaim_other

  expect([await created, company.config.fusionState, claimsOn(company)]).toEqual(['P8', { id: 8 }, []])
})

test("a dead command's claim is cleared away", async () => {
  const company = await withPeople()
  company.configure({ fusionClaim_dead: { at: new Date(Date.now() - 180_000).toISOString() } })

  expect([await create(company, 'ada'), claimsOn(company)]).toEqual(['P1', []])
})

test('a failed save leaves no claim, and sends nothing', async () => {
  const company = await withPeople()
  company.fail('PATCH /sources', {
    status: 400,
    when: ({ body }) => body.some(({ path }) => path.endsWith('fusionState')),
  })

  await expect(create(company, 'ada')).rejects.toThrow('400')
  expect(claimsOn(company)).toEqual([])
})
