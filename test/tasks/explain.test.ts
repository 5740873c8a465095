import { describe, expect, test } from 'vitest'
import { explanationLines } from '../../src/cli/explain'
import { explain } from '../../src/tasks/explain/explain'
import { unlink } from '../../src/tasks/unlink'
import { inProcess } from '../support/in-process'
import { liveSource } from '../support/live-source'
import { SMALL_CONFIG } from '../support/workspace'

function bench(settings = {}, files = {}) {
  const folder = inProcess({ 'fusion.json': { ...SMALL_CONFIG, ...settings }, ...files })

  async function explained(ref, flags = {}) {
    const explanation = await explain({ ...folder.options, ref, ...flags }, folder.watcher)
    return {
      ...explanation,
      text: explanationLines(explanation).join('\n'),
      value: (name) => explanation.values.find(({ attribute }) => attribute === name),
      effect: (key) => explanation.effects.find((effect) => effect.key === key)?.message,
    }
  }
  return { ...folder, explain: explained }
}

/** Mara has an account in HR and one in Students. */
function twoSources(settings = {}, cards = [{ name: 'HR' }, { name: 'Students' }]) {
  const sources = {
    HR: { file: 'hr.csv', id: 'no', identity: 'owner' },
    Students: { file: 'students.csv', id: 'sid', identity: 'owner' },
  }
  return bench(
    { workspace: { ...SMALL_CONFIG.workspace, sources }, sources: cards, ...settings },
    {
      'hr.csv': 'no,first,last,status,owner\n001,Mara,Berg,Left,mara\n002,Theo,Okoro,Active,theo\n',
      'students.csv': 'sid,first,last,status,owner\ns1,Mara,Lund,Enrolled,mara\n',
    },
  )
}

describe('an account', () => {
  test('is explained before any run, and nothing is saved', async () => {
    const folder = bench()
    const { isPreview, accounts, text } = await folder.explain('HR/002')

    expect(isPreview).toBe(true)
    expect(accounts).toMatchObject([{ outcome: 'review', candidates: [{ identity: 'theo' }] }])
    expect(text).toMatch(/\+ +last +Okorro +Okoro +\d+ +jaro-winkler: reaches 80/)
    expect(() => folder.read('.fusion/state.jsonl')).toThrow()
  })

  test('keeps the evidence that it was linked on, and says who decided and when', async () => {
    const folder = bench(
      {},
      { 'decisions.csv': 'source,account_id,identity,decision,by\nHR,002,theo,link,Kim\n' },
    )
    const results = await folder.run()
    const before = folder.read('.fusion/state.jsonl')
    const { accounts, decided, history, isPreview } = await folder.explain('HR/002')

    expect(accounts).toEqual([results['HR/002']])
    expect(accounts[0].candidates[0].evidence[1]).toMatchObject({ value: 'Okorro', candidateValue: 'Okoro' })
    expect(decided[0].why).toMatch(/A reviewer.*Kim/)
    expect(history.at(-1)).toContain(`[${decided[0].on}]`)
    expect(isPreview).toBe(false)
    expect(folder.read('.fusion/state.jsonl')).toBe(before)
  })

  test('has its three nearest misses', async () => {
    const folder = bench(
      { fusionAverageScore: 99 },
      {
        'people.csv': 'login,first,last\na,Wen,Lui\nb,Wes,Lui\nc,Wanda,Lopez\nd,Walter,Moss\n',
        'hr.csv': 'no,first,last\n001,Wen,Liu\n',
      },
    )
    const { nearMisses } = await folder.explain('HR/001')

    expect(nearMisses.map(({ identity }) => identity)).toEqual(['a', 'b', 'c'])
    expect(nearMisses[0]).toMatchObject({
      isMatch: false,
      stoppedBy: [expect.stringContaining('fusionAverageScore')],
    })
  })

  test('can nearly match someone whom the same pass creates', async () => {
    const folder = bench(
      { fusionAverageScore: 99.9, includeIdentities: false },
      { 'hr.csv': 'no,first,last\n001,Wen,Liu\n002,Wen,Liuu\n' },
    )
    expect((await folder.explain('HR/002')).nearMisses).toMatchObject([{ identity: 'wen.liu' }])
    expect((await folder.explain('@wen.liuu')).accounts).toMatchObject([{ accountId: '002' }])
  })

  test('stands where the last run left it, beside what the next would do', async () => {
    const folder = bench()
    await folder.run()
    await unlink(folder.options, { account: 'HR/001' }, folder.watcher)
    const { accounts, next, effect, text } = await folder.explain('HR/001')

    expect(accounts).toMatchObject([{ outcome: 'linked', identity: 'mara' }])
    expect(next).toMatchObject([{ outcome: 'created', identity: 'mara.jensen' }])
    expect(effect('keepApart[0]')).toBe('Keeps HR/001 apart from @mara.')
    expect(text).toContain('After the next run')
  })

  test('that a filter leaves out says so, and cannot be compared', async () => {
    const folder = bench({ sources: [{ name: 'HR', accountFilter: 'name eq "001"' }] })

    expect((await folder.explain('HR/003')).text).toContain("The source's filter leaves it out.")
    await expect(folder.explain('HR/003', { against: '@mara' })).rejects.toThrow('Match never sees HR/003')
  })

  test('cannot forge a line with its values', async () => {
    const folder = bench({}, { 'hr.csv': 'no,first,last\n001,"Wen\nHistory",Liu\n' })

    expect((await folder.explain('HR/001')).text).toContain('Wen⏎History')
  })
})

test('a link that was pulled is no preview, and claims no more than the tenant knows', async () => {
  const { pull, options, watcher } = await liveSource()
  await pull()
  const { isPreview, accounts, decided, history } = await explain({ ...options, ref: 'HR/h1' }, watcher)

  expect(isPreview).toBe(false)
  expect(accounts).toMatchObject([{ outcome: 'linked', identity: 'mara' }])
  expect(decided[0].why).toContain('It was so in the tenant')
  expect(history.length).toBeGreaterThan(0)
})

test('a mistyped REF suggests the nearest', async () => {
  const folder = bench()

  await expect(folder.explain('HR/01')).rejects.toThrow('Did you mean "HR/001"?')
  await expect(folder.explain('@teo')).rejects.toThrow('Did you mean "@theo"?')
  await expect(folder.explain('HR/001', { against: 'Hr/002' })).rejects.toThrow('Did you mean "HR"?')
})

describe('--against', () => {
  const matchingConfigs = SMALL_CONFIG.matchingConfigs.map((rule) => ({
    ...rule,
    mandatory: rule.attribute === 'last',
  }))

  test('names the rule that stops a pair, whichever side is named first', async () => {
    const folder = bench(
      { matchingConfigs, fusionAverageScore: 40 },
      { 'hr.csv': 'no,first,last\n001,Mara,Berg\n' },
    )
    const { against } = await folder.explain('HR/001', { against: '@mara' })

    expect(against.stoppedBy).toEqual([
      expect.stringMatching(/mandatory rule on "last" \(matchingConfigs\[1\]\)/),
    ])
    expect((await folder.explain('@mara', { against: 'HR/001' })).against.score).toBe(against.score)
  })

  test('names a keepApart card', async () => {
    const folder = bench({ keepApart: [{ source: 'HR', account: '001', identity: 'mara' }] })
    const { against } = await folder.explain('HR/001', { against: '@mara' })

    expect(against).toMatchObject({ score: 100, stoppedBy: ['A keepApart card forbids the pair.'] })
  })

  test.each([
    ['HR/001', 'HR/002', 'Mara', 'Theo'],
    ['@theo', '@wen.liu', 'Theo', 'Wen'],
  ])('scores %s against %s', async (ref, other, value, candidateValue) => {
    const { against } = await bench().explain(ref, { against: other })

    expect(against.evidence[0]).toMatchObject({ value, candidateValue })
    expect(against.isMatch).toBe(false)
  })
})

describe('under the learned model', () => {
  const settings = {
    matchModel: 'learned',
    matchAttributes: ['first', 'last', 'dob'].map((attribute) => ({ attribute })),
    deferLookAlikes: true,
  }
  const people = 'login,first,last,dob\nmara,Mara,Jensen,1990-04-03\ntheo,Theo,Okoro,1985-11-20\n'

  test('a review names the one reason that it is no link', async () => {
    const reasonFor = async (row) => {
      const folder = bench(
        { ...settings, matchAutoLink: true, matchLinkProbability: 100 },
        { 'people.csv': people, 'hr.csv': `no,first,last,dob\n001,${row}\n` },
      )
      return (await folder.explain('HR/001')).accounts[0].reason
    }

    expect(await reasonFor('Mara,Jensen,1990-04-04')).toMatch(/is [\d.]+ below matchLinkProbability \(100\)/)
    expect(await reasonFor('Olga,Jensen,1990-04-03')).toContain('The given names differ')
  })

  test('each attribute has its weight and its words', async () => {
    const folder = bench(settings, {
      'people.csv': people,
      'hr.csv': 'no,first,last,dob\n001,Mara,Jensen,\n',
    })
    const { text, against } = await folder.explain('HR/001', { against: '@theo' })

    expect(text).toMatch(/\+ +last +Jensen +Jensen +\+[\d.]+ bits +Same last/)
    expect(text).toMatch(/· +dob +\(none\) +1990-04-03 +Missing/)
    expect(against.stoppedBy).toEqual([expect.stringContaining('matchReviewProbability')])
  })

  test('sure matches with one person do not wait for each other', async () => {
    const hr = 'no,first,last,dob\n001,Mara,Jensen,1990-04-03\n002,Mara,Jensen,1990-04-03\n'
    const { offeredTo } = await bench(settings, { 'people.csv': people, 'hr.csv': hr }).explain('@mara')

    expect(offeredTo.map(({ outcome }) => outcome)).toEqual(['review', 'review'])
  })
})

test('an account that waits for a look-alike still shows the known person whom it matches', async () => {
  const folder = bench(
    { deferLookAlikes: true },
    { 'hr.csv': 'no,first,last\n001,Theo,Okorro\n002,Theo,Okorro\n' },
  )
  const [account] = (await folder.explain('HR/002')).accounts

  expect(account.reason).toContain('but also HR/001')
  expect(account.candidates.map(({ identity }) => identity)).toEqual(['theo', null])
})

describe('a value', () => {
  test('has its origin, and the values that lost', async () => {
    const { value } = await twoSources().explain('@mara')

    expect(value('last')).toMatchObject({
      value: 'Berg',
      from: 'HR/001',
      overruled: [
        { value: 'Jensen', from: '@mara' },
        { value: 'Lund', from: 'Students/s1', why: 'HR comes first' },
      ],
    })
    expect(value('first').overruled).toEqual([])
    expect(value('id').from).toBe('uniqueAttributeDefinitions[0]')
    expect(value('name').from).toBe('@mara')
  })

  test('that is issued overrules no column of its name', async () => {
    const folder = bench({}, { 'hr.csv': 'no,id,first,last\n001,a,Mara,Jensen\n002,b,Mara,Jensen\n' })

    expect((await folder.explain('@mara')).value('id')).toMatchObject({ value: 'P1', overruled: [] })
  })

  test('follows its map', async () => {
    const attributeMaps = [
      { newAttribute: 'surname', existingAttributes: ['last'], attributeMerge: 'source', source: 'Students' },
      { newAttribute: 'status', attributeMerge: 'list' },
    ]
    const { value } = await twoSources({ attributeMaps }).explain('@mara')

    expect(value('surname')).toMatchObject({
      from: 'Students/s1',
      note: 'column last',
      overruled: [{ value: 'Berg', why: 'the map does not read this account' }],
    })
    expect(value('status')).toMatchObject({ from: 'HR/001, Students/s1', overruled: [] })
  })

  test('that a changed map has not reached yet is from an earlier run', async () => {
    const folder = twoSources({ matchingConfigs: [] })
    await folder.run()
    const overrides = [
      'attributeMaps=[{"newAttribute":"last","attributeMerge":"source","source":"Students"}]',
    ]
    const { value } = await folder.explain('@mara', { overrides })

    expect(value('last')).toMatchObject({
      value: 'Berg',
      from: 'an earlier run',
      overruled: [{ value: 'Lund' }],
    })
  })
})

describe('a setting shows its effect', () => {
  test('activeWhen', async () => {
    const cards = [{ name: 'HR', activeWhen: "attributes.status == 'Active'" }, { name: 'Students' }]
    const { value, effect } = await twoSources({}, cards).explain('@mara')

    expect(value('status')).toMatchObject({
      value: 'Enrolled',
      overruled: [{ value: 'Left', why: 'not active under activeWhen' }],
    })
    expect(effect('sources[0].activeWhen')).toContain('HR/001 fails')
  })

  test('keepLastMatchValues, and the guard of a source', async () => {
    const cards = [
      { name: 'HR', maxRemovedPercent: 90 },
      { name: 'Students', sourceType: 'record' },
    ]
    const folder = twoSources({ keepLastMatchValues: true }, cards)
    await folder.run()
    folder.write('hr.csv', 'no,first,last,status,owner\n002,Theo,Okoro,Active,theo\n')
    const { value, effect } = await folder.explain('Students/s1')

    expect(value('last')).toMatchObject({ value: 'Berg', note: 'keepLastMatchValues keeps it' })
    expect(effect('keepLastMatchValues')).toContain('first, last')
    expect(effect('sources[0].maxRemovedPercent')).toContain('HR loses 1 of 2')
  })

  test('keepTogether, on both people', async () => {
    const folder = bench()
    await folder.run()
    const overrides = ['keepTogether=[{"keep":"mara","fold":"wen.liu"}]']

    for (const ref of ['@mara', '@wen.liu']) {
      const { effect, next } = await folder.explain(ref, { overrides })
      expect(effect('keepTogether[0]')).toContain('1 account moves')
      expect(next).toMatchObject([{ accountId: '003', identity: 'mara' }])
    }
  })

  test('maxNewReviewsPerRun and fusionReviewEmail', async () => {
    const folder = bench(
      { maxNewReviewsPerRun: 1, fusionReviewEmail: 'digest' },
      { 'hr.csv': 'no,first,last\n001,Marra,Jenson\n002,Theo,Okorro\n' },
    )

    expect((await folder.explain('HR/001')).effect('maxNewReviewsPerRun')).toContain('number 1 of 1')
    expect((await folder.explain('HR/002')).effect('fusionReviewEmail')).toContain('digest')
    expect((await folder.explain('@mara')).offeredTo).toMatchObject([{ accountId: '001' }])
  })

  test('a username that waits for a review', async () => {
    const username = { name: 'username', expression: '$first', case: 'lower', checkAgainst: ['HR::uid'] }
    const folder = bench(
      { uniqueAttributeDefinitions: [...SMALL_CONFIG.uniqueAttributeDefinitions, username] },
      { 'hr.csv': 'no,first,last,uid\n002,Theo,Okorro,theo\n' },
    )

    for (const ref of ['@theo', 'HR/002'])
      expect((await folder.explain(ref)).effect('uniqueAttributeDefinitions[2].checkAgainst')).toContain(
        'has "theo"',
      )
  })
})
