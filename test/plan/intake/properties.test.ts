// What must hold however names, birth dates and keys are tangled, under both match models.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { isAutomatic } from '../../../src/plan/outcome'
import { storeAggregation } from '../../../src/sandbox/ingest'
import { openInstances, submitAnswer } from '../../../src/sandbox/reviews'
import { Company, ID, NAME, REVIEW } from '../../support/company'
import { knownPeople, learnedOn, newAccounts } from '../../support/crowd'

const SOURCES = ['HR', 'Students', 'AD']
const RUNS = Number(process.env.INTAKE_RUNS ?? 10)
const BORN = { attribute: 'born', algorithm: 'lig3', fusionScore: 100 }
const LOGIN = {
  name: 'login',
  expression: '$uid',
  fallbacks: ['$last'],
  case: 'lower',
  checkAgainst: ['AD::uid'],
}

const person = fc.record({
  first: fc.constantFrom('Emil', 'Emil', 'Emill', 'Emilia', 'Tove'),
  last: fc.constantFrom('Brandvold', 'Brandvold', 'Okonedo'),
  born: fc.constantFrom('1961-04-07', '1990-11-23', undefined),
  phone: fc.constantFrom('5550100042', '5550100042', '5550177777', undefined),
})
const tangle = fc.record({
  known: fc.array(person, { minLength: 1, maxLength: 3 }),
  accounts: fc.array(
    fc.record({
      source: fc.constantFrom(...SOURCES),
      values: person,
      number: fc.constantFrom('E1', 'E2', 'E3', '', '', ''),
    }),
    { minLength: 3, maxLength: 7 },
  ),
  settings: fc.record({ deferLookAlikes: fc.boolean(), maxNewReviewsPerRun: fc.constantFrom(undefined, 2) }),
  order: fc.shuffledSubarray(SOURCES, { minLength: SOURCES.length }),
})

const MODELS = {
  weighted: {
    config: {
      ...REVIEW,
      matchingConfigs: [...REVIEW.matchingConfigs, { ...BORN, mergeIfMissing: true }],
      fusionMergingExactMatch: true,
      fusionAutoMergeScore: 98,
    },
  },
  learned: { config: learnedOn(), identities: knownPeople(), crowd: newAccounts() },
}

/** `idOf` gives a row its id, by which a source's rows are ordered. */
async function withCompany(
  model,
  { known, accounts, settings },
  { order = SOURCES, idOf = (at) => `a${at}` },
  work,
) {
  const sources = Object.fromEntries(order.map((name) => [name, name === 'HR' ? { ...model.crowd } : {}]))
  for (const name of SOURCES)
    sources[name].known = { ...known[0], number: 'E3', uid: 'known', $identity: 'k0' }
  sources.Students.known = { first: 'Zoe', last: 'Quist', number: 'E70' }
  for (const [at, { source, values, number }] of accounts.entries())
    sources[source][idOf(at)] = {
      ...values,
      number,
      row: `row ${at}`,
      uid: source === 'AD' ? `uid${at}` : undefined,
    }

  const linkKeys = ['AD', 'Students'].map((source) => ({
    source,
    attribute: 'number',
    searchIn: ['HR::number'],
  }))
  const company = new Company({
    config: { ...model.config, ...settings, linkKeys, uniqueAttributeDefinitions: [ID, NAME, LOGIN] },
    identities: { ...model.identities, ...Object.fromEntries(known.map((values, at) => [`k${at}`, values])) },
    sources,
    cards: { AD: { sourceType: 'orphan', correlationMode: 'correlate' } },
  })
  await company.start()
  return work(company).finally(() => company.sandbox.close())
}

async function planOf(company, type) {
  let plan
  const outputs = await company.command(
    type,
    {},
    { observer: { planned: (made) => (plan = made), now: Date.UTC(2027, 0) } },
  )
  return { plan, outputs }
}

describe.each(Object.entries(MODELS))('%s', (_, model) => {
  const holds = (check) =>
    fc.assert(fc.asyncProperty(tangle, check), { seed: 15, numRuns: RUNS, endOnFailure: true })

  test('reordering sources or rows changes no automatic link', { timeout: RUNS * 3000 }, async () => {
    async function linksIn(company) {
      const { plan } = await planOf(company, 'custom:dryrun')
      const links = plan.accounts.all.flatMap(({ key, attributes }) => {
        const { how, person: owner } = plan.outcomes.get(key) ?? {}
        return attributes.row && isAutomatic(how) && owner.identityId
          ? [[attributes.row, owner.identityId]]
          : []
      })
      return Object.fromEntries(links)
    }

    await holds(async (given) => {
      const reordered = { order: given.order, idOf: (at) => `a${9 - at}` }
      expect(await withCompany(model, given, reordered, linksIn)).toEqual(
        await withCompany(model, given, {}, linksIn),
      )
    })
  })

  test(
    'a run after one that created, linked and answered nothing changes nothing',
    { timeout: RUNS * 3000 },
    async () => {
      await holds((given) =>
        withCompany(
          model,
          { ...given, settings: { ...given.settings, maxNewReviewsPerRun: undefined } },
          {},
          async (company) => {
            const links = () =>
              JSON.stringify(company.people.map(({ name, attributes }) => [name, attributes.accounts]))
            for (let before; before !== links(); await company.aggregate()) before = links()

            const { revision } = company.tenant
            const forms = [...company.tenant.formDefinitions.keys()]
            await company.aggregate()
            expect([company.tenant.revision, [...company.tenant.formDefinitions.keys()]]).toEqual([
              revision,
              forms,
            ])
          },
        ),
      )
    },
  )

  test("a dry run's outcomes and values are the next run's", { timeout: RUNS * 3000 }, async () => {
    const resultOf = ({ plan }) => ({
      outcomes: [...plan.outcomes].map(([key, { kind, how, why, person: owner }]) => [
        key,
        kind,
        how,
        why,
        owner?.key,
      ]),
      values: plan.listed.map(({ key, values }) => [key, values]),
      notices: plan.notices.list(),
    })

    await holds((given) =>
      withCompany(model, given, {}, async (company) => {
        for (let runs = 0; runs < 3; runs++) {
          const dry = await planOf(company, 'custom:dryrun')
          const real = await planOf(company, 'std:account:list')
          expect(resultOf(dry)).toEqual(resultOf(real))

          storeAggregation(company.tenant, real.outputs)
          const [instance] = openInstances(company.tenant)
          if (instance) submitAnswer(company.tenant, instance, { newIdentity: true })
        }
      }),
    )
  })
})
