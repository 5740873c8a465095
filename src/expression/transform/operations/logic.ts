import { ValueError, fail } from '../../../values/value-error'
import { refuse } from '../compilation'
import { isObject } from '../json'
import type { Run, Value } from '../run'
import { type Setting, type Settings, compileValue, yesOrNo } from '../settings'
import type { OperationTable } from './operation'

const EQ = /(?<=\s)eq(?=\s|$)/
const OUTCOMES = ['positiveCondition', 'negativeCondition'] as const

/** Gives the one of the two conditions that the test picks. */
export function deciding(settings: Settings, holds: (run: Run) => boolean): Value {
  const positive = settings.value('positiveCondition', { isResult: true })
  const negative = settings.value('negativeCondition', { isResult: true })
  return (run) => (holds(run) ? positive(run) : negative(run))
}

/** A value error counts as null. A limit that is passed does not. */
export function ignoringErrors(value: Value): Value {
  return (run) => {
    try {
      return value(run)
    } catch (error) {
      if (error instanceof ValueError) return null
      throw error
    }
  }
}

function sidesOf(expression: string): [string, string] {
  const [left = '', right, more] = expression.split(EQ)
  if (right !== undefined && more === undefined) return [left, right]
  return fail(
    'a condition is "A eq B", and has no other operator. Swap the two conditions, or use #if in a static',
  )
}

/** It is split before it is rendered, so that an "eq" in someone's data is only text. */
function compileSides(settings: Settings): [Value, Value] {
  const written = settings.setting('expression', sidesOf)
  if (isObject(settings.raw('expression'))) return [(run) => written(run)[0], (run) => written(run)[1]]

  const [left, right] = sidesOf(settings.fixed('expression'))
  return [
    compileValue(left.trim(), settings.at('expression')),
    compileValue(right.trim(), settings.at('expression')),
  ]
}

function textOfSide(side: Value, run: Run): string {
  return side(run)?.trim() ?? fail(`a conditional compares ${run.missing ?? 'something'}, which has no value`)
}

/** If every nested transform is null, the text around them would be a value that many people share. */
function joining(settings: Settings, separator: Setting<string>): Value {
  const items = settings
    .items('values')
    .map(([json, place]) => ({ isNested: isObject(json), value: compileValue(json, place) }))
  const hasNested = items.some(({ isNested }) => isNested)

  return (run) => {
    let joined: string | undefined
    let isWanted = !hasNested
    for (const { isNested, value } of items) {
      const text = value(run)
      if (text === null) continue
      joined = joined === undefined ? text : joined + separator(run) + text
      isWanted ||= isNested
    }
    return isWanted ? (joined ?? '') : null
  }
}

export const LOGIC: OperationTable = {
  static: {
    takes: 'value, [variables]',
    gives: 'The rendered template',
    example: ['', { value: 'Dear $title', title: 'Dr' }],
    build(settings) {
      settings.withVariables(['value']).checkAll()
      return settings.value('value', { isResult: true })
    },
  },
  concat: {
    takes: 'values',
    gives: 'Joined, without the nulls. Null if all of its nested transforms are',
    example: ['Ada', { values: [{ type: 'lower' }, '@example.com'] }],
    build: (settings) => joining(settings, () => ''),
  },
  join: {
    takes: 'values, [separator]',
    gives: 'The same, by default with `,` between them',
    example: ['', { values: ['a', 'b'] }],
    build: (settings) => joining(settings, settings.setting('separator', String, ',')),
  },
  firstValid: {
    takes: 'values, [ignoreErrors]',
    gives: 'The first that is not null. With `ignoreErrors`, one that fails counts as null',
    example: ['', { values: [{ type: 'upper' }, 'none'] }],
    build(settings) {
      const strict = settings.items('values').map(([json, place]) => compileValue(json, place))
      const lenient = strict.map(ignoringErrors)
      const ignoresErrors = settings.setting('ignoreErrors', yesOrNo, 'false')

      return (run) => {
        for (const value of ignoresErrors(run) ? lenient : strict) {
          const text = value(run)
          if (text !== null) return text
        }
        return null
      }
    },
  },
  conditional: {
    takes: 'expression, positiveCondition, negativeCondition, [variables]',
    gives: 'By `A eq B`, in which letter case counts. A side that is null is an error',
    example: ['', { expression: 'a eq A', positiveCondition: 'yes', negativeCondition: 'no' }],
    build(settings) {
      settings.withVariables(['expression', ...OUTCOMES]).checkAll()
      const [left, right] = compileSides(settings)
      return deciding(settings, (run) => textOfSide(left, run) === textOfSide(right, run))
    },
  },
  lookup: {
    takes: 'table',
    gives: 'The entry of that exact key, else the `default` entry, else an error',
    example: ['NO', { table: { NO: 'Norway', default: 'Other' } }],
    build(settings) {
      const input = settings.input()
      const table = new Map(
        settings.entries('table').map(([key, json, place]) => [key, compileValue(json, place)]),
      )
      if (table.size === 0) refuse('the table is empty', settings.at('table'))

      return (run) => {
        const entry = table.get(input(run) ?? 'default') ?? table.get('default')
        return entry ? entry(run) : fail('a lookup has neither an entry for its input nor a "default"')
      }
    },
  },
}
