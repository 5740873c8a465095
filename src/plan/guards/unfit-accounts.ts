// Nobody is made of nothing. A person's id and name are for good, and Match could never find such a person again.
import { essenceOf } from '../../match/exactness'
import type { ManagedAccount } from '../../model/accounts'
import { type Attributes, textOf, textsIn, valueOf } from '../../model/attributes'
import { asItLooks } from '../../values/characters'
import { isDayNumber, isGarbledName } from '../../values/damage'
import type { Person } from '../person'
import type { Planning } from '../planning'
import { whyDatesDiffer } from './date-layouts'
import { firstValueIn } from './read-attributes'

/** Why the account must not become a person as it is. `draft` is the person that it would be. */
export function whyUnfit(
  planning: Planning,
  account: ManagedAccount,
  { values }: Person,
): string | undefined {
  const { config, recipe } = planning
  const { comparedAttributes } = config
  const { attributes, identityId } = account
  // Of a correlated account, ISC has said whose it is.
  const goesByMatch = comparedAttributes.length > 0 && !identityId

  for (const { attribute, kind, columns } of recipe.personAttributes) {
    const texts = textsIn(firstValueIn(attributes, columns))
    if (kind !== 'date' && texts.some(isGarbledName))
      return `Its "${attribute}" has lost or garbled letters. Correct it in its source, or export it as UTF-8.`
    if (kind === 'date' && goesByMatch && comparedAttributes.includes(attribute) && texts.some(isDayNumber))
      return `Its "${attribute}" is a spreadsheet's day number, so Match could miss its person. Export it as a date.`
  }

  if (!goesByMatch) return undefined
  if (!hasNothingToCompare(planning, values)) return whyDatesDiffer(planning, values)
  return `It has no value in anything that Match compares (${comparedAttributes.join(', ')}), so it could be anyone's. Fill one in, or map its columns.`
}

/** False under a config that compares nothing. */
export function hasNothingToCompare(
  { config: { comparedAttributes } }: Planning,
  values: Attributes,
): boolean {
  const isBlank = (name: string) => textsIn(valueOf(values, name)).every((text) => !asItLooks(text).trim())
  return comparedAttributes.length > 0 && comparedAttributes.every(isBlank)
}

/** Whether the person has all that can still be read of an unfit account. Match cannot tell. */
export function hasLegibleValuesOf({ config }: Planning, draft: Attributes): (person: Person) => boolean {
  const legible = config.comparedAttributes.flatMap((name) => {
    const text = textOf(valueOf(draft, name))
    return isGarbledName(text) || isDayNumber(text) || !essenceOf(text)
      ? []
      : [[name, essenceOf(text)] as const]
  })
  return ({ values }) =>
    legible.length > 0 &&
    legible.every(([name, essence]) => essenceOf(textOf(valueOf(values, name))) === essence)
}
