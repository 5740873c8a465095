// The properties and methods that a template can reach. Whatever is not listed here is unresolved.
import { valueOf } from '../../model/attributes'
import { withRegexTimeLimit } from '../../values/regex-time-limit'
import { lowerFirst, upperFirst } from '../../values/text'
import { assertLength } from '../limits'
import { Helper } from './helpers/helper'
import type { Render } from './render'
import { Bean, type Primitive, isMap, isPrimitive, isoText, joinList, toPrimitive } from './values'

const words = (list: string) => new Set(list.split(/\s+/))

const TEXT_METHODS = words(
  `at charAt charCodeAt codePointAt concat endsWith includes indexOf lastIndexOf localeCompare normalize
   padEnd padStart repeat replace replaceAll slice split startsWith substr substring toLocaleLowerCase
   toLocaleUpperCase toLowerCase toString toUpperCase trim trimEnd trimLeft trimRight trimStart valueOf`,
)
const REGEX_METHODS = words('match search')
const NUMBER_METHODS = words('toFixed toPrecision toString valueOf')
const LIST_SEARCHES = words('includes indexOf lastIndexOf')
const DATE_GETTER = /^get(?:UTC)?(FullYear|Month|Date|Day|Hours|Minutes|Seconds|Milliseconds)$/

export function readProperty(target: unknown, key: unknown): unknown {
  if (!isPrimitive(key)) return undefined
  const name = String(key)

  if (target instanceof Helper) return target.extras.constants?.get(name)
  if (target instanceof Bean) return target.property(name)
  if (typeof target !== 'string' && !Array.isArray(target) && !isMap(target)) return undefined

  const value = valueOf(Object(target) as Record<string, unknown>, name)
  return typeof value === 'function' ? undefined : value
}

/** Changes only what the template made itself. */
export function writeProperty(target: unknown, key: unknown, value: unknown, render: Render): void {
  const isOwn = (Array.isArray(target) || isMap(target)) && render.owns(target)
  if (!isOwn || !isPrimitive(key)) return

  if (isMap(target)) target[String(key)] = value
  else if (Number.isInteger(key) && Number(key) >= 0 && Number(key) <= target.length)
    target[Number(key)] = value
}

export function callMethod(target: unknown, name: string, args: unknown[], render: Render): unknown {
  if (typeof target === 'string') return callOnText(target, name, args, render)
  if (target instanceof Helper) return target.functions.get(name)?.call(args, render)
  if (target instanceof Bean) return target.call(name, args)
  if (target instanceof Date) return callOnDate(target, name)
  if (Array.isArray(target)) return callOnList(target, name, args, render)
  if (isMap(target)) return callOnMap(target, name, args, render)
  if (isPrimitive(target) && NUMBER_METHODS.has(name))
    return callBuiltIn(target, name, args.filter(isPrimitive))
  return undefined
}

function callBuiltIn(target: unknown, name: string, args: unknown[]): unknown {
  const method: unknown = Reflect.get(Object(target), name)
  return typeof method === 'function' ? Reflect.apply(method, target, args) : undefined
}

function callOnText(text: string, name: string, givenArgs: unknown[], render: Render): unknown {
  const args = givenArgs.map((arg) => toPrimitive(arg, render.budget))
  // JavaScript would go on with the word "undefined".
  if (!args.every(isPrimitive)) return undefined

  if (REGEX_METHODS.has(name)) {
    render.budget.step(100)
    const found = withRegexTimeLimit(() => callBuiltIn(text, name, args))
    return Array.isArray(found) ? render.own([...(found as unknown[])]) : found
  }
  if (!TEXT_METHODS.has(name)) return undefined

  render.budget.allowLength(longestResult(text, name, args))
  const result = callBuiltIn(text, name.replace('Locale', ''), args)
  return Array.isArray(result) ? render.own(result) : result
}

/** Known before the call, so that a huge result is refused and not built. */
function longestResult(text: string, name: string, args: Primitive[]): number {
  const [first = '', second = ''] = args.map(String)
  switch (name) {
    case 'repeat':
      return text.length * Math.max(0, Number(first) || 0)
    case 'padStart':
    case 'padEnd':
      return Math.max(text.length, Number(first) || 0)
    case 'concat':
      return text.length + args.join('').length
    case 'replace':
    case 'replaceAll': {
      const places = name === 'replace' ? 1 : text.split(first).length + 1
      const copiesOfText = second.match(/\$[`'&]/g)?.length ?? 0
      return text.length + places * (second.length + copiesOfText * text.length)
    }
    default:
      return text.length
  }
}

function callOnDate(date: Date, name: string): unknown {
  if (name === 'getTime' || name === 'valueOf') return date.getTime()
  if (name === 'getTimezoneOffset') return 0
  if (['toISOString', 'toJSON', 'toString'].includes(name)) return isoText(date)

  const part = DATE_GETTER.exec(name)?.[1]
  return part && callBuiltIn(date, `getUTC${part}`, [])
}

function callOnList(list: unknown[], name: string, args: unknown[], render: Render): unknown {
  const [first, second] = args
  switch (name) {
    case 'size':
      return list.length
    case 'get':
      return readProperty(list, first)
    case 'at':
      return list.at(Number(toPrimitive(first, render.budget)))
    case 'add':
    case 'push':
      assertLength(list.length + 1)
      return render.owns(list) ? list.push(first) : undefined
  }

  render.budget.allowLength(list.length)
  switch (name) {
    case 'keySet':
      return Object.keys(list)
    case 'join':
    case 'toString':
      return joinList(list, String(toPrimitive(first, render.budget) ?? ','), render.budget)
    case 'slice':
    case 'subList':
      return render.own(list.slice(...([first, second].filter(isPrimitive).map(Number) as [number])))
    case 'concat':
      render.budget.allowLength(list.length + args.flat().length)
      return render.own(list.concat(...args))
    case 'reverse':
    case 'sort':
      return reorder(render.owns(list) ? list : render.own([...list]), name, render)
    case 'remove':
      return render.owns(list) ? removeItem(list, first) : undefined
    default:
      return LIST_SEARCHES.has(name) ? callBuiltIn(list, name, [first]) : undefined
  }
}

function reorder(list: unknown[], how: 'reverse' | 'sort', render: Render): unknown[] | undefined {
  if (how === 'reverse') return list.reverse()
  render.budget.step(list.length)
  return list.every(isPrimitive) ? (callBuiltIn(list, 'sort', []) as unknown[]) : undefined
}

function removeItem(list: unknown[], itemOrIndex: unknown): unknown {
  const at = typeof itemOrIndex === 'number' ? itemOrIndex : list.indexOf(itemOrIndex)
  return at >= 0 ? list.splice(at, 1)[0] : undefined
}

function callOnMap(map: Record<string, unknown>, name: string, args: unknown[], render: Render): unknown {
  const [key, value] = args
  if (name === 'get') return readInEitherCase(map, key)
  if (name === 'put' || name === 'set') {
    writeProperty(map, key, value, render)
    if (!render.owns(map)) return undefined
    return name === 'put' ? value : ''
  }

  const beanProperty = /^(?:get|is)(.+)/.exec(name)?.[1]
  if (beanProperty) return readInEitherCase(map, beanProperty)

  const keys = Object.keys(map)
  render.budget.step(keys.length)
  switch (name) {
    case 'size':
      return keys.length
    case 'keySet':
      return render.own(keys)
    case 'entrySet':
      return keys.map((each) => ({ key: each, value: map[each] }))
    default:
      return undefined
  }
}

/** As in velocityjs, a getter also tries the name with its first letter in the other case. */
function readInEitherCase(map: Record<string, unknown>, key: unknown): unknown {
  if (typeof key !== 'string') return readProperty(map, key)
  return readProperty(map, key) ?? readProperty(map, lowerFirst(key)) ?? readProperty(map, upperFirst(key))
}
