import { expect, test } from 'vitest'
import { companyWith, keyOf, named } from '../support/company'
import { configWith } from '../support/config'

const IS_ACTIVE = "attributes.status == 'Active'"

function assistant(activeWhen, config = {}) {
  return companyWith({
    config,
    identities: { ada: named('Ada Lind') },
    sources: {
      HR: {
        h1: { status: 'Terminated', title: 'Assistant', $identity: 'ada' },
        h2: named('Bo Dahl', { status: 'Active' }),
      },
      Students: { s1: { status: 'Enrolled', $identity: 'ada' } },
    },
    cards: { HR: { activeWhen } },
  })
}

test('an active account speaks first, and an inactive one fills the gaps', async () => {
  const company = await assistant(IS_ACTIVE, { forceAttributeRefreshEachRun: true })
  await company.aggregate()
  expect(company.person('ada')).toMatchObject({ status: 'Enrolled', title: 'Assistant' })

  company.put('HR/h1', { status: 'Active', $identity: 'ada' })
  await company.aggregate()
  expect(company.person('ada').status).toBe('Active')
})

test.each([
  [IS_ACTIVE, 's1:true h1:false '],
  ['', 'h1: s1: '],
])('with activeWhen "%s", templates see %s', async (activeWhen, expected) => {
  const expression = '#foreach($a in $accounts)$a.schema.id:$!a._active #end'
  const company = await assistant(activeWhen, { normalAttributeDefinitions: [{ name: 'seen', expression }] })
  await company.aggregate()
  expect(company.person('ada').seen).toBe(expected)
})

test.each([
  [IS_ACTIVE, { HR: 1 }, [keyOf('HR/h1')]],
  ['', undefined, []],
])('with activeWhen "%s", the dry run counts %j as inactive', async (activeWhen, counts, keys) => {
  const company = await assistant(activeWhen)
  const { summary, rows } = await company.dryRun({ includeExisting: true })

  expect(summary.inactiveAccounts).toEqual(counts)
  expect(rows.flatMap((row) => row.inactiveAccounts ?? [])).toEqual(keys)
})

test('a test that no account passes is warned of, and one that fails stops the run', async () => {
  const company = await assistant('attributes.status == "Active"')
  await company.aggregate()
  expect(company.logged.join('\n')).toMatch(/No account of "HR" passes its activeWhen/)

  company.configure({ sources: [{ name: 'HR', activeWhen: "starts_with(attributes.title, 'A')" }] })
  await expect(company.aggregate()).rejects.toThrow(/sources\[0\]\.activeWhen.*"h2"/)
})

test('a test that does not parse is a config error', () => {
  expect(() => configWith({ sources: [{ name: 'HR', activeWhen: 'attributes.status =' }] })).toThrow(
    /activeWhen of source "HR" is not valid/,
  )
})
