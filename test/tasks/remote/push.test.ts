import { rmSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { STATE_KEYS } from '../../../src/config/settings/table'
import { companyWith } from '../../support/company'
import { environmentFor, liveSource } from '../../support/live-source'

async function pulled(config = {}) {
  const live = await liveSource({ config, aggregations: 0 })
  await live.pull()
  return live
}

const patchesOf = (company) => company.writes.map(({ body }) => body)

describe('a push', () => {
  test('patches only the changed settings, once', async () => {
    const { company, edit, push } = await pulled({ deleteEmpty: true })
    edit({ fusionAverageScore: 90, deleteEmpty: undefined, retryDelay: undefined })

    expect(await push({ source: undefined })).toMatchObject({
      applied: true,
      settings: [
        { key: 'deleteEmpty', before: true, after: null },
        { key: 'fusionAverageScore', before: null, after: 90 },
      ],
    })
    expect(await push()).toMatchObject({ applied: false, settings: [] })
    expect(patchesOf(company)).toEqual([
      [
        { op: 'remove', path: '/connectorAttributes/deleteEmpty' },
        { op: 'add', path: '/connectorAttributes/fusionAverageScore', value: 90 },
      ],
    ])
  })

  test('neither minds nor touches the state, the secrets and the proxy', async () => {
    const { company, edit, push, warnings } = await pulled()
    const own = {
      ...Object.fromEntries(Object.values(STATE_KEYS).map((key) => [key, { moved: key }])),
      clientSecret: 'rotated',
      proxyUrl: 'https://proxy.invalid',
      reset: true,
    }
    company.configure(structuredClone(own))
    edit({ maxAttempts: 5, proxyUrl: 'https://other.invalid', reset: false, unheardOf: 1 })
    await push()

    expect(company.config).toMatchObject({ ...own, maxAttempts: 5 })
    expect(patchesOf(company).flat()).toHaveLength(1)
    expect(warnings.join()).toContain('proxyUrl: This belongs to one tenant, and is not sent')
  })

  test.each([
    ...Object.values(STATE_KEYS).map((key) => `${key}={}`),
    'clientSecret=abc',
    'reset=true',
    'resetAccounts=true',
    'fusionAverageScore=101',
  ])('refuses %s before any call', async (override) => {
    const { company, push, write } = await liveSource({ aggregations: 0 })
    write('fusion.json', {})

    await expect(push({ overrides: [override] })).rejects.toMatchObject({ code: 'bad-input' })
    expect(company.calls).toEqual([])
  })

  test('can ask for one refresh, which is no conflict when it turns itself off', async () => {
    const { company, push } = await pulled()
    await push({ overrides: ['forceAttributeRefresh=true'] })
    expect(company.config.forceAttributeRefresh).toBe(true)

    await company.aggregate()
    expect(await push()).toMatchObject({ applied: false })
  })

  test('sends nothing that was not approved', async () => {
    const { company, edit, push } = await pulled()
    edit({ maxAttempts: 5 })

    const approve = () => {
      throw new Error('No.')
    }
    await expect(push({ approve })).rejects.toThrow('No.')
    expect(company.writes).toEqual([])
  })

  test('whose reply is lost is not sent twice', async () => {
    const { company, edit, push } = await pulled({ deleteEmpty: true })
    edit({ deleteEmpty: undefined })
    company.fail('PATCH /sources', { status: 502, times: 1, afterDoingIt: true })

    expect(await push()).toMatchObject({ applied: true })
    expect(company.writes).toHaveLength(1)
  })

  test('keeps a 2.2 source at 2.2 when the key that showed it goes', async () => {
    const { company, edit, push } = await pulled({ fusionManualReviewScore: 85 })
    edit({ fusionManualReviewScore: undefined })
    await push()

    expect(company.config.ngVersion).toBe('2.2')
  })
})

describe("somebody else's change", () => {
  test('stops a push until it is pulled', async () => {
    const { company, edit, push, pull } = await pulled()
    edit({ fusionAverageScore: 90 })
    company.configure({ maxAttempts: 7 })

    await expect(push()).rejects.toMatchObject({ code: 'refused', problems: [{ key: 'maxAttempts' }] })
    expect(company.writes).toEqual([])

    await pull({ configOnly: true })
    await push()
    expect(company.config).toMatchObject({ fusionAverageScore: 90, maxAttempts: 7 })
  })

  test('stops it too if it comes while the user reads', async () => {
    const { company, edit, push } = await pulled()
    edit({ fusionAverageScore: 90 })

    const approve = () => void company.configure({ fusionAverageScore: 70 })
    await expect(push({ approve })).rejects.toMatchObject({ code: 'refused' })
    expect(company.writes).toEqual([])
  })
})

describe('another tenant', () => {
  test('takes the config file alone, by source name, and only when the source is named', async () => {
    const { push, path, config, warnings } = await pulled({ fusionAverageScore: 90 })
    const other = await companyWith({ config: { spConnectorInstanceId: 'other', fusionState: { id: 9 } } })
    const to = environmentFor(other)

    await expect(push({ to, source: undefined })).rejects.toThrow('--source')
    for (const name of ['pulled', '.fusion']) rmSync(path(name), { recursive: true })
    await push({ to })

    const { matchingConfigs } = config()
    expect(other.config).toMatchObject({
      matchingConfigs,
      spConnectorInstanceId: 'other',
      fusionState: { id: 9 },
    })
    expect(other.config).not.toHaveProperty('workspace')
    expect(warnings).toEqual([expect.stringContaining('was never pulled here')])
  })

  test('that lacks a source is left alone', async () => {
    const { push } = await pulled()
    const other = await companyWith({ sources: { HR2: {} } })

    await expect(push({ to: environmentFor(other) })).rejects.toThrow('no source named "HR"')
    expect(other.writes).toEqual([])
  })
})
