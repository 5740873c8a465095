// Which identities a plan has to know, besides those in scope.
import type { Config } from '../config/config'
import { readList } from '../model/attributes'
import { REVIEWER_PREFIX } from '../model/entitlements'
import type { IdentityId } from '../model/ids'
import { IDENTITIES } from '../model/schema'
import { storedReferences } from '../plan/rebuild'
import type { Snapshot } from '../plan/snapshot'
import { readAnswer } from '../review/answer'

type Loaded = Pick<Snapshot, 'stored' | 'accounts' | 'forms' | 'inScope' | 'owners'>

export function wantedIdentities(config: Config, loaded: Loaded): IdentityId[] {
  const reviewers = loaded.stored.filter(({ attributes }) =>
    readList(attributes.actions).some((action) => action.startsWith(REVIEWER_PREFIX)),
  )
  const wanted = [
    ...loaded.owners,
    ...reviewers.map(({ identityId }) => identityId),
    ...namedOnForms(loaded),
    ...readByTemplates(config, loaded),
    ...possiblyGone(loaded),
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

function readByTemplates(config: Config, { stored }: Loaded): (IdentityId | undefined)[] {
  const definitions = [...config.normalAttributeDefinitions, ...config.uniqueAttributeDefinitions]
  const isRead = (variable: string) => definitions.some(({ template }) => template.reads.has(variable))

  if (isRead('identity')) return stored.map(({ identityId }) => identityId)
  if (!isRead('account')) return []
  return stored
    .filter(({ attributes }) => attributes.originSource === IDENTITIES)
    .map(({ identityId }) => identityId)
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
