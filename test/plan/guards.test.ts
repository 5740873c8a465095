// Small rules that no story elsewhere depends on. Each test fails if its rule is taken out.
import { expect, test } from 'vitest'
import { identityIdFor, sourceIdFor } from '../../src/sandbox/tenant'
import { ID, LINK_EXACT, NAME, REVIEW, companyWith, named } from '../support/company'

const MARA = named('Mara Jensen')

test("a source's columns cannot make their holder a reviewer, or write their statuses and history", async () => {
  const forged = { actions: `reviewer:${sourceIdFor('HR')}`, statuses: 'baseline', history: 'Approved' }
  const company = await companyWith({ sources: { HR: { h1: { ...MARA, ...forged } } } })
  await company.aggregate()

  expect(JSON.stringify(company.person('mara.jensen'))).not.toMatch(/reviewer|baseline|Approved/)
})

async function withReviewOfMara() {
  const company = await companyWith({
    config: REVIEW,
    identities: { mara: MARA, theo: named('Theo Okoro') },
    sources: { HR: { h1: named('Mara Jenssen') } },
  })
  await company.aggregate()
  return company
}

async function withAnswerForMara() {
  const company = await withReviewOfMara()
  company.answer('HR/h1', 'mara')
  return company
}

function protect({ tenant }, name) {
  tenant.identities.get(identityIdFor(name)).protected = true
  tenant.changed()
}

test('an answer that keepApart forbids is discarded', async () => {
  const company = await withAnswerForMara()
  await company.configure({ keepApart: [{ source: 'HR', account: 'h1', identity: 'mara' }] }).aggregate()

  expect(company.ownerOf('HR/h1')).toBe('mara.jenssen')
  expect(company.logged.join()).toContain('is discarded: keepApart forbids that pair')
})

test('an answer that chooses an identity which is gone is discarded', async () => {
  const company = await withAnswerForMara()
  delete company.identities.mara
  company.feed()
  await company.aggregate()

  expect(company.logged.join()).toContain('is discarded: the chosen identity is gone')
})

test('a form that offers only whom keepApart forbids is withdrawn', async () => {
  const company = await withReviewOfMara()
  await company.configure({ keepApart: [{ source: 'HR', account: 'h1', identity: 'mara' }] }).aggregate()

  expect([company.formsAbout('HR/h1'), company.ownerOf('HR/h1')]).toEqual([[], 'mara.jenssen'])
})

test('a form about an account that has since changed hands is withdrawn', async () => {
  const company = await withReviewOfMara()
  company.put('HR/h1', named('Tomas Weisskopf'))
  await company.aggregate()

  expect([company.formsAbout('HR/h1'), company.ownerOf('HR/h1')]).toEqual([[], 'tomas.weisskopf'])
})

test('the answer "new" makes nobody of an account whose name is garbled by then', async () => {
  const company = await withReviewOfMara()
  company.answer('HR/h1')
  company.put('HR/h1', named('Mara Jenss\uFFFDn'))
  await company.aggregate()
  expect(company.ownerOf('HR/h1')).toBeUndefined()

  company.put('HR/h1', named('Mara Jenssén'))
  await company.aggregate()
  expect(company.ownerOf('HR/h1')).toMatch(/^mara.jenss/)
})

test("one of ISC's own identities is no candidate", async () => {
  const company = await companyWith({ config: LINK_EXACT, identities: { admin: MARA } })
  await company.aggregate()
  protect(company, 'admin')
  company.put('HR/h1', MARA)
  await company.aggregate()

  expect(company.ownerOf('HR/h1')).toBe('mara.jensen')
})

test("keepTogether folds none of ISC's own identities", async () => {
  const company = await companyWith({ identities: { admin: MARA, mara: MARA } })
  await company.aggregate()
  protect(company, 'admin')
  await company.configure({ keepTogether: [{ keep: 'mara', fold: 'admin' }] }).aggregate()

  expect(company.logged.join()).toContain('"admin" is one of ISC\'s own identities')
})

test('keepTogether folds neither of two identities that have the name on its card', async () => {
  const company = await companyWith({ identities: { mara: MARA, jensen: MARA, namesake: MARA } })
  await company.aggregate()
  company.tenant.identities.get(identityIdFor('namesake')).name = 'jensen'
  company.tenant.changed()
  await company.configure({ keepTogether: [{ keep: 'mara', fold: 'jensen' }] }).aggregate()

  expect(company.logged.join()).toContain('2 identities are named "jensen"')
})

test('a card that is read before search has found its people still joins them', async () => {
  const company = await companyWith({ sources: { HR: { h1: MARA, h2: named('Mia Jensen') } } })
  await company.aggregate()
  company.faults.push(({ path }) => path === '/search' && Response.json([]))
  company.configure({ keepTogether: [{ keep: 'mara.jensen', fold: 'mia.jensen' }] })
  await company.configure({ allowMassRemoval: true }).aggregate()
  company.faults.length = 0
  await company.aggregate()

  expect(company.ownerOf('HR/h2')).toBe('mara.jensen')
})

test('a folded person is no candidate beside the survivor', async () => {
  const company = await companyWith({ config: REVIEW, identities: { mara: MARA, jensen: MARA } })
  await company.aggregate()
  company.put('HR/h1', named('Mara Jenssen'))
  await company.configure({ keepTogether: [{ keep: 'mara', fold: 'jensen' }] }).aggregate()

  expect(company.candidatesFor('HR/h1')).toEqual(['mara'])
})

test("a folded identity's values go to nobody else", async () => {
  const company = await companyWith({
    config: {
      uniqueAttributeDefinitions: [ID, NAME, { name: 'login', expression: '$last', case: 'lower' }],
      keepTogether: [{ keep: 'mara', fold: 'jensen' }],
    },
    identities: { mara: { ...MARA, login: 'mj' }, jensen: { ...MARA, login: 'jensen' } },
    sources: { HR: { h1: named('Theo Jensen') } },
  })
  await company.aggregate()

  expect(company.person('theo.jensen').login).toMatch(/^jensen\d$/)
  expect(company.person('mara').login).not.toBe('jensen')
})

test('a name on a card is withheld, where no definition can pass over it', async () => {
  const company = await companyWith({
    config: {
      ...REVIEW,
      uniqueAttributeDefinitions: [ID],
      normalAttributeDefinitions: [NAME],
      keepTogether: [{ keep: 'owner', fold: 'mara.jensen' }],
    },
    sources: { HR: { h1: MARA } },
  })
  await company.aggregate()

  expect([company.names, company.logged.join()]).toEqual([
    ['owner'],
    expect.stringContaining('is on a keepTogether card'),
  ])
})

test('of two newcomers with one key, the second is withheld', async () => {
  const company = await companyWith({
    config: {
      uniqueAttributeDefinitions: [NAME],
      normalAttributeDefinitions: [{ name: 'id', expression: '$last' }],
    },
    sources: { HR: { h1: MARA, h2: named('Theo Jensen') } },
  })
  await company.aggregate()

  expect([company.ownerOf('HR/h1'), company.ownerOf('HR/h2')]).toEqual(['mara.jensen', undefined])
  expect(company.logged.join()).toContain('Its key "Jensen" is that of')
})

test('a key is taken, even if the account no longer shows it as its id', async () => {
  const company = await companyWith({
    config: { uniqueAttributeDefinitions: [{ name: 'id', expression: '$last' }, NAME] },
    sources: { HR: { h1: MARA } },
  })
  await company.aggregate()
  company.person('mara.jensen').id = 'E1'
  company.tenant.identityNamed('mara.jensen').attributes.id = 'E1'
  company.put('HR/h2', named('Theo Jensen'))
  await company.aggregate()

  expect(company.person('theo.jensen').id).toBe('Jensen1')
})

test('deleteEmpty keeps an emptied person while an open form offers them, though the rules no longer would', async () => {
  const company = await companyWith({
    config: { ...REVIEW, deleteEmpty: true },
    sources: { HR: { h1: MARA } },
  })
  await company.aggregate()
  company.put('HR/h1')
  company.put('HR/h2', named('Mara Jenssen'))
  await company.aggregate()
  const matchingConfigs = REVIEW.matchingConfigs.map((rule) => ({
    ...rule,
    fusionScore: 100,
    mandatory: true,
  }))
  await company.configure({ matchingConfigs }).aggregate()

  expect(company.names).toContain('mara.jensen')
})

test('a dry run does not show as deleted a person whom an account is about to be linked to', async () => {
  const company = await companyWith({
    config: { ...LINK_EXACT, deleteEmpty: true },
    sources: { HR: { h1: MARA } },
  })
  await company.aggregate()
  company.put('HR/h1')
  company.put('HR/h2', MARA)
  const { rows } = await company.dryRun({ includeExisting: true })

  expect(rows.map(({ attributes }) => attributes.name)).toContain('mara.jensen')
})

test('an account that ISC has correlated is not disabled as an orphan', async () => {
  const company = await companyWith({
    config: { ...REVIEW, identityScopeQuery: 'name:owner' },
    identities: { mara: MARA },
    sources: { AD: { a1: { ...MARA, $identity: 'mara' }, a2: named('Theo Okoro') } },
    cards: { AD: { sourceType: 'orphan', disableNonMatchingAccounts: true } },
  })
  await company.aggregate()

  expect([company.account('AD/a1').disabled, company.account('AD/a2').disabled]).toEqual([false, true])
})

test("templates do not take a source's column for one of the connector's own attributes", async () => {
  const company = await companyWith({
    config: { normalAttributeDefinitions: [{ name: 'home', expression: '$!reviews' }] },
    sources: { HR: { h1: { ...MARA, reviews: 'forged' } } },
  })
  await company.aggregate()

  expect(JSON.stringify(company.person('mara.jensen'))).not.toContain('forged')
})

test('keepTogether does not fold a person through an identity that their Fusion account is not on', async () => {
  const company = await companyWith({
    config: { identityScopeQuery: 'name:owner' },
    identities: { outsider: MARA },
    sources: { HR: { h1: MARA } },
  })
  await company.aggregate()
  company.correlate('HR/h1', 'outsider')
  await company.configure({ keepTogether: [{ keep: 'owner', fold: 'outsider' }] }).aggregate()

  expect(company.ownerOf('HR/h1')).toBe('mara.jensen')
  expect(company.logged.join()).toContain('Name the identity that it is on')
})

test("an account filter cannot bring in another source's accounts", async () => {
  const company = await companyWith({
    config: { sources: [{ name: 'HR', accountFilter: 'name eq "h1") or (name eq "a1"' }] },
    sources: { HR: { h1: MARA }, AD: { a1: named('Theo Okoro') } },
  })
  await company.aggregate()

  expect(company.names).toEqual(['mara.jensen', 'owner'])
})
