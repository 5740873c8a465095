import { lazily } from '../../../values/remember'
import { dateMath } from '../../../values/time/date-math'
import { hasWeekYear, iso8601, javaFormat } from '../../../values/time/java-patterns'
import { type DateFormat, inUtc } from '../../../values/time/moment'
import { fail } from '../../../values/value-error'
import type { Run } from '../run'
import { type Setting, type Settings, yesOrNo } from '../settings'
import { deciding } from './logic'
import { type OperationTable, onInput } from './operation'

const OPERATORS = new Map<string, (a: number, b: number) => boolean>([
  ['lt', (a, b) => a < b],
  ['lte', (a, b) => a <= b],
  ['gt', (a, b) => a > b],
  ['gte', (a, b) => a >= b],
])

const toTheMinute = lazily(() => javaFormat("yyyy-MM-dd'T'HH:mm"))

function instantOf(text: string, { now }: Run): number {
  return (
    iso8601().read(text.trim(), now)?.ms ??
    fail('a date is impossible, or is not in ISO 8601. Pass it through dateFormat')
  )
}

function formatAt(settings: Settings, key: string): Setting<DateFormat> {
  const read = (text: string) => {
    const format = javaFormat(text)
    if (hasWeekYear(text))
      settings.compilation.facts.warnings.add(
        `The Y in "${text}" is read as y. In ISC it gives the wrong year around New Year.`,
      )
    return format
  }
  return settings.setting(key, read, 'ISO8601')
}

function dateAt(settings: Settings, key: string): (run: Run) => number {
  const value = settings.value(key)
  if (settings.raw(key) === 'now') settings.compilation.facts.changesBy = '"now"'

  return (run) => {
    const text = value(run) ?? fail(`the ${key} of a dateCompare has no value`)
    return text.toLowerCase() === 'now' ? run.now : instantOf(text, run)
  }
}

export const DATES: OperationTable = {
  dateFormat: {
    takes: '[inputFormat], [outputFormat]',
    gives: 'The date in the other format, in UTC. Both are `ISO8601` by default',
    example: ['07/04/2024', { inputFormat: 'PEOPLE_SOFT', outputFormat: 'd MMM yyyy' }],
    build(settings) {
      const [input, output] = [formatAt(settings, 'inputFormat'), formatAt(settings, 'outputFormat')]

      return onInput(settings, (text, run) => {
        const moment =
          input(run).read(text.trim(), run.now) ??
          fail('a date is impossible, or does not fit its inputFormat')
        return output(run).write(inUtc(moment.ms))
      })
    },
  },
  dateMath: {
    takes: 'expression, [roundUp]',
    gives:
      'The input or `now`, moved by steps such as `+1d`, and rounded by `/d`. The units are `y M w d h m s`',
    example: ['2025-01-31T08:45Z', { expression: '+1M/h' }],
    build(settings) {
      const expression = settings.setting('expression', dateMath)
      const roundsUp = settings.setting('roundUp', yesOrNo, 'false')

      const written = settings.raw('expression')
      const ignoresInput = typeof written === 'string' && dateMath(written).startsNow
      if (ignoresInput) settings.compilation.facts.changesBy = '"now"'
      const input = ignoresInput && !settings.has('input') ? () => null : settings.input()

      return (run) => {
        const steps = expression(run)
        const text = steps.startsNow ? '' : input(run)
        if (text === null) return null

        const start = steps.startsNow ? run.now : instantOf(text, run)
        return toTheMinute().write(inUtc(steps.apply(start, roundsUp(run))))
      }
    },
  },
  dateCompare: {
    takes: 'firstDate, secondDate, operator, positiveCondition, negativeCondition',
    gives: 'By `lt`, `lte`, `gt` or `gte`. A date is ISO 8601 or `now`, and one that is null is an error',
    build(settings) {
      const [first, second] = [dateAt(settings, 'firstDate'), dateAt(settings, 'secondDate')]
      const operator = settings.setting(
        'operator',
        (text) => OPERATORS.get(text.toLowerCase()) ?? fail('the operator is lt, lte, gt or gte'),
      )
      return deciding(settings, (run) => operator(run)(first(run), second(run)))
    },
  },
}
