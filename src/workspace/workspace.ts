// Opens a workspace: everything that the user wrote, read and checked.
import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { Config } from '../config/config'
import type { Findings } from '../config/findings'
import { inspectConfig } from '../config/read-config'
import { ONE_SHOT_FLAGS } from '../config/settings/table'
import type { TenantNames } from '../expression/library'
import { digestOf } from '../files/file-change'
import type { InputFile } from '../files/text-file'
import { namesLackedBy, sourceNamesIn, transformsByName } from '../load/tenant-names'
import { type Attributes, isRecord } from '../model/attributes'
import { FusionError, type Problem, errorFromProblems } from '../model/fusion-error'
import type { IdentityRow, SourceFeed } from '../sandbox/feed'
import { type Tenant, type Transform, sourceIdFor } from '../sandbox/tenant'
import { didYouMean } from '../values/nearest'
import { distinct } from '../values/order'
import { adviceOn, checkQueries } from './advice'
import { type WrittenDecision, decisionsWithLostZeros, readDecisions } from './decisions'
import { type Layout, readLayout } from './layout'
import { offlineConfig } from './offline-config'
import { readPulledIdentities, readPulledSource, readPulledTransforms } from './pulled-files'
import { readIdentities, readSource } from './records'
import { parseJsonObject, readSettings } from './settings-file'
import { spellingsIn } from './spellings'

export interface WorkspaceOptions {
  readonly directory: string
  readonly configFile?: string
  /** The config that the last run kept, in place of any file's. */
  readonly lastConfig?: Attributes
  /** A config that is yet to be written to the file. */
  readonly draft?: Attributes
  /** Each is `KEY=VALUE`. */
  readonly overrides: readonly string[]
}

export interface Workspace {
  /** As ISC would hold them in `connectorAttributes`, less the connection. */
  readonly settings: Attributes
  /** The settings and `workspace`, without the flags that are meant for one run. */
  readonly written: Attributes
  readonly config: Config
  readonly identities: readonly IdentityRow[]
  /** Only a table has them. */
  readonly identityColumns?: readonly string[]
  /** Those with an enabled card come first, in its order. */
  readonly feeds: readonly SourceFeed[]
  readonly transforms: readonly Transform[]
  readonly decisions: readonly WrittenDecision[]
  readonly warnings: readonly Problem[]
}

const CONFIG_NAME = 'fusion.json'

/** A file named on the command line is looked for where the user stands, and then in the workspace. */
export function fileFromArgument(directory: string, argument: string): InputFile {
  return { path: existsSync(argument) ? resolve(argument) : resolve(directory, argument), shown: argument }
}

export function configFileOf({ directory, configFile }: WorkspaceOptions): InputFile {
  return configFile
    ? fileFromArgument(directory, configFile)
    : { path: resolve(directory, CONFIG_NAME), shown: CONFIG_NAME }
}

export function assertIsWorkspace({ directory, configFile }: WorkspaceOptions): void {
  if (existsSync(configFile ? directory : join(directory, CONFIG_NAME))) return

  const message = `There is no workspace in "${directory}". Make one with "fusion init FILE", or name a folder that has this file with -C.`
  throw errorFromProblems('bad-input', [{ file: CONFIG_NAME, message }])
}

/** Throws one error that lists every problem. `stored` is the sandbox as the last run left it. */
export function openWorkspace(options: WorkspaceOptions, stored: Tenant): Workspace {
  const { directory, lastConfig, draft, overrides } = options
  const inWorkspace = (name: string) => ({ path: resolve(directory, name), shown: name })
  const file = configFileOf(options)

  const findings: Findings = { errors: [], warnings: [] }
  const written = readSettings(lastConfig ?? draft ?? parseJsonObject(file), overrides, findings)
  const { workspace: writtenLayout, ...settings } = written
  const layout = readLayout(writtenLayout, findings)
  const { config, errors } = inspectConfig(offlineConfig(settings))
  findings.errors.push(...errors)
  findings.warnings.push(...config.warnings)

  const data = layout
    ? readData(layout, config, inWorkspace, stored, findings)
    : { identities: [], feeds: [] }
  checkQueries(config, data, findings)
  const transformsFile = layout?.transforms && inWorkspace(layout.transforms.file)
  const transforms =
    (transformsFile && collecting(findings, () => readPulledTransforms(transformsFile))) ?? []
  const resolved =
    findings.errors.length > 0
      ? config
      : withNamesResolved(config, settings, { ...data, transforms }, findings)
  const decisions = collecting(findings, () => readDecisions(inWorkspace('decisions.csv'))) ?? []
  findings.warnings.push(...decisionsWithLostZeros(decisions, data.feeds))
  const shown = lastConfig ? "the last run's config" : file.shown
  const located = (problems: Problem[]) => problems.map((problem) => ({ file: shown, ...problem }))
  if (findings.errors.length > 0) throw errorFromProblems('bad-input', located(findings.errors))

  const advice = adviceOn(resolved, data.identities, data.feeds)
  if (advice.errors.length > 0) throw errorFromProblems('bad-input', located(advice.errors))
  const warnings = located([...findings.warnings, ...advice.warnings])
  return {
    settings,
    written: withoutOneShots(written),
    config: resolved,
    ...data,
    transforms,
    decisions,
    warnings,
  }
}

export function tenantNamesOf({ feeds, transforms }: Pick<Workspace, 'feeds' | 'transforms'>): TenantNames {
  const sources = feeds.map(({ name, real }) => ({ id: sourceIdFor(name), name, ...real }))
  return { sources: sourceNamesIn(sources), transforms: transformsByName(transforms) }
}

/** An expression may name a source or a transform that no card does. A command would find a slip in it only later. */
function withNamesResolved(
  config: Config,
  settings: Attributes,
  data: Pick<Workspace, 'feeds' | 'transforms'>,
  findings: Findings,
): Config {
  if (namesLackedBy(config).size === 0) return config

  const resolved = inspectConfig(offlineConfig(settings), tenantNamesOf(data))
  const isNew = ({ message }: Problem) => !config.warnings.some((known) => known.message === message)

  findings.errors.push(...resolved.errors)
  findings.warnings.push(...resolved.config.warnings.filter(isNew))
  return resolved.config
}

function withoutOneShots(settings: Attributes): Attributes {
  const flags: readonly string[] = ONE_SHOT_FLAGS
  return Object.fromEntries(Object.entries(settings).filter(([key]) => !flags.includes(key)))
}

function readData(
  layout: Layout,
  config: Config,
  inWorkspace: (name: string) => InputFile,
  stored: Tenant,
  findings: Findings,
) {
  const spellings = spellingsIn(config)
  const reading = (file: string, kind: keyof typeof spellings, storedIds: string[]) => ({
    file: inWorkspace(file),
    spellings: spellings[kind],
    storedIds: new Set(storedIds),
    warnings: findings.warnings,
  })

  const entry = layout.identities
  const storedNames = [...stored.identities.values()]
    .filter(({ fromFile }) => fromFile)
    .map(({ name }) => name)
  const people = entry
    ? collecting(findings, () =>
        entry.format
          ? { rows: readPulledIdentities(inWorkspace(entry.file)), columns: undefined }
          : readIdentities(reading(entry.file, 'identities', storedNames), entry),
      )
    : { rows: [], columns: undefined }
  // Without the identities, every correlated row would be one more error.
  if (!people) return { identities: [], feeds: [] }
  const { rows: identities, columns: identityColumns } = people

  const created = [...stored.identities.values()].filter(({ fromFile }) => !fromFile)
  const names = new Map([...created, ...identities].map(({ name }) => [name.toLowerCase(), name]))
  const entries = new Map(Object.entries(layout.sources))

  for (const { name, at } of config.sources.filter((card) => card.name && !entries.has(card.name))) {
    findings.errors.push({
      key: `${at}.name`,
      message: `workspace.sources names no file for "${name}".${didYouMean(name, entries.keys())}`,
    })
  }

  const feeds = distinct([...config.sources.map(({ name }) => name), ...entries.keys()]).flatMap((name) => {
    const source = entries.get(name)
    if (!source) return []
    if (source.format)
      return collecting(findings, () => readPulledSource(inWorkspace(source.file), name)) ?? []

    const storedIds = stored.accountsOf(stored.sourceIdOf(name)).map(({ nativeIdentity }) => nativeIdentity)
    const read = () => readSource(reading(source.file, 'sources', storedIds), name, source, names)
    return collecting(findings, read) ?? []
  })
  return { identities, identityColumns, feeds }
}

/** Notes a file's problems and goes on, so that the user hears of all files at once. */
function collecting<Result>(findings: Findings, read: () => Result): Result | undefined {
  try {
    return read()
  } catch (error) {
    if (!(error instanceof FusionError)) throw error
    findings.errors.push(...error.problems)
    return undefined
  }
}

export function recipeDigestOf({ settings }: Pick<Workspace, 'settings'>): string {
  const cards: unknown[] = Array.isArray(settings.sources) ? settings.sources : []
  const activityTests = cards
    .filter(isRecord)
    .flatMap(({ name, activeWhen }) => (activeWhen ? [{ name, activeWhen }] : []))
  const recipe = [
    settings.attributeMerge,
    settings.attributeMaps,
    settings.normalAttributeDefinitions,
    ...activityTests,
  ]
  return digestOf(JSON.stringify(recipe))
}
