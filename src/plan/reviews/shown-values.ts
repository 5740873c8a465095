// What a reviewer may see of a person. A rule may compare what must not be emailed.
import { kindByName } from '../../match/learned/kinds'
import { type Attributes, textIn } from '../../model/attributes'
import type { ShownAttribute } from '../../review/form-content'
import { namesBirthDate } from '../../values/attribute-names'
import { distinct } from '../../values/order'
import type { PlanContext } from '../planning'

type Context = Pick<PlanContext, 'config' | 'recipe'>

const KNOWN_KINDS = ['givenName', 'familyName', 'fullName', 'email', 'phone', 'address'] as const

/** With no `fusionFormAttributes`, only the names that Match compares. */
export function emailedAttributes({ config, recipe }: Context): readonly string[] {
  if (config.fusionFormAttributes.length > 0) return config.fusionFormAttributes
  const names = recipe.personAttributes
    .filter(({ kind }) => kind !== 'date')
    .map(({ attribute }) => attribute)
  return distinct(names.filter((name) => config.comparedAttributes.includes(name)))
}

/** With no `fusionFormAttributes`, all that Match compares. A form is seen only after signing in. */
export function attributesOnForm({ config, recipe }: Context): ShownAttribute[] {
  const isChosen = config.fusionFormAttributes.length > 0
  const names = isChosen ? config.fusionFormAttributes : distinct(config.comparedAttributes)
  const kindOf = (name: string) =>
    [...recipe.personAttributes, ...config.comparedCards].find(({ attribute }) => attribute === name)?.kind ??
    kindByName(name)

  return names.map((name) => {
    const kind = kindOf(name)
    const isOnlyOfItsKind = names.every((other) => other === name || kindOf(other) !== kind)
    const known = namesBirthDate(name)
      ? 'birthDate'
      : KNOWN_KINDS.find((each) => each === kind && isOnlyOfItsKind)
    const hides =
      kind === 'identifier'
        ? 'always'
        : known || kind === 'date' || kind === 'phone'
          ? 'never'
          : 'long numbers'
    return { name, label: known, hides: isChosen ? 'never' : hides }
  })
}

/** From the attributes that may be `shown`. Nothing if none of them is known to hold a name. */
export function nameOfNewcomer(
  { recipe }: Context,
  values: Attributes,
  shown: readonly string[],
): string | undefined {
  const [given, family, full] = ['givenName', 'familyName', 'fullName'].map((wanted) =>
    recipe.personAttributes
      .filter(({ kind, attribute }) => kind === wanted && shown.includes(attribute))
      .map(({ attribute }) => textIn(values, attribute))
      .find(Boolean),
  )
  return (given && family ? `${given} ${family}` : full) ?? family ?? given
}
