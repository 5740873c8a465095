// Compiles one `{type, attributes}`, and through its operation all that is nested in it.
import { isTrue } from '../../model/attributes'
import { didYouMean } from '../../values/nearest'
import { LIMITS, assertLength } from '../limits'
import { type Compilation, refuse } from './compilation'
import { type Json, isObject, pathTo } from './json'
import { OPERATIONS } from './operations/table'
import type { Value } from './run'
import { REFRESH_KEY, Settings } from './settings'

/** References are written out in place, so a few that each use the next twice would never end. */
const MOST_TRANSFORMS = 20_000

export function readTransform(json: Json, compilation: Compilation): { type: string; settings: Settings } {
  const { path, whole } = compilation
  const type = isObject(json) ? json.get('type') : undefined
  if (!isObject(json) || typeof type !== 'string')
    return refuse('a transform is needed, such as {"type": "lower", "attributes": {}}', compilation)

  const depth = compilation.depth + 1
  if (depth > LIMITS.depth) refuse(`transforms nest more than ${LIMITS.depth} deep`, { path: '' })
  if (++whole.transforms > MOST_TRANSFORMS)
    refuse(`it holds more than ${MOST_TRANSFORMS} transforms`, { path: '' })

  const inside = { ...compilation, path: pathTo(path, 'attributes'), depth }
  const attributes = json.get('attributes') ?? new Map<string, Json>()
  if (!isObject(attributes)) return refuse('an object is needed', inside)

  whole.asksRefresh ||= [json, attributes].some((each) => isTrue(each.get(REFRESH_KEY)))
  return { type, settings: new Settings(attributes, inside) }
}

export function compileOne(json: Json, compilation: Compilation): Value {
  const { type, settings } = readTransform(json, compilation)
  const operation =
    OPERATIONS.get(type) ??
    refuse(
      `the type "${type}" is not supported: ISC documents no such transform.${didYouMean(type, OPERATIONS.keys()) || ' Use a static transform, or a formatter.'}`,
      { path: pathTo(compilation.path, 'type') },
    )

  const value = operation.build(settings)
  settings.warnOfUnread(type)

  const step = compilation.path ? `${type} at ${compilation.path.replace(/(^|\.)attributes\./g, '$1')}` : type
  return (run) => {
    const result = value(run)
    assertLength(result?.length ?? 0)
    run.trace?.(step, result ?? undefined)
    return result
  }
}
