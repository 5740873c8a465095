// Where each of a person's values came from, and which others lost. It asks Map itself, account by account.
import { type MapInput, type Supplier, canMap, mapValue, offeredBy, suppliersOf } from '../../map/map-value'
import { merge } from '../../map/merge'
import type { Target } from '../../map/targets'
import { areAlike, hasValue, readList, textOf, valueOf } from '../../model/attributes'
import { CONNECTOR_ATTRIBUTES } from '../../model/schema'
import { type Preview, nameOf, refOf } from '../../offline/preview'
import { lastMatchValuesOf } from '../../plan/leavers'
import { type Person, isBaseline } from '../../plan/person'
import { currentInputOf } from '../../plan/refresh/map-input'
import { isFixed } from '../../plan/refresh/starting-values'
import { distinct } from '../../values/order'
import { earlierCandidates } from './earlier-candidates'

export interface Overruled {
  readonly value: unknown
  readonly from: string
  readonly why: string
}

export interface ValueOrigin {
  readonly attribute: string
  readonly value: unknown
  /** REFs, a definition's place in the config, or `an earlier run`. Null if there is no value. */
  readonly from: string | null
  /** The column, the template, or why the value stays. */
  readonly note: string | null
  readonly overruled: readonly Overruled[]
}

/** What one column of one account has for an attribute. */
interface Offer {
  readonly account: Supplier
  readonly column: string
  readonly value: unknown
  /** False if the map's choice of source passes the account over. */
  readonly isRead: boolean
}

interface Mapping {
  readonly value: unknown
  readonly taken: readonly Offer[]
  readonly lost: readonly Overruled[]
}

const EARLIER_RUN = 'an earlier run'
const NOT_MAPPED: Mapping = { value: undefined, taken: [], lost: [] }

/** In the order of the schema. An attribute that nothing offers a value for is left out. */
export function originsOf(preview: Preview, person: Person): ValueOrigin[] {
  const { recipe } = preview.plan
  const input = currentInputOf(preview.plan, person)

  return distinct([...recipe.targets.keys(), ...recipe.definedNames])
    .filter((attribute) => !CONNECTOR_ATTRIBUTES.has(attribute))
    .map((attribute) => {
      const target = recipe.targets.get(attribute)
      return originOf(preview, person, attribute, target ? mappingOf(target, input) : NOT_MAPPED)
    })
    .filter(({ value, overruled }) => hasValue(value) || overruled.length > 0)
}

function originOf(preview: Preview, person: Person, attribute: string, mapping: Mapping): ValueOrigin {
  const value = valueOf(person.values, attribute) ?? null
  const identity = `@${nameOf(preview, person)}`
  const ofIdentity = identityValue(preview, person, attribute)
  const mappedFrom = distinct(mapping.taken.map(({ account }) => supplierRef(account))).join(', ')
  const isMapped = hasValue(value) && areAlike(value, mapping.value)

  const origin = (from: string | null, note: string | null, alsoLost: Overruled[] = []) => ({
    attribute,
    value,
    from,
    note,
    overruled: [...alsoLost, ...mapping.lost].filter((lost) => !areAlike(lost.value, value)),
  })
  const mapLost = (why: string) =>
    hasValue(mapping.value) ? [{ value: mapping.value, from: mappedFrom, why }] : []

  const { config, recipe } = preview.plan
  const isIdentifier = recipe.identifiers.has(attribute)
  const definition = [...config.normalAttributeDefinitions, ...config.uniqueAttributeDefinitions]
    .filter(({ name }) => name === attribute)
    .at(-1)
  // A pulled identity holds a copy of whatever its person was issued.
  const mayBeTheIdentitys = !definition || isBaseline(person)
  if (isIdentifier && mayBeTheIdentitys && hasValue(value) && areAlike(value, ofIdentity))
    return origin(identity, null)

  if (definition && !(isIdentifier && isMapped)) {
    const input = definition.template.reads.has(attribute) && mappedFrom
    const onInput = input ? `, on "${textOf(mapping.value)}" from ${input}` : ''
    const note = `${definition.expression}${onInput}${isIdentifier ? ', issued once' : ''}`
    // A column that is also called id was never in the running.
    if (isIdentifier && hasValue(value) && !input)
      return { ...origin(definition.at, note), overruled: earlierCandidates(preview, person, attribute) }
    return hasValue(value)
      ? origin(definition.at, note, input || isIdentifier ? [] : mapLost('the definition replaces it'))
      : origin(null, `${definition.at} gives no value`, mapLost('the definition gives no value'))
  }

  if (isMapped) {
    const columns = distinct(mapping.taken.map(({ column }) => column)).filter((name) => name !== attribute)
    const isAmongThem = readList(ofIdentity).every((item) => readList(value).includes(item))
    const why = "an account's value goes before the identity's"
    const isListed = mapping.lost.some(({ from }) => from === identity)
    return origin(
      mappedFrom,
      columns.length > 0 ? `column ${columns.join(', ')}` : null,
      isAmongThem || isListed ? [] : [{ value: ofIdentity, from: identity, why }],
    )
  }

  if (!hasValue(value)) {
    const why = 'a person with accounts takes every value from them'
    return origin(null, null, hasValue(ofIdentity) ? [{ value: ofIdentity, from: identity, why }] : [])
  }
  if (person.accounts.length === 0 && areAlike(value, ofIdentity)) return origin(identity, null)

  const whyKept = reasonToKeep(preview, person, attribute)
  return origin(EARLIER_RUN, whyKept, mapLost(whyKept))
}

/** The sandbox copies a person's values to their identity, so only what its file says is its own. */
function identityValue({ plan, tenant }: Preview, { identityId }: Person, attribute: string): unknown {
  const identity = tenant.identities.get(identityId ?? '')
  if (!identity?.fromFile) return undefined
  return attribute === plan.snapshot.schema.displayAttribute
    ? identity.name
    : valueOf(identity.fromFile, attribute)
}

function reasonToKeep({ plan }: Preview, person: Person, attribute: string): string {
  if (isFixed(plan, person, attribute)) return 'an id, a name, a unique or a static value never changes'

  if (lastMatchValuesOf(plan, person).has(attribute)) return 'keepLastMatchValues keeps it'
  if (person.accounts.length === 0) return 'a person with no account keeps their last values'

  const target = plan.recipe.targets.get(attribute)
  return target && !canMap(target, currentInputOf(plan, person))
    ? `the merge ${target.merge} reads one account, and that is gone`
    : 'Map runs again when an account of theirs changes, or with forceAttributeRefresh'
}

function mappingOf(target: Target, input: MapInput): Mapping {
  const value = mapValue(target, input)
  const offers = offersFor(target, input)
  const read = offers.filter(({ isRead }) => isRead)

  const winner = read.find((offer) => areAlike(offer.value, value))
  const takesAll = target.merge === 'list' || target.merge === 'concatenate'
  const taken = takesAll || !winner ? read : [winner]

  const lost = offers
    .filter((offer) => !taken.includes(offer))
    .map((offer) => ({
      value: offer.value,
      from: supplierRef(offer.account),
      why: whyLost(offer, winner, input),
    }))
  return { value, taken, lost }
}

/** A column that names an earlier card stands for what that card took. */
function offersFor(target: Target, input: MapInput): Offer[] {
  const read = suppliersOf(target, input)
  const chained = (target.earlier ?? []).flatMap((earlier) =>
    mappingOf(earlier, input).taken.map((offer) => ({ ...offer, column: earlier.name })),
  )
  const columns = target.readFrom.filter((name) => !chained.some(({ column }) => column === name))

  const direct = distinct([...read, ...input.accounts]).flatMap((account) =>
    columns.flatMap((column) => {
      const offered = offeredBy(account, column)
      const isRead = read.includes(account)
      return hasValue(offered) ? [{ account, column, value: merge('first', [offered]), isRead }] : []
    }),
  )
  return [...chained, ...direct]
}

function supplierRef(supplier: Supplier): string {
  return 'source' in supplier ? refOf(supplier) : `@${supplier.name}`
}

function whyLost({ account, column, isRead }: Offer, winner: Offer | undefined, { main }: MapInput): string {
  if (!isRead || !winner) return 'the map does not read this account'
  if (account === winner.account) return `column ${winner.column} is read before ${column}`
  if (winner.account === main) return 'the main account comes first'
  if (!('source' in account && 'source' in winner.account)) return 'the identity comes last'
  if (account.isActive === false && winner.account.isActive) return 'not active under activeWhen'
  if (account.source.rank > winner.account.source.rank) return `${winner.account.source.name} comes first`
  return `${refOf(winner.account)} comes first`
}
