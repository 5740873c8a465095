import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { UniqueAttribute } from '../../src/define/unique-attribute'
import { ID, NAME, companyWith, named } from '../support/company'
import { configWith } from '../support/config'

const THREE_NAMESAKES = { h1: named('Wen Liu'), h2: named('Wen Liu'), h3: named('Wen Liu') }

async function issued(definition, { config = {}, records = {} } = {}) {
  const company = await companyWith({
    config: {
      includeIdentities: false,
      uniqueAttributeDefinitions: [{ name: 'login', ...definition }],
      ...config,
    },
    sources: { HR: THREE_NAMESAKES, Old: records },
    cards: { Old: { sourceType: 'record' } },
  })
  const outputs = await company.aggregate()
  return { company, logins: outputs.map(({ attributes }) => attributes.login) }
}

test.each([
  [{ expression: '$last' }, ['Liu', 'Liu1', 'Liu2']],
  [
    { expression: '$last@example.com', digits: 2 },
    ['Liu@example.com', 'Liu01@example.com', 'Liu02@example.com'],
  ],
  [{ expression: '$first${counter}_$last', maxLength: 7 }, ['Wen_Liu', 'We1_Liu', 'We2_Liu']],
  [{ expression: '#set($all = "$first$last$counter")$all', maxLength: 5 }, ['WenLi', 'WenL1', 'WenL2']],
  [{ expression: '#if($isUnique($first))$first#else$last#end', case: 'lower' }, ['wen', 'liu', 'liu1']],
  [
    { expression: 'S$counter', useIncrementalCounter: true, counterStart: 99, digits: 3 },
    ['S099', 'S100', 'S101'],
  ],
  [{ expression: '$last', useIncrementalCounter: true }, ['Liu', null, null]],
  [{ expression: '$first$middle' }, [null, null, null]],
  [{ expression: '$counter@example.com', maxLength: 5 }, [null, null, null]],
])('%j gives %j', async (definition, expected) => {
  expect((await issued(definition)).logins).toEqual(expected)
})

test('each person gets a UUID of their own', async () => {
  const { logins } = await issued({ expression: '$UUID' })

  expect(new Set(logins).size).toBe(3)
  for (const login of logins)
    expect(login).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[\da-f]{4}-[\da-f]{12}$/)
})

test("a record source's values are taken, in any case, and a sequence passes over them", async () => {
  const records = { r1: { login: 'LIU' }, r2: { login: ['smtp:liu2', 's1', 's2', 's3'] } }
  const sequence = { expression: 'S$counter', useIncrementalCounter: true }

  expect((await issued({ expression: '$last' }, { records })).logins).toEqual(['Liu1', 'Liu3', 'Liu4'])
  expect((await issued(sequence, { records, config: { maxAttempts: 1 } })).logins).toEqual(['S4', 'S5', 'S6'])
})

test('when the tries run out, the person goes without, and gets a value in a later run', async () => {
  const { company, logins } = await issued({ expression: '$last' }, { config: { maxAttempts: 2 } })
  expect(logins).toEqual(['Liu', 'Liu1', null])
  expect(company.logged.join('\n')).toMatch(/error: .*h3 \[HR\].*Raise maxAttempts/)

  const outputs = await company.configure({ maxAttempts: 3 }).aggregate()
  expect(outputs.map(({ attributes }) => attributes.login)).toEqual(['Liu', 'Liu1', 'Liu2'])
})

test('identifiers stay when the name changes, and a leaver takes their number with them', async () => {
  const company = await companyWith({
    config: { includeIdentities: false, deleteEmpty: true },
    sources: { HR: { h1: named('Wen Liu'), h2: named('Bo Dahl') } },
  })
  await company.aggregate()
  company.put('HR/h1', named('Wen Park'))
  company.put('HR/h2')
  await company.aggregate()
  company.put('HR/h3', named('Ida Roos'))
  await company.aggregate()

  expect(
    company.people.map(({ attributes }) => [attributes.id, attributes.name, attributes.last].join(' ')),
  ).toEqual(['P1 wen.liu Park', 'P3 ida.roos Roos'])
  expect(company.config.fusionState).toEqual({ id: 3 })
})

test('a sequence whose counter is lost goes on after the highest stored number', async () => {
  const uniqueAttributeDefinitions = [{ ...ID, counterStart: 40 }, NAME]
  const company = await companyWith({
    config: { includeIdentities: false, uniqueAttributeDefinitions },
    sources: { HR: { h1: named('Wen Liu') } },
  })
  await company.aggregate()
  company
    .configure({ fusionState: false, uniqueAttributeDefinitions: [ID, NAME] })
    .put('HR/h2', named('Bo Dahl'))
  await company.aggregate()

  expect(company.person('bo.dahl').id).toBe('P41')
})

test('a value that an identity already has is free for nobody else', async () => {
  const company = await companyWith({
    config: { uniqueAttributeDefinitions: [ID, { name: 'login', expression: '$!last' }] },
    identities: { anna: named('Anna Berg'), zoe: named('Zoe Berg', { login: 'Berg' }) },
  })
  await company.aggregate()

  expect([company.person('anna').login, company.person('zoe').login]).toEqual(['Berg1', 'Berg'])
})

function uniqueAttribute(definition, maxAttempts = 5000) {
  const [compiled] = configWith({
    uniqueAttributeDefinitions: [{ name: 'login', ...definition }],
  }).uniqueAttributeDefinitions
  const unique = new UniqueAttribute(
    compiled,
    { counter: undefined, retired: [] },
    { maxAttempts, now: 0, newUuid: () => 'uuid' },
  )

  function issue(values, person = {}) {
    const offer = unique.offer(person, (name) => values[name])
    unique.accept(offer, person)
    return offer.value
  }
  return { unique, issue }
}

test('the 2,000th namesake takes no more renders than the tenth', () => {
  const { unique, issue } = uniqueAttribute({ expression: '$first.charAt(0)$last$counter', case: 'lower' })
  const evaluate = vi.spyOn(unique.definition.template, 'evaluate')

  const renders = Array.from({ length: 2000 }, (_, at) => {
    evaluate.mockClear()
    expect(issue(named(`J${at} Smith`))).toBe(`jsmith${at || ''}`)
    return evaluate.mock.calls.length
  })
  expect(renders.at(-1)).toBe(renders[9])
})

test('skipping the taken candidates gives what trying each would', () => {
  const anyPerson = fc.record({
    first: fc.constantFrom('a', 'A', 'b', 'a1'),
    last: fc.constantFrom('', 'x', '\0'),
    holds: fc.option(fc.nat(12)),
  })
  const anyDefinition = fc.record({
    expression: fc.constantFrom(
      '$first$last',
      '$first$counter$last',
      '$counter$first$last$counter@d',
      '$first#if($counter)$last$counter#end',
    ),
    maxLength: fc.constantFrom(0, 3),
  })

  const agree = fc.property(
    anyDefinition,
    fc.array(anyPerson, { maxLength: 40, size: 'max' }),
    (definition, people) => {
      const issuedBy = (expression) => {
        const { unique, issue } = uniqueAttribute({ ...definition, expression }, 10)
        for (const person of people) unique.taken.reserve(person.holds && `a${person.holds}`, person)
        return people.map((person) => issue(person, person))
      }
      // A template that asks what is free is tried number by number.
      expect(issuedBy(definition.expression)).toEqual(
        issuedBy(`#if($isUnique(""))#{end}${definition.expression}`),
      )
    },
  )
  fc.assert(agree, { seed: 1, numRuns: 200 })
})
