// The real connector, facing a sandbox that holds the workspace's files.
import type { CommandType } from '../commands/catalogue'
import { execute } from '../commands/execute'
import type { Observer } from '../commands/run'
import { STATE_KEYS } from '../config/settings/table'
import { type Attributes, isTrue } from '../model/attributes'
import { feedIdentities, feedSources } from '../sandbox/feed'
import { type SchemaOutput, storeSchema } from '../sandbox/ingest'
import { type Sandbox, type SandboxOptions, sandboxInProcess, startSandbox } from '../sandbox/server'
import type { Tenant } from '../sandbox/tenant'
import { SANDBOX_INSTANCE_ID, offlineConfig } from '../workspace/offline-config'
import type { Workspace } from '../workspace/workspace'
import { type Audience, StandingNotices } from './audience'
import { seedReviewer } from './reviewer'

export type Staged = Pick<Workspace, 'settings' | 'config' | 'identities' | 'feeds' | 'transforms'>

const LASTING_KEYS: readonly string[] = [
  STATE_KEYS.counters,
  STATE_KEYS.retired,
  STATE_KEYS.admitted,
  STATE_KEYS.joined,
  STATE_KEYS.matchModel,
  STATE_KEYS.profiles,
  STATE_KEYS.unlikeAccounts,
  STATE_KEYS.comparedRecipe,
  STATE_KEYS.globalReviewers,
]

export class Stage {
  private readonly notices: StandingNotices

  private constructor(
    readonly tenant: Tenant,
    private readonly sandbox: Sandbox,
    private readonly audience: Audience,
    /** It is for the user's one run, in whichever pass a guard would trip. */
    private readonly allowMassRemoval: boolean,
  ) {
    this.notices = new StandingNotices(audience)
  }

  /** With `options`, the sandbox listens on a socket too. */
  static async open(
    workspace: Staged,
    tenant: Tenant,
    audience: Audience,
    options?: SandboxOptions,
  ): Promise<Stage> {
    const settings: Attributes = {
      ...workspace.settings,
      // Otherwise each run would store the version that it found, which counts as a change.
      ngVersion: workspace.config.ngVersion,
      clientSecret: undefined,
      spConnectorInstanceId: SANDBOX_INSTANCE_ID,
    }
    tenant.fusion.connectorAttributes = { ...settings, ...lastingState(tenant.fusion.connectorAttributes) }
    feedIdentities(tenant, workspace.identities)
    feedSources(tenant, workspace.feeds)
    tenant.transforms = workspace.transforms
    seedReviewer(tenant, workspace.config)
    // No file changes while a command runs, so none of its changes can be late.
    tenant.fusion.connectorAttributes[STATE_KEYS.readUpTo] = tenant.tick()

    const stage = new Stage(
      tenant,
      options ? await startSandbox(tenant, options) : sandboxInProcess(tenant),
      audience,
      isTrue(settings.allowMassRemoval),
    )
    try {
      const [schema] = await stage.command<SchemaOutput>('std:account:discover-schema')
      if (schema) storeSchema(tenant, schema)
      return stage
    } catch (error) {
      await stage.close()
      throw error
    }
  }

  /** As the source holds it now: a one-shot flag is off again after the first pass. */
  get config(): Attributes {
    return offlineConfig(this.tenant.fusion.connectorAttributes, this.sandbox.connection)
  }

  async command<Output>(
    type: CommandType,
    observer?: Pick<Observer, 'planned' | 'onlyPeople'>,
  ): Promise<Output[]> {
    const { signal, progress, now } = this.audience
    const outputs: Output[] = []
    const send = (output: object) => void outputs.push(output as Output)

    await execute(type, {
      config: { logLevel: 'debug', ...this.config, allowMassRemoval: this.allowMassRemoval },
      input: {},
      log: this.notices.log,
      adapter: this.sandbox.adapter,
      signal,
      send,
      observer: {
        ...observer,
        looksIntoPlan: true,
        progress,
        now,
        noted: (notices) => this.notices.add(notices),
      },
    })
    return outputs
  }

  /** Leaves the tenant fit to be stored: the settings belong to fusion.json. */
  async close(): Promise<void> {
    this.notices.tell()
    await this.sandbox.close()
    this.tenant.fusion.connectorAttributes = lastingState(this.tenant.fusion.connectorAttributes)
  }
}

/** Counters and the like: what a workspace keeps of the source's settings. */
export function lastingState(connectorAttributes: Attributes): Record<string, unknown> {
  return Object.fromEntries(Object.entries(connectorAttributes).filter(([key]) => LASTING_KEYS.includes(key)))
}
