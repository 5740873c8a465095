// Makes the sandbox a copy of a real Fusion source: its people, forms, counters and schema.
import type { Config } from '../../config/config'
import { lastChangeOf } from '../../isc/wire'
import { textIn } from '../../model/attributes'
import type { StoredForm } from '../../model/forms'
import { logTo } from '../../model/log'
import { Stage, type Staged, lastingState } from '../../offline/stage'
import { readAnswer } from '../../review/answer'
import { feedIdentities, feedSources } from '../../sandbox/feed'
import { FUSION_SOURCE_ID, type Schema, Tenant, accountIdFor } from '../../sandbox/tenant'
import { asManagedKey } from '../../store/people'
import { DAY_MS } from '../../values/dates'
import { type AccountLine, accountRowFrom } from '../../workspace/pulled-files'
import type { Download } from './download'
import { type PulledFiles, schemaOf } from './pulled-folder'
import type { Target } from './target'

export interface Copying {
  readonly target: Target
  /** The tenant's own. */
  readonly config: Config
  readonly download: Download
  readonly files: PulledFiles
}

export async function sandboxCopyOf({ target, config, download, files }: Copying): Promise<Tenant> {
  const { source, stored, settings } = target
  const tenant = new Tenant()
  feedIdentities(tenant, files.identities)
  feedSources(tenant, files.feeds)
  copyPeople(tenant, download)
  for (const form of download.forms) copyForm(tenant, form, config)

  const schema = schemaOf(download.fusion.schema)
  const discovered = await discoveredUnder({ settings, config, ...files }, source.name)
  Object.assign(tenant.fusion, {
    name: source.name,
    ownerId: download.ownerIds[0],
    governanceGroupId:
      source.managementWorkgroup?.id ??
      (source.owner?.type === 'GOVERNANCE_GROUP' ? source.owner.id : undefined),
    connectorAttributes: lastingState(stored),
    schema,
    pulled: {
      isAuthoritative: source.authoritative !== false,
      groupMemberIds: download.ownerIds,
      schema,
      discovered: discovered ?? schema.attributes,
    },
  })

  // An edit to a file must be newer than every pulled row, even if this machine's clock is behind the tenant's.
  for (const row of [...tenant.accounts.values(), ...tenant.identities.values()])
    tenant.counters.clock = Math.max(tenant.counters.clock, lastChangeOf(row))
  tenant.changed()
  return tenant
}

function copyPeople(tenant: Tenant, { fusion }: Download): void {
  for (const line of fusion.accounts) {
    const { id: nativeIdentity, name, attributes, real } = accountRowFrom(line as AccountLine)
    const id = accountIdFor(FUSION_SOURCE_ID, nativeIdentity)
    tenant.accounts.set(id, { id, sourceId: FUSION_SOURCE_ID, nativeIdentity, name, attributes, ...real })
  }
}

function copyForm(tenant: Tenant, form: StoredForm, { fusionFormExpirationDays }: Config): void {
  const time = (ms: number) => new Date(ms).toISOString()
  tenant.formDefinitions.set(form.id, {
    id: form.id,
    name: form.name,
    created: time(form.modified),
    formInput: Object.entries(form.input).map(([id, description]) => ({ id, description })),
  })

  for (const instance of form.instances) {
    const { id, state, url, recipient, modified, input, answer } = instance
    const account = textIn(input, 'account')
    // A reviewer may have opened it, or begun to fill it in.
    const isPending = readAnswer(instance).kind === 'pending'

    tenant.formInstances.set(id, {
      id,
      formDefinitionId: form.id,
      state: isPending ? 'ASSIGNED' : state,
      standAloneFormUrl: url,
      recipients: recipient ? [{ id: recipient }] : [],
      createdBy: { id: FUSION_SOURCE_ID },
      expire: time(form.modified + fusionFormExpirationDays * DAY_MS),
      modified: time(modified),
      formInput: account ? { ...input, account: asManagedKey(tenant, account) } : input,
      formData: isPending ? {} : answer,
    })
  }
}

/** Nothing if the config cannot run. `fusion check` says why, and the pull is what lets the user mend it. */
async function discoveredUnder(staged: Staged, name: string): Promise<Schema['attributes'] | undefined> {
  const trial = new Tenant()
  trial.fusion.name = name
  const feeds = staged.feeds.map((feed) => ({ ...feed, rows: [] }))

  try {
    const stage = await Stage.open({ ...staged, feeds }, trial, { log: logTo(() => {}) })
    await stage.close()
    return trial.fusion.schema.attributes
  } catch {
    return undefined
  }
}
