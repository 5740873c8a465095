// The values by which a person can be recognised.
import type { Columns } from '../../match/learned/columns'
import type { Profile } from '../../match/learned/profile'
import type { ManagedAccount } from '../../model/accounts'
import { type Attributes, valueOf } from '../../model/attributes'
import { orRefuse, ownMappedValues } from '../matching/candidates'
import { type Person, isBaseline, ownAccountsOf } from '../person'
import { type Planning, identityOf } from '../planning'
import { draftOf } from '../refresh/refresh'

/** Their own, and those that Map passed over, such as a former surname. */
export function knownValuesOf(planning: Planning, person: Person): Attributes[] {
  if (person.accounts.length === 0) return [person.values]

  const ofAccounts = ownAccountsOf(person).map((account) => ownMappedValues(planning, account))
  return [person.values, ...ofAccounts, ...valuesOfIdentity(planning, person)]
}

/** With more accounts than this, memory is scarcer than time. */
const MOST_KEPT = 30_000

/** Reads people and drafts for the model. An account's own draft is read once. */
export class Profiles {
  private readonly ofAccounts = new Map<ManagedAccount, Profile>()

  constructor(
    private readonly planning: Planning,
    private readonly columns: Columns,
  ) {}

  ofAccount(account: ManagedAccount, draft?: Person): Profile {
    const profile = this.ofAccounts.get(account) ?? this.read(draft ?? draftOf(this.planning, account))
    if (this.ofAccounts.size < MOST_KEPT) this.ofAccounts.set(account, profile)
    return profile
  }

  ofDraft(draft: Person): Profile {
    const [account, another] = draft.accounts
    const isAlone = account && !another && !draft.stored && draft.originAccount === account.key
    return isAlone ? this.ofAccount(account, draft) : this.read(draft)
  }

  ofPerson(person: Person): Profile {
    const [own, ...others] = knownValuesOf(this.planning, person)
    const differing = others.filter((values) =>
      this.columns.attributes.some(
        ({ attribute }) => valueOf(values, attribute) !== valueOf(own!, attribute),
      ),
    )
    return this.columns.combine([own!, ...differing].map((values) => this.read(person, values)))
  }

  /** The person as they would be without one of their accounts. Nothing if that account is all there is. */
  without(person: Person, account: ManagedAccount): Profile | undefined {
    const others = ownAccountsOf(person).filter((each) => each !== account)
    const profiles = [
      ...valuesOfIdentity(this.planning, person).map((values) => this.read(person, values)),
      ...others.map((each) => this.ofAccount(each)),
    ]
    return profiles.length > 0 ? this.columns.combine(profiles) : undefined
  }

  private read(person: Person, values = person.values): Profile {
    return orRefuse(person, () => this.columns.profileOf(values))
  }
}

/** Only a baseline's identity has values of its own, and ISC may have copied a departed account's there. */
function valuesOfIdentity(planning: Planning, person: Person): Attributes[] {
  const identity = identityOf(planning, person)
  if (!identity || !isBaseline(person) || person.departed.length > 0) return []

  const { attributes } = identity
  const names = planning.config.comparedAttributes.filter((name) => !planning.recipe.definedNames.has(name))
  return [Object.fromEntries(names.map((name) => [name, valueOf(attributes, name)]))]
}
