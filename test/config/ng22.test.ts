import { describe, expect, test } from 'vitest'
import { connectorSpec, initialValues } from '../../scripts/generated/connector-spec'
import { ALL_SETTINGS } from '../../src/config/settings/table'
import { describeProblem } from '../../src/model/fusion-error'
import { companyWith } from '../support/company'
import { configWith } from '../support/config'

const warningsOn = (settings) => configWith(settings).warnings.map(describeProblem)

describe('the version', () => {
  test.each([
    [{}, '2.1'],
    [{ fusionEnableAutoMerge: false }, '2.2'],
    [{ resetAccounts: null, fusionManualReviewScore: '' }, '2.1'],
    [{ ngVersion: '2.1', fusionManualReviewScore: 70 }, '2.1'],
    [{ ngVersion: 2.2 }, '2.2'],
  ])('of %j is %s', (settings, version) => {
    expect(configWith(settings).ngVersion).toBe(version)
  })

  test('is stored once an aggregation that found it has succeeded', async () => {
    const company = await companyWith({ config: { fusionManualReviewScore: 70 } })
    await company.dryRun()
    expect(company.config.ngVersion).toBeUndefined()

    await company.aggregate()
    expect(company.config.ngVersion).toBe('2.2')
    expect(company.logged.join('\n')).toContain('holds fusionManualReviewScore, so it ran NG 2.2')
  })

  test('is not stored on a source of 2.1, and neither is any key of 2.2', async () => {
    const company = await companyWith({ config: { reset: true } })
    await company.aggregate()
    await company.aggregate()

    const added = Object.keys(company.config).filter(
      (key) => key === 'ngVersion' || ALL_SETTINGS[key]?.isSince22,
    )
    expect(added).toEqual([])
  })

  test("hides 2.2's keys on ISC's form, which gives them no starting value", () => {
    const fields = connectorSpec()
      .sourceConfig.flatMap(({ items }) => items.flatMap((section) => section.items))
      .filter(({ key }) => ALL_SETTINGS[key].isSince22)

    expect(fields.length).toBeGreaterThan(10)
    for (const field of fields) {
      expect(field).toMatchObject({ parentKey: 'ngVersion', parentValue: '2.2' })
      expect(initialValues()).not.toHaveProperty(field.key)
    }
  })
})

describe('of several names', () => {
  test.each([
    [{ fusionManualReviewScore: 0, fusionAverageScore: 90 }, { fusionAverageScore: 0 }],
    [{ fusionManualReviewScore: '', fusionAverageScore: 90 }, { fusionAverageScore: 90 }],
    [{ fusionEnableAutoMerge: false, fusionMergingExactMatch: true }, { fusionMergingExactMatch: false }],
    [
      { fusionMergingExactMatch: false, fusionEnableAutoAssignment: true },
      { fusionMergingExactMatch: false },
    ],
    [{ fusionEnableAutoAssignment: 'true' }, { fusionMergingExactMatch: true }],
    [{ fusionAutoAssignmentScore: '97' }, { fusionAutoMergeScore: 97 }],
    [{ resetAccounts: false, reset: true }, { reset: false }],
  ])('the first that is stored wins in %j', (settings, expected) => {
    expect(configWith(settings)).toMatchObject(expected)
  })

  test('a loser that differs is named beside the winner, and one that agrees is not', () => {
    expect(warningsOn({ fusionManualReviewScore: 85, fusionAverageScore: 70 })).toEqual([
      'fusionAverageScore: It is 70, but fusionManualReviewScore is 85, and fusionManualReviewScore wins.',
    ])
    expect(warningsOn({ fusionManualReviewScore: 85, fusionAverageScore: '85' })).toEqual([])
  })

  test('a bad value is reported under the name that holds it', () => {
    expect(() => configWith({ fusionManualReviewScore: 140 })).toThrow(/^fusionManualReviewScore: .*0 to 100/)
  })
})

describe('what is left out', () => {
  const OWNERSHIP = { sourceType: 'orphan', orphanProcessingMode: 'ownership' }

  test.each([
    [{ internal: true }, /sources\[0\]\.internal: .*type record, or use checkAgainst/],
    [OWNERSHIP, /sources\[0\]\.orphanProcessingMode: .*Disable this card/],
  ])('is refused on the card %j, unless that is disabled', (card, message) => {
    expect(() => configWith({ sources: [{ name: 'HR', ...card }] })).toThrow(message)
    expect(configWith({ sources: [{ name: 'HR', ...card, enabled: false }] }).sources).toEqual([])
  })

  test.each(['customizerIndicesDir', 'customizerInternalRecordsDir'])(
    'is refused before any call if the input has %s',
    async (key) => {
      const company = await companyWith()
      company.calls.length = 0

      await expect(company.command('std:account:list', { [key]: 'packed' })).rejects.toThrow(
        new RegExp(`${key}: .*checkAgainst`),
      )
      expect(company.calls).toEqual([])
    },
  )

  test('is ignored where that does no harm, with a warning for recordings', () => {
    const sources = [{ name: 'HR', ...OWNERSHIP, orphanProcessingMode: 'assignment' }]

    expect(warningsOn({ sources, externalRecordingEnabled: true, scoringMaxConcurrency: 4 })).toEqual([
      expect.stringMatching(/^externalRecordingEnabled: .*fusion pull/),
    ])
  })
})
