// Which columns of a source a config depends on.
import type { Config } from '../../config/config'
import { expressionsIn } from '../../config/references'
import { CONTEXT_VARIABLES } from '../../define/scope'
import { type Attributes, hasValue, valueOf } from '../../model/attributes'
import { distinct } from '../../values/order'

/** Such as `attributes.dept` in a filter, and `$account.dept` in a template. */
const ATTRIBUTE_PATH = /(?:\battributes|\$!?\{?accounts?(?:\[\d+\])?)\.(?:"([^"]+)"|(\w+))/g

/** Each attribute that a map, a definition, Match, a key or a filter names, with the columns that can supply it. */
export function attributesReadBy(config: Config): Map<string, readonly string[]> {
  const names = [
    ...config.attributeMaps.map(({ newAttribute }) => newAttribute),
    ...config.comparedAttributes,
    ...namesInDefinitions(config),
    ...config.keyRules.flatMap(({ own }) => own?.attribute ?? []),
    ...namesInFilters(config),
  ]
  return new Map(distinct(names).map((name) => [name, columnsFor(config, name)]))
}

/** In the order in which Map tries them. */
export function columnsFor({ attributeMaps }: Config, attribute: string): string[] {
  const card = attributeMaps.find(({ newAttribute }) => newAttribute === attribute)
  return distinct([...(card?.existingAttributes ?? []), attribute])
}

/** What the account alone would give the attribute, before any definition. */
export function firstValueIn(attributes: Attributes, columns: readonly string[]): unknown {
  for (const column of columns) {
    const value = valueOf(attributes, column)
    if (hasValue(value)) return value
  }
  return undefined
}

export function namesInDefinitions(config: Config): string[] {
  const expressions = expressionsIn(config)
  return [
    ...expressions.flatMap(({ reads }) => [...reads].filter((name) => !CONTEXT_VARIABLES.includes(name))),
    ...pathsIn(expressions.map(({ source }) => source)),
  ]
}

export function namesInFilters({ sources }: Config): string[] {
  return pathsIn(sources.flatMap((card) => [card.accountFilter, card.accountJmespathFilter, card.activeWhen]))
}

export function pathsIn(texts: readonly (string | undefined)[]): string[] {
  return texts.flatMap((text = '') =>
    [...text.matchAll(ATTRIBUTE_PATH)].map((path) => path[1] ?? path[2] ?? ''),
  )
}
