// The chain of reverse correlation: Fusion attribute, identity attribute, and the managed source's rule.
import { setTimeout as sleep } from 'node:timers/promises'
import type { WireIdentityProfile, WireSchema } from '../isc/wire'
import { FusionError, messageOf } from '../model/fusion-error'
import type { FusionSource } from '../plan/snapshot'
import type { Applying } from './applying'
import type { SourceWithCard } from './source-aggregations'

export interface ReverseSetup extends Applying {
  readonly fusionSource: FusionSource
  readonly source: SourceWithCard
  /** Reads a source's account schema afresh. */
  readonly schemaOf: (source: { id: string; name: string }) => Promise<WireSchema>
}

export interface Artifact {
  readonly name: string
  readonly onlyIfAuthoritative: boolean
  /** Only reads. Gives the write that adds what is absent, or nothing if all is there. */
  readonly inspect: (setup: ReverseSetup) => Promise<Repair | undefined>
}

type Repair = () => Promise<void>

const CONFIRMATION_TRIES = 3
const CONFIRMATION_PAUSE_MS = 1500

/** In the order in which they depend on each other. */
export const ARTIFACTS: readonly Artifact[] = [
  { name: 'fusion_schema_attribute', onlyIfAuthoritative: true, inspect: schemaAttribute },
  { name: 'identity_attribute', onlyIfAuthoritative: false, inspect: identityAttribute },
  { name: 'identity_profile_mapping', onlyIfAuthoritative: true, inspect: profileMappings },
  { name: 'managed_source_correlation', onlyIfAuthoritative: false, inspect: correlationRule },
]

export function hasAttribute({ attributes }: WireSchema, wanted: string): boolean {
  return attributes?.some(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ?? false
}

async function schemaAttribute({ writer, fusionSource, source, schemaOf }: ReverseSetup) {
  const { correlationAttribute: name, correlationDisplayName: description } = source
  const schema = await schemaOf(fusionSource)
  if (hasAttribute(schema, name)) return undefined

  const attribute = { name, type: 'STRING', description, isMulti: false, isEntitlement: false }
  const isDone = async () => hasAttribute(await schemaOf(fusionSource), name)
  return () => writer.setup.addSchemaAttribute(fusionSource.id, schema, attribute, isDone)
}

async function identityAttribute({ writer: { setup }, source, signal }: ReverseSetup) {
  const { correlationAttribute: name, correlationDisplayName: displayName } = source
  const existing = await setup.identityAttribute(name)
  if (existing?.searchable) return undefined

  const wanted = {
    name,
    displayName,
    searchable: true,
    type: 'string',
    multi: false,
    standard: false,
    system: false,
  }
  return async () => {
    try {
      await (existing ? setup.makeSearchable(existing) : setup.createIdentityAttribute(wanted))
    } catch (error) {
      signal.throwIfAborted()
      const hint =
        /searchable/i.test(messageOf(error)) && /\b(limit|max)/i.test(messageOf(error))
          ? ' The tenant has reached its limit on searchable attributes: make another one unsearchable.'
          : ''
      throw new FusionError(
        'isc',
        `The searchable identity attribute "${name}" could not be set up.${hint} ${messageOf(error)}`,
      )
    }
  }
}

async function profileMappings(setup: ReverseSetup) {
  const { writer, fusionSource, source, signal } = setup
  const unmapped = await unmappedProfiles(setup)
  if (unmapped.length === 0) return undefined

  const attributeName = source.correlationAttribute
  const mapping = {
    identityAttributeName: attributeName,
    transformDefinition: {
      type: 'accountAttribute',
      attributes: { sourceId: fusionSource.id, sourceName: fusionSource.name, attributeName },
    },
  }

  return async () => {
    for (const profile of unmapped) {
      const isDone = async () => !(await unmappedProfiles(setup)).some(({ id }) => id === profile.id)
      await writer.setup.addProfileMapping(profile, mapping, isDone)
    }

    // A profile can be slow to show its change, and would then be given the mapping twice.
    for (let tries = 1; tries < CONFIRMATION_TRIES; tries++) {
      if ((await unmappedProfiles(setup)).length === 0) return
      await sleep(CONFIRMATION_PAUSE_MS, undefined, { signal })
    }
  }
}

async function unmappedProfiles({
  reader,
  fusionSource,
  source,
}: ReverseSetup): Promise<WireIdentityProfile[]> {
  const attribute = source.correlationAttribute
  const profiles = await reader.identityProfilesOf(fusionSource.id)
  if (profiles.length === 0) {
    throw new FusionError(
      'bad-config',
      `The reverse correlation attribute "${attribute}" needs an identity profile whose authoritative source is ` +
        `"${fusionSource.name}", and ISC has none. Create one, or give source "${source.name}" another correlationMode.`,
    )
  }

  return profiles.filter(({ identityAttributeConfig }) => {
    const mappings = identityAttributeConfig?.attributeTransforms ?? []
    return !mappings.some(({ identityAttributeName }) => identityAttributeName === attribute)
  })
}

async function correlationRule({ writer, source, schemaOf }: ReverseSetup) {
  const property = source.correlationAttribute
  const config = await writer.setup.correlationConfig(source.id)
  if (config.attributeAssignments?.some((rule) => rule.property === property)) return undefined

  const { identityAttribute: value } = await schemaOf(source)
  if (!value) {
    throw new FusionError(
      'bad-config',
      `Reverse correlation needs the schema of source "${source.name}" to have an account ID attribute. Mark one in ISC.`,
    )
  }
  const rule = { property, value, operation: 'EQ', complex: false, ignoreCase: false }
  return () => writer.setup.addCorrelationRule(source.id, config, rule)
}
