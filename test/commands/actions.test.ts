import { expect, test } from 'vitest'
import { identityIdFor } from '../../src/sandbox/tenant'
import { BY_NAME, companyWith, keyOf, named } from '../support/company'
import { change, reviewerOf, update } from '../support/requests'

/** Ana's Fusion account holds h1 and a1, and ISC has correlated neither. */
async function withAna() {
  const company = await companyWith({
    config: { ...BY_NAME, fusionMergingExactMatch: true },
    identities: { ana: named('Ana Silva', { email: 'ana@example.com' }) },
    sources: { HR: { h1: named('Ana Silva') }, AD: { a1: named('Ana Silva') } },
  })
  await company.aggregate()
  return company
}

const after = async (company, ...changes) => (await update(company, 'ana', ...changes)).attributes

test('Add, Remove and Set change the stored actions, and the reviewer status follows', async () => {
  const company = await withAna()
  company.person('ana').actions = ['legacy']

  const granted = await after(company, change('Add', ['fusion', reviewerOf('HR')]))
  expect(granted.actions).toEqual(['fusion', 'legacy', reviewerOf('HR')])
  expect(granted.statuses).toContain('reviewer')
  expect((await after(company, change('Set', reviewerOf('AD')))).actions).toEqual([
    'legacy',
    reviewerOf('AD'),
  ])

  const revoked = await after(company, change('Remove', reviewerOf('AD')))
  expect(revoked.actions).toEqual(['legacy'])
  expect(revoked.statuses).not.toContain('reviewer')
})

test('an update does not hide a change from the next aggregation', async () => {
  const company = await withAna()
  company.put('HR/h1', named('Ana Costa'))

  expect((await after(company, change('Add', 'fusion'))).last).toBe('Costa')
})

test('correlated patches every missing account, and revoking it undoes nothing', async () => {
  const company = await withAna()
  expect(await after(company, change('Add', 'correlate'))).toMatchObject({
    actions: ['correlated'],
    'missing-accounts': [],
  })
  expect(company.account('AD/a1').identityId).toBe(identityIdFor('ana'))

  expect((await after(company, change('Remove', 'correlated'))).actions).toEqual([])
  expect(company.writes).toEqual([])
})

test("correlated patches only a correlate source's accounts, if one is missing", async () => {
  const company = await withAna()
  company.config.sources[0].correlationMode = 'correlate'

  expect((await after(company, change('Add', 'correlated')))['missing-accounts']).toEqual([keyOf('AD/a1')])
})

test('a correlation that fails names the account', async () => {
  const company = await withAna()
  company.fail('PATCH /accounts', {
    status: 403,
    when: ({ path }) => path.endsWith(company.account('HR/h1').id),
  })

  await expect(after(company, change('Add', 'correlated'))).rejects.toThrow('h1 [HR] was not correlated')
})

test('a stored reverse attribute stays while its account is linked', async () => {
  const company = await withAna()
  Object.assign(company.config.sources[0], {
    correlationMode: 'reverse',
    correlationAttribute: 'hrLink',
    correlationDisplayName: 'HR link',
  })
  await company.discoverSchema()
  await after(company, change('Add', 'fusion'))

  expect((await after(company, change('Add', 'correlated'))).hrLink).toBe('h1')
  company.put('HR/h1')
  expect((await after(company, change('Add', 'fusion'))).hrLink).toBeNull()
})

test('report is emailed to the requester and the owner, and is not stored', async () => {
  const company = await withAna()
  expect((await after(company, change('Add', 'report'))).actions).toEqual([])

  const sent = JSON.stringify(company.writes.at(-1).body)
  for (const text of ['Identity Fusion Report', 'ana@example.com', 'owner@example.com'])
    expect(sent).toContain(text)
})

test.each([
  [change('Add', 'teleport'), '"teleport" is no action'],
  [change('Add', 'reviewer'), '"reviewer" names no source'],
  [change('Add', 'reviewer: '), 'names no source'],
  [change('Add', []), 'names no action'],
  [change('Toggle', 'fusion'), '"Toggle" is no operation'],
  [{ op: 'Set', attribute: 'last', value: 'Costa' }, '"last" cannot be changed'],
])('the bad change %j stops the good one before it', async (bad, message) => {
  const company = await withAna()

  await expect(after(company, change('Add', 'correlated'), bad)).rejects.toThrow(message)
  expect(company.calls).toEqual([])
})

test('an update needs a change', async () => {
  const company = await withAna()

  await expect(after(company)).rejects.toThrow('At least one change')
  await expect(company.command('std:account:update', { identity: 'P1' })).rejects.toThrow(
    'no list of "changes"',
  )
})

test('the entitlement list has the statuses, and the actions of the enabled sources', async () => {
  const company = await companyWith({ sources: { HR: {}, Old: {} }, cards: { Old: { enabled: false } } })
  const list = (type) => company.command('std:entitlement:list', { type })

  company.calls.length = 0
  expect(await list('status')).toHaveLength(11)
  expect(company.calls).toEqual([])

  const actions = await list('action')
  expect(actions.map(({ identity }) => identity)).toEqual([
    'report',
    'fusion',
    'correlated',
    'reset',
    reviewerOf('HR'),
  ])
  expect(actions[4]).toMatchObject({
    type: 'action',
    uuid: 'HR reviewer',
    attributes: { id: reviewerOf('HR') },
  })
  await expect(list('badge')).rejects.toThrow('"badge" is no entitlement type')
})
