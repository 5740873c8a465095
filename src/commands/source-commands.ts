// The commands about the source itself.
import { setUpReverseCorrelation } from '../apply/reverse-correlation'
import { prepareDelayedWorkflow } from '../apply/source-aggregations'
import type { Config } from '../config/config'
import { discoveredSchema, unreadSpellings } from '../config/schema-discovery'
import { checkSuppliedNames } from '../define/supplied-names'
import { loadIdentityAttributes } from '../load/identity-attributes'
import { loadSchema, loadWireSchema } from '../load/schemas'
import { type Sources, resolveSources } from '../load/sources'
import { type Attributes, textOf } from '../model/attributes'
import { BUILD } from '../model/build'
import { ACTIONS, type Entitlement, STATUSES, reviewerEntitlement } from '../model/entitlements'
import { FusionError, describeProblem, errorFromProblems } from '../model/fusion-error'
import type { ReadingRun, WritingRun } from './run'

/** Also prepares the tenant. Reading the config has already compiled every template and filter. */
export async function testConnection(run: WritingRun): Promise<void> {
  run.log.info(`This is ${BUILD}.`)
  const sources = await resolveSources(run.reader, run.config)
  await checkNames(run, sources)
  await prepareDelayedWorkflow(run, sources)
  await setUpReverseCorrelation(run, sources, (source) => loadWireSchema(run.reader, source))
  await run.send({})
}

async function checkNames({ reader, config, log }: ReadingRun, { sources }: Sources): Promise<void> {
  const schemas = await Promise.all(sources.map((source) => loadWireSchema(reader, source)))
  const columns = schemas.flatMap(({ attributes = [] }) => attributes.map(({ name }) => name))
  // Before a source's schema is discovered, every name would be unknown.
  if (schemas.some(({ attributes = [] }) => attributes.length === 0)) return

  const ofIdentities = new Set(
    (await reader.someIdentities()).rows.flatMap(({ attributes }) => Object.keys(attributes ?? {})),
  )
  const { errors, warnings } = checkSuppliedNames(config, {
    columns: new Set([...columns, 'IIQDisabled']),
    ofIdentities: () => ofIdentities,
  })
  if (errors.length > 0) throw errorFromProblems('bad-config', errors)
  for (const warning of warnings) log.warn(describeProblem(warning))
}

export async function discoverSchema(run: ReadingRun): Promise<void> {
  const { reader, config, log, send } = run
  // These may look up an attribute of the very schema that is to be discovered.
  const withoutLookups = { ...config, keyRules: [], uniqueAttributeDefinitions: [] }
  const { sources } = await resolveSources(reader, withoutLookups)
  const managed = await Promise.all(
    sources.map(async (source) => ({
      sourceName: source.name,
      attributes: (await loadSchema(reader, source)).attributes,
    })),
  )

  const ofIdentities = config.behaviour.mapReadsIdentity ? await loadIdentityAttributes(run) : []
  const schema = discoveredSchema(config, managed, ofIdentities)
  for (const warning of unreadSpellings(config, managed, schema)) log.warn(warning)
  await send(schema)
}

export async function listEntitlements(run: ReadingRun, { type }: Attributes): Promise<void> {
  for (const { id, name, description } of await entitlementsOf(run, type)) {
    await run.send({
      type,
      key: { simple: { id } },
      identity: id,
      uuid: name,
      attributes: { id, name, description },
    })
  }
}

async function entitlementsOf(
  { reader, config }: ReadingRun,
  type: unknown,
): Promise<readonly Entitlement[]> {
  // `sail conn validate` always asks for this type.
  if (type === 'group') return []
  if (type === 'status') return statusesUnder(config)
  if (type !== 'action')
    throw new FusionError('bad-input', `"${textOf(type)}" is no entitlement type. Use status or action.`)

  const { sources } = await resolveSources(reader, config)
  return [...ACTIONS, ...sources.map(reviewerEntitlement)]
}

/** A source lists only the statuses that its accounts can have. */
function statusesUnder({ behaviour, keepLastMatchValues }: Config): Entitlement[] {
  return STATUSES.filter(
    ({ id }) => (id !== 'new' || behaviour.hasStatusNew) && (id !== 'leaver' || keepLastMatchValues),
  )
}
