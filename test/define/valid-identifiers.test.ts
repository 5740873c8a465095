import { expect, test } from 'vitest'
import { ID, LINK_EXACT, NAME, companyWith } from '../support/company'

async function issuedTo(attributes, definition, config = {}) {
  const login = { name: 'login', case: 'lower', normalize: true, spaces: true, ...definition }
  const company = await companyWith({
    sources: { HR: { h1: attributes } },
    config: { uniqueAttributeDefinitions: [ID, login], ...config },
  })
  await company.aggregate()
  return company.people.find(({ attributes }) => attributes.accounts).attributes
}

test.each([
  ['Əli', 'Məmmədov', 'ali.mammadov@x.example'],
  ['Kaʻiulani', 'عمر', 'kaiulani.aamr@x.example'],
  ['J.', 'Odegaard Jr.', 'j.odegaardjr@x.example'],
  ['.', 'Lind', 'lind@x.example'],
  ['Zoe\u0301', 'Le\u00adfe\u0300vre', 'zoe.lefevre@x.example'],
])('%s %s gets the address %s', async (first, last, expected) => {
  expect((await issuedTo({ first, last }, { expression: '${first}.${last}@x.example' })).login).toBe(expected)
})

test('a cut leaves no dot at the end', async () => {
  const definition = { expression: '${first}.${last}', maxLength: 6 }
  expect((await issuedTo({ first: 'Maria', last: 'Lind' }, definition)).login).toBe('maria')
})

test.each([
  ['a template', { expression: '$first.substring(0, 1)$last' }, []],
  ['a template that reads the account', { expression: '$account.first.substring(0, 1)$last' }, []],
  ['a formatter', { language: 'formatter', expression: '{first | FIRST_N, 1}{last}' }, []],
  [
    'an earlier definition',
    { expression: '$initial$last' },
    [{ name: 'initial', expression: '$first.substring(0, 1)' }],
  ],
])(
  'to %s, a hidden mark is no initial, and the name is stored as it came',
  async (_, definition, normalAttributeDefinitions) => {
    const stored = await issuedTo({ first: '\u200fNoa', last: 'Levin' }, definition, {
      normalAttributeDefinitions,
    })
    expect(stored).toMatchObject({ login: 'nlevin', first: '\u200fNoa' })
  },
)

test('text that looks the same is the same to every rule', async () => {
  const matchingConfigs = ['binary', 'jaro-winkler', 'dice'].map((algorithm) => ({
    attribute: 'last',
    algorithm,
    fusionScore: 100,
  }))
  const company = await companyWith({
    identities: { zoe: { last: 'Lefèvre' } },
    sources: { HR: { h1: { first: 'Zoé', last: '\ufeffLe\u200bfe\u0300vre' } } },
    config: { ...LINK_EXACT, matchingConfigs, uniqueAttributeDefinitions: [ID, NAME] },
  })
  await company.aggregate()

  expect(company.ownerOf('HR/h1')).toBe('zoe')
})
