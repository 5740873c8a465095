import { existsSync, rmSync } from 'node:fs'
import { expect, test } from 'vitest'
import { inProcess } from '../support/in-process'
import { serveReviews } from '../support/review-server'
import { HOSTILE, LOOKS, expectAccessible, press, textOf, withChromium } from './browser'

const open = withChromium()

/** In the page's order: 1 has two candidates, 2 one, and 3 two that tie. */
const FILES = {
  'people.csv':
    'login,first,last\ntheo,Theodore,Okoro\nthea,Theodora,Okoro\nmara,Mara,Jensen\nwen,Wen,Liu\nwen2,Wen,Liu\n',
  'hr.csv': 'no,first,last\n1,Theodore,Okorro\n2,Mara,Jonsen\n3,Wan,Lio\n',
}

async function reviewing(files = FILES) {
  const workspace = inProcess(files)
  await workspace.run()
  const server = await serveReviews(workspace)
  const page = await open(server.url)
  await page.locator('.comparison').waitFor()

  const answersIn = () =>
    workspace.rows('decisions.csv').map((row) => `${row.account_id} ${row.decision} ${row.identity}`.trim())
  const saved = () => expect.poll(() => (existsSync(workspace.path('decisions.csv')) ? answersIn() : []))
  return { workspace, server, page, saved, account: page.locator('#account') }
}

test('it is accessible in every look, with its dialog too', async () => {
  const { server } = await reviewing()

  for (const look of LOOKS) {
    const page = await open(server.url, look)
    await page.locator('.comparison').waitFor()
    if (look.width < 600) await page.locator('summary').click()
    await expectAccessible(page)
    await page.getByText('Link all').click()
    await expectAccessible(page)
  }
})

test('keys choose, comment, link, skip, create and undo, and the next run applies the answers', async () => {
  const { workspace, page, saved, account } = await reviewing()
  expect(await page.locator('tbody tr').nth(1).locator('th mark').allInnerTexts()).toEqual(['r'])

  await press(page, '2', 'c')
  await page.keyboard.type('lunch, no less')
  await press(page, 'Enter', 'l')
  await saved().toEqual(['1 link thea'])

  await press(page, 's', 'n')
  await saved().toEqual(['1 link thea', '3 new'])
  await textOf(page.locator('#ending')).toBe('You skipped 1 review')

  await press(page, 'u')
  await saved().toEqual(['1 link thea'])
  await press(page, 'b', 'n')
  await saved().toEqual(['1 link thea', '2 new'])

  // The file is written before the page hears of it, and until then the page warns against leaving.
  await textOf(page.locator('.news')).toBe('2: a new person. Saved.')
  await page.reload()
  await textOf(account).toContain('HR/3')
  await textOf(page.locator('.progress')).toBe('2 of 3 answered')
  expect(await workspace.run()).toMatchObject({
    'HR/1': { identity: 'thea', how: 'reviewer', reason: 'lunch, no less' },
    'HR/2': { outcome: 'created' },
    'HR/3': { outcome: 'review' },
  })
})

test('a held key and a double click answer only the review that was seen', async () => {
  const { page, saved } = await reviewing()
  for (let repeats = 0; repeats < 3; repeats++) await page.keyboard.down('n')
  await page.keyboard.up('n')
  await saved().toEqual(['1 new'])

  await page.getByRole('button', { name: 'New person' }).dblclick()
  await textOf(page.locator('.news')).toBe('2: a new person. Saved.')
  await saved().toEqual(['1 new', '2 new'])
})

test('answering all takes only what the filter shows, after a count, and leaves ties', async () => {
  const { page, saved } = await reviewing()
  await page.getByLabel('to', { exact: true }).fill('97')
  await page.getByText('Link all').click()
  await textOf(page.getByRole('dialog')).toMatch(/^Link 1 account\?.*1 with no single best candidate/)
  await press(page, 'n', 'Escape')

  await page.getByText('Link all').click()
  await page.getByRole('button', { name: 'Link 1' }).click()
  await saved().toEqual(['2 link mara'])
  await press(page, 'u')
  await saved().toEqual([])
})

test('an answer that was not saved keeps its choice and its comment', async () => {
  const { server, page, account } = await reviewing()
  await server.close()
  await press(page, '2', 'c')
  await page.keyboard.type('the sister')
  await press(page, 'Enter', 'l')

  await textOf(page.getByRole('alertdialog')).toMatch(/1 answer is not saved yet.*has stopped.*link to thea/)
  await textOf(page.locator('.progress')).toBe('0 of 3 answered')
  await expectAccessible(page)
  await page.getByRole('button', { name: 'Stop trying' }).click()

  await textOf(account).toContain('HR/1')
  await textOf(page.locator('.actions .primary')).toContain('Link to thea')
  expect(await page.getByLabel('Comment').inputValue()).toBe('the sister')
})

test('while the server is suspended nothing counts as answered, leaving warns, and all is saved once it is back', async () => {
  const { page, saved } = await reviewing()
  let resume
  const suspended = new Promise((resolve) => (resume = resolve))
  await page.route('**/answers*', (route) => suspended.then(() => route.continue()))
  const warnsOfLeaving = () =>
    page.evaluate("!dispatchEvent(new Event('beforeunload', { cancelable: true }))")

  await press(page, 'n', 'n', 'n')
  await textOf(page.locator('#ending')).toBe('Saving 3 answers…')
  await page.getByRole('alertdialog').waitFor()
  await textOf(page.getByRole('alertdialog')).toMatch(/3 answers are not saved yet.*does not reply/)
  expect(await warnsOfLeaving()).toBe(true)

  resume()
  await saved().toEqual(['1 new', '2 new', '3 new'])
  await textOf(page.locator('#ending')).toBe('All of these are answered')
  expect([await warnsOfLeaving(), await page.getByRole('alertdialog').count()]).toEqual([false, 0])
})

test('an answer waits for a command that holds the workspace', async () => {
  const { workspace, page, saved } = await reviewing()
  workspace.write('.fusion/lock', String(process.ppid))
  await press(page, 'n')
  await textOf(page.getByRole('alertdialog')).toContain('Another fusion command')

  rmSync(workspace.path('.fusion/lock'))
  await page.getByRole('alertdialog').waitFor({ state: 'detached' })
  await saved().toEqual(['1 new'])
})

test("a tab that is behind overwrites no other tab's answer", async () => {
  const { server, page, saved } = await reviewing()
  const behind = await open(server.url)
  await behind.locator('.comparison').waitFor()
  await behind.route('**/answers?*', (route) => route.fulfill({ json: null }))

  await press(page, 'n')
  await saved().toEqual(['1 new'])
  await behind.getByText('Link all').click()
  await behind.getByRole('button', { name: 'Link 2' }).click()

  await textOf(behind.getByRole('alertdialog')).toContain('HR/1 has been answered with "new"')
  await press(behind, 'Escape', 'u')
  await saved().toEqual(['1 new'])
})

test("a tab follows the other's answers and the runs, and its Undo takes back only its own", async () => {
  const { workspace, server, page, saved } = await reviewing()
  await page.getByText('Link all').click()
  await page.getByRole('button', { name: 'Link 2' }).click()
  await saved().toEqual(['1 link theo', '2 link mara'])

  const other = await open(server.url)
  await other.locator('.comparison').waitFor()
  await press(other, 'b', 'n', 'n')
  await page.getByText('3 of 3 answered').waitFor()

  await press(page, 'u')
  await textOf(page.locator('.news')).toBe('Took back 1 answer. Left 1 that another tab has changed. Saved.')
  await saved().toEqual(['2 new mara', '3 new'])

  await workspace.run()
  await page.getByRole('button', { name: 'Go on' }).click()
  await textOf(page.locator('.progress')).toBe('0 of 1 answered')
})

test('HTML stays text, and a formula in a comment is guarded', async () => {
  const { workspace, page, saved } = await reviewing({
    'people.csv': `login,first,last\n${HOSTILE},${HOSTILE},Jensen\n`,
    'hr.csv': `no,first,last\n${HOSTILE},${HOSTILE},Jenssen\n`,
  })
  await textOf(page.locator('.comparison')).toContain(HOSTILE)
  expect(await page.locator('img').count()).toBe(0)

  await page.getByLabel('Comment').fill('=1+1')
  await press(page, 'Enter', 'l')
  await saved().toEqual([`${HOSTILE} link ${HOSTILE}`])
  expect(workspace.rows('decisions.csv')[0].comment).toBe("'=1+1")
})
