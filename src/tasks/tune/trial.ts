// Sets the stage for a first load again: the known people without their accounts, and those accounts as newcomers.
import type { Config } from '../../config/config'
import type { ManagedAccount } from '../../model/accounts'
import { Notices } from '../../model/notices'
import { changedRow } from '../../model/packed-row'
import { AccountIndex } from '../../plan/account-index'
import { goesToMatch, knownPeople } from '../../plan/matching/candidates'
import { People } from '../../plan/people'
import { type Person, baselinePerson, draftPerson, isBaseline, originOf } from '../../plan/person'
import { type Planning, cardOf, identityOf } from '../../plan/planning'
import { recipeFor } from '../../plan/refresh/recipe'
import { refresh } from '../../plan/refresh/refresh'
import type { Labels, Owner } from './labels'

/** No stored model and no link is left for Match to learn from, so no figure is measured on what it was told. */
export function trialOf(found: Planning, config: Config, labels: Labels): Planning {
  const notices = new Notices()
  const named = new Set(labels.owners.values())
  const people = knownPeople(found).filter((person) => takesPart(person, labels, named))
  const anchors = new Set(people.map(anchorOf))

  const newcomers = found.accounts.all
    .filter((account) => !anchors.has(account) && goesToMatch(cardOf(found, account)))
    .map((account) => (account.identityId ? changedRow(account, { identityId: undefined }) : account))

  const trial: Planning = {
    ...found,
    config,
    notices,
    recipe: recipeFor(config, found.snapshot.schema, notices),
    snapshot: { ...found.snapshot, state: { ...found.snapshot.state, matchModel: undefined } },
    accounts: new AccountIndex(newcomers),
    people: new People(),
    learning: { isSettled: false },
  }
  for (const person of people) trial.people.add(asAtFirst(trial, person))
  return trial
}

/** The account that a person was made from, if it was not an identity. */
function anchorOf(person: Person): ManagedAccount | undefined {
  return isBaseline(person) ? undefined : (originOf(person) ?? person.accounts[0])
}

/** Someone who was made from an account that the labels give to another, or to nobody, did not exist at first. */
function takesPart(person: Person, { owners, hidden }: Labels, named: ReadonlySet<Owner>): boolean {
  if (hidden.has(person.identityId!)) return false

  const anchor = anchorOf(person)
  return !anchor || !owners.has(anchor.key) || named.has(person.identityId!)
}

function asAtFirst(trial: Planning, person: Person): Person {
  const anchor = anchorOf(person)
  const identity = identityOf(trial, person)
  const first = anchor
    ? draftPerson(anchor)
    : identity && person.accounts.length > 0 && baselinePerson(identity)
  if (!first) return person

  refresh(trial, first)
  first.identityId = person.identityId
  return first
}
