// `first/` is a workspace, with the state that the first release stored for it. Its config names no safety setting, so
// the state has that release's faults: a second Helga Wagner, Ken Ito on a second identity, two logins of other people,
// values in brackets and a leaver with no status. It also has an answered review and an open one.
import { readFileSync, readdirSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { openWithState } from '../../src/offline/opening'
import { feedSources } from '../../src/sandbox/feed'
import { openInstances } from '../../src/sandbox/reviews'
import { startSandbox } from '../../src/sandbox/server'
import { peopleIn } from '../../src/store/people'
import { loadState } from '../../src/store/state'
import { Company } from '../support/company'
import { inProcess } from '../support/in-process'

const FOLDER = 'test/released/first'
/** A token, the sources, the lock and the state, the schema, four lists of accounts, the forms, five searches, and an aggregation of Payroll. */
const CALLS_OF_A_QUIET_RUN = 24

function storedWorkspace() {
  const files = readdirSync(FOLDER).map((name) => [
    name === 'state.jsonl' ? '.fusion/state.jsonl' : name,
    readFileSync(`${FOLDER}/${name}`, 'utf8'),
  ])
  return inProcess(Object.fromEntries(files))
}

/** The same state as a live tenant, with the settings on its source. */
async function storedTenant() {
  const { options, watcher } = storedWorkspace()
  const { workspace, state } = openWithState(options, watcher)
  const company = new Company()
  company.tenant = state.tenant
  company.configure({ ...workspace.settings, spConnectorInstanceId: 'fusion', enableQueue: false })
  company.sandbox = await startSandbox(company.tenant, { intercept: (...call) => company.intercept(...call) })
  onTestFinished(() => company.sandbox.close())
  return { company, feeds: workspace.feeds }
}

const accountsIn = (tenant) => structuredClone(peopleIn(tenant))

const KEPT = ['id', 'name', 'username', 'accounts', 'statuses', 'actions', 'history']

/** Other values follow the new default merge, as a row from the last hour before the upgrade has its person refreshed. */
const stateOf = ({ tenant }) => ({
  accounts: accountsIn(tenant).map(({ identityId, attributes }) => [
    identityId,
    ...KEPT.map((name) => attributes[name]),
  ]),
  forms: structuredClone(openInstances(tenant)),
})

test('two runs change no identifier, link or status, raise no form, send no email, and write nothing but the lock', async () => {
  const { company } = await storedTenant()
  const before = stateOf(company)
  expect([before.accounts.length, before.forms.length]).toEqual([8, 1])

  for (const run of [1, 2]) {
    company.calls.length = 0
    await company.aggregate()

    expect(stateOf(company)).toEqual(before)
    expect(company.tenant.emails).toEqual([])
    const writes = company.writes.filter(({ path }) => !path.endsWith('/load-accounts'))
    expect(
      writes.map(({ body }) => body[0].path),
      `run ${run}`,
    ).toEqual(Array(2).fill('/connectorAttributes/processing'))
    expect(company.calls.length).toBeLessThanOrEqual(CALLS_OF_A_QUIET_RUN)
  }
})

test('a refresh of everyone drops the brackets, and keeps every id, name and unique value', async () => {
  const { company } = await storedTenant()
  const identifiers = () =>
    accountsIn(company.tenant).map(({ attributes: { id, name, username } }) => [id, name, username])
  const before = identifiers()
  expect(company.person('mona.berg').dept).toBe('[Law]')

  await company.configure({ forceAttributeRefresh: true }).aggregate()
  expect(identifiers()).toEqual(before)
  expect(company.person('mona.berg').dept).toBe('Law')
})

test('a directory in capitals, which matched nobody before, is asked about 25 accounts at a time', async () => {
  const { company, feeds } = await storedTenant()
  const directory = feeds.find(({ name }) => name === 'Directory')
  const shouted = Array.from({ length: 60 }, (_, at) => ({
    id: `x${at}`,
    name: `x${at}`,
    attributes: { first: 'JILL', last: 'SMITH' },
  }))
  feedSources(
    company.tenant,
    feeds.map((feed) => (feed === directory ? { ...feed, rows: [...feed.rows, ...shouted] } : feed)),
  )
  for (const account of company.tenant.accounts.values())
    if (account.name.startsWith('x')) account.modified = '2026-01-01'

  const open = []
  for (let run = 0; run < 3; run++) {
    await company.aggregate()
    open.push(openInstances(company.tenant).length - 1)
  }
  expect(open).toEqual([25, 50, 60])
  expect(company.config.fusionTakenOverAt).toBe(false)
})

test('as a workspace it opens whole, and a run finds nothing to change', async () => {
  const { run, options } = storedWorkspace()
  const before = loadState(options.directory)
  const results = await run()

  expect(Object.values(results)).toMatchObject(
    [...before.results.values()].map(({ accountId, outcome, personId }) => ({
      accountId,
      outcome,
      personId,
    })),
  )
  expect(accountsIn(loadState(options.directory).tenant)).toEqual(accountsIn(before.tenant))
})
