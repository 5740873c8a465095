// A weighted rule compares dates as text. If a source writes them otherwise than the rest, its people match nobody.
import type { Config } from '../../config/config'
import { sampleOf } from '../../match/learned/sample'
import { type Attributes, textIn } from '../../model/attributes'
import { namesBirthDate, wordsOfName } from '../../values/attribute-names'
import { groupBy } from '../../values/order'
import { layoutOf } from '../../values/written-date'
import { type Person, isBaseline } from '../person'
import type { Planning } from '../planning'
import { draftOf } from '../refresh/refresh'

const SAMPLE = 200
/** By attribute. */
const usualLayouts = new WeakMap<Planning, Map<string, string | undefined>>()

export function comparesDates({ attribute, kind }: Config['comparedCards'][number]): boolean {
  return kind ? kind === 'date' : namesBirthDate(attribute) || /\bdate\b/.test(wordsOfName(attribute))
}

/** Why Match could not have found the person of a newcomer with these values. */
export function whyDatesDiffer(planning: Planning, values: Attributes): string | undefined {
  const { matchModel, matchingConfigs } = planning.config
  if (matchModel !== 'weighted') return undefined

  for (const { attribute } of matchingConfigs.filter(
    (rule) => rule.algorithm !== 'custom' && comparesDates(rule),
  )) {
    const own = layoutIn(values, attribute)
    const usual = own && usualLayout(planning, attribute)
    if (!usual || usual === own) continue

    planning.notices.warn(
      'Dates in two forms',
      `The rule on "${attribute}" compares ${own} with ${usual}, as text. Define "${attribute}" with $Normalize.date.`,
    )
    return `Its "${attribute}" is written as ${own}, and other people's as ${usual}, so Match could miss its person. Define "${attribute}" with $Normalize.date.`
  }
  return undefined
}

/** That of nine in ten known people, if there is one. Before there are any, that of the first source with such dates. */
function usualLayout(planning: Planning, attribute: string): string | undefined {
  const known = usualLayouts.get(planning) ?? new Map<string, string | undefined>()
  usualLayouts.set(planning, known)
  if (known.has(attribute)) return known.get(attribute)

  const layoutsOf = (people: readonly Person[]) =>
    people.flatMap(({ values }) => layoutIn(values, attribute) ?? [])
  let layouts = layoutsOf(
    sampleOf(
      planning.people.all.filter((person) => person.stored || isBaseline(person)),
      SAMPLE,
    ),
  )
  for (const accounts of groupBy(planning.accounts.all, ({ source }) => source).values()) {
    if (layouts.length === 0)
      layouts = layoutsOf(sampleOf(accounts, SAMPLE).map((account) => draftOf(planning, account)))
  }

  const [usual] =
    [...groupBy(layouts, (layout) => layout)].find(([, all]) => all.length >= 0.9 * layouts.length) ?? []
  known.set(attribute, usual)
  return usual
}

/** Day first or month first is not told apart: most dates could be either. */
function layoutIn(values: Attributes, attribute: string): string | undefined {
  return layoutOf(textIn(values, attribute) ?? '')?.replace(/^(?:DD|MM)(\W)(?:DD|MM)/, 'NN$1NN')
}
