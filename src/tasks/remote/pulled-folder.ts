// pulled/: a real tenant's rows, in the format that `input/pulled-files.ts` reads.
import { existsSync, readFileSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import { type FileChange, digestOf, jsonLines, privateFile } from '../../files/file-change'
import type { InputFile } from '../../files/text-file'
import type { WireSchema } from '../../isc/wire'
import { textIn } from '../../model/attributes'
import type { IdentityRow, SourceFeed } from '../../sandbox/feed'
import type { Schema, Transform } from '../../sandbox/tenant'
import { makePrivateFolder } from '../../store/drafts'
import {
  PULLED_FORMAT,
  type SourceHeader,
  readPulledIdentities,
  readPulledSource,
  readPulledTransforms,
} from '../../workspace/pulled-files'
import type { Download, DownloadedSource } from './download'

export interface PulledFiles {
  readonly changes: readonly FileChange[]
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

/** Each is read back before it is saved, so that none is saved that a run could not open. */
export function pulledFiles(directory: string, { identities, sources, transforms }: Download): PulledFiles {
  const changes: FileChange[] = []
  const digests: Record<string, string> = {}

  function add(name: string, header: object, rows: readonly object[]): InputFile {
    const unsaved = jsonLines([{ fusionPull: PULLED_FORMAT, ...header }, ...rows])
    const change = privateFile(directory, unusedName(name, digests), unsaved)
    changes.push(change)
    digests[change.shown] = digestOf(unsaved)
    return { ...change, unsaved }
  }

  const ofIdentities = add('identities', { holds: 'identities' }, identities)
  const ofTransforms = transforms && add('transforms', { holds: 'transforms' }, transforms)
  const ofSources = sources.map((each) => ({
    name: each.source.name,
    file: add(each.source.name, headerOf(each), each.accounts),
  }))

  makePrivateFolder(resolve(directory, FOLDER))
  // The user may have made the folder.
  const ignoreFile = privateFile(directory, `${FOLDER}/.gitignore`, '*\n')
  return {
    changes: existsSync(ignoreFile.path) ? changes : [ignoreFile, ...changes],
    identitiesFile: ofIdentities.shown,
    transformsFile: ofTransforms?.shown,
    sourceFiles: new Map(ofSources.map(({ name, file }) => [name, file.shown])),
    digests,
    identities: readPulledIdentities(ofIdentities),
    transforms: ofTransforms ? readPulledTransforms(ofTransforms) : [],
    feeds: ofSources.map(({ name, file }) => readPulledSource(file, name)),
  }
}

/** Those that are still there, but no longer as they were written. */
export function editedFiles(directory: string, digests: Readonly<Record<string, string>>): string[] {
  return Object.keys(digests).filter((name) => {
    const path = resolve(directory, name)
    return existsSync(path) && digestOf(readFileSync(path)) !== digests[name]
  })
}

export function removalOfPulledFile(directory: string, name: string): FileChange {
  return privateFile(directory, `${FOLDER}/${basename(name)}`, undefined)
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
