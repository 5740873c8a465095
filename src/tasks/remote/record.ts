// .fusion/tenants.json: what the workspace last saw of each real source.
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import * as z from 'zod'
import { type FileChange, privateFile } from '../../files/file-change'
import { fileError, readText } from '../../files/text-file'
import type { Attributes } from '../../model/attributes'
import { STATE_FOLDER } from '../../store/state'

const FILE_NAME = 'tenants.json'

const ADDRESS = z.object({ origin: z.string(), id: z.string() })
const RECORD = z.object({
  /** Each one's settings at the last pull or push. A later difference is somebody else's change. */
  sources: z.array(ADDRESS.extend({ settings: z.record(z.string(), z.unknown()) })),
  /** Whose rows the workspace holds, and a digest of each file as it was written. */
  data: ADDRESS.extend({ digests: z.record(z.string(), z.string()) }).optional(),
})

export type Address = z.infer<typeof ADDRESS>
export type TenantRecord = z.infer<typeof RECORD>

export function readRecord(directory: string): TenantRecord {
  const file = { path: resolve(directory, STATE_FOLDER, FILE_NAME), shown: `${STATE_FOLDER}/${FILE_NAME}` }
  if (!existsSync(file.path)) return { sources: [] }

  const text = readText(file)
  try {
    return RECORD.parse(JSON.parse(text))
  } catch {
    throw fileError(file, 'This file is damaged. Delete it, and pull again.')
  }
}

export function isSameSource(a: Address, b: Address | undefined): boolean {
  return a.origin === b?.origin && a.id === b.id
}

export function settingsLastSeen(directory: string, address: Address): Attributes | undefined {
  return readRecord(directory).sources.find((each) => isSameSource(address, each))?.settings
}

/** `digests` is given when the rows were pulled too. */
export function recordOfSeen(
  directory: string,
  { origin, id, settings }: Address & { settings: Attributes },
  digests?: Record<string, string>,
): FileChange {
  const { sources, data } = readRecord(directory)
  const record: TenantRecord = {
    sources: [...sources.filter((each) => !isSameSource({ origin, id }, each)), { origin, id, settings }],
    data: digests ? { origin, id, digests } : data,
  }

  return privateFile(directory, `${STATE_FOLDER}/${FILE_NAME}`, `${JSON.stringify(record)}\n`)
}
