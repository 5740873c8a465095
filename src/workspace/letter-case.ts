// jaro-winkler and dice tell SMITH from smith, so one source that shouts would match nobody.
import type { Config } from '../config/config'
import { evaluateNormal } from '../define/normal'
import { type Attributes, copyOf, hasValue, textsIn, valueOf } from '../model/attributes'
import type { Problem } from '../model/fusion-error'
import { shorten } from '../values/text'

export interface Rows {
  readonly name: string
  readonly rows: readonly { readonly attributes: Attributes }[]
  /** Map reads accounts, and never an identity. */
  readonly isMapped: boolean
}

type Style = 'upper' | 'lower' | 'mixed'

const CASE_SENSITIVE = ['jaro-winkler', 'dice']
const STYLES: readonly Style[] = ['upper', 'lower', 'mixed']
const ROWS_SAMPLED = 200
/** A stray "de Vries" or "AJ" is no habit of its source. */
const TELLING_GAP = 0.3

export function caseWarnings(config: Config, files: readonly Rows[]): Problem[] {
  const rules = config.matchingConfigs.filter(
    ({ algorithm, ignoreCase }) => CASE_SENSITIVE.includes(algorithm) && !ignoreCase,
  )
  if (rules.length === 0 || config.matchModel !== 'weighted') return []

  const samples = files.map((file) => ({ name: file.name, people: sampleOf(config, file) }))
  return rules.flatMap(({ at, attribute, algorithm }) => {
    const columns = samples.map(({ name, people }) => ({
      name,
      texts: people.flatMap((values) => textsIn(valueOf(values, attribute))).filter(styleOf),
    }))
    const clash = clashAmong(columns.filter(({ texts }) => texts.length > 0))
    if (!clash) return []

    const message = `The letter case of "${attribute}" differs between ${clash}, and ${algorithm} counts that as a difference. Turn on ignoreCase for this rule.`
    return [{ key: `${at}.ignoreCase`, message }]
  })
}

/** Some of the file's rows as Match would see them: a definition may have evened the case out. */
function sampleOf(config: Config, { rows, isMapped }: Rows): Attributes[] {
  const step = Math.ceil(rows.length / ROWS_SAMPLED)

  return rows
    .filter((_, at) => at % step === 0)
    .map(({ attributes }) => {
      const values = copyOf(attributes)
      for (const { newAttribute, existingAttributes } of isMapped ? config.attributeMaps : []) {
        const offered = [...existingAttributes, newAttribute].map((name) => valueOf(attributes, name))
        values[newAttribute] = offered.find(hasValue)
      }
      for (const definition of config.normalAttributeDefinitions) {
        const result = evaluateNormal(definition, (name) => valueOf(values, name), Date.now())
        values[definition.name] = result.kind === 'value' ? result.value : undefined
      }
      return values
    })
}

/** Two sources, each with a value of its own, if one writes in a style far more often than the other. */
function clashAmong(columns: readonly { name: string; texts: readonly string[] }[]): string | undefined {
  for (const style of STYLES) {
    const isInStyle = (text: string) => styleOf(text) === style
    const ranked = columns
      .map((column) => ({ ...column, share: column.texts.filter(isInStyle).length / column.texts.length }))
      .sort((a, b) => b.share - a.share)

    const [most, least] = [ranked[0], ranked.at(-1)]
    if (!most || !least || most.share - least.share < TELLING_GAP) continue

    const quoted = (text: string | undefined) => `"${shorten(text ?? '', 30)}"`
    const [one, other] = [most.texts.find(isInStyle), least.texts.find((text) => !isInStyle(text))]
    return `${most.name} (${quoted(one)}) and ${least.name} (${quoted(other)})`
  }
  return undefined
}

/** Nothing for text with under two letters that have a case. */
function styleOf(text: string): Style | undefined {
  const [upper, lower] = [/\p{Lu}/gu, /\p{Ll}/gu].map((letters) => text.match(letters)?.length ?? 0) as [
    number,
    number,
  ]
  if (upper + lower < 2) return undefined
  if (upper > 0 && lower > 0) return 'mixed'
  return upper > 0 ? 'upper' : 'lower'
}
