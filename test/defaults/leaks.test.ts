// With no setting to ask for it, secrets and personal data stay in.
import { describe, expect, test } from 'vitest'
import { CommandLog } from '../../src/commands/command-log'
import { checkRemoteSettings } from '../../src/config/remote-checks'
import { logTo } from '../../src/model/log'
import { Secrets } from '../../src/model/secrets'
import { Diagnostics } from '../../src/report/diagnostics'
import { identityIdFor } from '../../src/sandbox/tenant'
import { init } from '../../src/tasks/init/init'
import { REVIEW, companyWith, named } from '../support/company'
import { configWith } from '../support/config'
import { inProcess } from '../support/in-process'
import { change, disable, reviewerOf, update } from '../support/requests'

describe('plain http', () => {
  const FAR = 'http://fusion.invalid/'
  const check = (settings) => () =>
    checkRemoteSettings(configWith(settings), { forwards: 'proxyUrl' in settings })

  test.each(['baseurl', 'proxyUrl'])('beyond loopback is refused for %s, unless it is allowed', (key) => {
    expect(check({ [key]: FAR })).toThrow(new RegExp(`${key}.*allowPlainHttp`))
    expect(check({ [key]: FAR, allowPlainHttp: true })).not.toThrow()
    expect(check({ [key]: 'http://127.0.0.1:3000/' })).not.toThrow()
  })

  test('gets no log, and one warning says so', async () => {
    const lines = []
    const commandLog = new CommandLog({
      type: 'std:account:list',
      config: configWith({ externalLoggingEnabled: true, externalLoggingUrl: FAR }),
      hostLog: logTo((_, line) => lines.push(line)),
      secrets: new Secrets(),
      diagnostics: new Diagnostics(Date.now),
      deployment: { role: 'server', password: 'a-password' },
    })
    await commandLog.close()
    expect(lines).toEqual([
      expect.stringMatching(/externalLoggingUrl: The log is not posted.*allowPlainHttp/),
    ])
  })
})

describe('reviewers', () => {
  const staff = Object.fromEntries(['rita', 'bo'].map((name) => [name, { email: `${name}@example.com` }]))

  async function ownedByRita() {
    const company = await companyWith({ config: REVIEW, identities: { ...staff, ana: named('Ana Silva') } })
    company.tenant.fusion.ownerId = identityIdFor('rita')
    await company.aggregate()
    await update(company, 'bo', change('Add', reviewerOf('HR')))
    return company
  }

  async function whoIsAsked(company) {
    company.put('HR/h1', named('Ana Silvaa'))
    await company.aggregate()
    expect(company.tenant.emails).toHaveLength(company.formsAbout('HR/h1').length)
    return company
      .formsAbout('HR/h1')
      .map(({ recipients }) => company.tenant.identities.get(recipients[0].id).name)
      .toSorted()
  }

  test('a former owner is none, even if ISC discards the run that says so', async () => {
    const company = await ownedByRita()
    company.tenant.fusion.ownerId = identityIdFor('owner')
    await company.command('std:account:list')

    expect(await whoIsAsked(company)).toEqual(['bo', 'owner'])
    await company.aggregate()
    expect(Object.keys(company.config.fusionGlobalReviewers)).toEqual([identityIdFor('owner')])
  })

  test('an action that was requested outlasts the ownership', async () => {
    const company = await ownedByRita()
    company.tenant.fusion.ownerId = identityIdFor('bo')
    await company.aggregate()
    expect(await whoIsAsked(company.configure({ fusionOwnerIsGlobalReviewer: false }))).toEqual(['bo'])
  })

  test.each([
    ['Fusion account', (company) => disable(company, 'bo')],
    [
      'identity',
      (company) => (company.tenant.identityNamed('bo').pulled = { fields: { disabled: true }, foundBy: {} }),
    ],
  ])('one whose %s is disabled is not asked', async (_, turnOff) => {
    const company = await ownedByRita()
    await turnOff(company)
    expect(await whoIsAsked(company)).toEqual(['rita'])
  })
})

test('init lets only harmless columns into forms and emails', () => {
  const header = 'first_name,last_name,ssn,passport,salary,department'
  const rows = ['Ana,Silva,078-05-1120,X1234567,51000,IT', 'Bo,Dahl,219-09-9999,Y7654321,62000,Legal']
  const file = (id, prefix) =>
    [`${id},${header}`, ...rows.map((row, at) => `${prefix}${at + 7},${row}`)].join('\n')
  const { options, watcher } = inProcess({ 'a.csv': file('emp_no', 'E'), 'b.csv': file('badge', 'B') })
  const sources = ['a.csv', 'b.csv'].map((name) => `${options.directory}/${name}`)

  const { config, compared } = init({ ...options, sources, force: true }, watcher)
  expect(compared).toEqual(expect.arrayContaining(['ssn', 'salary']))
  expect(config.fusionFormAttributes).toEqual(['first_name', 'last_name', 'department'])
})
