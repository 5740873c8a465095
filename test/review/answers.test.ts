// Several reviewers, remembered answers, and forms that are not ours.
import { expect, test } from 'vitest'
import { submitAnswer } from '../../src/sandbox/reviews'
import { identityIdFor } from '../../src/sandbox/tenant'
import { REVIEW, companyWith, keyOf, named } from '../support/company'
import { seedForm } from '../support/stored'

const LINK_TO_MARA = { newIdentity: false, identities: [identityIdFor('mara')] }

const withLookAlike = (card = {}) =>
  companyWith({
    config: REVIEW,
    identities: { mara: named('Mara Jensen'), rita: { email: 'rita@example.com' } },
    sources: { HR: { h1: named('Mara Jenssen') } },
    cards: { HR: card },
  })

function makeRitaAReviewer({ tenant }) {
  tenant.fusion.governanceGroupId = 'group'
  tenant.governanceGroups.set('group', [identityIdFor('rita')])
}

test.each([
  ['record', false],
  ['orphan', true],
])('"no match" about a %s account is remembered, and creates nobody', async (sourceType, isDisabled) => {
  const company = await withLookAlike({ sourceType, disableNonMatchingAccounts: true })
  await company.aggregate()
  company.answer('HR/h1')
  await company.aggregate()
  const { revision } = company.tenant
  await company.aggregate()

  expect(company.names).toEqual(['mara', 'owner', 'rita'])
  expect([company.formsAbout('HR/h1'), company.account('HR/h1').disabled]).toEqual([[], isDisabled])
  expect(company.tenant.revision).toBe(revision)

  company.correlate('HR/h1', 'rita')
  await company.aggregate()
  expect([company.ownerOf('HR/h1'), company.tenant.formDefinitions.size]).toEqual(['rita', 0])
})

test.each([
  [0, 'mara'],
  [1, 'mara.jenssen'],
])('of answers that disagree, the earliest stands (answer %i)', async (earliest, owner) => {
  const company = await withLookAlike()
  makeRitaAReviewer(company)
  await company.aggregate()
  const forms = company.formsAbout('HR/h1')
  submitAnswer(company.tenant, forms[0], LINK_TO_MARA)
  submitAnswer(company.tenant, forms[1], { newIdentity: true })
  forms[earliest].modified = new Date(Date.now() - 60_000).toISOString()
  await company.aggregate()

  expect(company.ownerOf('HR/h1')).toBe(owner)
  expect(company.logged.join('\n')).toContain('answers that disagree')
})

test('a late reviewer gets the open form once, and one answer settles it for all', async () => {
  const company = await withLookAlike()
  await company.aggregate()
  makeRitaAReviewer(company)
  await company.aggregate()
  await company.aggregate()

  const [owners, ritas, ...others] = company.formsAbout('HR/h1')
  expect([ritas.formDefinitionId, ritas.formInput, others]).toEqual([
    owners.formDefinitionId,
    owners.formInput,
    [],
  ])
  expect(company.person('rita').reviews).toEqual([ritas.standAloneFormUrl])
  expect(company.tenant.emails.map(({ recipients }) => recipients)).toEqual([
    ['owner@example.com'],
    ['rita@example.com'],
  ])

  submitAnswer(company.tenant, ritas, LINK_TO_MARA)
  await company.aggregate()
  expect([company.ownerOf('HR/h1'), company.person('owner').reviews]).toEqual(['mara', undefined])
})

const foreignForm = (account, more = {}) => ({
  name: `Fusion Review - h1 [HR] (${account})`,
  formInput: { account },
  createdBy: 'another-fusion-source',
  ...more,
})

test("another Fusion source's forms are neither applied nor deleted, even by a reset", async () => {
  const company = await withLookAlike()
  const theirs = [
    seedForm(company, foreignForm(keyOf('HR/h1'), { formData: LINK_TO_MARA })),
    seedForm(company, foreignForm('elsewhere::e1', { daysOld: 30 })),
  ]
  await company.aggregate()
  expect([company.ownerOf('HR/h1'), company.candidatesFor('HR/h1')]).toEqual([undefined, ['mara']])

  await company.configure({ reset: true }).aggregate()
  expect([...company.tenant.formInstances.values()]).toEqual(theirs)
})

test("after a failed call, another Fusion source's form of the same name is not taken for ours", async () => {
  const company = await withLookAlike()
  const theirs = seedForm(company, foreignForm(keyOf('HR/h1'), { formData: LINK_TO_MARA }))
  company.fail('POST /form-definitions', { times: 1 })
  await company.aggregate()
  await company.aggregate()

  expect(company.ownerOf('HR/h1')).toBeUndefined()
  expect(company.formsAbout('HR/h1')[0].formDefinitionId).not.toBe(theirs.formDefinitionId)
})
