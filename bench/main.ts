// npm run bench -- [--size N]... [--case NAME]... [--newcomers N] [--node-flag=FLAG]... [--baseline BUNDLE]
import { execFileSync } from 'node:child_process'
import { parseArgs } from 'node:util'
import { AGGREGATIONS, measureAggregation } from './aggregations'
import { measureLanguages, measureStart } from './languages'
import { measureOneAccount } from './one-account'
import { measureProxy } from './proxy'
import { measureReport } from './report'
import { measureSearch } from './search'
import { measureUsernames } from './usernames'
import { measureWorkbench } from './workbench'

const CASES = [
  'search',
  ...Object.keys(AGGREGATIONS),
  'usernames',
  'languages',
  'start',
  'one-account',
  'proxy',
  'workbench',
  'report',
]
const SIZES = ['10000', '100000', '1000000']
/** At this size only these run by default: the sandbox would need several gigabytes for the others. */
const LARGE = { size: 1_000_000, cases: ['search', 'match', 'usernames'], newcomers: 10_000 }

const { values: flags } = parseArgs({
  options: {
    size: { type: 'string', multiple: true, default: SIZES },
    case: { type: 'string', multiple: true },
    baseline: { type: 'string' },
    newcomers: { type: 'string' },
    'node-flag': { type: 'string', multiple: true, default: [] },
    'in-process': { type: 'boolean' },
  },
})

function newcomersFor(name, size) {
  if (flags.newcomers) return Number(flags.newcomers)
  if (size >= LARGE.size && name !== 'usernames') return LARGE.newcomers
  return ['search', 'learned'].includes(name) ? size : size / 10
}

async function measure(name, size) {
  if (name === 'proxy') return measureProxy(size, flags['node-flag'])
  if (name === 'languages') return measureLanguages(size)
  if (name === 'start') return measureStart(flags.baseline)
  if (name === 'one-account') return measureOneAccount(size, flags.baseline)
  if (name === 'workbench') return measureWorkbench(size, flags.baseline)
  if (name === 'report') return measureReport(size)
  const newcomers = newcomersFor(name, size)
  if (name === 'usernames') return measureUsernames(size, newcomers)
  if (name in AGGREGATIONS) return measureAggregation(AGGREGATIONS[name](size, newcomers), flags['node-flag'])
  return { newcomers, ...measureSearch({ identities: size, newcomers }) }
}

async function main() {
  for (const size of flags.size.map(Number)) {
    for (const name of flags.case ?? (size >= LARGE.size ? LARGE.cases : CASES)) {
      if (!CASES.includes(name))
        throw new Error(`There is no case "${name}". The cases are: ${CASES.join(', ')}.`)

      if (flags['in-process']) {
        const figures = Object.entries(await measure(name, size))
        const show = (value) =>
          typeof value === 'number' ? Number(value.toFixed(value < 100 ? 1 : 0)) : value
        console.log(
          `${name}, ${size} people:`.padEnd(36),
          figures.map(([label, value]) => `${label} ${show(value)}`).join(', '),
        )
      } else {
        // Each case gets a fresh process, so that its peak memory is its own.
        const passedOn = [
          ...flags['node-flag'].map((flag) => `--node-flag=${flag}`),
          ...(flags.baseline ? ['--baseline', flags.baseline] : []),
          ...(flags.newcomers ? ['--newcomers', flags.newcomers] : []),
        ]
        const args = [
          '--max-old-space-size=4000',
          process.argv[1],
          '--in-process',
          '--case',
          name,
          '--size',
          String(size),
          ...passedOn,
        ]
        execFileSync(process.execPath, args, { stdio: 'inherit' })
      }
    }
  }
}

void main()
