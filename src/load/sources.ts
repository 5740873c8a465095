import type { Config } from '../config/config'
import { STATE_KEYS } from '../config/settings/table'
import type { IscReader } from '../isc/reader'
import type { WireSource } from '../isc/wire'
import type { ManagedSource } from '../model/accounts'
import { isRecord, textIn, textOf } from '../model/attributes'
import { FusionError, type Problem, errorFromProblems, messageOf } from '../model/fusion-error'
import type { IdentityId } from '../model/ids'
import type { FusionSource, Snapshot, SourceState } from '../plan/snapshot'
import { didYouMean } from '../values/nearest'
import { resolveDirectories } from './directories'

export interface Sources {
  readonly fusionSource: FusionSource
  readonly sources: readonly ManagedSource[]
  readonly directories: Snapshot['directories']
  /** As it was when the sources were listed. An aggregation reads it again under the lock. */
  readonly state: SourceState
}

/** Finds our own source and the managed ones. Every command starts with this. */
export async function resolveSources(reader: IscReader, config: Config): Promise<Sources> {
  const all = await reader.sources().catch((error: unknown) => {
    const code = error instanceof FusionError ? error.code : 'failed'
    throw new FusionError(
      code,
      `The tenant's sources could not be listed with this baseurl, clientId and clientSecret. ${messageOf(error)}`,
    )
  })
  if (all.length === 0) {
    throw new FusionError('bad-config', "ISC lists no sources. Check that the token is an administrator's.")
  }

  const own = findOwnSource(all, config)
  const problems: Problem[] = []
  const sources = config.sources.flatMap(({ name, at }, rank) => {
    const source = all.find((each) => each.name === name)
    if (source && source !== own) return [{ id: source.id, name, rank, isFusion: isFusionSource(source) }]

    const message = source
      ? `"${name}" is this Fusion source, which cannot manage itself.`
      : `ISC has no source named "${name}". Letter case counts.${didYouMean(
          name,
          all.map((each) => each.name),
        )}`
    problems.push({ key: `${at}.name`, message })
    return []
  })
  if (problems.length > 0) throw errorFromProblems('bad-config', problems)

  const directories = await resolveDirectories(reader, config, all)
  return { fusionSource: await fusionSourceFrom(reader, own), sources, directories, state: stateOf(own) }
}

export function stateOf({ connectorAttributes = {} }: WireSource): SourceState {
  // A reset leaves `false` in place of the counters.
  const recordAt = (key: string) => (isRecord(connectorAttributes[key]) ? connectorAttributes[key] : {})
  const timeAt = (key: string) => Date.parse(textOf(connectorAttributes[key])) || undefined
  return {
    counters: recordAt(STATE_KEYS.counters),
    retired: recordAt(STATE_KEYS.retired),
    admitted: recordAt(STATE_KEYS.admitted),
    joined: recordAt(STATE_KEYS.joined),
    profiles: recordAt(STATE_KEYS.profiles),
    unlikeAccounts: recordAt(STATE_KEYS.unlikeAccounts),
    readUpTo: timeAt(STATE_KEYS.readUpTo),
    remindedUpTo: timeAt(STATE_KEYS.remindedUpTo),
    takenOverAt: timeAt(STATE_KEYS.takenOverAt),
    comparedRecipe: textIn(connectorAttributes, STATE_KEYS.comparedRecipe),
    globalReviewers: recordAt(STATE_KEYS.globalReviewers),
    pendingOfRequests: recordAt(STATE_KEYS.pendingOfRequests),
    pendingOfRun: recordAt(STATE_KEYS.pendingOfRun),
    matchModel: connectorAttributes[STATE_KEYS.matchModel] || undefined,
  }
}

export function findOwnSource(all: WireSource[], { spConnectorInstanceId }: Config): WireSource {
  const own = all.find(
    ({ connectorAttributes }) => connectorAttributes?.spConnectorInstanceId === spConnectorInstanceId,
  )
  if (own) return own

  throw new FusionError(
    'bad-config',
    `No source has the spConnectorInstanceId "${spConnectorInstanceId}", so the Fusion source was not found. ` +
      'Check that baseurl and the token belong to the tenant that this source is in.',
  )
}

export async function fusionSourceFrom(reader: IscReader, source: WireSource): Promise<FusionSource> {
  const { id, name, owner, managementWorkgroup, authoritative, deleteThreshold } = source
  const members =
    owner?.id && owner.type === 'GOVERNANCE_GROUP'
      ? ((await reader.groupMemberIds(owner.id)) as IdentityId[])
      : undefined
  const ownerId = members ? members[0] : (owner?.id as IdentityId | undefined)
  if (!ownerId)
    throw new FusionError('bad-config', `The Fusion source "${name}" has no owner. Give it one in ISC.`)

  return {
    id,
    name,
    ownerId,
    ownerGroupMemberIds: members,
    governanceGroupId: managementWorkgroup?.id,
    isAuthoritative: authoritative !== false,
    deleteThreshold: deleteThreshold ?? undefined,
  }
}

export function isFusionSource({ type, connectorName }: WireSource): boolean {
  return [type, connectorName].some((text) => text?.includes('Identity Fusion'))
}
