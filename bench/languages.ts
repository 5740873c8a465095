// The same definitions in each language, evaluated as Define does.
import { execFileSync } from 'node:child_process'
import { resolve } from 'node:path'
import { readConfig } from '../src/config/read-config'
import { evaluateNormal } from '../src/define/normal'
import { scopeOf } from '../src/define/scope'
import { STANDARD_SCHEMA } from '../src/model/schema'
import { typedSubject } from '../src/tasks/eval/typed-values'
import { offlineConfig } from '../src/workspace/offline-config'
import { personNumber } from './people'

const ROUNDS = 7
const STARTS = 25

const transform = (type, attributes) => ({ type, attributes })
const attribute = (name) => transform('identityAttribute', { name })

const DEFINITIONS = {
  name: {
    velocity: '$first $last',
    formatter: '{first} {last}',
    transform: transform('static', { value: '$first $last' }),
  },
  login: {
    velocity: '$first.substring(0, 1).toLowerCase()$last.toLowerCase()',
    formatter: '{first | FIRST_N, 1}{last} | LOWER',
    transform: transform('lower', {
      input: transform('concat', {
        values: [transform('substring', { input: attribute('first'), begin: 0, end: 1 }), attribute('last')],
      }),
    }),
  },
  condition: {
    velocity: '#if($kind == "staff")$last#{else}c-$last#end',
    formatter: 'IF kind eq "staff"\n{last}\nELSE\nc-{last}',
    transform: transform('conditional', {
      expression: '$kind eq staff',
      positiveCondition: '$last',
      negativeCondition: 'c-$last',
    }),
  },
  replace: {
    velocity: '$hired.replaceAll("-", "")',
    formatter: '{hired | REPLACE_ALL, "-", ""}',
    transform: transform('replace', { input: attribute('hired'), regex: '-', replacement: '' }),
  },
  date: {
    velocity: '$Datefns.format($hired, "dd.MM.yyyy")',
    formatter: '{hired | DATE_FORMAT, "02.01.2006"}',
    transform: transform('dateFormat', { input: attribute('hired'), outputFormat: 'dd.MM.yyyy' }),
  },
}

function scopeNumber(number) {
  const hired = new Date(Date.UTC(2000, 0, number % 9000)).toISOString().slice(0, 10)
  const values = { ...personNumber(number), hired, kind: number % 4 ? 'staff' : 'contractor' }
  return scopeOf(typedSubject(new Map(), values), STANDARD_SCHEMA)
}

function cpuOf(work) {
  const before = process.cpuUsage()
  work()
  const { user, system } = process.cpuUsage(before)
  return user + system
}

/** Each language's least CPU time in several interleaved rounds, as a share of Velocity's. */
export function measureLanguages(size) {
  const scopes = Array.from({ length: size }, (_, number) => scopeNumber(number))
  const figures = {}

  for (const [name, byLanguage] of Object.entries(DEFINITIONS)) {
    const cards = Object.entries(byLanguage).map(([language, expression]) => ({ name, language, expression }))
    const definitions = readConfig(
      offlineConfig({ normalAttributeDefinitions: cards }),
    ).normalAttributeDefinitions
    const run = (definition) => scopes.map((scope) => evaluateNormal(definition, scope, 0).value)

    if (new Set(definitions.map((definition) => run(definition).join())).size > 1)
      throw new Error(`The languages give different results for "${name}".`)

    const rounds = Array.from({ length: ROUNDS }, () => definitions.map((each) => cpuOf(() => run(each))))
    const [velocity, formatter, transformed] = definitions.map((_, at) =>
      Math.min(...rounds.map((round) => round[at])),
    )
    figures[`${name}: Velocity ns`] = (1000 * velocity) / size
    figures[`${name}: formatter %`] = (100 * formatter) / velocity
    figures[`${name}: transform %`] = (100 * transformed) / velocity
  }
  return figures
}

/** The CPU time that a new process takes to load the bundle. `baseline` is another build's, to compare with. */
export function measureStart(baseline) {
  const script = `const before = process.cpuUsage()
    require(process.argv[1])
    const { user, system } = process.cpuUsage(before)
    console.log((user + system) / 1000)`
  const msOf = (bundle) =>
    Number(execFileSync(process.execPath, ['-e', script, resolve(bundle)], { encoding: 'utf8' }))

  const bundles = ['dist/index.js', ...(baseline ? [baseline] : [])]
  const starts = Array.from({ length: STARTS }, () => bundles.map(msOf))
  const [own, other] = bundles.map(
    (_, at) => starts.map((start) => start[at]).sort((a, b) => a - b)[STARTS >> 1],
  )
  return { 'CPU ms': own, ...(baseline && { 'baseline ms': other, '% of baseline': (100 * own) / other }) }
}
