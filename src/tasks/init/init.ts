// `fusion init`, without the terminal.
import { existsSync } from 'node:fs'
import { basename, extname, isAbsolute, join, relative, resolve, sep } from 'node:path'
import iconv from 'iconv-lite'
import type { InputFile } from '../../files/text-file'
import { FusionError, errorFromProblems } from '../../model/fusion-error'
import { IDENTITIES } from '../../model/schema'
import type { Watcher } from '../../offline/audience'
import { Tenant } from '../../sandbox/tenant'
import { saveFiles } from '../../store/save-files'
import { STATE_FOLDER } from '../../store/state'
import { newConfigFile } from '../../workspace/config-file'
import { SCHEMA_REFERENCE, schemaFileBeside } from '../../workspace/config-schema'
import { UNKNOWN_ENCODING } from '../../workspace/layout'
import {
  type WorkspaceOptions,
  configFileOf,
  fileFromArgument,
  openWorkspace,
} from '../../workspace/workspace'
import { type StartingConfig, type SurveyedFile, startingConfigFor } from './starting-config'
import { surveyOf } from './survey'

export interface InitOptions extends WorkspaceOptions {
  /** Each is `FILE` or `NAME=FILE`. */
  readonly sources: readonly string[]
  readonly identities?: string
  /** Of each workbook. */
  readonly sheet?: string
  /** Of each file that is not Unicode. */
  readonly encoding?: string
  readonly force?: boolean
}

export interface Initialized extends StartingConfig {
  readonly file: InputFile
  /** What each data file stands for, by its name as typed. */
  readonly files: ReadonlyMap<string, { readonly source: string | undefined; readonly rows: number }>
}

const NOTHING_TO_COMPARE =
  'No column looks like a name, a date of birth or an address, so nobody matches. Set matchModel to "learned", and name the attributes in matchAttributes.'

/** Writes nothing unless the config passes `check`. */
export function init(options: InitOptions, { warn }: Pick<Watcher, 'warn'>): Initialized {
  const { directory, force } = options
  const file = configFileOf(options)
  if (existsSync(file.path) && !force)
    throw errorFromProblems('refused', [
      { file: file.shown, message: 'This exists already. --force replaces it.' },
    ])

  const named = namedSources(options)
  const sources = new Map([...named].map(([name, typed]) => [name, surveyed(options, typed)]))
  const identities = options.identities === undefined ? undefined : surveyed(options, options.identities)
  const proposal = startingConfigFor(sources, identities)

  const trial = { directory, configFile: options.configFile, overrides: [], draft: proposal.config }
  for (const warning of openWorkspace(trial, new Tenant()).warnings) warn(warning)
  if (proposal.compared.length === 0) warn({ file: file.shown, message: NOTHING_TO_COMPARE })
  if (options.overrides.length > 0)
    warn({ message: `--set is never saved. Put the setting in ${file.shown}.` })
  if (existsSync(join(directory, STATE_FOLDER)))
    warn({ message: 'The people of earlier runs are still stored. To start without them, run with --fresh.' })

  saveFiles(directory, [
    newConfigFile(file, { $schema: SCHEMA_REFERENCE, ...proposal.config }),
    schemaFileBeside(file),
  ])

  const all = [...(identities ? [[undefined, identities] as const] : []), ...sources]
  const files = new Map(
    all.map(([source, { table }]) => [table.file.shown, { source, rows: table.rows.length }]),
  )
  return { ...proposal, file, files }
}

/** From each source's name to its file, in the order given. */
function namedSources({ directory, sources }: InitOptions): Map<string, string> {
  const named = new Map<string, string>()

  for (const argument of sources) {
    const equals = existsSync(fileFromArgument(directory, argument).path) ? -1 : argument.indexOf('=')
    const typed = argument.slice(equals + 1)
    const name = (equals < 0 ? basename(typed, extname(typed)) : argument.slice(0, equals)).trim()

    const problem = typed ? problemWithName(name, [...named.keys()]) : 'It names no file.'
    if (problem)
      throw new FusionError('bad-input', `"${argument}": ${problem} Write NAME=FILE, such as HR=hr.csv.`)
    named.set(name, typed)
  }
  return named
}

function problemWithName(name: string, taken: readonly string[]): string | undefined {
  if (!name) return 'The source has no name.'
  if (taken.includes(name)) return `Two sources would be named "${name}".`
  if (name.toLowerCase() === IDENTITIES.toLowerCase())
    return `No source can be named "${name}". If these are the people whom ISC knows, name the file with --identities.`
  return name.startsWith('@')
    ? 'A source\'s name cannot start with "@", since an identity\'s REF does.'
    : undefined
}

function surveyed({ directory, sheet, encoding }: InitOptions, typed: string): SurveyedFile {
  if (encoding && !iconv.encodingExists(encoding)) throw new FusionError('bad-input', UNKNOWN_ENCODING)
  const input = { ...fileFromArgument(directory, typed), encoding }
  const survey = surveyOf(input, sheet)

  // A path that was typed in full stays so, unless the file is in the workspace and will move with it.
  const fromWorkspace = relative(resolve(directory), input.path)
  const path = isAbsolute(typed) && fromWorkspace.startsWith('..') ? input.path : fromWorkspace
  const isWorkbook = sheet !== undefined && /\.xls[xm]$/i.test(typed)
  return {
    ...survey,
    location: {
      file: path.replaceAll(sep, '/'),
      ...(isWorkbook && { sheet }),
      ...(encoding && { encoding }),
    },
  }
}
