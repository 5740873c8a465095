// The report page at size: what it adds to a dry run, and how soon Chromium shows it.
import { rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { launchChromium } from '../scripts/chromium.mjs'
import { logTo } from '../src/model/log'
import { fuse } from '../src/tasks/run/run'
import { makeWorkspace } from './workspace'

const OPENINGS = 5

const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6

async function dryRun(directory) {
  const started = cpuSeconds()
  let reportStarted
  const progress = ({ task }) => {
    if (task === 'Writing the report') reportStarted ??= cpuSeconds()
  }
  await fuse({ directory, overrides: [], mode: 'dry' }, { progress, warn: () => {}, log: logTo(() => {}) })

  const ended = cpuSeconds()
  return {
    'dry run CPU s': ended - started,
    'of which the report and files': ended - (reportStarted ?? ended),
  }
}

/** From the start of navigation until the first account's candidates are drawn; and then a search. */
async function open(browser, path) {
  const page = await browser.newPage()
  const devtools = await page.context().newCDPSession(page)
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' })
  await page.goto(pathToFileURL(path).href, { waitUntil: 'commit' })
  const when = async (test) => (await page.waitForFunction(test)).jsonValue()
  const opened = await when(() => document.querySelector('.comparison') && performance.now())
  const { metrics } = await devtools.send('Performance.getMetrics')
  const cpu = 1000 * metrics.find(({ name }) => name === 'ThreadTime').value

  const typed = await page.evaluate(() => performance.now())
  await page.getByRole('searchbox').fill('hr/e7')
  const found = await when(
    () => document.querySelector('#accounts').textContent.includes(' of ') && performance.now(),
  )
  await page.close()
  return { opened, cpu, searched: found - typed }
}

export async function measureReport(size) {
  const directory = makeWorkspace(size)
  const path = join(directory, 'out/dryrun/report.html')
  let browser

  try {
    const writing = await dryRun(directory)

    browser = await launchChromium()
    const times = []
    while (times.length < OPENINGS) times.push(await open(browser, path))
    const sorted = (name) => times.map((each) => each[name]).sort((a, b) => a - b)
    const middle = Math.floor(OPENINGS / 2)

    return {
      ...writing,
      MB: statSync(path).size / 1e6,
      'opens in ms': sorted('opened')[middle],
      slowest: sorted('opened').at(-1),
      'page CPU ms': sorted('cpu')[middle],
      'first search ms': sorted('searched')[middle],
    }
  } finally {
    await browser?.close()
    rmSync(directory, { recursive: true })
  }
}
