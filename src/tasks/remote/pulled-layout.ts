// The `workspace` key of a config, as a pull finds and leaves it. The user's own tables stay.
import { type Attributes, isRecord } from '../../model/attributes'
import type { PulledFiles } from './pulled-folder'

export function layoutWith(
  written: unknown,
  { identitiesFile, sourceFiles, transformsFile }: PulledFiles,
): Attributes {
  const { transforms: _, ...layout } = isRecord(written) ? written : {}
  const entryFor = (file: string) => ({ file, format: 'isc' })

  return {
    version: 1,
    ...layout,
    identities: isTable(layout.identities) ? layout.identities : entryFor(identitiesFile),
    sources: Object.fromEntries([
      ...[...sourceFiles].map(([name, file]) => [name, entryFor(file)]),
      ...sourceEntriesIn(layout).filter(([, entry]) => isTable(entry)),
    ]),
    ...(transformsFile && { transforms: entryFor(transformsFile) }),
  }
}

export function tableSourcesIn(layout: unknown): string[] {
  return sourceEntriesIn(layout).flatMap(([name, entry]) => (isTable(entry) ? name : []))
}

export function pulledSourcesIn(layout: unknown): string[] {
  return sourceEntriesIn(layout).flatMap(([name, entry]) => (isTable(entry) ? [] : name))
}

export function namesOnlyTables(layout: unknown): boolean {
  return tableSourcesIn(layout).length > 0 && pulledSourcesIn(layout).length === 0
}

function sourceEntriesIn(layout: unknown): [string, unknown][] {
  return isRecord(layout) && isRecord(layout.sources) ? Object.entries(layout.sources) : []
}

function isTable(entry: unknown): boolean {
  return isRecord(entry) && entry.format === undefined
}
