import { setTimeout as sleep } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { LIST, STAFF, TEST, holdAccounts, proxySettings, runDeployed, servedCompany } from '../support/proxy'

const NAMES = ['ada', 'bo', 'chen', 'dara']
const SETUP = {
  ...STAFF,
  config: { includeIdentities: false },
  identities: Object.fromEntries(NAMES.map((name) => [name, {}])),
}

async function create(company, url, identity) {
  const [{ key }] = await runDeployed(company, 'std:account:create', proxySettings(url), {
    input: { identity },
  })
  return key.simple.id
}

test.each([1, 4])(
  'creates that come at once through %i servers all get a number of their own',
  async (count) => {
    const servers = await Promise.all(Array.from({ length: count }, () => servedCompany({}, SETUP)))
    const [{ company }] = servers
    company.faults.push(() => sleep(30))

    const ids = await Promise.all(NAMES.map((name, at) => create(company, servers[at % count].url, name)))
    expect(new Set(ids)).toEqual(new Set(['P1', 'P2', 'P3', 'P4']))
  },
)

test('a create waits for an aggregation, while a second aggregation is turned away and other commands go on', async () => {
  const { company, url, forward } = await servedCompany({}, SETUP)
  const hold = holdAccounts(company)
  const aggregated = forward(LIST)
  await hold.reached()

  const created = create(company, url, 'ada')
  await expect(forward(LIST)).rejects.toThrow('Another aggregation')
  expect(await forward(TEST)).toEqual([{}])

  hold.release()
  expect([(await aggregated).length, await created]).toEqual([2, 'P3'])
})
