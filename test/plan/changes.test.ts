import fc from 'fast-check'
import { expect, test } from 'vitest'
import { changesOf } from '../../src/plan/changes'
import { storeAggregation } from '../../src/sandbox/ingest'
import { FUSION_SOURCE_ID } from '../../src/sandbox/tenant'
import { REVIEW, companyWith, keyOf, named } from '../support/company'

const NAMES = ['Ada Lind', 'Ada Lindh', 'Bo Dahl', 'Cy Novak', 'Di Ray', 'Eve Quist']
const VALUES = ['id', 'name', 'login', 'first', 'last', 'dept', 'label']
const IDENTIFIERS = VALUES.slice(0, 3)

const anyEdit = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.record({
      put: fc.constantFrom('HR', 'AD'),
      id: fc.nat(4),
      name: fc.constantFrom(...NAMES),
      dept: fc.constantFrom('IT', 'Law', undefined),
    }),
  },
  fc.record({ remove: fc.constantFrom('HR', 'AD'), id: fc.nat(4) }),
  fc.record({ answer: fc.boolean() }),
  fc.record({ label: fc.constantFrom('$first', '$dept', '$last $!dept') }),
  fc.record({ keepApart: fc.nat(4) }),
)

function edit(company, { put, remove, id, name, dept, answer, label, keepApart }) {
  if (put) company.put(`${put}/a${id}`, named(name, dept ? { dept } : {}))
  if (remove) company.put(`${remove}/a${id}`)
  if (label)
    company.configure({
      normalAttributeDefinitions: [{ name: 'label', expression: label }],
      forceAttributeRefresh: true,
    })

  const owner = keepApart !== undefined && company.ownerOf(`AD/a${keepApart}`)
  if (owner) company.configure({ keepApart: [{ source: 'AD', account: `a${keepApart}`, identity: owner }] })

  const asked = ['HR', 'AD']
    .flatMap((source) => [0, 1, 2, 3, 4].map((at) => `${source}/a${at}`))
    .find((each) => company.formsAbout(each).length > 0)
  if (answer !== undefined && asked)
    company.answer(asked, answer ? company.candidatesFor(asked)[0] : undefined)
}

/** Each difference as a line, worked out from the tenant's rows alone. */
function differences(before, after) {
  const lines = []
  for (const id of new Set([...before.keys(), ...after.keys()])) {
    const [was, is] = [before.get(id), after.get(id)]
    const { sourceId, nativeIdentity: key } = is ?? was
    if (sourceId !== FUSION_SOURCE_ID) {
      const hasLostIdentity = ![...after.values()].some(
        (row) => row.sourceId === FUSION_SOURCE_ID && row.identityId === was.identityId,
      )
      if (is.disabled && !was.disabled) lines.push(`disabled ${sourceId}::${key}`)
      if (is.identityId && is.identityId !== was.identityId) lines.push(`correlated ${sourceId}::${key}`)
      if (was.identityId && is.identityId !== was.identityId && !hasLostIdentity)
        lines.push(`uncorrelated ${sourceId}::${key}`)
      continue
    }
    if (!was || !is) lines.push(`${is ? 'created' : 'deleted'} ${key}`)
    if (!is) continue

    const [old, now] = [was?.attributes ?? {}, is.attributes]
    for (const account of now.accounts ?? [])
      if (!old.accounts?.includes(account)) lines.push(`linked ${key} ${account}`)
    for (const account of old.accounts ?? [])
      if (!now.accounts?.includes(account)) lines.push(`unlinked ${key} ${account}`)
    for (const name of (was ? VALUES : IDENTIFIERS).filter((each) => old[each] !== now[each]))
      lines.push(
        `${IDENTIFIERS.includes(name) ? 'issued' : 'value'} ${key} ${name} ${old[name] ?? ''} ${now[name] ?? ''}`,
      )
  }
  return lines.toSorted((a, b) => a.localeCompare(b))
}

async function listed(company, type) {
  let lines = []
  const planned = (plan) => {
    lines = [...changesOf(plan)].map(({ kind, person, account, attribute, before, after }) =>
      [kind, person?.key, account, ...(attribute ? [attribute, before ?? '', after ?? ''] : [])]
        .filter((part) => part !== undefined)
        .join(' '),
    )
  }
  const outputs = await company.command(type, {}, { observer: { planned } })
  return { outputs, lines: lines.toSorted((a, b) => a.localeCompare(b)) }
}

test(
  "the list of changes is the difference that a run makes, and a dry run's list is the next run's",
  { timeout: 120_000 },
  async () => {
    const kinds = new Set()
    const holds = fc.asyncProperty(
      fc.array(fc.array(anyEdit, { minLength: 2, maxLength: 4 }), { minLength: 6, maxLength: 6 }),
      async (nights) => {
        const company = await companyWith({
          config: {
            ...REVIEW,
            fusionMergingExactMatch: true,
            deleteEmpty: true,
            maxRemovedPercent: 100,
            normalAttributeDefinitions: [{ name: 'label', expression: '$first' }],
          },
          sources: { HR: { a0: named('Ada Lind', { dept: 'IT' }) }, AD: {} },
          cards: {
            AD: { sourceType: 'orphan', correlationMode: 'correlate', disableNonMatchingAccounts: true },
          },
        })

        for (const edits of nights) {
          for (const each of edits) edit(company, each)
          company.configure({ allowMassRemoval: true, confirmAccountChanges: true })
          const before = structuredClone(company.tenant.accounts)
          const dry = await listed(company, 'custom:dryrun')
          const { outputs, lines } = await listed(company, 'std:account:list')
          storeAggregation(company.tenant, outputs)

          expect(lines).toEqual(differences(before, company.tenant.accounts))
          expect(dry.lines).toEqual(lines)
          for (const line of lines) kinds.add(line.split(' ')[0])
        }
      },
    )
    await fc.assert(holds, { seed: 19, numRuns: 25 })
    expect(kinds.size).toBeGreaterThanOrEqual(8)
  },
)

test('the log, the summary and the report tell of the changes, and show only values that may be emailed', async () => {
  const company = await companyWith({
    config: { fusionReportOnAggregation: true, fusionFormAttributes: ['dept'] },
    sources: { HR: { h1: named('Ada Lind', { dept: 'IT', salary: '4100' }) } },
  })
  await company.aggregate()
  company.put('HR/h1', named('Ada Lind', { dept: 'Law', salary: '5200' }))
  company.put('HR/h2', named('Bo Dahl'))

  expect((await company.dryRun()).summary.changes).toMatchObject({
    created: 1,
    linked: 1,
    value: 2,
    values: [{ attribute: 'dept', changed: 1 }, { attribute: 'salary' }],
  })
  await company.aggregate()
  const { body } = company.tenant.emails.at(-1)
  expect(company.logged.at(-1)).toContain(
    'People created: 1. Accounts linked: 1. Identifiers issued: 2. Values changed: 2.',
  )
  expect(['bo.dahl', 'IT → Law', '5200', keyOf('HR/h2')].map((text) => body.includes(text))).toEqual([
    true,
    true,
    false,
    false,
  ])
})
