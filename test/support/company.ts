// A small tenant on loopback, with the real connector facing it.
import { onTestFinished } from 'vitest'
import { execute } from '../../src/commands/execute'
import { managedKey } from '../../src/model/ids'
import { logTo } from '../../src/model/log'
import { feedIdentities, feedSources } from '../../src/sandbox/feed'
import { storeAggregation, storeSchema } from '../../src/sandbox/ingest'
import { openInstances, submitAnswer } from '../../src/sandbox/reviews'
import { startSandbox } from '../../src/sandbox/server'
import { FUSION_SOURCE_ID, Tenant, identityIdFor, sourceIdFor } from '../../src/sandbox/tenant'

export const ID = { name: 'id', expression: 'P$counter', useIncrementalCounter: true }
export const NAME = { name: 'name', expression: '${first}.${last}', case: 'lower' }
export const BY_NAME = {
  matchingConfigs: ['first', 'last'].map((attribute) => ({
    attribute,
    algorithm: 'jaro-winkler',
    fusionScore: 80,
  })),
  fusionFormAttributes: ['first', 'last'],
}
export const REVIEW = { ...BY_NAME, fusionOwnerIsGlobalReviewer: true }
export const LINK_EXACT = { ...REVIEW, fusionMergingExactMatch: true }

/** The attributes of someone called that. `$identity` on an account correlates it. */
export function named(fullName, more = {}) {
  const [first, last] = fullName.split(' ')
  return { first, last, ...more }
}

export const keyOf = (reference) =>
  managedKey(sourceIdFor(reference.split('/')[0]), reference.replace(/^[^/]*\//, ''))

/**
 * `identities` maps names to attributes, `sources` names to accounts by id, and `cards` names to source settings.
 * The source's owner is the identity `owner`, which has nothing to match on.
 */
export async function companyWith(setup = {}) {
  const company = new Company(setup)
  await company.start()
  onTestFinished(() => company.sandbox.close())
  return company
}

export class Company {
  tenant = new Tenant()
  sandbox
  identities
  sources
  /** Each has `method`, `path`, `query` and `body`. */
  calls = []
  /** Each may answer a call in the sandbox's place: `(call, next) => Response | undefined`. */
  faults = []
  logged = []

  constructor({ config = {}, identities = {}, sources = { HR: {} }, cards = {} } = {}) {
    this.identities = { owner: { email: 'owner@example.com' }, ...structuredClone(identities) }
    this.sources = structuredClone(sources)
    this.tenant.fusion.ownerId = identityIdFor('owner')
    this.configure({
      spConnectorInstanceId: 'fusion',
      cloudDisplayName: 'Fusion',
      enableQueue: false,
      retryDelay: 1,
      maxRetries: 2,
      identityScopeQuery: '*',
      sources: Object.keys(sources).map((name) => ({ name, ...cards[name] })),
      uniqueAttributeDefinitions: [ID, NAME],
      ...config,
    })
  }

  async start() {
    this.sandbox = await startSandbox(this.tenant, {
      intercept: (context, next) => this.intercept(context, next),
    })
    this.feed()
    await this.discoverSchema()
  }

  async intercept(context, next) {
    const { req } = context
    const isJson = req.header('content-type')?.includes('json')
    const call = {
      method: req.method,
      path: req.path.replace('/v2025', ''),
      query: req.query(),
      body: isJson ? await req.json() : undefined,
    }
    this.calls.push(call)

    for (const fault of this.faults) {
      const reply = await fault(call, next, context)
      if (reply) return (context.res = reply)
    }
    return next()
  }

  /** Answers the next `times` calls that start with `route`, such as `GET /accounts`, with an error. */
  fail(
    route,
    { status = 500, times = Infinity, headers = {}, when = (_call) => true, afterDoingIt = false } = {},
  ) {
    let left = times
    this.faults.push(async (call, next) => {
      if (!`${call.method} ${call.path}`.startsWith(route) || !when(call) || left-- <= 0) return undefined
      if (afterDoingIt) await next()
      return Response.json(
        { messages: [{ text: 'Injected fault' }], trackingId: 'track-1' },
        { status, headers },
      )
    })
  }

  get config() {
    return this.tenant.fusion.connectorAttributes
  }

  configure(settings) {
    Object.assign(this.config, settings)
    return this
  }

  /** Makes the tenant hold what `identities` and `sources` hold now. */
  feed() {
    feedIdentities(
      this.tenant,
      Object.entries(this.identities).map(([name, attributes]) => ({ name, attributes: { ...attributes } })),
    )
    feedSources(
      this.tenant,
      Object.entries(this.sources).map(([name, accounts]) => {
        const rows = Object.entries(accounts).map(([id, { $identity, ...attributes }]) => ({
          id,
          name: id,
          identity: $identity,
          attributes,
        }))
        const columns = [
          ...new Set(['first', 'last', ...rows.flatMap(({ attributes }) => Object.keys(attributes))]),
        ]
        return {
          name,
          idColumn: 'id',
          nameColumn: 'id',
          columns: columns.map((column) => ({ name: column, isMulti: false })),
          rows,
        }
      }),
    )
  }

  /** Adds or replaces the account `Source/id`. With no attributes, removes it. */
  put(reference, attributes?) {
    const [source, id] = reference.split('/')
    if (attributes) this.sources[source][id] = attributes
    else delete this.sources[source][id]
    this.feed()
  }

  /** Runs a command and stores nothing. `request` overrides what the host would pass. */
  async command(type, input = {}, request = {}) {
    const outputs = []
    await execute(type, {
      config: { ...structuredClone(this.config), ...this.sandbox.connection },
      input,
      log: logTo((level, message) => this.logged.push(`${level}: ${message}`)),
      send: (output) => void outputs.push(output),
      ...request,
    })
    return outputs
  }

  async discoverSchema() {
    const [schema] = await this.command('std:account:discover-schema')
    storeSchema(this.tenant, schema)
    return schema
  }

  async aggregate() {
    const outputs = await this.command('std:account:list')
    storeAggregation(this.tenant, outputs)
    return outputs
  }

  async dryRun(input = {}) {
    const rows = await this.command('custom:dryrun', input)
    return { summary: rows.pop(), rows }
  }

  get writes() {
    return this.calls.filter(
      ({ method, path }) => method !== 'GET' && !['/search', '/oauth/token'].includes(path),
    )
  }

  get people() {
    return this.tenant.accountsOf(FUSION_SOURCE_ID)
  }

  get names() {
    return this.people.map(({ name }) => name).toSorted((a, b) => a.localeCompare(b))
  }

  /** The stored attributes of the identity's Fusion account. */
  person(identityName) {
    return this.people.find(({ identityId }) => identityId === identityIdFor(identityName))?.attributes
  }

  account(reference) {
    const [source, id] = reference.split('/')
    return this.tenant.account(sourceIdFor(source), id)
  }

  /** The name of the identity whose Fusion account lists the account. */
  ownerOf(reference) {
    const holders = this.people.filter(({ attributes }) => attributes.accounts?.includes(keyOf(reference)))
    if (holders.length > 1) throw new Error(`${reference} has ${holders.length} owners`)
    return this.tenant.identityOf(holders[0])?.name
  }

  formsAbout(reference) {
    return openInstances(this.tenant).filter(({ formInput }) => formInput.account === keyOf(reference))
  }

  candidatesFor(reference) {
    const ids = this.formsAbout(reference)[0]?.formInput.candidates.split(',') ?? []
    return ids.map((id) => this.tenant.identities.get(id).name)
  }

  /** With no identity, the answer is "new identity". */
  answer(reference, identityName?) {
    const formData = identityName
      ? { newIdentity: false, identities: [identityIdFor(identityName)] }
      : { newIdentity: true }
    submitAnswer(this.tenant, this.formsAbout(reference)[0], formData)
  }

  /** What an administrator does by hand. */
  correlate(reference, identityName) {
    this.account(reference).identityId = identityIdFor(identityName)
    this.tenant.changed()
  }
}

export const undated = (history) => history.map((line) => line.replace(/^\[\d{4}-\d\d-\d\d\] /, ''))
