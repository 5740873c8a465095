// What differs for people and accounts between two pictures.
import { isDeepStrictEqual } from 'node:util'
import { hasValue, valueOf } from '../../model/attributes'
import { CONNECTOR_ATTRIBUTES } from '../../model/schema'
import { valueChange } from '../../plan/changes'
import { compareText, distinct } from '../../values/order'
import { type AccountPicture, type PersonPicture, type Picture, pairPeople } from './picture'
import type { IsChance } from './random-values'

export const CHANGE_KINDS = [
  'linked',
  'split',
  'moved',
  'created',
  'review',
  'dropped',
  'renamed',
  'value',
] as const

export interface Change {
  readonly kind: (typeof CHANGE_KINDS)[number]
  readonly ref: string
  readonly attribute?: string
  /** With `attribute`, its values. Otherwise an identity's name, or the outcome of an account that has none. */
  readonly before: unknown
  readonly after: unknown
  /** The change in words, where it is about no attribute. */
  readonly note?: string
  /** A value of a person who gains or loses an account, which is then the likely cause. */
  readonly followsLink?: true
}

export interface Sides {
  readonly before: Picture
  readonly after: Picture
  /** The keys of the people who were stored before either run. */
  readonly storedKeys: ReadonlySet<string>
  /** The id, the name and the unique attributes. */
  readonly identifiers: ReadonlySet<string>
  readonly isChance: IsChance
}

interface Comparing extends Sides {
  readonly pairs: ReadonlyMap<PersonPicture, PersonPicture>
  /** The people whom only `after` has. */
  readonly newPeople: ReadonlySet<PersonPicture>
  /** By their name in `before`. A person who is new on both sides may have another on each. */
  readonly namesAfter: ReadonlyMap<string, string>
}

/** By kind, then attribute, then REF. */
export function changesBetween(sides: Sides): Change[] {
  const { before, after } = sides
  const pairs = pairPeople(before, after, sides.storedKeys)
  const paired = new Set(pairs.values())
  const comparing = {
    ...sides,
    pairs,
    newPeople: new Set(after.people.filter((each) => !paired.has(each))),
    namesAfter: new Map([...pairs].map(([was, is]) => [was.name, is.name])),
  }

  const keys = distinct([...before.accounts.keys(), ...after.accounts.keys()])
  const changes = [
    ...keys.flatMap((key) => accountChanges(comparing, key)),
    ...[...comparing.newPeople].map((person) => created(comparing, person)),
    ...before.people.flatMap((person) => {
      const same = pairs.get(person)
      return same ? valueChanges(comparing, person, same) : dropped(comparing, person)
    }),
  ]
  return changes.sort(
    (a, b) =>
      CHANGE_KINDS.indexOf(a.kind) - CHANGE_KINDS.indexOf(b.kind) ||
      compareText(a.attribute ?? '', b.attribute ?? '') ||
      compareText(a.ref, b.ref),
  )
}

function accountChanges(comparing: Comparing, key: string): Change[] {
  const [before, after] = [comparing.before.accounts.get(key), comparing.after.accounts.get(key)]
  // A source that one side lacks has no name there.
  const ref = [after?.ref, before?.ref].find((each) => each && each !== key) ?? key

  const staysWithOwner = before?.owner && after?.owner && comparing.pairs.get(before.owner) === after.owner
  const kind = staysWithOwner ? undefined : kindOfMove(comparing, key, before, after)
  if (kind) {
    const note = `${inWords(key, before)} → ${inWords(key, after)}`
    return [{ kind, ref, before: placeOf(before), after: placeOf(after), note }]
  }
  if (!before || !after) return []

  const changes: Change[] = []
  // The identity's name may be all that changed, and that is reported as the person's.
  if (staysWithOwner && (before.correlatedTo === undefined) !== (after.correlatedTo === undefined)) {
    const [was, is] = [before.correlatedTo ?? null, after.correlatedTo ?? null]
    changes.push({ kind: 'value', ref, attribute: 'correlation', before: was, after: is })
  }
  if (before.disabled === !after.disabled && after.disabled !== undefined)
    changes.push({
      kind: 'value',
      ref,
      attribute: 'disabled',
      before: before.disabled,
      after: after.disabled,
    })
  return changes
}

/** Nothing where `created` or `dropped` says it all. */
function kindOfMove(
  comparing: Comparing,
  key: string,
  before: AccountPicture | undefined,
  after: AccountPicture | undefined,
): Change['kind'] | undefined {
  const [from, to] = [before?.owner, after?.owner]
  const makesItsOwn = to?.origin === key && comparing.newPeople.has(to)
  const wasItsOwn = from?.origin === key && !comparing.pairs.has(from) && !comparing.storedKeys.has(from.key)
  const leavesSomeone = from !== undefined && !wasItsOwn

  if (to && !makesItsOwn) return leavesSomeone ? 'moved' : 'linked'
  if (to) return leavesSomeone ? 'split' : undefined

  const offeredBefore = before?.offered?.map((name) => comparing.namesAfter.get(name) ?? name)
  if (!isDeepStrictEqual(offeredBefore, after?.offered)) return 'review'
  return leavesSomeone ? 'split' : undefined
}

function created({ before, after }: Comparing, { name, origin = '' }: PersonPicture): Change {
  const account = after.accounts.get(origin)
  if (!account)
    return { kind: 'created', ref: `@${name}`, before: null, after: name, note: 'gets a Fusion account' }

  const was = before.accounts.get(origin)
  const note = `${inWords(origin, was)} → new person @${name}`
  return { kind: 'created', ref: account.ref, before: placeOf(was), after: name, note }
}

/** A person whom only the other run would have made is not missed, if their account has a place in this one. */
function dropped({ before, after, storedKeys }: Comparing, person: PersonPicture): Change[] {
  const { key, name, origin = '', accounts } = person
  const now = after.accounts.get(origin)
  if (!storedKeys.has(key) && (now?.owner ?? now?.offered)) return []

  const held = accounts.map((each) => before.accounts.get(each)?.ref ?? each).join(', ')
  const note = [held ? `held ${held}` : 'held no account', now?.owner ? undefined : now?.result?.reason]
    .filter(Boolean)
    .join('. ')
  return [{ kind: 'dropped', ref: `@${name}`, before: name, after: null, note }]
}

function valueChanges({ identifiers, isChance }: Comparing, was: PersonPicture, is: PersonPicture): Change[] {
  const ref = `@${was.name}`
  const hasSameAccounts = isDeepStrictEqual(new Set(was.accounts), new Set(is.accounts))
  const changes: Change[] = []

  for (const attribute of distinct([...Object.keys(was.values), ...Object.keys(is.values)])) {
    const change = valueChange(attribute, valueOf(was.values, attribute), valueOf(is.values, attribute))
    if (!change || CONNECTOR_ATTRIBUTES.has(attribute) || isChance(attribute, change.before, change.after))
      continue

    const kind = identifiers.has(attribute) && hasValue(change.before) ? 'renamed' : 'value'
    const followsLink = kind === 'value' && !hasSameAccounts ? true : undefined
    changes.push({ kind, ref, ...change, followsLink })
  }
  if (was.disabled !== is.disabled)
    changes.push({ kind: 'value', ref, attribute: 'disabled', before: was.disabled, after: is.disabled })
  return changes
}

function placeOf(account: AccountPicture | undefined): string | null {
  return account?.owner?.name ?? (account?.offered ? 'review' : (account?.result?.outcome ?? null))
}

function inWords(key: string, account: AccountPicture | undefined): string {
  if (account?.owner) return `${account.owner.origin === key ? 'own person ' : ''}@${account.owner.name}`
  if (account?.offered) return `review of ${account.offered.map((name) => `@${name}`).join(', ')}`
  return account?.result?.outcome ?? 'nobody'
}
