// The files that `fusion pull` writes: a header line, and then one of ISC's own rows a line.
// Unlike a table's cells, values keep their type and their spaces.
import { existsSync } from 'node:fs'
import * as z from 'zod'
import { LIMITS, PAST_LIMIT, isDeeperThan } from '../files/limits'
import { type InputFile, fileError, readText } from '../files/text-file'
import { isRecord } from '../model/attributes'
import type { AccountRow, IdentityRow, SourceFeed } from '../sandbox/feed'
import type { Transform } from '../sandbox/tenant'
import { REVIEWER_NAME } from '../store/people'

export const PULLED_FORMAT = 1

const LONG_AGO = new Date(0).toISOString()
const PULL_AGAIN = 'Mend it, or replace it with fusion pull --force.'

const id = z.string().regex(/^[\w.-]+$/, { error: 'is no id' })
const attributes = z.custom<Record<string, unknown>>(isRecord, { error: 'must be an object' }).nullish()
const time = z.string().nullish()

const IDENTITIES_HEADER = z.object({ holds: z.literal('identities') })
const TRANSFORMS_HEADER = z.object({ holds: z.literal('transforms') })
const SOURCE_HEADER = z.object({
  holds: z.literal('accounts'),
  source: z.object({
    id,
    type: z.string(),
    connectorName: z.string().optional(),
    /** A transform may name the source by this. */
    connectorAttributes: z.object({ cloudExternalId: z.string() }).optional(),
    schema: z.object({
      identityAttribute: z.string(),
      displayAttribute: z.string(),
      attributes: z.array(z.looseObject({ name: z.string(), type: z.string(), isMulti: z.boolean() })),
    }),
  }),
})

const IDENTITY = z.looseObject({
  id,
  name: z.string().min(1),
  modified: time,
  protected: z.boolean().nullish(),
  attributes,
  foundBy: z.record(z.string(), z.boolean()).default({}),
})

const ACCOUNT = z.looseObject({
  id,
  nativeIdentity: z.string().regex(/\S/, { error: 'must not be blank' }),
  name: z.string().nullish(),
  identityId: z.string().nullish(),
  identity: z.looseObject({ name: z.string().nullish() }).nullish(),
  uncorrelated: z.boolean().nullish(),
  disabled: z.boolean().nullish(),
  isMachine: z.boolean().nullish(),
  created: time,
  modified: time,
  attributes,
})

type IdentityLine = z.infer<typeof IDENTITY>
export type AccountLine = z.infer<typeof ACCOUNT>
export type SourceHeader = z.infer<typeof SOURCE_HEADER>

export function readPulledIdentities(file: InputFile): IdentityRow[] {
  const { rows } = readLines(file, IDENTITIES_HEADER, IDENTITY)
  if (rows.some(({ name }) => name.toLowerCase() === REVIEWER_NAME))
    throw fileError(file, `"${REVIEWER_NAME}" is the sandbox's own reviewer. Rename this identity here.`)
  return rows.map(identityRowFrom)
}

export function readPulledSource(file: InputFile, name: string): SourceFeed {
  const { header, rows } = readLines(file, SOURCE_HEADER, ACCOUNT)
  return feedFrom(name, header.source, rows)
}

export function readPulledTransforms(file: InputFile): Transform[] {
  return readLines(file, TRANSFORMS_HEADER, z.looseObject({ id, name: z.string() })).rows
}

function identityRowFrom(line: IdentityLine): IdentityRow & Required<Pick<IdentityRow, 'real'>> {
  const { id: itsId, name, modified, protected: isProtected, attributes: values, foundBy, ...fields } = line
  return {
    name,
    attributes: values ?? {},
    real: {
      id: itsId,
      modified: modified ?? LONG_AGO,
      protected: isProtected ?? false,
      pulled: { foundBy, fields },
    },
  }
}

function feedFrom(name: string, real: SourceHeader['source'], lines: readonly AccountLine[]): SourceFeed {
  const columns = new Map(real.schema.attributes.map((column) => [column.name, column.isMulti]))
  for (const line of lines) {
    for (const column in line.attributes) if (!columns.has(column)) columns.set(column, false)
  }

  return {
    name,
    idColumn: real.schema.identityAttribute,
    nameColumn: real.schema.displayAttribute,
    columns: [...columns].map(([column, isMulti]) => ({ name: column, isMulti })),
    rows: lines.map(accountRowFrom),
    real,
  }
}

export function accountRowFrom(line: AccountLine): AccountRow & Required<Pick<AccountRow, 'real'>> {
  // The sandbox keeps the named fields up to date, and shows the others as they were.
  const { nativeIdentity, name, attributes: values, sourceId: _id, sourceName: _name, ...state } = line
  const { identityId, identity, uncorrelated, disabled, isMachine, created, modified, ...pulled } = state
  const isCorrelated = Boolean(identityId) && !uncorrelated

  return {
    id: nativeIdentity,
    name: name ?? '',
    identity: (isCorrelated && identity?.name) || undefined,
    attributes: values ?? {},
    real: {
      identityId: (isCorrelated && identityId) || undefined,
      disabled: disabled ?? false,
      isMachine: isMachine ?? false,
      created: created ?? LONG_AGO,
      modified: modified ?? created ?? LONG_AGO,
      pulled,
    },
  }
}

function readLines<Header, Row extends { id: string }>(
  file: InputFile,
  headerShape: z.ZodType<Header>,
  rowShape: z.ZodType<Row>,
): { header: Header; rows: Row[] } {
  if (!file.unsaved && !existsSync(file.path))
    throw fileError(file, 'There is no such file. Pulled data stays out of git: fetch it with fusion pull.')

  const [first = '', ...lines] = readText(file).split('\n')
  if (lines.length > LIMITS.rows + 1) throw fileError(file, PAST_LIMIT.rows)
  const header = fitted(file, 1, headerShape, headerOn(file, first))

  const rowsById = new Map<string, number>()
  const rows = lines.flatMap((line, at) => {
    if (!line.trim()) return []

    const row = fitted(file, at + 2, rowShape, objectOn(file, at + 2, line))
    const twin = rowsById.get(row.id)
    if (twin)
      throw fileError(file, `"id" is "${row.id}", as in row ${twin}. Every row needs its own.`, at + 2)
    rowsById.set(row.id, at + 2)
    return [row]
  })
  return { header, rows }
}

function headerOn(file: InputFile, line: string): object {
  const header = /^\s*\{/.test(line) ? objectOn(file, 1, line) : {}
  if (header.fusionPull === PULLED_FORMAT) return header

  const message =
    typeof header.fusionPull === 'number'
      ? `This file is in format ${header.fusionPull}, and this fusion knows only format ${PULLED_FORMAT}. Upgrade fusion.`
      : 'This is no file that fusion pull wrote. For a table, leave "format" out of its entry in workspace.'
  throw fileError(file, message, 1)
}

function objectOn(file: InputFile, row: number, line: string): Record<string, unknown> {
  if (line.length > LIMITS.rowLength) throw fileError(file, PAST_LIMIT.rowLength, row)

  let value: unknown
  try {
    value = JSON.parse(line)
  } catch {
    // Its message would quote personal data.
  }
  if (!isRecord(value)) throw fileError(file, `This line is not one whole JSON object. ${PULL_AGAIN}`, row)
  if (isDeeperThan(LIMITS.jsonDepth, value)) throw fileError(file, PAST_LIMIT.jsonDepth, row)
  return value
}

function fitted<Value>(file: InputFile, row: number, shape: z.ZodType<Value>, written: object): Value {
  const { data, error } = shape.safeParse(written)
  if (!error) return data

  const [issue] = error.issues
  throw fileError(file, `"${issue?.path.join('.')}": ${issue?.message}. ${PULL_AGAIN}`, row)
}
