// pulled/: a real tenant's rows, in the format that `input/pulled-files.ts` reads.
import { createHash } from 'node:crypto'
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import type { WireSchema } from '../../isc/wire'
import { textIn } from '../../model/attributes'
import type { IdentityRow, SourceFeed } from '../../sandbox/feed'
import type { Schema, Transform } from '../../sandbox/tenant'
import {
  PULLED_FORMAT,
  type SourceHeader,
  readPulledIdentities,
  readPulledSource,
  readPulledTransforms,
} from '../input/pulled-files'
import type { InputFile } from '../input/text-file'
import { makePrivateFolder, writeThroughDrafts } from '../private-folder'
import type { Download, DownloadedSource } from '../remote/download'

export interface PulledFiles {
  /** Relative to the workspace, as all names here are. */
  readonly identitiesFile: string
  readonly transformsFile: string | undefined
  readonly sourceFiles: ReadonlyMap<string, string>
  readonly digests: Record<string, string>
  /** As read back from the files. */
  readonly identities: readonly IdentityRow[]
  readonly feeds: readonly SourceFeed[]
  readonly transforms: readonly Transform[]
}

const FOLDER = 'pulled'
const LONGEST_STEM = 60

/** No file is replaced until all are written and have been read back. */
export function writePulledFiles(
  directory: string,
  { identities, sources, transforms }: Download,
): PulledFiles {
  const folder = resolve(directory, FOLDER)
  makePrivateFolder(folder)
  const paths: Record<string, string> = {}
  const digests: Record<string, string> = {}
  let pulled: PulledFiles | undefined

  writeThroughDrafts(folder, (drafts) => {
    function write(name: string, header: object, rows: readonly object[]): InputFile {
      const shown = unusedName(name, paths)
      const path = (paths[shown] = join(drafts, basename(shown)))
      const lines = [{ fusionPull: PULLED_FORMAT, ...header }, ...rows]
      const bytes = Buffer.concat(lines.map((line) => Buffer.from(`${JSON.stringify(line)}\n`)))

      writeFileSync(path, bytes, { mode: 0o600 })
      digests[shown] = digestOf(bytes)
      return { path, shown }
    }

    const ofIdentities = write('identities', { holds: 'identities' }, identities)
    const ofTransforms = transforms && write('transforms', { holds: 'transforms' }, transforms)
    const ofSources = sources.map((each) => ({
      name: each.source.name,
      file: write(each.source.name, headerOf(each), each.accounts),
    }))
    pulled = {
      identitiesFile: ofIdentities.shown,
      transformsFile: ofTransforms?.shown,
      sourceFiles: new Map(ofSources.map(({ name, file }) => [name, file.shown])),
      digests,
      identities: readPulledIdentities(ofIdentities),
      transforms: ofTransforms ? readPulledTransforms(ofTransforms) : [],
      feeds: ofSources.map(({ name, file }) => readPulledSource(file, name)),
    }

    // The user may have made the folder.
    if (!existsSync(join(folder, '.gitignore'))) writeFileSync(join(folder, '.gitignore'), '*\n')
    return paths
  })
  return pulled as PulledFiles
}

/** Those that are still there, but no longer as they were written. */
export function editedFiles(directory: string, digests: Readonly<Record<string, string>>): string[] {
  return Object.keys(digests).filter((name) => {
    const path = resolve(directory, name)
    return existsSync(path) && digestOf(readFileSync(path)) !== digests[name]
  })
}

export function removePulledFiles(directory: string, names: readonly string[]): void {
  for (const name of names) rmSync(resolve(directory, FOLDER, basename(name)), { force: true })
}

export function schemaOf({ identityAttribute, displayAttribute, attributes }: WireSchema): Schema {
  return {
    identityAttribute: identityAttribute ?? '',
    displayAttribute: displayAttribute ?? '',
    attributes: (attributes ?? []).map(({ name, type, description, isMulti, isEntitlement }) => ({
      name,
      type: type ?? 'STRING',
      description: description ?? undefined,
      isMulti: isMulti ?? false,
      isEntitlement: isEntitlement ?? false,
    })),
  }
}

/** A managed source's own settings stay behind: they hold its passwords. */
function headerOf({ source, schema }: DownloadedSource): SourceHeader {
  const { id, type, connectorName, connectorAttributes = {} } = source
  const cloudExternalId = textIn(connectorAttributes, 'cloudExternalId')
  return {
    holds: 'accounts',
    source: {
      id,
      type: type ?? '',
      connectorName: connectorName ?? undefined,
      connectorAttributes: cloudExternalId ? { cloudExternalId } : undefined,
      schema: schemaOf(schema),
    },
  }
}

/** A source's name may hold anything, and two may differ only in what a file name cannot show. */
function unusedName(name: string, used: Readonly<Record<string, string>>): string {
  const words = name.toLowerCase().match(/[a-z\d]+/g) ?? ['source']
  const stem = words.join('-').slice(0, LONGEST_STEM)

  for (let number = 1; ; number++) {
    const candidate = `${FOLDER}/${stem}${number > 1 ? `-${number}` : ''}.jsonl`
    if (!Object.hasOwn(used, candidate)) return candidate
  }
}

function digestOf(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('hex')
}
