import { describe, expect, test } from 'vitest'
import { diffReport } from '../../src/cli/diff'
import { diff } from '../../src/tasks/diff/diff'
import { inProcess } from '../support/in-process'
import { SMALL_CONFIG } from '../support/workspace'

const UUID_ID = { name: 'id', expression: '$UUID' }
const [, NAME] = SMALL_CONFIG.uniqueAttributeDefinitions
const CONFIG = { ...SMALL_CONFIG, uniqueAttributeDefinitions: [UUID_ID, NAME] }

function bench(files = {}) {
  const folder = inProcess({ 'fusion.json': CONFIG, ...files })
  const compare = (flags = {}) => diff({ ...folder.options, ...flags }, folder.watcher)

  /** The changes that these settings would make, each as a short line. */
  async function changesWith(settings, flags = {}) {
    folder.write('next.json', { ...JSON.parse(folder.read('fusion.json')), ...settings })
    const { changes } = await compare({ file: 'next.json', ...flags })
    return changes.map(({ kind, ref, attribute, before, after }) =>
      [kind, ref, attribute, before ?? '-', after ?? '-']
        .filter((part) => part !== undefined)
        .map(String)
        .join(' '),
    )
  }
  return { ...folder, compare, changesWith }
}

describe('two first loads', () => {
  test('random values, what is made from them, and the time are no difference', async () => {
    const { changesWith } = bench({
      'fusion.json': {
        ...CONFIG,
        normalAttributeDefinitions: [{ name: 'seen', expression: '$Datefns.now().getTime()' }],
        uniqueAttributeDefinitions: [
          UUID_ID,
          NAME,
          { name: 'badge', expression: '$id.substring(0, 8)' },
          { name: 'pin', expression: '$Math.random()' },
        ],
      },
    })
    expect(await changesWith({}, { fresh: true })).toEqual([])
  })

  test('a random value of another shape is a difference', async () => {
    const uniqueAttributeDefinitions = [{ name: 'id', expression: 'X-$UUID' }, NAME]
    const changes = await bench().changesWith({ uniqueAttributeDefinitions }, { fresh: true })
    expect(changes).toHaveLength(3)
    expect(changes[0]).toMatch(/^renamed @mara id [\da-f-]{36} X-[\da-f-]{36}$/)
  })

  test('a UUID as the last resort hides no rename, and is none itself', async () => {
    const name = { ...NAME, expression: '${first}.${last}$counter', fallbacks: ['person-$UUID'] }
    const { changesWith } = bench({
      'fusion.json': { ...CONFIG, matchingConfigs: [], uniqueAttributeDefinitions: [UUID_ID, name] },
      'hr.csv': 'no,first,last\n001,Wen,Liu\n002,Wen,Liu\n003,,\n',
    })
    const sources = [{ name: 'HR', accountFilter: 'nativeIdentity in ("002", "003")' }]
    const changes = await changesWith({ sources }, { fresh: true })

    expect(changes.filter((line) => line.startsWith('renamed'))).toEqual([
      'renamed @wen.liu1 name wen.liu1 wen.liu',
    ])
  })

  test('a link that becomes a review, and a review that becomes a person', async () => {
    const changes = await bench().changesWith(
      { fusionMergingExactMatch: false, fusionAverageScore: 100 },
      { fresh: true },
    )
    expect(changes).toEqual([
      'created HR/002 review theo.okorro',
      'review HR/001 mara review',
      'value @mara no 001 -',
    ])
  })

  test('a person of their own who becomes a link is not called dropped', async () => {
    const { changesWith } = bench({
      'fusion.json': { ...CONFIG, matchingConfigs: [] },
      'hr.csv': 'no,first,last\n001,Mara,Jensen\n',
    })
    const { matchingConfigs } = CONFIG
    expect(await changesWith({ matchingConfigs }, { fresh: true })).toEqual([
      'linked HR/001 mara.jensen mara',
      'value @mara no - 001',
    ])
  })

  test('another template renames, and the person is still recognised', async () => {
    const uniqueAttributeDefinitions = [UUID_ID, { ...NAME, expression: '$last' }]
    const changes = await bench().changesWith({ uniqueAttributeDefinitions }, { fresh: true })
    expect(changes).toEqual(['renamed @wen.liu name wen.liu liu'])
  })
})

describe('after a run', () => {
  test("the base is the last run's config, and nothing is saved", async () => {
    const { run, write, read, compare } = bench()
    await run({ overrides: ['forceAttributeRefresh=true'] })
    const state = read('.fusion/state.jsonl')
    expect(await compare()).toMatchObject({ settings: [], changes: [] })

    write('fusion.json', { ...CONFIG, keepApart: [{ source: 'HR', account: '001', identity: 'mara' }] })
    const difference = await compare()
    expect(difference.settings).toMatchObject([{ key: 'keepApart', before: null }])
    expect(diffReport(difference, {}).json.counts).toMatchObject({ split: 1, created: 1, moved: 0 })
    expect(read('.fusion/state.jsonl')).toBe(state)
  })

  test('a filter splits an account off, and drops the person whom it empties', async () => {
    const { run, changesWith } = bench()
    await run()
    const sources = [{ name: 'HR', accountFilter: 'nativeIdentity eq "002"' }]

    expect(await changesWith({ sources, deleteEmpty: true })).toEqual([
      'split HR/001 mara excluded',
      'split HR/003 wen.liu excluded',
      'dropped @wen.liu wen.liu -',
    ])
  })

  test('a changed definition shows on stored people, with a warning of when it reaches them', async () => {
    const { run, changesWith, warnings } = bench()
    await run()
    const normalAttributeDefinitions = [{ name: 'last', expression: '$last', case: 'upper' }]

    expect(await changesWith({ normalAttributeDefinitions })).toContain('value @wen.liu last Liu LIU')
    expect(warnings.join()).toContain('forceAttributeRefresh')
  })

  test('turning correlation on is a change of the accounts', async () => {
    const { run, changesWith } = bench()
    await run()
    expect(await changesWith({ sources: [{ name: 'HR', correlationMode: 'correlate' }] })).toEqual([
      'value HR/001 correlation - mara',
      'value HR/003 correlation - wen.liu',
    ])
  })

  test('only --stored shows what new data would do', async () => {
    const workspace = {
      ...CONFIG.workspace,
      sources: { HR: { file: 'hr.csv', id: 'no', identity: 'owner' } },
    }
    const { run, write, changesWith } = bench({
      'fusion.json': { ...CONFIG, workspace },
      'hr.csv': 'no,first,last,owner\n001,Mara,Jensen,\n',
    })
    await run()
    write('hr.csv', 'no,first,last,owner\n001,Mara,Jensen,theo\n')

    expect(await changesWith({})).toEqual([])
    expect(await changesWith({}, { stored: true })).toContain('moved HR/001 mara theo')
  })

  test('what the removal guard would stop is shown, with a warning', async () => {
    const rows = Array.from({ length: 12 }, (_, at) => `${at},F${at},L${at}`)
    const { run, changesWith, warnings } = bench({
      'fusion.json': { ...CONFIG, matchingConfigs: [] },
      'hr.csv': ['no,first,last', ...rows].join('\n'),
    })
    await run()

    const changes = await changesWith({ sources: [{ name: 'HR', accountFilter: 'name eq "0"' }] })
    expect(changes.filter((line) => line.startsWith('split'))).toHaveLength(11)
    expect(warnings.join()).toContain('A run would stop here')
  })
})

test('with no run and no second config, there is nothing to compare', async () => {
  await expect(bench().compare()).rejects.toThrow('There is no last run')
})

test('--exit-code gives 3 for a change, and a value cannot forge a line', async () => {
  const { fusion } = bench({ 'hr.csv': 'no,first,last\n003,"Wen\nNobody would be affected.\u001b[2J",Liu\n' })
  const definitions = JSON.stringify([{ name: 'first', expression: 'x' }])
  const { exit, stdout } = await fusion(
    'diff',
    '--exit-code',
    '--set',
    `normalAttributeDefinitions=${definitions}`,
  )

  expect(exit).toBe(3)
  expect(stdout).toContain('Wen⏎Nobody would be affected. [2J → x')
})
