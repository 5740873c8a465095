// Which attributes say who someone is: their names, and their date of birth.
import type { Config } from '../../config/config'
import { NAME_KINDS } from '../../match/learned/columns'
import type { ComparedAttribute } from '../../match/learned/profile'
import { kindByName } from '../../match/learned/kinds'
import type { Kind } from '../../model/kinds'
import type { AccountSchema } from '../../model/schema'
import { namesBirthDate } from '../../values/attribute-names'
import { columnsFor } from './read-attributes'

export interface PersonAttribute extends ComparedAttribute {
  readonly columns: readonly string[]
}

/** `lastLogon` and `firstDay` only look like names. */
const NO_NAME = /log(on|in)|day|date|time|modif|updat|chang|seen|set$/i

/** Of each kind, those that Match compares. Where it compares none, those of the schema. */
export function personAttributesOf(config: Config, schema: AccountSchema): PersonAttribute[] {
  const isIssued = (name: string) => config.uniqueAttributeDefinitions.some((each) => each.name === name)
  const ofSchema = schema.attributes
    .map(({ name }) => ({ attribute: name }))
    .filter(({ attribute }) => !isIssued(attribute))
  const [compared = [], others = []] = [config.comparedCards, ofSchema].map((cards) =>
    cards.flatMap(withPersonKind),
  )

  const chosen = [...compared, ...others.filter(({ kind }) => !compared.some((each) => each.kind === kind))]
  // An account's name may be a login, and is never changed, so it stands in only where Match goes by it.
  return chosen
    .filter((each) => each.attribute !== schema.displayAttribute || compared.includes(each))
    .map((each) => ({ ...each, columns: columnsFor(config, each.attribute) }))
}

function withPersonKind({
  attribute,
  kind,
}: {
  attribute: string
  kind?: Kind | undefined
}): ComparedAttribute[] {
  if (namesBirthDate(attribute) && (kind ?? 'date') === 'date') return [{ attribute, kind: 'date' }]

  const itsKind = kind ?? (NO_NAME.test(attribute) ? undefined : kindByName(attribute))
  return itsKind && NAME_KINDS.includes(itsKind) ? [{ attribute, kind: itsKind }] : []
}
