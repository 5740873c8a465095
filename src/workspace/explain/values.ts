// Where each of a person's values came from, and which others lost. It asks Map itself, account by account.
import { isDeepStrictEqual } from 'node:util'
import { type MapInput, inSourceOrder, mapValue, withMainFirst } from '../../map/map-value'
import type { Target } from '../../map/targets'
import type { ManagedAccount } from '../../model/accounts'
import { hasValue, readList, textOf, valueOf } from '../../model/attributes'
import { CONNECTOR_ATTRIBUTES } from '../../model/schema'
import { lastMatchValuesOf } from '../../plan/leavers'
import type { Person } from '../../plan/person'
import { isFixed } from '../../plan/starting-values'
import { distinct } from '../../values/order'
import { type Preview, nameOf, refOf } from './preview'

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
  readonly account: ManagedAccount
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
  const { accounts, identityId, originSource, values } = person
  const inOrder = { accounts: inSourceOrder(accounts, identityId), main: undefined, originSource }
  const input = withMainFirst(inOrder, values.mainAccount)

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
  const mappedFrom = distinct(mapping.taken.map(({ account }) => refOf(account))).join(', ')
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
  if (isIdentifier && hasValue(value) && areAlike(value, ofIdentity)) return origin(identity, null)

  const definition = [...config.normalAttributeDefinitions, ...config.uniqueAttributeDefinitions]
    .filter(({ name }) => name === attribute)
    .at(-1)
  if (definition && !(isIdentifier && isMapped)) {
    const input = definition.template.reads.has(attribute) && mappedFrom
    const onInput = input ? `, on "${textOf(mapping.value)}" from ${input}` : ''
    const note = `${definition.expression}${onInput}${isIdentifier ? ', issued once' : ''}`
    return hasValue(value)
      ? origin(definition.at, note, input || isIdentifier ? [] : mapLost('the definition replaces it'))
      : origin(null, `${definition.at} gives no value`, mapLost('the definition gives no value'))
  }

  if (isMapped) {
    const columns = distinct(mapping.taken.map(({ column }) => column)).filter((name) => name !== attribute)
    const isAmongThem = readList(ofIdentity).every((item) => readList(value).includes(item))
    const why = "an account's value goes before the identity's"
    return origin(
      mappedFrom,
      columns.length > 0 ? `column ${columns.join(', ')}` : null,
      isAmongThem ? [] : [{ value: ofIdentity, from: identity, why }],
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
  if (isFixed(plan, person, attribute)) return 'an id, a name or a unique value never changes'

  if (lastMatchValuesOf(plan, person).has(attribute)) return 'keepLastMatchValues keeps it'
  return person.accounts.length === 0
    ? 'a person with no account keeps their last values'
    : 'Map runs again when an account of theirs changes, or with forceAttributeRefresh'
}

function mappingOf(target: Target, input: MapInput): Mapping {
  const value = mapValue(target, input)
  const offers = input.accounts.flatMap((account) => offersOf(target, input, account))
  const read = offers.filter(({ isRead }) => isRead)

  const winner = read.find((offer) => areAlike(offer.value, value))
  const takesAll = target.merge === 'list' || target.merge === 'concatenate'
  const taken = takesAll || !winner ? read : [winner]

  const lost = offers
    .filter((offer) => !taken.includes(offer))
    .map((offer) => ({ value: offer.value, from: refOf(offer.account), why: whyLost(offer, winner, input) }))
  return { value, taken, lost }
}

function offersOf(target: Target, input: MapInput, account: ManagedAccount): Offer[] {
  const alone = { ...input, accounts: [account] }

  return target.readFrom.flatMap((column) => {
    const value = mapValue({ ...target, readFrom: [column], merge: 'first', source: '' }, alone)
    const isRead = hasValue(mapValue({ ...target, readFrom: [column] }, alone))
    return hasValue(value) ? [{ account, column, value, isRead }] : []
  })
}

function whyLost({ account, column, isRead }: Offer, winner: Offer | undefined, { main }: MapInput): string {
  if (!isRead || !winner) return 'the map does not read this account'
  if (account === winner.account) return `column ${winner.column} is read before ${column}`
  if (winner.account === main) return 'the main account comes first'
  if (account.isActive === false && winner.account.isActive) return 'not active under activeWhen'
  if (account.source.rank > winner.account.source.rank) return `${winner.account.source.name} comes first`
  return `${refOf(winner.account)} comes first`
}

function areAlike(a: unknown, b: unknown): boolean {
  return isDeepStrictEqual(readList(a), readList(b))
}
