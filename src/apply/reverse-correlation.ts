// Prepares the tenant for reverse correlation. Only what is absent gets written.
import { FusionError, errorFromProblems } from '../model/fusion-error'
import type { Applying } from './applying'
import { ARTIFACTS, type Artifact, type ReverseSetup, hasAttribute } from './reverse-artifacts'
import { type OurSources, type SourceWithCard, withCards } from './source-aggregations'

type SchemaOf = ReverseSetup['schemaOf']

/** False if no source uses it. Otherwise the Fusion schema may have changed. */
export async function setUpReverseCorrelation(
  applying: Applying,
  ours: OurSources,
  schemaOf: SchemaOf,
): Promise<boolean> {
  const reversed = withCards(applying.config, ours).filter(
    ({ correlationMode }) => correlationMode === 'reverse',
  )
  if (reversed.length === 0) return false
  await refuseNamesInUse(reversed, ours, schemaOf)

  // One at a time, since they add to the same schema and profiles.
  for (const source of reversed) {
    await setUpSource({ ...applying, fusionSource: ours.fusionSource, source, schemaOf })
  }
  return true
}

/** The names of maps and definitions were checked with the config. */
async function refuseNamesInUse(
  reversed: readonly SourceWithCard[],
  { sources }: OurSources,
  schemaOf: SchemaOf,
): Promise<void> {
  const managed = await Promise.all(
    sources.map(async (source) => ({ ...source, schema: await schemaOf(source) })),
  )

  const problems = reversed.flatMap(({ at, correlationAttribute }) => {
    const holder = managed.find(({ schema }) => hasAttribute(schema, correlationAttribute))
    if (!holder) return []

    const message = `"${correlationAttribute}" is also the name of an attribute of source "${holder.name}". Choose an unused name.`
    return [{ key: `${at}.correlationAttribute`, message }]
  })
  if (problems.length > 0) throw errorFromProblems('bad-config', problems)
}

async function setUpSource(setup: ReverseSetup): Promise<void> {
  const { name, sourceType } = setup.source
  const needed = ARTIFACTS.filter((each) => sourceType === 'authoritative' || !each.onlyIfAuthoritative)

  // The second round verifies the first, and repairs what did not stick.
  if (!(await addAbsent(setup, needed)) || !(await addAbsent(setup, needed))) return

  const missing: string[] = []
  for (const artifact of needed) if (await artifact.inspect(setup)) missing.push(artifact.name)
  if (missing.length === 0) return

  throw new FusionError(
    'isc',
    `Reverse correlation for source "${name}" is not whole after two tries. ISC accepted, but does not show: ` +
      `${missing.join(', ')}. Add that in ISC, or test the connection again.`,
  )
}

/** True if anything was absent. */
async function addAbsent(setup: ReverseSetup, artifacts: readonly Artifact[]): Promise<boolean> {
  let hasWritten = false

  for (const { name, inspect } of artifacts) {
    const repair = await inspect(setup)
    if (!repair) continue

    await repair()
    setup.log.info(`Reverse correlation for source "${setup.source.name}": added ${name}.`)
    hasWritten = true
  }
  return hasWritten
}
