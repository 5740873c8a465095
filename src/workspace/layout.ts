// The `workspace` key of fusion.json: which file feeds which source.
import iconv from 'iconv-lite'
import * as z from 'zod'
import type { Findings } from '../config/findings'
import { isRecord } from '../model/attributes'
import { warnOfUnknownKeys } from './unknown-keys'

const NEWEST_VERSION = 1

export const UNKNOWN_ENCODING =
  'There is no such encoding. Write one such as windows-1250, big5 or shift_jis.'

const name = z
  .string({ error: 'This must be given, as text.' })
  .trim()
  .min(1, { error: 'This must not be blank.' })
const object = { error: 'This must be an object.' }
const multi = z
  .record(z.string(), z.string().min(1, { error: 'A separator must not be empty.' }), object)
  .default({})
  .describe('Columns with several values, each with its separator.')

/** A table's format is told by its content. */
const format = z.undefined().optional()

const file = name.describe('Relative to the workspace.')
const sheet = name.optional().describe('For an .xlsx file: the sheet to read.')
const encoding = name
  .refine((each) => iconv.encodingExists(each), { error: UNKNOWN_ENCODING })
  .optional()
  .describe('The code page of a file that is not Unicode. By default, windows-1252.')

const IDENTITIES_FILE = z.object(
  { file, format, sheet, encoding, name: name.describe("The column of the identity's name."), multi },
  object,
)
const SOURCE_FILE = z.object(
  {
    file,
    format,
    sheet,
    encoding,
    id: name.describe("The column of the account's native id."),
    name: name.optional().describe("The column of the account's name. By default, its id."),
    identity: name.optional().describe('A column that names the identity to which it is already correlated.'),
    multi,
  },
  object,
)

const PULLED_FILE = z.object({ file, format: z.literal('isc').describe('A file that fusion pull wrote.') })

function tableOrPulled<Table extends typeof IDENTITIES_FILE | typeof SOURCE_FILE>(table: Table) {
  return z.discriminatedUnion('format', [table, PULLED_FILE], {
    error: ({ input }) =>
      isRecord(input) ? 'This must be "isc", for a pulled file, or left out.' : object.error,
  })
}

export const LAYOUT = z.object(
  {
    version: z
      .literal(NEWEST_VERSION, {
        error: `This fusion reads version ${NEWEST_VERSION}. For a later one, upgrade it.`,
      })
      .optional(),
    identities: tableOrPulled(IDENTITIES_FILE).optional().describe('The people who are known already.'),
    sources: z
      .record(z.string(), tableOrPulled(SOURCE_FILE), object)
      .default({})
      .describe('The file of each source, by its name.'),
    transforms: PULLED_FILE.optional().describe("The tenant's transforms, which a definition can refer to."),
  },
  { error: 'This must be an object that names your files. See docs/workbench.md.' },
)

export type Layout = z.infer<typeof LAYOUT>
export type IdentitiesFile = z.infer<typeof IDENTITIES_FILE>
export type SourceFile = z.infer<typeof SOURCE_FILE>

export function readLayout(written: unknown, findings: Findings): Layout | undefined {
  if (isRecord(written)) {
    warnOfUnknownKeys(written, Object.keys(LAYOUT.shape), 'workspace.', findings)
    warnOfUnknownKeys(
      written.identities,
      [...Object.keys(IDENTITIES_FILE.shape), 'id'],
      'workspace.identities.',
      findings,
    )
    for (const [source, entry] of Object.entries(isRecord(written.sources) ? written.sources : {})) {
      warnOfUnknownKeys(entry, Object.keys(SOURCE_FILE.shape), `workspace.sources.${source}.`, findings)
    }
  }

  const parsed = LAYOUT.safeParse(written)
  for (const { path, message } of parsed.error?.issues ?? []) {
    findings.errors.push({ key: ['workspace', ...path.map(String)].join('.'), message })
  }
  return parsed.data
}
