import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { initialValues } from '../../scripts/generated/connector-spec'
import { generatedFiles } from '../../scripts/generated/generated-files'
import { inspectConfig, readConfig } from '../../src/config/read-config'
import { CONNECTION, configWith } from '../support/config'

const errorKeys = (settings) => inspectConfig({ ...CONNECTION, ...settings }).errors.map(({ key }) => key)
const warningKeys = (settings) => configWith(settings).warnings.map(({ key }) => key)

test.each(Object.entries(generatedFiles()))('%s is up to date (npm run generate)', (path, content) => {
  expect(readFileSync(path, 'utf8')).toBe(content)
})

test('a config that says nothing has the safe values, and a new source stores none of them', () => {
  const rules = ['jaro-winkler', 'dice', 'binary', undefined].map((algorithm) => ({
    attribute: 'last',
    algorithm,
  }))
  const settings = {
    matchingConfigs: rules,
    uniqueAttributeDefinitions: [{ name: 'id', expression: '$UUID' }],
  }

  expect(
    configWith({ ...settings, sources: [{ name: 'A' }, { name: 'B', deferredMatching: false }] }),
  ).toMatchObject({
    attributeMerge: 'first',
    maxAttempts: 10_000,
    maxRemovedPercent: 20,
    matchAllAccounts: true,
    keepLastMatchValues: true,
    matchesEveryIdentity: true,
    renewOnEnable: false,
    sources: [{ deferLookAlikes: true }, { deferLookAlikes: false }],
    matchingConfigs: [
      { ignoreCase: true },
      { ignoreCase: true },
      { ignoreCase: false },
      { algorithm: 'name-matcher' },
    ],
    uniqueAttributeDefinitions: [{ neverReuse: true }],
  })
  expect(configWith(initialValues())).toMatchObject({
    requestsPerSecond: 8,
    identityScopeQuery: '*',
    warnings: [],
  })
  for (const key of ['maxAttempts', 'matchAllAccounts', 'deferLookAlikes', 'concurrencyCheckEnabled'])
    expect(initialValues()).not.toHaveProperty(key)
})

test.each([
  [[{ algorithm: 'jaro' }], ['matchingConfigs[0].algorithm']],
  [[{ algorithm: 'custom' }], ['matchingConfigs[0].customVelocityExpression']],
  [[{}, { algorithm: 'jaro', mandatory: true }], ['matchingConfigs[1].algorithm']],
  [[{}, { algorithm: 'jaro' }, { algorithm: 'custom' }], []],
])('rules that could match nobody are an error: %j', (rules, keys) => {
  expect(errorKeys({ matchingConfigs: rules.map((rule) => ({ attribute: 'last', ...rule })) })).toEqual(keys)
})

test('booleans and numbers may be stored as text', () => {
  const config = configWith({
    reset: 'false',
    deleteEmpty: 'TRUE',
    fusionAverageScore: '72.5',
    fusionMaxCandidatesForForm: '4.9',
  })

  expect(config).toMatchObject({
    reset: false,
    deleteEmpty: true,
    fusionAverageScore: 72.5,
    fusionMaxCandidatesForForm: 4,
  })
})

test('all problems are reported at once, each with its key', () => {
  const keys = errorKeys({
    baseurl: 'acme',
    clientSecret: ' ',
    reset: 'maybe',
    sources: [{ name: 'HR', sourceType: 'main' }, { name: 'HR', accountJmespathFilter: 'accounts[?' }, {}],
    matchingConfigs: [{ attribute: 'last', fusionScore: 101 }],
    uniqueAttributeDefinitions: [{ name: 'id' }],
  })

  expect(keys).toEqual([
    'baseurl',
    'clientSecret',
    'sources[0].sourceType',
    'sources[2].name',
    'matchingConfigs[0].fusionScore',
    'reset',
    'sources[1].accountJmespathFilter',
    'uniqueAttributeDefinitions[0].expression',
    'sources[1].name',
  ])
})

test('a bad template names its definition and position', () => {
  const normalAttributeDefinitions = [{ name: 'title', expression: '$job\n#if($senior) (senior)' }]

  expect(() => configWith({ normalAttributeDefinitions })).toThrow(
    /normalAttributeDefinitions\[0\].expression.*"title".*line 2, column 1/,
  )
})

test('a bad secret is not quoted', () => {
  expect(() => configWith({ clientSecret: ['hunter2'] })).toThrow(/^(?!.*hunter2).*clientSecret/)
})

test('a disabled source card is as good as absent, faults and all', () => {
  const { sources } = configWith({ sources: [{ enabled: false, sourceType: 'nonsense' }, { name: 'HR' }] })

  expect(sources).toMatchObject([{ name: 'HR', at: 'sources[1]' }])
})

test('card defaults at the top level mean nothing', () => {
  const config = configWith({
    digits: 5,
    case: 'upper',
    uniqueAttributeDefinitions: [{ name: 'id', expression: '$UUID' }],
  })

  expect(config.uniqueAttributeDefinitions).toMatchObject([{ digits: 1, case: 'same' }])
})

test('numbers that cannot work are replaced, with a warning', () => {
  const settings = {
    processingWait: 0,
    sources: [{ name: 'HR', accountLimit: -1, aggregationTimeout: 'long' }],
  }

  expect(configWith(settings)).toMatchObject({
    processingWait: 60,
    sources: [{ accountLimit: undefined, aggregationTimeout: 10 }],
  })
  expect(warningKeys(settings)).toEqual(['processingWait', 'sources[0].accountLimit'])
  expect(configWith({ processingWait: 600, requestsPerSecond: 50 })).toMatchObject({
    processingWait: 120,
    requestsPerSecond: 50,
  })
})

test('likely slips warn', () => {
  const keys = warningKeys({
    matchingConfigs: [{ attribute: 'last', algorithm: 'jaro' }, { attribute: 'first' }],
    attributeMaps: [
      { newAttribute: 'mail', attributeMerge: 'source', source: 'hr' },
      { newAttribute: 'mail' },
    ],
  })

  expect(keys).toEqual(['matchingConfigs[0].algorithm', 'attributeMaps[1]', 'attributeMaps[0].source'])
})

test('a rule on a unique attribute warns, since a newcomer has no such value yet', () => {
  const uniqueAttributeDefinitions = [{ name: 'login', expression: '$last' }]
  const matchingConfigs = [{ attribute: 'login', algorithm: 'dice' }]

  expect(warningKeys({ uniqueAttributeDefinitions, matchingConfigs })).toEqual([
    'matchingConfigs[0].attribute',
  ])
})

test("NG 2.0's one list of definitions is read, and its merging switch never turns merging on", () => {
  const config = configWith({
    fusionMergingIdentical: true,
    attributeDefinitions: [
      { name: 'title', type: 'normal', expression: '$job' },
      { name: 'id', type: 'counter', expression: '$counter' },
      { name: 'badge', type: 'uuid' },
    ],
  })

  expect(config).toMatchObject({
    fusionMergingExactMatch: false,
    normalAttributeDefinitions: [{ name: 'title' }],
    uniqueAttributeDefinitions: [{ name: 'id', useIncrementalCounter: true }, { expression: '$UUID' }],
  })
})

test('a 1.x config is refused, with the way forward', () => {
  expect(() => readConfig({ ...CONNECTION, sources: ['HR'] })).toThrow('migrated')
})
