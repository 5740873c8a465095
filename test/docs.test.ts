// Runs the examples in the docs, taken from the Markdown itself.
import { existsSync, readFileSync, readdirSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { ALL_SETTINGS } from '../src/config/settings/table'
import { applyTransforms } from '../src/define/transforms'
import { LIMITS } from '../src/expression/limits'
import { WeightedRules } from '../src/match/weighted-rules'
import { Notices } from '../src/model/notices'
import { identityIdFor, sourceIdFor } from '../src/sandbox/tenant'
import { warnOfUnknownSettings } from '../src/workspace/unknown-keys'
import { ID, NAME, companyWith, keyOf, named } from './support/company'
import { configWith } from './support/config'
import {
  PAGES,
  ROOT,
  anchorsOf,
  codeIn,
  fieldsIn,
  jsonBlocksOf,
  relativeLinksOf,
  rowsUnder,
} from './support/markdown'
import { render } from './support/render'

const configsOf = (page) =>
  jsonBlocksOf(page).filter((block) => Object.keys(block).some((key) => Object.hasOwn(ALL_SETTINGS, key)))

test.each(PAGES.flatMap((page) => configsOf(page).map((config) => [page, config])))(
  'a config in %s has no fault and no unknown key',
  (_, config) => {
    const findings = { errors: [], warnings: [...configWith(config).warnings] }
    warnOfUnknownSettings(config, findings)

    expect(findings).toEqual({ errors: [], warnings: [] })
  },
)

describe('map.md', () => {
  const [cards, activeWhen, mainAccount] = configsOf('docs/map.md')

  async function personWith(config, inHr, inDirectory) {
    const company = await companyWith({
      config,
      identities: { ada: named('Ada Lind') },
      sources: {
        HR: { h1: { ...inHr, $identity: 'ada' } },
        Directory: { d1: { ...inDirectory, $identity: 'ada' } },
      },
    })
    await company.aggregate()
    return company.person('ada')
  }

  test.each(rowsUnder('docs/map.md', 'Attribute', 'HR'))(
    '%s from %s and %s is %s',
    async (attribute, inHr, inDirectory, result) => {
      const person = await personWith(cards, fieldsIn(inHr), fieldsIn(inDirectory))

      expect(person[codeIn(attribute)[0]] ?? null).toEqual(JSON.parse(codeIn(result)[0] ?? 'null'))
    },
  )

  test('an active account comes first', async () => {
    const person = await personWith(activeWhen, { status: 'Terminated' }, { status: 'Enrolled' })

    expect(person.status).toBe('Enrolled')
  })

  test('the active account becomes the main one', async () => {
    const person = await personWith(mainAccount, { status: 'Left' }, { status: 'Active' })

    expect(person).toMatchObject({ mainAccount: keyOf('Directory/d1'), status: 'Active' })
  })
})

test.each(['docs/define.md', 'docs/match.md'].flatMap((page) => rowsUnder(page, 'Template', 'Given')))(
  'the template %s with %s gives %s',
  (template, given, result) => {
    expect(render(codeIn(template)[0], fieldsIn(given))).toBe(codeIn(result)[0] ?? `<${result}>`)
  },
)

describe('define.md', () => {
  test.each(rowsUnder('docs/define.md', 'Transforms'))('%s turns %s into %s', (transforms, text, result) => {
    const card = { name: 'value', expression: '$text', ...fieldsIn(transforms) }
    const [definition] = configWith({ normalAttributeDefinitions: [card] }).normalAttributeDefinitions

    expect(applyTransforms(codeIn(text)[0], definition)).toBe(codeIn(result)[0])
  })

  test('the limits are those of the code', () => {
    const stated = rowsUnder('docs/define.md', 'Limit').map(([, most]) => Number(most.replaceAll(',', '')))

    expect(stated).toEqual(Object.values(LIMITS))
  })
})

describe('usernames.md', () => {
  test.each(rowsUnder('docs/usernames.md', 'Unique definition'))(
    '%s issues %s',
    async (definition, values) => {
      const john = named('John Smith')
      const company = await companyWith({
        config: {
          includeIdentities: false,
          uniqueAttributeDefinitions: [ID, NAME, { name: 'value', ...fieldsIn(definition) }],
        },
        sources: { HR: { h1: john, h2: john, h3: john } },
      })
      await company.aggregate()

      expect(company.people.map(({ attributes }) => attributes.value)).toEqual(codeIn(values))
    },
  )
})

describe('match.md', () => {
  function compare(config, newcomer, known) {
    const rules = new WeightedRules(configWith(config), 0, new Notices())
    return rules.compare(rules.profileOf(newcomer), rules.profileOf(known))
  }

  function valuesIn(cell) {
    const [first, last, born] = codeIn(cell)[0].split(', ')
    return { first, last, born }
  }

  test.each(rowsUnder('docs/link-by-score.md', 'Newcomer'))(
    'the merge score of %s and %s',
    (newcomer, known, ...shown) => {
      const [config] = configsOf('docs/link-by-score.md')
      const { score, mergeScore } = compare(config, valuesIn(newcomer), valuesIn(known))

      const result = mergeScore.score >= config.fusionAutoMergeScore ? 'linked' : 'held'
      expect([String(score), String(mergeScore.score), result]).toEqual(shown)
    },
  )

  test.each(rowsUnder('docs/match.md', 'Newcomer', 'Known person', 'Scores'))(
    '%s against %s',
    (newcomer, known, ...shown) => {
      const [config] = configsOf('docs/match.md')
      const { evidence, score, isMatch, isExact } = compare(config, valuesIn(newcomer), valuesIn(known))

      const scores = evidence.map((rule) => rule.score ?? 'skipped').join(', ')
      const verdict = isMatch ? 'match' : 'no match'
      expect([scores, String(score), isExact ? 'exact' : verdict]).toEqual(shown)
    },
  )

  const ALGORITHMS = ['name-matcher', 'jaro-winkler', 'lig3', 'dice', 'double-metaphone']

  test.each(
    rowsUnder('docs/match.md', 'Newcomer', 'Known person', ...ALGORITHMS.map((each) => `\`${each}\``)),
  )('each algorithm on %s and %s', (newcomer, known, ...shown) => {
    const matchingConfigs = ALGORITHMS.map((algorithm) => ({ attribute: 'value', algorithm }))
    const [a, b] = [newcomer, known].map((cell) => ({ value: codeIn(cell)[0] }))

    const { evidence } = compare({ matchingConfigs }, a, b)
    expect(evidence.map(({ score }) => score).join(' | ')).toBe(shown.join(' | '))
  })
})

test('the steps of migrating-from-1x.md keep ids, history and links that ISC does not know', async () => {
  const [copying, takingOver] = configsOf('docs/migrating-from-1x.md')
  const company = await companyWith({
    config: { uniqueAttributeDefinitions: [], ...copying },
    identities: { ada: {} },
    sources: { HR: { h1: named('Ada Lind', { $identity: 'ada' }), h2: named('Ada Berg') }, 'Old Fusion': {} },
  })
  const accounts = ['HR/h1', 'HR/h2'].map((reference) => company.account(reference).id)
  const history = ['[2024-01-05] Created']
  company.put('Old Fusion/u1', { uuid: 'u1', uniqueID: 'lind7', accounts, history, $identity: 'ada' })
  company.tenant.sources.get(sourceIdFor('Old Fusion')).type = 'Identity Fusion'

  await company.discoverSchema()
  await company.aggregate()
  // The correlation rule that the page asks for.
  company.people[0].identityId = identityIdFor('ada')
  company.tenant.changed()

  await company.configure(takingOver).discoverSchema()
  await company.aggregate()

  expect(company.people).toHaveLength(1)
  expect(company.account('HR/h2').identityId).toBe(identityIdFor('ada'))
  expect(company.person('ada')).toMatchObject({
    id: 'u1',
    name: 'u1',
    uniqueID: 'lind7',
    accounts: [keyOf('HR/h1'), keyOf('HR/h2')],
    history: expect.arrayContaining(history),
  })
})

describe('troubleshooting.md', () => {
  const sourceLines = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .flatMap((name) => readFileSync(join(ROOT, 'src', name), 'utf8').split('\n'))

  test.each(rowsUnder('docs/troubleshooting.md', 'Message'))('the code says %s', (message) => {
    const parts = codeIn(message)[0].split('…')

    expect(sourceLines.some((line) => parts.every((part) => line.includes(part)))).toBe(true)
  })
})

test.each(PAGES)('every link in %s leads somewhere', (page) => {
  const broken = relativeLinksOf(page).filter((link) => {
    const [file, anchor] = link.split('#')
    const target = file ? join(dirname(page), file) : page
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor))
  })

  expect(broken).toEqual([])
})
