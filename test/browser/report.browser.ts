import { readFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { parse } from 'csv-parse/sync'
import { expect, test } from 'vitest'
import { dryRunOfSample, inProcess } from '../support/in-process'
import { SMALL_CONFIG } from '../support/workspace'
import { HOSTILE, LOOKS, expectAccessible, press, textOf, withChromium } from './browser'

const open = withChromium()

async function sampleReport(...overrides) {
  const { files } = await dryRunOfSample(overrides)
  return pathToFileURL(files.report).href
}

async function reportOf(files) {
  const workspace = inProcess(files)
  await workspace.run()
  return pathToFileURL(workspace.path('out/report.html')).href
}

const chosenIn = (page) => page.getByRole('region', { name: 'The chosen account' })
const countIn = (page) => page.locator('#accounts')
const figureOf = async (page, label) =>
  Number(await page.locator('.scores .tile', { hasText: label }).locator('.figure').innerText())

async function exported(page) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByText('Export CSV').press('Enter'),
  ])
  return parse(readFileSync(await download.path()), { columns: true, bom: true })
}

test.each(['weighted', 'learned'])('under the %s model it is accessible in every look', async (model) => {
  const url = await sampleReport(`matchModel=${model}`, 'misspelt=1')
  const backgrounds = new Set()

  for (const look of LOOKS) {
    const page = await open(url, look)
    await chosenIn(page).waitFor()
    await expectAccessible(page)
    backgrounds.add(await page.evaluate('getComputedStyle(document.body).backgroundColor'))
  }
  expect(backgrounds.size).toBe(2)
})

test('dragging the threshold changes the counts, and shows who moves', async () => {
  const page = await open(await sampleReport('matchModel=weighted'))
  const before = await figureOf(page, 'No match')
  const handle = await page.getByRole('slider').boundingBox()
  const chart = await page.locator('.histogram').boundingBox()

  await page.mouse.move(handle.x + handle.width / 2, handle.y + 60)
  await page.mouse.down()
  await page.mouse.move(chart.x + chart.width, handle.y + 60, { steps: 4 })
  await page.mouse.up()
  await textOf(page.locator('.scores')).toContain('--set fusionAverageScore=100')
  await textOf(page.locator('.tile', { hasText: 'Recall' })).not.toContain('100%')
  const moved = (await figureOf(page, 'No match')) - before
  expect(moved).toBeGreaterThan(0)

  await page.getByText('Show who moves').click()
  await textOf(countIn(page)).toBe(`Accounts ${moved} of 371`)
  await page.getByText('Reset').click()
  await expect.poll(() => figureOf(page, 'No match')).toBe(before)
})

test("the learned model's thresholds move by keys and cannot cross, and its evidence is weighed", async () => {
  const page = await open(await sampleReport('matchModel=learned'))
  await page.getByRole('slider', { name: 'Review' }).press('End')
  await page.getByRole('slider', { name: 'Link' }).press('Home')

  await textOf(page.locator('.scores code').first()).toBe('--set matchReviewProbability=98')
  await textOf(chosenIn(page)).toMatch(/[\d.]+%.* \+\d+\.\d Same/)
})

test('the keyboard alone filters, searches, walks the list and exports it', async () => {
  const page = await open(await sampleReport('matchModel=weighted'))
  await page.getByRole('button', { name: /In review/ }).press('Enter')
  await press(page, 'End')
  await textOf(chosenIn(page)).toContain('Peggy Sandoval')
  const rows = await exported(page)
  expect(new Set(rows.map(({ outcome }) => outcome))).toEqual(new Set(['review']))
  await textOf(countIn(page)).toBe(`Accounts ${rows.length} of 371`)

  await press(page, '/')
  await page.keyboard.type('celik')
  await textOf(countIn(page)).toBe('Accounts 1 of 371')
  await textOf(chosenIn(page)).toContain('william.celik')
  expect(await chosenIn(page).locator('mark').count()).toBeGreaterThan(0)

  await page.keyboard.type(' nobody')
  await textOf(page.locator('.accounts')).toContain('No account fits')
  await page.getByText('Clear').press('Enter')
  await page.getByLabel('Order').selectOption('By source and id')
  await page.getByRole('listbox').press('End')
  await textOf(chosenIn(page)).toContain('Directory/')
  expect(await page.getByRole('option', { selected: true }).last().getAttribute('aria-posinset')).toBe('371')
})

test('HTML and formulas stay text, on the page and in the export', async () => {
  const page = await open(
    await reportOf({
      'fusion.json': { ...SMALL_CONFIG, [HOSTILE]: 1 },
      'people.csv': `login,first,last\n${HOSTILE},${HOSTILE},Jensen\n`,
      'hr.csv': `no,first,last,${HOSTILE}\n=1+1,${HOSTILE},Jenssen,${HOSTILE}\n@SUM(A1),Wen,Liu,${HOSTILE}\n`,
    }),
  )

  for (const part of ['.concerns', '.account-list', '.comparison', '.quality'])
    await textOf(page.locator(part)).toContain(HOSTILE)
  expect(await page.locator('img').count()).toBe(0)
  expect(await exported(page)).toMatchObject([
    { account_id: "'=1+1", best_candidate: HOSTILE },
    { account_id: "'@SUM(A1)" },
  ])
})

test('a report of no account is still a page', async () => {
  const page = await open(await reportOf({ 'hr.csv': 'no,first,last\n' }))

  await textOf(page.locator('header')).toContain('0 accounts')
  await expectAccessible(page)
})
