// A page in Chromium. A test fails if its page throws, breaks its own policy, or asks for anything foreign.
import axe from 'axe-core'
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest'
import { launchChromium } from '../../scripts/chromium.mjs'

export const HOSTILE = '<img src=x onerror=alert(1)></script>'

export const LOOKS = [
  { width: 1280, colorScheme: 'light' },
  { width: 1280, colorScheme: 'dark' },
  { width: 360, colorScheme: 'light' },
  { width: 360, colorScheme: 'dark' },
]

/** Gives a function that opens a page. */
export function withChromium() {
  let browser
  beforeAll(async () => {
    browser = await launchChromium()
  }, 60_000)
  afterAll(() => browser?.close())

  return async (url, { width, colorScheme } = LOOKS[0]) => {
    const page = await browser.newPage({ viewport: { width, height: 900 }, colorScheme })
    const isOwn = (asked) =>
      asked === url || (url.startsWith('http') && asked.startsWith(`${new URL(url).origin}/`))
    const faults = []
    page.on('pageerror', (error) => faults.push(error.message))
    page.on('dialog', (dialog) => faults.push(`A dialog: ${dialog.message()}`))
    page.on(
      'console',
      (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()),
    )
    page.on(
      'request',
      (request) => isOwn(request.url()) || request.url().startsWith('blob:') || faults.push(request.url()),
    )
    onTestFinished(async () => {
      await page.close()
      expect(faults).toEqual([])
    })

    await page.goto(url)
    return page
  }
}

/** No finding of axe's, of any impact, and nothing wider than the window. */
export async function expectAccessible(page) {
  await page.evaluate(axe.source)
  const { violations } = await page.evaluate('axe.run()')

  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual([])
  expect(await page.evaluate('document.documentElement.scrollWidth - innerWidth')).toBeLessThanOrEqual(0)
}

export const textOf = (locator) => expect.poll(async () => (await locator.innerText()).replace(/\s+/g, ' '))

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key)
}
