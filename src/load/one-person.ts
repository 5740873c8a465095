// Snapshots for a command about one person. Each holds all that decides that person's links and statuses.
// Other people are in it only so that they keep what is theirs: their own links are not whole.
import { isAlwaysUuid } from '../config/unique-definitions'
import {
  type Identity,
  type ManagedAccount,
  type ManagedSource,
  type StoredAccount,
  storedReferences,
} from '../model/accounts'
import { readList } from '../model/attributes'
import { isReviewerAction } from '../model/entitlements'
import type { StoredForm } from '../model/forms'
import type { IdentityId } from '../model/ids'
import type { AccountSchema } from '../model/schema'
import { columnsFor } from '../plan/guards/read-attributes'
import { namesOnJoinCards } from '../plan/joins/kept-together'
import { keepApartCardsFor } from '../plan/kept-apart'
import { awaitsCorrelationTo } from '../plan/one-person'
import type { Snapshot } from '../plan/snapshot'
import { candidatesOn } from '../review/answer'
import { accountOn } from '../review/form-name'
import { loadManagedAccounts, loadStoredAccounts } from './accounts'
import { accountsCorrelatedTo, accountsReferredTo, storedAccountsOf } from './chosen-accounts'
import { loadForms } from './forms'
import { identitiesNamed, searchScope } from './identities'
import type { Loading } from './loading'
import { withLookedUp } from './looked-up'
import { loadWireSchema } from './schemas'
import { finderBeyondScope, withIdentities, withManagers } from './snapshot'
import type { Sources } from './sources'

export interface Setup extends Sources {
  readonly schema: AccountSchema
}

interface WantedPerson {
  readonly identityId: IdentityId | undefined
  /** The Fusion accounts of which one may be sent. */
  readonly own: readonly StoredAccount[]
  readonly correlated: readonly ManagedAccount[]
}

export async function loadForAccount(
  loading: Loading,
  setup: Setup,
  stored: StoredAccount,
): Promise<Snapshot> {
  const { identityId } = stored
  const correlated = await accountsCorrelatedTo(loading, setup.sources, identityId)
  return loadAround(loading, setup, { identityId, own: [stored], correlated })
}

/** For an identity that may have no Fusion account. It comes with all that `withTakenValues` adds. */
export async function loadForIdentity(loading: Loading, setup: Setup, identity: Identity): Promise<Snapshot> {
  const [everyone, correlated] = await Promise.all([
    loadStoredAccounts(loading, setup.fusionSource),
    accountsCorrelatedTo(loading, setup.sources, identity.id),
  ])

  const references = referencesTo(correlated)
  const own = everyone.filter(
    (stored) =>
      stored.identityId === identity.id ||
      awaitsCorrelationTo(identity, stored) ||
      storedReferences(stored).some((reference) => references.has(reference)),
  )
  const snapshot = await loadAround(loading, setup, { identityId: identity.id, own, correlated })
  return withTakenValues(loading, snapshot, everyone)
}

/** Adds whoever may hold a unique value: all Fusion accounts, the identities, and the accounts that can have one. */
export async function withTakenValues(
  loading: Loading,
  snapshot: Snapshot,
  alreadyListed?: readonly StoredAccount[],
): Promise<Snapshot> {
  const [everyone, accounts, found] = await Promise.all([
    alreadyListed ?? loadStoredAccounts(loading, snapshot.fusionSource),
    Promise.all(snapshot.sources.map((source) => accountsWithUniqueValues(loading, snapshot, source))),
    searchScope(loading),
  ])
  return {
    ...snapshot,
    stored: oncePerKey([...everyone, ...snapshot.stored]),
    accounts: oncePerKey([...accounts.flat(), ...snapshot.accounts]),
    inScope: found.filter(({ isProtected }) => !isProtected),
    findIdentities: finderBeyondScope(loading),
    identities: new Map([
      ...found.map((identity) => [identity.id, identity] as const),
      ...snapshot.identities,
    ]),
  }
}

/** A request makes no name. A record's values may come from definitions, and any other account's only from Map. */
async function accountsWithUniqueValues(
  loading: Loading,
  { schema }: Snapshot,
  source: ManagedSource,
): Promise<ManagedAccount[]> {
  const { config, reader } = loading
  const columns = config.uniqueAttributeDefinitions
    .filter((definition) => definition.name !== schema.displayAttribute && !isAlwaysUuid(definition))
    .flatMap(({ name }) => columnsFor(config, name))
  if (columns.length === 0) return []

  const mayHaveOne =
    config.sources[source.rank]?.sourceType === 'record' ||
    (await loadWireSchema(reader, source)).attributes?.some(({ name }) => columns.includes(name))
  return mayHaveOne ? loadManagedAccounts(loading, source) : []
}

async function loadAround(loading: Loading, setup: Setup, subject: WantedPerson): Promise<Snapshot> {
  const { identityId, own, correlated } = subject
  const known = referencesTo(correlated)
  const readsForms = identityId && mayBeOnAForm(subject)
  const forms = readsForms ? formsThatConcern(identityId, known, await loadForms(loading, setup)) : []

  const references = [...own.flatMap(storedReferences), ...forms.flatMap((form) => accountOn(form) ?? [])]
  const unread = references.filter((reference) => !known.has(reference))
  const accounts = [...correlated, ...(await accountsReferredTo(loading, setup.sources, unread))]

  const keptApartNames = keepApartCardsFor(loading.config, accounts).map(({ identity }) => identity.trim())
  const joined = await identitiesNamed(loading, namesOnJoinCards(loading.config))
  const neighbourIds = [
    ...identityIdsOf([subject, ...accounts]),
    // While a join is under way, either side may list the other's accounts.
    ...(joined.some(({ id }) => id === identityId) ? joined.map(({ id }) => id) : []),
  ]
  const [neighbours, keptApart] = await Promise.all([
    storedAccountsOf(loading, setup.fusionSource, neighbourIds),
    identitiesNamed(loading, keptApartNames),
  ])

  const snapshot = {
    ...setup,
    accounts,
    stored: oncePerKey([...neighbours, ...own]),
    forms,
    owners: [],
    inScope: [],
    identities: new Map([...keptApart, ...joined].map((identity) => [identity.id, identity])),
    goneIdentities: new Set<IdentityId>(),
  }
  const withPeople = await withManagers(
    loading,
    await withIdentities(loading, snapshot, identityIdsOf([subject, ...own])),
  )
  return withLookedUp(loading, withPeople, { isWhole: false })
}

/**
 * ISC cannot list the forms of one person, and a tenant may have thousands. The run that raises one marks its reviewers
 * and candidates, and no form is about an account that has a person. If ISC has discarded that run's output, the status
 * `candidate` waits for the next aggregation.
 */
function mayBeOnAForm({ own, correlated }: WantedPerson): boolean {
  const held = new Set(own.flatMap(storedReferences))
  const isMarked = ({ attributes: { statuses, actions, reviews } }: StoredAccount) =>
    readList(statuses).includes('candidate') ||
    readList(actions).some(isReviewerAction) ||
    readList(reviews).length > 0
  return (
    own.length === 0 ||
    own.some(isMarked) ||
    correlated.some(({ key, id }) => !held.has(key) && !held.has(id))
  )
}

/** Every form of a review that asks the identity, offers it, or is about one of its accounts. */
function formsThatConcern(
  identityId: IdentityId,
  itsAccounts: ReadonlySet<string>,
  forms: readonly StoredForm[],
): StoredForm[] {
  const naming = forms.filter(({ instances }) =>
    instances.some((instance) => [instance.recipient, ...candidatesOn(instance)].includes(identityId)),
  )
  const reviewed = new Set([...itsAccounts, ...naming.map(accountOn)])
  return forms.filter((form) => reviewed.has(accountOn(form)))
}

function referencesTo(accounts: readonly ManagedAccount[]): Set<string> {
  return new Set(accounts.flatMap(({ key, id }) => [key, id]))
}

function identityIdsOf(holders: readonly { identityId: IdentityId | undefined }[]): IdentityId[] {
  return holders.flatMap(({ identityId }) => identityId ?? [])
}

/** The last of each key stands. */
function oncePerKey<Account extends { key: string }>(accounts: readonly Account[]): Account[] {
  return [...new Map(accounts.map((account) => [account.key, account])).values()]
}
