import type { UniqueDefinition } from '../../config/unique-definitions'
import type { Counter } from '../../define/sequence'
import type { Offer, UniqueAttribute } from '../../define/unique-attribute'
import type { ManagedAccount } from '../../model/accounts'
import { copyOf, hasValue, textIn, textOf, textsIn, valueOf } from '../../model/attributes'
import type { AccountSchema } from '../../model/schema'
import type { Person } from '../person'
import { type Planning, ownIdentityOf } from '../planning'
import { hasNothingToMap, mappedValue } from '../refresh/map-input'
import { reportFailure, templateScope } from '../refresh/refresh'
import { type Values, isFixed } from '../refresh/starting-values'
import { type WaitingValue, reasonToWait } from './waiting-values'

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i

/** A person's values with the unique ones filled in. Nothing is used up before `accept`. */
export interface TentativeValues {
  readonly values: Values
  readonly waiting: readonly WaitingValue[]
  /** For a value that comes from no pattern: whether a setting of the attribute's definition bars it. */
  isBarred(name: string): boolean
  accept(): void
}

export function lacksUniqueValue(planning: Planning, person: Person): boolean {
  return planning.config.uniqueAttributeDefinitions.some(({ name }) => !isFixed(planning, person, name))
}

/** ISC knows an account by its id and its name, so those are never made again. */
export function isRenewable({ identityAttribute, displayAttribute }: AccountSchema, name: string): boolean {
  return name !== identityAttribute && name !== displayAttribute
}

/** For a command that does not know which values are taken: what Map put in an empty unique attribute may be. */
export function withoutUncheckedValues(planning: Planning, person: Person): Values {
  const values = copyOf(person.values)
  for (const { name } of planning.config.uniqueAttributeDefinitions) {
    if (!isFixed(planning, person, name)) values[name] = undefined
  }
  return values
}

/** Whether a value may have to be made for the person. */
export function isDue(planning: Planning, person: Person, definition: UniqueDefinition): boolean {
  return !isFixed(planning, person, definition.name) || isRenewed(planning, person, definition)
}

/** `prospects` are the accounts that a review may yet link to the person. */
export function proposeUniqueValues(
  planning: Planning,
  person: Person,
  uniques: readonly UniqueAttribute[],
  prospects: readonly ManagedAccount[] = [],
): TentativeValues {
  const values = copyOf(person.values)
  const scope = templateScope(planning, person, values)
  const offers = new Map<UniqueAttribute, Offer>()
  const waiting: WaitingValue[] = []

  for (const unique of uniques.filter(({ definition }) => isDue(planning, person, definition))) {
    const { name } = unique.definition
    const current = valueOf(values, name)
    const held = isFixed(planning, person, name) ? current : undefined

    // Under its own name a template sees the mapped value, never its last result.
    if (held !== undefined) values[name] = mappedValue(planning, person, name)

    const own = held === undefined ? valueToKeep(planning, person, unique, current) : undefined
    if (own !== undefined) {
      values[name] = own
      if (typeof own === 'string') offers.set(unique, { kind: 'value', value: own, isKept: true })
      continue
    }

    // These cannot wait for a review, and most often the login that is in question is the person's own.
    if (planning.recipe.neededAtOnce.has(name))
      for (const account of prospects) unique.taken.share(account, person)

    const kept = held === undefined ? undefined : unique.offerAgain(textOf(held), person, scope)
    const wait = kept
      ? undefined
      : reasonToWait(planning, person, unique, { prospects, scope, earlier: waiting })
    if (wait) {
      waiting.push(wait)
      values[name] = held
      continue
    }

    const offer = kept ?? unique.offer(person, scope)
    reportFailure(planning, person, name, offer)
    values[name] = offer.kind === 'error' ? held : undefined
    if (offer.kind === 'value') values[name] = offer.value
    offers.set(unique, offer)
  }

  return {
    values,
    waiting,
    isBarred: (name) =>
      uniques.some(
        ({ definition, taken }) =>
          definition.name === name && barsValues(definition) && !taken.isFreeFor(values[name], person),
      ),
    accept() {
      for (const [unique, offer] of offers) unique.accept(offer, person)
      for (const {
        definition: { name },
      } of offers.keys()) {
        const [before, after] = [textIn(person.stored?.attributes ?? {}, name), textIn(values, name)]
        if (before && after && before !== after)
          person.addHistory(`Renewed ${name} from ${before} to ${after}`)
      }
      person.values = values
    },
  }
}

/** Their identity's, if it is free. On a new account a mapped value is only input, but on a stored one it comes first. */
function valueToKeep(
  planning: Planning,
  person: Person,
  { definition, taken }: UniqueAttribute,
  mapped: unknown,
): unknown {
  if (person.stored && hasValue(mapped) && taken.isFreeFor(mapped, person)) return mapped

  const [own, another] = textsIn(valueOf(ownIdentityOf(planning, person)?.attributes ?? {}, definition.name))
  if (own === undefined || another !== undefined || planning.recipe.isPlaceholder(own)) return undefined
  return taken.isFreeFor(own, person) ? own : undefined
}

function barsValues({ checked, reservedValues, neverReuse }: UniqueDefinition): boolean {
  return checked.length > 0 || reservedValues.length > 0 || neverReuse
}

function isRenewed(planning: Planning, person: Person, { name, expressions }: UniqueDefinition): boolean {
  if (!person.renewsUniqueValues || !isRenewable(planning.snapshot.schema, name)) return false
  // It says nothing of the person, so another would only break what refers to it.
  if (UUID.test(textIn(person.values, name) ?? '')) return false

  const readsItself = expressions.some(({ reads }) => reads.has(name))
  return !(readsItself && hasNothingToMap(planning, person, name))
}

/** The counters that moved. */
export function issuedCounters(uniques: readonly UniqueAttribute[]): Record<string, Counter> {
  return Object.fromEntries(
    uniques.flatMap(({ definition, sequence: { moved } }) =>
      moved === undefined ? [] : [[definition.name, moved]],
    ),
  )
}
