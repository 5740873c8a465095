// What the report embeds. test/browser has the page itself.
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { describe, expect, onTestFinished, test } from 'vitest'
import { configuredLevels, measure } from '../../src/ui/report/bands'
import { LINK_EXACT, companyWith, named } from '../support/company'
import { dryRunOfSample, inProcess } from '../support/in-process'
import { reportIn } from '../support/report-page'
import { SMALL_CONFIG, temporaryFolder } from '../support/workspace'

async function reportAfter(workspace, flags = {}) {
  await workspace.run(flags)
  return reportIn(workspace.read(flags.mode === 'dry' ? 'out/dryrun/report.html' : 'out/report.html'))
}

const configured = (settings, files = {}) =>
  inProcess({ 'fusion.json': { ...SMALL_CONFIG, ...settings }, ...files })
const hr = (...lines) => ['no,first,last', ...lines, ''].join('\n')

test.each(['dry', 'until-settled'])(
  'a %s run shows every account, and who came near a new person',
  async (mode) => {
    const files = { 'hr.csv': hr('001,Mara,Jensen', '002,Theo,Okorro', '003,Wen,Liu', '004,Mara,Jonas') }
    const report = await reportAfter(
      configured({ fusionAverageScore: 95, fusionFormAttributes: ['no'] }, files),
      { mode },
    )

    expect(report.scale).toMatchObject({ kind: 'score', floor: 60, thresholds: [{ value: 95 }] })
    expect(report.row('HR/001')).toMatchObject({ outcome: 'linked', identity: 'mara', best: 100 })
    expect(report.row('HR/002')).toMatchObject({
      outcome: 'review',
      best: 98.5,
      summary: 'Theo · Okorro · 002',
    })
    expect(report.row('HR/003')).toMatchObject({ outcome: 'created', best: 0, candidates: [] })
    expect(report.row('HR/003').identifiers).toContainEqual(['name', 'wen.liu'])

    const miss = report.row('HR/004')
    expect(miss).toMatchObject({ outcome: 'created', score: null, bestIdentity: 'mara', disagrees: ['last'] })
    expect(miss.best).toBeGreaterThan(80)
    expect(miss.candidateAccounts[0]).toEqual(['HR/001'])
    expect(miss.shown[0]).toMatchObject({ attribute: 'no', value: '004' })
    expect(report.concern('1 account needs a review')).toBeDefined()
    expect(report.concern('The real run needs 1 review form') !== undefined).toBe(mode === 'dry')
  },
)

test('writeToDisk gives the same page, with an exact match as the link that it will be', async () => {
  const before = process.cwd()
  process.chdir(temporaryFolder())
  onTestFinished(() => process.chdir(before))
  const company = await companyWith({
    config: LINK_EXACT,
    identities: { mara: named('Mara Jensen') },
    sources: { HR: { h1: named('Mara Jensen'), h2: named('Mara Jensenn'), h3: named('Wen Liu') } },
  })
  const { summary } = await company.dryRun({ writeToDisk: true })
  const html = readFileSync(summary.reportHtmlOutputPath, 'utf8')
  const report = reportIn(html)

  expect(report.rows).toMatchObject([
    { outcome: 'linked', identity: 'mara' },
    { outcome: 'review', bestIdentity: 'mara' },
    { outcome: 'created', identity: 'wen.liu' },
  ])
  expect(report.concern('The real run needs 1 review form')).toBeDefined()
  expect(report.quality).toMatchObject([{ name: 'HR', rows: 3 }])
  expect(html).not.toContain(company.config.clientSecret)
})

test('an account that waits for a look-alike goes by the known person whom it matches', async () => {
  const files = { 'hr.csv': hr('001,Theo,Okorro', '002,Theo,Okorro') }
  const report = await reportAfter(configured({ deferLookAlikes: true }, files))

  expect(report.row('HR/002')).toMatchObject({ outcome: 'deferred', bestIdentity: 'theo' })
})

test('the same state gives the same bytes', async () => {
  const workspace = inProcess()
  await workspace.run()
  const first = workspace.read('out/report.html')
  await workspace.run()

  expect(workspace.read('out/report.html')).toBe(first)
})

describe.each(['weighted', 'learned'])('the sample under the %s model', (matchModel) => {
  test("has the command's precision and recall, and a moved threshold foretells the run", async () => {
    const setting = matchModel === 'learned' ? 'matchReviewProbability' : 'fusionAverageScore'
    const dryRun = async (...more) => {
      const fused = await dryRunOfSample([`matchModel=${matchModel}`, ...more])
      return { ...fused, report: reportIn(readFileSync(fused.files.report, 'utf8')) }
    }
    const { quality, report } = await dryRun()
    const levels = configuredLevels(report.scale)
    const { right, predicted, findable, bands } = measure(report.rows, levels)

    expect([right / predicted, right / findable]).toEqual([quality.precision, quality.recall])

    const foretold = measure(report.rows, [98, ...levels.slice(1)]).bands
    const moved = await dryRun(`${setting}=98`)
    expect(foretold.none).toBeGreaterThan(bands.none)
    expect(moved.results.filter(({ score }) => score !== null)).toHaveLength(foretold.review + foretold.link)
  })
})

test('under the learned model a score is a probability, and evidence has a weight and a comment', async () => {
  const { scale, row } = await reportAfter(configured({ matchModel: 'learned' }))

  expect(scale).toMatchObject({ kind: 'probability', thresholds: [{ value: 30 }, { value: 99 }] })
  expect(row('HR/001').candidates[0].evidence[0]).toMatchObject({
    weight: expect.any(Number),
    note: expect.stringMatching(/^Same/),
  })
})

test('no threshold moves an account that a reviewer decided', async () => {
  const workspace = inProcess({ 'decisions.csv': 'source,account_id,decision\nHR,002,new\n' })

  expect((await reportAfter(workspace)).row('HR/002')).toMatchObject({
    how: 'reviewer',
    best: null,
    bestIdentity: 'theo',
  })
})

test('a config that compares nothing has no histogram, and an empty file no rows', async () => {
  expect(await reportAfter(configured({ matchingConfigs: [] }))).toMatchObject({
    scale: null,
    rows: { length: 3 },
  })
  expect((await reportAfter(inProcess({ 'hr.csv': hr() }))).rows).toEqual([])
})

describe('what needs attention', () => {
  test('a warning is listed once, though every pass repeats it', async () => {
    const workspace = configured({ keepTogether: [{ keep: 'mara', fold: 'nobody' }], fusionAverageScor: 1 })
    const { lines } = (await reportAfter(workspace)).concern('warning')

    expect(lines.filter((line) => line.includes('nobody'))).toHaveLength(1)
    expect(lines.filter((line) => line.includes('fusionAverageScor:'))).toHaveLength(1)
  })

  test('people who are dropped, and the accounts that a source loses', async () => {
    const workspace = configured({ deleteEmpty: true })
    await workspace.run()
    workspace.write('hr.csv', hr('001,Mara,Jensen', '002,Theo,Okorro'))
    const report = await reportAfter(workspace)

    expect(report.concern('1 person is dropped').lines).toEqual([expect.stringMatching(/^wen\.liu \(P\d\)$/)])
    expect(report.concern('HR loses 1 of 2 linked accounts').advice).toContain('maxRemovedPercent')
  })

  test('a join, whose folded person is not called dropped', async () => {
    const workspace = inProcess()
    await workspace.run()
    workspace.write('fusion.json', { ...SMALL_CONFIG, keepTogether: [{ keep: 'mara', fold: 'wen.liu' }] })
    const report = await reportAfter(workspace)

    expect(report.concern('1 join').lines).toEqual([expect.stringContaining('wen.liu into mara')])
    expect(report.concern('dropped')).toBeUndefined()
    expect(report.row('HR/003')).toMatchObject({ identity: 'mara', affectedBy: ['keepTogether'] })
  })

  test('reviews that wait for their turn', async () => {
    const files = { 'hr.csv': hr('001,Mara,Jenssen', '002,Theo,Okura') }
    const report = await reportAfter(configured({ maxNewReviewsPerRun: 1 }, files), { mode: 'dry' })

    expect(report.concern('1 account needs a review')).toBeDefined()
    expect(report.concern('1 review waits').advice).toContain('`maxNewReviewsPerRun` is 1')
    expect(report.rows.map(({ affectedBy }) => affectedBy)).toEqual([[], ['maxNewReviewsPerRun']])
  })
})

describe('with a directory', () => {
  const withDirectory = (settings, directory) =>
    configured(
      {
        workspace: {
          ...SMALL_CONFIG.workspace,
          sources: { HR: { file: 'hr.csv', id: 'no' }, AD: { file: 'ad.csv', id: 'login' } },
        },
        sources: [
          { name: 'HR' },
          { name: 'AD', sourceType: 'orphan', activeWhen: "attributes.state == 'on'" },
        ],
        ...settings,
      },
      { 'ad.csv': `login,first,last,state\n${directory}\n` },
    )

  test('a username that waits shows on the person, and on the account that holds it', async () => {
    const username = { name: 'username', expression: '$last', case: 'lower', checkAgainst: ['AD::login'] }
    const uniqueAttributeDefinitions = [...SMALL_CONFIG.uniqueAttributeDefinitions, username]
    const report = await reportAfter(withDirectory({ uniqueAttributeDefinitions }, 'liu,Wenn,Liu,on'))

    expect(report.concern('1 unique value waits').lines[0]).toContain('gets no "username" yet')
    expect(['HR/003', 'AD/liu'].map((ref) => report.row(ref).affectedBy)).toEqual([
      ['checkAgainst'],
      ['checkAgainst'],
    ])
  })

  test("a leaver's inactive account says so", async () => {
    const workspace = withDirectory({ keepLastMatchValues: true }, 'liu,Wen,Liu,off')
    await workspace.run()
    workspace.write('hr.csv', hr('001,Mara,Jensen'))

    expect((await reportAfter(workspace)).row('AD/liu').affectedBy).toEqual([
      'activeWhen',
      'keepLastMatchValues',
    ])
  })
})

test('data quality tells of gaps, placeholders and mixed dates, and shows no password', async () => {
  const lines = [
    '1,A,x,1990-04-02,hunter22,',
    '2,B,N/A,25/12/1980,hunter22,',
    '3,,x,03/04/1970,hunter22,',
    '4,D,x,1900-01-01,,',
  ]
  const workspace = inProcess({ 'hr.csv': ['no,first,last,born,password,blank', ...lines].join('\n') })
  const { quality } = await reportAfter(workspace, { mode: 'dry' })
  const [, first, last, born, password, blank] = quality[0].columns

  expect(quality.map(({ name, rows }) => [name, rows])).toEqual([
    ['HR', 4],
    ['Identities', 2],
  ])
  expect([first.filled, first.distinct, blank.filled, password.filled]).toEqual([3, 3, 0, 3])
  expect(last).toMatchObject({ commonest: [['x', 3]], placeholders: [['N/A', 1]], dateFormats: [] })
  expect(born).toMatchObject({
    placeholders: [['1900-01-01', 1]],
    dateFormats: [
      ['DD/MM/YYYY', 2],
      ['YYYY-MM-DD', 2],
    ],
  })
  expect(workspace.read('out/dryrun/report.html')).not.toContain('hunter22')
})

test('a value cannot end its element, and only our own script may run', async () => {
  const hostile = '</script><!--<script>alert(1)</script>'
  const workspace = inProcess({ 'hr.csv': hr(`${hostile},${hostile},Liu`) })
  const report = await reportAfter(workspace)
  const html = workspace.read('out/report.html')
  const [, script] = /<script>(.*)<\/script>/s.exec(html)

  expect(report.rows[0].accountId).toBe(hostile)
  expect(html).not.toContain('<script>alert')
  expect(html).toContain(`default-src 'none'`)
  expect(html).toContain(`script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`)
})
