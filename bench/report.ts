// The report page at size: what it adds to a dry run, and how soon Chromium shows it.
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { launchChromium } from '../scripts/chromium.mjs'
import { toCsv } from '../src/files/csv'
import { logTo } from '../src/model/log'
import { fuse } from '../src/tasks/run/run'
import { MATCH_SETTINGS, newcomerNumber, personNumber } from './people'

const COLUMNS = Object.keys(personNumber(0))
const OPENINGS = 5

const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6

/** A first load in which every account is new, so that each has candidates or near misses to show. */
function writeWorkspace(directory, size) {
  const known = size / 2
  const table = (length, prefix, person) =>
    toCsv(
      ['key', ...COLUMNS],
      Array.from({ length }, (_, number) => [prefix + number, ...Object.values(person(number))]),
    )
  const config = {
    ...MATCH_SETTINGS,
    workspace: {
      version: 1,
      identities: { file: 'people.csv', name: 'key' },
      sources: { HR: { file: 'hr.csv', id: 'key' } },
    },
    identityScopeQuery: '*',
    sources: [{ name: 'HR' }],
    fusionFormAttributes: COLUMNS,
    uniqueAttributeDefinitions: [{ name: 'id', expression: '$UUID' }],
  }

  writeFileSync(join(directory, 'people.csv'), table(known, 'u', personNumber))
  writeFileSync(
    join(directory, 'hr.csv'),
    table(size, 'e', (number) => newcomerNumber(number, known)),
  )
  writeFileSync(join(directory, 'fusion.json'), JSON.stringify(config))
}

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
  const directory = mkdtempSync(join(tmpdir(), 'fusion-bench-'))
  const path = join(directory, 'out/dryrun/report.html')
  let browser

  try {
    writeWorkspace(directory, size)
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
