// The calls that change the tenant. None is repeated unless that is safe.
import { isDeepStrictEqual } from 'node:util'
import type { IdentityId, IscAccountId } from '../model/ids'
import { Aggregations } from './aggregations'
import { type Connection, path } from './connection'
import { hasStatus } from './isc-error'
import type { IscReader } from './reader'
import { TenantSetup } from './tenant-setup'
import type { WireFormDefinition, WireFormInstance } from './wire'
import { Workflows } from './workflows'

export interface NewFormInstance {
  formDefinitionId: string
  recipients: [{ id: IdentityId; type: 'IDENTITY' }]
  createdBy: { id: string; type: 'SOURCE' }
  standAloneForm: true
  expire: string
  formInput: Readonly<Record<string, unknown>>
}

export class IscWriter {
  readonly aggregations: Aggregations
  readonly workflows: Workflows
  readonly setup: TenantSetup

  constructor(
    private readonly connection: Connection,
    private readonly reader: IscReader,
  ) {
    this.aggregations = new Aggregations(connection)
    this.workflows = new Workflows(connection, reader)
    this.setup = new TenantSetup(connection)
  }

  /** All keys change together, or none does. */
  async setConnectorAttributes(
    sourceId: string,
    values: Record<string, unknown>,
    { outlivesAbort = false } = {},
  ): Promise<void> {
    const body = Object.entries(values).map(([key, value]) => ({
      op: 'add',
      path: `/connectorAttributes/${key}`,
      value,
    }))
    await this.connection.call({
      method: 'PATCH',
      path: path`/sources/${sourceId}`,
      body,
      priority: 'high',
      outlivesAbort,
    })
  }

  /** Like `setConnectorAttributes`, but `undefined` removes a key. ISC refuses to remove one twice. */
  async changeSettings(
    sourceId: string,
    values: Record<string, unknown>,
    { outlivesAbort = false } = {},
  ): Promise<void> {
    const entries = Object.entries(values)
    const body = entries.map(([key, value]) => ({
      op: value === undefined ? 'remove' : 'add',
      path: `/connectorAttributes/${key}`,
      value,
    }))
    const unlessFound = async () => {
      const { connectorAttributes: stored = {} } = await this.reader.source(sourceId, { outlivesAbort })
      return entries.every(([key, value]) => isDeepStrictEqual(stored[key], value)) || undefined
    }
    await this.connection.call({
      method: 'PATCH',
      path: path`/sources/${sourceId}`,
      body,
      priority: 'high',
      outlivesAbort,
      repeat: { unlessFound },
    })
  }

  async correlate(accountId: IscAccountId, identityId: IdentityId): Promise<void> {
    const body = [{ op: 'replace', path: '/identityId', value: identityId }]
    await this.connection.call({ method: 'PATCH', path: path`/accounts/${accountId}`, body, priority: 'low' })
  }

  async uncorrelate(accountId: IscAccountId): Promise<void> {
    const body = [{ op: 'remove', path: '/identityId' }]
    await this.connection.call({ method: 'PATCH', path: path`/accounts/${accountId}`, body, priority: 'low' })
  }

  async disable(accountId: IscAccountId): Promise<void> {
    await this.connection.call({
      method: 'POST',
      path: path`/accounts/${accountId}/disable`,
      body: {},
      priority: 'low',
    })
  }

  /** `knownIds` are the definitions that were there before, one of which may have the same name. */
  async createFormDefinition(
    definition: { name: string },
    knownIds: ReadonlySet<string>,
  ): Promise<WireFormDefinition> {
    const unlessFound = async () => {
      const namesakes = await this.reader.formDefinitions(definition.name, 'eq')
      for (const form of namesakes) {
        if (form.name !== definition.name || knownIds.has(form.id)) continue
        // One that was sent to someone is not the one just posted: another Fusion source names its forms alike.
        if ((await this.reader.formInstances(form.id, (rows) => rows)).length === 0) return form
      }
      return undefined
    }
    const reply = await this.connection.call({
      method: 'POST',
      path: '/form-definitions',
      body: definition,
      repeat: { unlessFound },
    })
    return reply.body
  }

  async createFormInstance(
    instance: NewFormInstance,
    knownIds: ReadonlySet<string>,
  ): Promise<WireFormInstance> {
    const unlessFound = async () => {
      const instances = await this.reader.formInstances(instance.formDefinitionId, (rows) => rows)
      return instances.find(
        ({ id, recipients }) => recipients?.[0]?.id === instance.recipients[0].id && !knownIds.has(id),
      )
    }
    const reply = await this.connection.call({
      method: 'POST',
      path: '/form-instances',
      body: instance,
      repeat: { unlessFound },
    })
    return reply.body
  }

  async addFormInput(definitionId: string, id: string, description: string): Promise<void> {
    const body = [{ op: 'add', path: '/formInput/-', value: { id, type: 'STRING', label: id, description } }]
    await this.connection.call({
      method: 'PATCH',
      path: path`/form-definitions/${definitionId}`,
      body,
      repeat: 'never',
    })
  }

  async deleteFormDefinition(id: string, { outlivesAbort = false } = {}): Promise<void> {
    try {
      await this.connection.call({ method: 'DELETE', path: path`/form-definitions/${id}`, outlivesAbort })
    } catch (error) {
      // An earlier try may have got through.
      if (!hasStatus(error, 404)) throw error
    }
  }
}
