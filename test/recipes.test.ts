// Runs the recipes, taken from the Markdown itself.
import { expect, test } from 'vitest'
import { ID, NAME, companyWith, keyOf, named } from './support/company'
import { codeIn, fieldsIn, jsonBlocksOf, rowsUnder } from './support/markdown'

const PAGE = 'docs/recipes.md'
const [accountName, email, managerInHr, managerInIsc, rehire] = jsonBlocksOf(PAGE)

function companyOn(recipe, setup) {
  const uniqueAttributeDefinitions = [ID, NAME, ...(recipe.uniqueAttributeDefinitions ?? [])]
  return companyWith({
    config: { sources: [{ name: 'HR' }], ...recipe, uniqueAttributeDefinitions, ...setup.config },
    identities: setup.identities,
    sources: setup.sources,
  })
}

const personOf = (company, reference) =>
  company.people.find(({ attributes }) => attributes.accounts?.includes(keyOf(reference))).attributes

test.each(rowsUnder(PAGE, 'Person', 'Their own directory account'))(
  '%s with %s gets %s',
  async (person, own, expected) => {
    const taken = ['alind', 'mfeatherstonehaugh-c', 'maximilian.featherst']
    const Directory = Object.fromEntries(taken.map((name) => [name, { sAMAccountName: name }]))
    if (own) Directory.own = { ...fieldsIn(own), $identity: 'them' }
    const company = await companyOn(accountName, {
      identities: { them: {} },
      sources: { HR: { h1: { ...fieldsIn(person), $identity: 'them' } }, Directory },
    })
    await company.aggregate()

    expect(personOf(company, 'HR/h1').sAMAccountName).toBe(codeIn(expected)[0])
  },
)

test.each(rowsUnder(PAGE, 'Person', '`email`'))('%s gets %s', async (person, expected) => {
  const d1 = { mail: 'ada.lind@example.com', proxyAddresses: ['smtp:Bo.Dahl@old.example'] }
  const company = await companyOn(email, { sources: { HR: { h1: fieldsIn(person) }, Directory: { d1 } } })
  await company.aggregate()

  expect(personOf(company, 'HR/h1').email).toBe(codeIn(expected)[0])
})

test("a manager's email is found in HR, and follows a change there", async () => {
  const boss = named('Bo Dahl', { employeeNumber: '7', mail: 'bo@example.com' })
  const company = await companyOn(managerInHr, {
    sources: { HR: { h1: named('Ada Lind', { managerNumber: '7' }), h2: boss } },
  })
  await company.aggregate()
  expect(personOf(company, 'HR/h1').managerEmail).toBe('bo@example.com')

  company.put('HR/h2', { ...boss, mail: 'dahl@example.com' })
  await company.aggregate()
  expect(personOf(company, 'HR/h1').managerEmail).toBe('dahl@example.com')
})

test('an address that Fusion has issued to the manager arrives a run later', async () => {
  const [definition] = managerInHr.normalAttributeDefinitions
  const expression = definition.expression.replace('"HR"', '"Fusion"').replace('"mail"', '"email"')
  const recipe = {
    normalAttributeDefinitions: [{ ...definition, expression }],
    uniqueAttributeDefinitions: [{ name: 'email', expression: '$first@example.com' }],
  }
  const HR = { h1: named('Ada Lind', { managerNumber: '7' }), h2: named('Bo Dahl', { employeeNumber: '7' }) }
  const company = await companyOn(recipe, { sources: { HR } })
  await company.aggregate()
  await company.aggregate()

  expect(personOf(company, 'HR/h1').managerEmail).toBe('Bo@example.com')
})

test("a manager's email is found on their identity", async () => {
  const company = await companyOn(managerInIsc, {
    identities: { ada: { manager: 'bo' }, bo: { email: 'bo@example.com' } },
    sources: { HR: {} },
  })
  await company.aggregate()

  expect(company.person('ada').managerEmail).toBe('bo@example.com')
})

test.each(rowsUnder(PAGE, 'New HR account'))('after Ada has left, %s is %s', async (account, expected) => {
  const company = await companyOn(rehire, {
    config: { sources: [{ name: 'HR' }, { name: 'Directory', sourceType: 'orphan' }] },
    sources: {
      HR: { h1: named('Ada Lind', { born: '1990-05-09', employeeNumber: '4711' }) },
      Directory: { d1: named('Ada Lind', { employeeID: '4711' }) },
    },
  })
  await company.aggregate()
  company.correlate('Directory/d1', 'ada.lind')
  await company.aggregate()
  company.sources.HR = { h0: named('Zoe Quist', { born: '1970-03-04', employeeNumber: '1' }) }
  company.feed()
  await company.aggregate()

  company.put('HR/h2', fieldsIn(account))
  await company.aggregate()
  const standing = { linked: ['ada.lind', []], review: [undefined, ['ada.lind']], created: ['tom.weiss', []] }
  expect([company.ownerOf('HR/h2'), company.candidatesFor('HR/h2')]).toEqual(standing[expected])
})
