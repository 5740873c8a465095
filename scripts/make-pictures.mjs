// Photographs both pages for the docs, from a run of the sample company. Build first.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { launchChromium } from './chromium.mjs'

const WIDTH = 1180

const workspace = mkdtempSync(join(tmpdir(), 'fusion-pictures-'))
const fusion = (...args) => ['dist/cli.js', ...args, '-C', workspace, '--json']

async function open(browser, url) {
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 900 }, deviceScaleFactor: 1.5 })
  await page.goto(url)
  await page.locator('.comparison').waitFor()
  return page
}

/** From the top of the page to `margin` below the element. */
async function photograph(page, name, lastElement, margin) {
  const bottom = await page
    .locator(lastElement)
    .evaluate((element) => element.getBoundingClientRect().bottom + scrollY)
  const clip = { x: 0, y: 0, width: WIDTH, height: Math.round(bottom + margin) }
  await page.screenshot({ path: `docs/pictures/${name}.png`, fullPage: true, clip })
}

async function photographReport(browser) {
  const page = await open(browser, pathToFileURL(join(workspace, 'out/report.html')).href)
  await page.getByRole('option', { name: /Daniela/ }).click()
  await page.locator('.account-details h3', { hasText: 'Daniela' }).waitFor()
  await photograph(page, 'report', '.comparison', 8)
}

async function photographReview(browser) {
  const server = spawn(process.execPath, fusion('review'), { stdio: ['ignore', 'pipe', 'inherit'] })
  try {
    const page = await open(browser, JSON.parse(String(await once(server.stdout, 'data'))).url)
    await page.keyboard.press('l')
    await page.keyboard.press('l')
    await page.getByText('Saved.').waitFor()
    await photograph(page, 'review', '.news', 16)
  } finally {
    server.kill()
  }
}

const browser = await launchChromium()
try {
  cpSync('examples/company', workspace, {
    recursive: true,
    filter: (path) => !path.endsWith('decisions.csv'),
  })
  execFileSync(process.execPath, fusion('run', '--fresh', '--truth', 'truth.csv'))
  await photographReport(browser)
  await photographReview(browser)
} finally {
  await browser.close()
  rmSync(workspace, { recursive: true })
}
