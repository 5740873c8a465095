// .fusion/: the sandbox between commands.
import { existsSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { type FileChange, jsonLines, privateFile } from '../files/file-change'
import type { Attributes } from '../model/attributes'
import { type FusionError, errorFromProblems } from '../model/fusion-error'
import type { AccountResult } from '../model/results'
import { Tenant } from '../sandbox/tenant'
import { type AppliedAnswer, AppliedAnswers } from './applied-answers'

export interface State {
  readonly tenant: Tenant
  /** Where each account stood after the last run. A link's score and evidence are kept nowhere else. */
  results: ReadonlyMap<string, AccountResult>
  /** Of the Map and Define settings that the last run had. */
  recipeDigest: string | undefined
  /** The last run's config, for `diff`. Older states have none. */
  lastConfig?: Attributes
  readonly applied: AppliedAnswers
  /** Of out/people.csv, as a run last wrote it. */
  peopleDigest?: string
  /** As it was loaded. Only the run that found it saves it, since any other change ends it. */
  readonly rest?: Rest | undefined
}

/** Says that the next pass would change nothing. It only saves time, and can always be dropped. */
export interface Rest {
  /** A digest of the files and settings that it holds for. */
  readonly inputs: string
  readonly from: number
  readonly until: number
  readonly hasWaitingValues: boolean
  /** Set if the next run would also write and say the same. `tasks/run` knows its shape. */
  readonly quietRun?: unknown
}

export const STATE_FOLDER = '.fusion'

const FORMAT = 1
const FORMAT_FILE = `${STATE_FOLDER}/format`
/** One `[table, row]` a line, so that no size of workspace needs one huge string. The last line is `["end", …]`. */
const STATE_FILE = `${STATE_FOLDER}/state.jsonl`
const TABLES = [
  'sources',
  'identities',
  'accounts',
  'formDefinitions',
  'formInstances',
  'identityAttributes',
  'identityProfiles',
  'answeredReviews',
] as const

type Line = [(typeof TABLES)[number], { id: string }] | ['results', AccountResult] | ['end', Ending]

interface Ending extends Partial<Pick<State, 'recipeDigest' | 'lastConfig' | 'peopleDigest' | 'rest'>> {
  counters: Tenant['counters']
  applied?: [account: string, answers: readonly AppliedAnswer[]][]
}

export function emptyState(applied = new AppliedAnswers()): State {
  return { tenant: new Tenant(), results: new Map(), recipeDigest: undefined, applied }
}

export function assertKnownFormat(directory: string): void {
  const path = join(directory, FORMAT_FILE)
  const format = existsSync(path) ? readFileSync(path, 'utf8').trim() : String(FORMAT)
  if (format === String(FORMAT)) return

  const message = `This workspace is in format "${format.slice(0, 20)}", and this fusion knows only format ${FORMAT}. Upgrade fusion.`
  throw errorFromProblems('refused', [{ file: FORMAT_FILE, message }])
}

/** Differs after each save. */
export function stateVersion(directory: string): string {
  return versionOf(join(directory, STATE_FILE))
}

export function versionOf(path: string): string {
  const saved = statSync(path, { throwIfNoEntry: false })
  return saved ? `${saved.ino} ${saved.mtimeMs} ${saved.size}` : ''
}

export function hasState(directory: string): boolean {
  return existsSync(join(directory, STATE_FILE))
}

export function loadState(directory: string): State {
  const path = join(directory, STATE_FILE)
  if (!existsSync(path)) return emptyState()

  const tenant = new Tenant()
  const results = new Map<string, AccountResult>()
  for (const [table, row] of linesIn(readFileSync(path))) {
    if (table === 'end') {
      const { counters, recipeDigest, lastConfig, peopleDigest, rest, applied } = row
      tenant.counters = counters
      return {
        tenant,
        results,
        recipeDigest,
        lastConfig,
        peopleDigest,
        rest,
        applied: new AppliedAnswers(new Map(applied)),
      }
    }
    if (table === 'results') results.set(tenant.managedKey(row.source, row.accountId), row)
    else (tenant[table] as Map<string, unknown>).set(row.id, row)
  }
  throw damaged()
}

export function stateFiles(directory: string, state: State, rest?: Rest): FileChange[] {
  const { tenant, results, recipeDigest, lastConfig, peopleDigest, applied } = state
  const lines: Line[] = [
    ...TABLES.flatMap((table) => [...tenant[table].values()].map((row): Line => [table, row])),
    ...[...results.values()].map((result): Line => ['results', result]),
    [
      'end',
      {
        counters: tenant.counters,
        recipeDigest,
        lastConfig,
        peopleDigest,
        rest,
        applied: [...applied.byAccount],
      },
    ],
  ]
  return [
    privateFile(directory, FORMAT_FILE, `${FORMAT}\n`),
    privateFile(directory, STATE_FILE, jsonLines(lines)),
  ]
}

function* linesIn(bytes: Buffer): Generator<Line> {
  const tables: unknown[] = [...TABLES, 'results', 'end']

  for (let start = 0, row = 1; start < bytes.length; row++) {
    const end = bytes.indexOf('\n', start)
    const line = end < 0 ? undefined : parseLine(bytes.toString('utf8', start, end))
    if (!Array.isArray(line) || !tables.includes(line[0]) || !line[1]) throw damaged(row)

    yield line as Line
    start = end + 1
  }
}

function parseLine(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

function damaged(row?: number): FusionError {
  const message =
    'The stored state is damaged or cut short. Restore it from a backup, or start again with --fresh, which issues new ids.'
  return errorFromProblems('bad-input', [{ file: STATE_FILE, row, message }])
}
