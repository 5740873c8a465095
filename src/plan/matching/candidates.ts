// Who may be a candidate, and with which values, under either match model.
import type { SourceConfig } from '../../config/compile'
import { evaluateNormal } from '../../define/normal'
import { mapValue } from '../../map/map-value'
import { ValueTooLongError } from '../../match/value-limit'
import type { ManagedAccount } from '../../model/accounts'
import type { Attributes } from '../../model/attributes'
import { FusionError } from '../../model/fusion-error'
import type { Candidate } from '../outcome'
import { type Person, describePerson } from '../person'
import { type PlanContext, type Planning, identityOf, makesPeople } from '../planning'
import { templateScope } from '../refresh/refresh'
import type { Seeker } from './pool'

export function goesToMatch({ sourceType, includeRecordAccountsForMatching }: SourceConfig): boolean {
  return sourceType !== 'record' || includeRecordAccountsForMatching
}

/** Neither we nor ISC have given it to anyone. */
export function isOpen({ people }: Planning, account: ManagedAccount): boolean {
  return !account.identityId && !people.ownerOf(account)
}

/** Those with an identity, since a form can offer nobody else. */
export function knownPeople(planning: PlanContext): Person[] {
  return planning.people.all.filter(
    (person) =>
      person.identityId && !planning.people.isFolded(person) && !identityOf(planning, person)?.isProtected,
  )
}

export function mayOwn({ keptApart }: Planning, account: ManagedAccount, person: Person): boolean {
  return !keptApart.forbids(account, person.identityId) && !person.accounts.includes(account)
}

export function mayBeCandidate(
  planning: Planning,
  { account, draft, admits }: Seeker,
  person: Person,
): boolean {
  if (admits && !admits(person)) return false

  if (account) return mayTakeAll(planning, person, draft)
  return (
    draft.identityId !== person.identityId &&
    mayTakeAll(planning, person, draft) &&
    mayTakeAll(planning, draft, person)
  )
}

function mayTakeAll(planning: Planning, taker: Person, giver: Person): boolean {
  for (const account of giver.accounts) if (!mayOwn(planning, account, taker)) return false
  return true
}

/** Two Fusion accounts on one identity are one choice for a reviewer. */
export function eachPersonOnce(candidates: readonly Candidate[]): Candidate[] {
  const seen = new Set<unknown>()
  return candidates.filter(({ person }) => {
    const who = person.identityId ?? person
    return !seen.has(who) && seen.add(who)
  })
}

/** Breaks ties between equal scores. */
export function tieBreakerOf(person: Person): string {
  return person.identityId ?? person.originAccount ?? person.key ?? ''
}

export function ownMappedValues({ recipe }: Planning, account: ManagedAccount): Attributes {
  const alone = { accounts: [account], main: undefined, originSource: account.source.name, origin: account }
  return Object.fromEntries(recipe.matchedAlone.map((target) => [target.name, mapValue(target, alone)]))
}

/**
 * With no account to map it from, a value stays as an earlier definition made it. What today's makes of that is compared
 * too. It is not stored, since a definition may spoil its own result.
 */
export function redefinedValues(planning: Planning, person: Person): Attributes[] {
  const { recipe, now } = planning
  if (!person.stored || person.accounts.some((account) => makesPeople(planning, account))) return []

  return recipe.withCompared.definitions
    .filter(({ name, template }) => recipe.matchedNames.has(name) && template.reads.has(name))
    .flatMap((definition) => {
      const result = evaluateNormal(definition, templateScope(planning, person, person.values), now)
      return result.kind === 'value' ? [{ [definition.name]: result.value }] : []
    })
}

/** Stops the run if the person cannot be compared, since any newcomer might be them. */
export function orRefuse<Result>(person: Person, prepare: () => Result): Result {
  try {
    return prepare()
  } catch (error) {
    if (!(error instanceof ValueTooLongError)) throw error
    throw new FusionError('refused', `${describePerson(person)} cannot be matched: ${error.message}`)
  }
}
