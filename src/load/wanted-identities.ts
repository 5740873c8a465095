// Which identities a plan has to know, besides those in scope.
import type { Config } from '../config/config'
import { MANAGER } from '../expression/expression'
import { readsOneAccount } from '../map/merge'
import { storedReferences } from '../model/accounts'
import { type Attributes, hasValue, readList, valueOf } from '../model/attributes'
import { isReviewerAction } from '../model/entitlements'
import type { IdentityId } from '../model/ids'
import { IDENTITIES } from '../model/schema'
import { isReadByDefinitions } from '../plan/refresh/recipe'
import type { Snapshot } from '../plan/snapshot'
import { readAnswer } from '../review/answer'

type Loaded = Pick<Snapshot, 'stored' | 'accounts' | 'forms' | 'inScope' | 'owners'>

export function wantedIdentities(config: Config, loaded: Loaded): IdentityId[] {
  const isReviewer = ({ actions }: Attributes) => readList(actions).some(isReviewerAction)
  // Such a person keeps the value that their identity has.
  const lacksUniqueValue = (attributes: Attributes) =>
    config.uniqueAttributeDefinitions.some(({ name }) => !hasValue(valueOf(attributes, name)))
  const people = loaded.stored.filter(
    ({ attributes }) => isReviewer(attributes) || lacksUniqueValue(attributes),
  )
  const wanted = [
    ...loaded.owners,
    ...people.map(({ identityId }) => identityId),
    ...namedOnForms(loaded),
    ...readForValues(config, loaded),
    ...possiblyGone(loaded),
    ...ofCorrelatedNewcomers(config, loaded),
  ]
  return wanted.filter((id) => id !== undefined)
}

function namedOnForms({ forms }: Loaded): (IdentityId | undefined)[] {
  return forms
    .flatMap(({ instances }) => instances)
    .flatMap((instance) => {
      const answer = readAnswer(instance)
      return [instance.recipient, answer.kind === 'decided' ? answer.decision.linkTo : undefined]
    })
}

function readForValues(config: Config, { stored }: Loaded): (IdentityId | undefined)[] {
  const isRead = (variable: string) => isReadByDefinitions(config, variable)

  if (isRead('identity') || isRead(MANAGER)) return stored.map(({ identityId }) => identityId)
  if (!isRead('account') && !mapsBaselines(config)) return []
  return stored
    .filter(({ attributes }) => attributes.originSource === IDENTITIES)
    .map(({ identityId }) => identityId)
}

/** Their people take the name and the unique values of those identities. */
function ofCorrelatedNewcomers(config: Config, { stored, accounts }: Loaded): (IdentityId | undefined)[] {
  const served = new Set(stored.map(({ identityId }) => identityId))
  const newcomers = accounts.filter(
    ({ identityId, source }) =>
      !served.has(identityId) && config.sources[source.rank]?.sourceType === 'authoritative',
  )
  return newcomers.map(({ identityId }) => identityId)
}

/** Whether Map reads a baseline's identity, or has to know that it is still there. */
function mapsBaselines(config: Config): boolean {
  const merges = [config, ...config.attributeMaps].map(({ attributeMerge }) => attributeMerge)
  return (
    config.behaviour.mapReadsIdentity ||
    config.promoteMainAccountWhenOriginMissing ||
    merges.some(readsOneAccount)
  )
}

/** A person whose account now belongs to a new identity may be that identity, if their own is gone. */
function possiblyGone({ stored, accounts, inScope }: Loaded): (IdentityId | undefined)[] {
  const unserved = new Set<IdentityId | undefined>(inScope.map(({ id }) => id))
  for (const { identityId } of stored) unserved.delete(identityId)

  const contested = new Set<string>(
    accounts.filter(({ identityId }) => unserved.has(identityId)).flatMap(({ key, id }) => [key, id]),
  )
  if (contested.size === 0) return []
  return stored
    .filter((account) => storedReferences(account).some((each) => contested.has(each)))
    .map(({ identityId }) => identityId)
}
