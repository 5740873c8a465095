import type * as Jsonc from 'jsonc-parser'
import { ExpressionSyntaxError, positionIn } from '../expression'

/**
 * ISC takes `5` and `"5"` alike, so numbers and booleans are kept as their text.
 * A `Map` keeps the keys in the order written, which an object would not do for `"1"`.
 */
export type Json = string | null | readonly Json[] | JsonObject
export type JsonObject = ReadonlyMap<string, Json>

/** A large `lookup` table has to fit. */
const LONGEST_TRANSFORM = 1_000_000

export const isObject = (json: Json | undefined): json is JsonObject => json instanceof Map
export const isList = (json: Json | undefined): json is readonly Json[] => Array.isArray(json)

export function parseJson(source: string): Json {
  if (source.length > LONGEST_TRANSFORM)
    throw new ExpressionSyntaxError(`it is longer than ${LONGEST_TRANSFORM} characters`)

  const { parseTree, printParseErrorCode } = require('jsonc-parser') as typeof Jsonc
  try {
    const errors: Jsonc.ParseError[] = []
    const tree = parseTree(source, errors, { disallowComments: true })
    const [error] = errors
    if (!error) return jsonOf(tree, source)

    const problem = printParseErrorCode(error.error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase()
    throw new ExpressionSyntaxError(`it is not valid JSON (${problem})`, positionIn(source, error.offset))
  } catch (error) {
    throw error instanceof RangeError ? new ExpressionSyntaxError('its JSON nests too deep') : error
  }
}

function jsonOf(node: Jsonc.Node | undefined, source: string): Json {
  const children = node?.children ?? []
  switch (node?.type) {
    case 'object':
      return new Map(
        children.map(({ children: [key, value] = [] }) => [String(key?.value), jsonOf(value, source)]),
      )
    case 'array':
      return children.map((child) => jsonOf(child, source))
    case 'string':
      return String(node.value)
    case 'number':
    case 'boolean':
      return source.slice(node.offset, node.offset + node.length)
    default:
      return null
  }
}

/** Such as `attributes.table["a b"]`. */
export function pathTo(path: string, key: string): string {
  if (!/^\w+$/.test(key)) return `${path}[${JSON.stringify(key)}]`
  return path ? `${path}.${key}` : key
}

export function attributesOf(json: Json | undefined): JsonObject {
  const attributes = isObject(json) ? json.get('attributes') : undefined
  return isObject(attributes) ? attributes : new Map()
}
