// The objects that reverse correlation needs. They are the customer's, so a write only ever adds to them.
import { isRecord } from '../model/attributes'
import { FusionError } from '../model/fusion-error'
import { type Call, type Connection, path } from './connection'
import { hasStatus } from './isc-error'
import type { WireCorrelationConfig, WireIdentityAttribute, WireIdentityProfile, WireSchema } from './wire'

/** Tells whether a write got through whose reply was lost. */
type IsDone = () => Promise<boolean>

export class TenantSetup {
  constructor(private readonly connection: Connection) {}

  async addSchemaAttribute(
    sourceId: string,
    schema: WireSchema,
    attribute: object,
    isDone: IsDone,
  ): Promise<void> {
    const body = [appending('/attributes', schema.attributes, attribute)]
    await this.once({ method: 'PATCH', path: path`/sources/${sourceId}/schemas/${schema.id}`, body }, isDone)
  }

  async identityAttribute(name: string): Promise<WireIdentityAttribute | undefined> {
    try {
      const { body } = await this.connection.call({ method: 'GET', path: path`/identity-attributes/${name}` })
      if (isRecord(body) && typeof body.name === 'string') return body as unknown as WireIdentityAttribute
      throw unreadable(`the identity attribute "${name}"`)
    } catch (error) {
      if (hasStatus(error, 404)) return undefined
      throw error
    }
  }

  async createIdentityAttribute(attribute: WireIdentityAttribute): Promise<void> {
    const isDone = async () => (await this.identityAttribute(attribute.name)) !== undefined
    await this.once({ method: 'POST', path: '/identity-attributes', body: attribute }, isDone)
  }

  async makeSearchable(attribute: WireIdentityAttribute): Promise<void> {
    const body = { ...attribute, searchable: true }
    await this.connection.call({ method: 'PUT', path: path`/identity-attributes/${attribute.name}`, body })
  }

  async addProfileMapping(profile: WireIdentityProfile, mapping: object, isDone: IsDone): Promise<void> {
    const config = profile.identityAttributeConfig
    const operation = config
      ? appending('/identityAttributeConfig/attributeTransforms', config.attributeTransforms, mapping)
      : { op: 'add', path: '/identityAttributeConfig', value: { attributeTransforms: [mapping] } }
    await this.once(
      { method: 'PATCH', path: path`/identity-profiles/${profile.id}`, body: [operation] },
      isDone,
    )
  }

  /** Throws on any doubt: a config taken for empty would be written back without the customer's rules. */
  async correlationConfig(sourceId: string): Promise<WireCorrelationConfig> {
    const { body } = await this.connection.call({
      method: 'GET',
      path: path`/sources/${sourceId}/correlation-config`,
    })
    const isConfig = isRecord(body) && ('id' in body || 'attributeAssignments' in body)
    if (isConfig && Array.isArray(body.attributeAssignments ?? [])) return body
    throw unreadable(`the correlation rules of source ${sourceId}`)
  }

  /** ISC takes the config only as a whole, so `read` must be fresh. */
  async addCorrelationRule(sourceId: string, read: WireCorrelationConfig, rule: object): Promise<void> {
    const body = { ...read, attributeAssignments: [...(read.attributeAssignments ?? []), rule] }
    await this.connection.call({ method: 'PUT', path: path`/sources/${sourceId}/correlation-config`, body })
  }

  private async once(call: Omit<Call, 'repeat'>, isDone: IsDone): Promise<void> {
    await this.connection.call({
      ...call,
      repeat: { unlessFound: async () => (await isDone()) || undefined },
    })
  }
}

function appending(listPath: string, list: readonly object[] | null | undefined, item: object): object {
  return list
    ? { op: 'add', path: `${listPath}/-`, value: item }
    : { op: 'add', path: listPath, value: [item] }
}

function unreadable(what: string): FusionError {
  return new FusionError('incomplete-read', `ISC's reply about ${what} is something else. Run again.`)
}
