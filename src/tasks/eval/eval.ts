// `fusion eval`, without the terminal. It saves nothing.
import { existsSync } from 'node:fs'
import type { Config } from '../../config/config'
import { inspectConfig } from '../../config/read-config'
import { evaluateNormal } from '../../define/normal'
import { scopeOf } from '../../define/scope'
import { MANAGER } from '../../expression/expression'
import type { Language } from '../../expression/languages'
import type { TenantNames } from '../../expression/library'
import type { Scope } from '../../expression/scope'
import { type Attributes, copyOf } from '../../model/attributes'
import { FusionError, type Problem, errorFromProblems } from '../../model/fusion-error'
import { logTo } from '../../model/log'
import { STANDARD_SCHEMA } from '../../model/schema'
import type { Watcher } from '../../offline/audience'
import { openWithState } from '../../offline/opening'
import { previewAbout, referentOf } from '../../offline/preview'
import { mappedValue } from '../../plan/refresh/map-input'
import { draftOf, templateScope, valuesBefore } from '../../plan/refresh/refresh'
import { didYouMean } from '../../values/nearest'
import { offlineConfig } from '../../workspace/offline-config'
import { resolveRef } from '../../workspace/ref'
import { parseJsonObject, readSettings } from '../../workspace/settings-file'
import {
  type WorkspaceOptions,
  assertIsWorkspace,
  configFileOf,
  tenantNamesOf,
} from '../../workspace/workspace'
import { type AnyDefinition, type Trial, tryDefinition } from './trial'
import { type TypedValues, readTypedValues, sourcesIn, typedSubject } from './typed-values'

/** A typed expression is tried as a definition of this attribute, so that is a transform's implicit input. */
const TRIED = 'input'

export type Wanted =
  | { readonly definition: string }
  | { readonly expression: string; readonly language: Language; readonly isUnique: boolean }

export interface EvalOptions extends WorkspaceOptions {
  readonly wanted: Wanted
  /** Each is `NAME=VALUE`. */
  readonly values: readonly string[]
  readonly account?: string
}

export async function evaluate(options: EvalOptions, watcher: Watcher): Promise<Trial> {
  const { wanted, account } = options
  const typed = readTypedValues(options.values)
  if ('definition' in wanted) assertIsWorkspace(options)

  return account === undefined
    ? onTypedValues(options, typed, watcher)
    : onAccount(options, account, typed, watcher)
}

function onTypedValues(options: EvalOptions, typed: TypedValues, watcher: Watcher): Trial {
  const { wanted } = options
  const settings = withTried(withSources(settingsIfAny(options), sourcesIn(typed)), wanted)
  const config = checked(settings, wanted, watcher)
  const definition = definitionIn(config, wanted)

  const { expressions } = definition
  if (expressions.some(({ lookups, lacks, reads }) => lookups?.length || lacks?.size || reads.has(MANAGER)))
    throw new FusionError(
      'bad-input',
      "It looks beyond one person's values. Try it in a workspace, with --account.",
    )

  const given = typed.get('') ?? {}
  const values = copyOf(given)
  const scope = scopeOf(typedSubject(typed, values), STANDARD_SCHEMA)

  // A definition sees the results of those before it. A typed value stands in for one.
  for (const earlier of 'definition' in wanted ? normalsBefore(config, definition) : []) {
    const result = Object.hasOwn(given, earlier.name) ? undefined : evaluateNormal(earlier, scope, Date.now())
    if (result?.kind === 'value') values[earlier.name] = result.value
  }
  return tryDefinition(definition, scope, config.maxAttempts)
}

/** The expression joins the config for one dry run, so that all which it reads is loaded as a run would load it. */
async function onAccount(
  options: EvalOptions,
  ref: string,
  typed: TypedValues,
  watcher: Watcher,
): Promise<Trial> {
  const { wanted } = options
  if ([...typed.keys()].some(Boolean))
    throw new FusionError('bad-input', "With --account, --with can set only the person's own attributes.")

  // What is wrong with other people and other settings is for `check` and `run` to say.
  const quiet = { ...watcher, log: logTo(() => {}), warn: () => {} }
  const { workspace, state } = openWithState(options, quiet)
  const settings = withTried(workspace.settings, wanted)
  definitionIn(checked(settings, wanted, watcher, tenantNamesOf(workspace)), wanted)

  const preview = await previewAbout([ref], { workspace, state }, quiet, settings)
  const { plan } = preview
  const { person: owner, accounts } = referentOf(preview, resolveRef(ref, { workspace, state }))
  const person = owner ?? (accounts[0] && draftOf(plan, accounts[0]))
  if (!person)
    throw new FusionError('bad-input', `${ref} is left out by a filter or the scope, so it has no values.`)

  const definition = definitionIn(plan.config, wanted)
  const values = valuesBefore(plan, person, normalsBefore(plan.config, definition))
  for (const { name } of uniquesBefore(plan.config, definition, wanted)) values[name] = person.values[name]
  // A stored id or username stays, but its definition reads what Map gives.
  if (plan.recipe.identifiers.has(definition.name))
    values[definition.name] = mappedValue(plan, person, definition.name)

  const scope: Scope = templateScope(plan, person, Object.assign(values, typed.get('')))
  return tryDefinition(definition, scope, plan.config.maxAttempts)
}

/** A workspace is not needed, but lends its lookup tables and named expressions. */
function settingsIfAny(options: EvalOptions): Attributes {
  const file = configFileOf(options)
  const written = options.configFile || existsSync(file.path) ? parseJsonObject(file) : {}
  return readSettings(written, options.overrides, { errors: [], warnings: [] })
}

function withSources(settings: Attributes, names: readonly string[]): Attributes {
  const cards = listAt(settings, 'sources')
  const added = names.filter((name) => !cards.some((card) => (card as Attributes | null)?.name === name))
  return { ...settings, sources: [...cards, ...added.map((name) => ({ name }))] }
}

function withTried(settings: Attributes, wanted: Wanted): Attributes {
  if ('definition' in wanted) return settings

  const { expression, language, isUnique } = wanted
  const key = isUnique ? 'uniqueAttributeDefinitions' : 'normalAttributeDefinitions'
  return { ...settings, [key]: [...listAt(settings, key), { name: TRIED, expression, language }] }
}

function listAt(settings: Attributes, key: string): unknown[] {
  const list = settings[key]
  return Array.isArray(list) ? (list as unknown[]) : []
}

/** Reports what is wrong with the wanted definition, or with the tables and pipelines that it may use. */
function checked(settings: Attributes, wanted: Wanted, { warn }: Watcher, tenant?: TenantNames): Config {
  const { config, errors } = inspectConfig(offlineConfig(settings), tenant)
  const isTyped = 'expression' in wanted
  const opening = `The definition of "${isTyped ? TRIED : wanted.definition}"`

  const own = (problems: readonly Problem[]) =>
    problems
      .filter(({ message }) => message.startsWith(opening))
      .map((problem) => (isTyped ? { message: problem.message.replace(opening, 'The expression') } : problem))

  const faults = [
    ...errors.filter(({ key = '' }) => /^(lookupTables|namedExpressions)/.test(key)),
    ...own(errors),
  ]
  if (faults.length > 0) throw errorFromProblems('bad-input', faults)

  // A typed expression has no card on which to turn refresh on.
  for (const warning of own(config.warnings))
    if (!isTyped || !warning.message.includes('refresh')) warn(warning)
  return config
}

function definitionIn(config: Config, wanted: Wanted): AnyDefinition {
  const { normalAttributeDefinitions: normals, uniqueAttributeDefinitions: uniques } = config
  const name = 'definition' in wanted ? wanted.definition : TRIED
  const all: AnyDefinition[] =
    'definition' in wanted ? [...normals, ...uniques] : [...(wanted.isUnique ? uniques : normals)]

  const found = all.filter((each) => each.name === name).at(-1)
  if (found) return found

  const names = all.map((each) => each.name)
  throw new FusionError(
    'bad-input',
    `The config has no sound definition of "${name}".${didYouMean(name, names)}`,
  )
}

function normalsBefore({ normalAttributeDefinitions: normals }: Config, definition: AnyDefinition) {
  return 'patterns' in definition ? normals : normals.slice(0, normals.indexOf(definition))
}

/** A typed expression sees all of the person's values. */
function uniquesBefore(
  { uniqueAttributeDefinitions: uniques }: Config,
  definition: AnyDefinition,
  wanted: Wanted,
) {
  if ('patterns' in definition) return uniques.slice(0, uniques.indexOf(definition))
  return 'expression' in wanted ? uniques : []
}
