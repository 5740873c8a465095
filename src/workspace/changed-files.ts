// Changes to the files that would make known people again, however few rows they have.
import type { Problem } from '../model/fusion-error'
import { attributesReadBy } from '../plan/guards/read-attributes'
import type { SourceFeed } from '../sandbox/feed'
import { FUSION_SOURCE_ID, type Source, type Tenant } from '../sandbox/tenant'
import { distinct } from '../values/order'
import type { Workspace } from './workspace'

const WAY_PAST = '--set allowMassRemoval=true lets one run through'

/** `stored` is the sandbox as the last run left it. */
export function refusalsOfChangedFiles(workspace: Workspace, stored: Tenant): Problem[] {
  if (workspace.config.allowMassRemoval) return []

  const sources = [...stored.sources.values()].filter(({ id }) => id !== FUSION_SOURCE_ID)
  return [...lostColumns(workspace, stored, sources), ...renamedSources(workspace, stored, sources)]
}

function lostColumns(workspace: Workspace, stored: Tenant, sources: readonly Source[]): Problem[] {
  const { config, feeds, identities, identityColumns } = workspace
  const read = [...attributesReadBy(config)]
  const namesOf = (columns: readonly { name: string }[] = []) => columns.map(({ name }) => name)

  const ofSources = feeds
    .filter(({ name, rows }) => rows.length > 0 && config.sources.some((card) => card.name === name))
    .map(({ name, columns }) => ({
      key: `workspace.sources.${name}`,
      before: namesOf(sources.find((source) => source.name === name)?.schema.attributes),
      now: namesOf(columns),
      remedy: 'Export it as before, or add its new name to a card of attributeMaps.',
    }))
  const ofIdentities = {
    key: 'workspace.identities',
    before: distinct([...stored.identities.values()].flatMap(({ fromFile }) => Object.keys(fromFile ?? {}))),
    now: identityColumns ?? [],
    remedy: 'Export it as before.',
  }

  const files = identityColumns && identities.length > 0 ? [ofIdentities, ...ofSources] : ofSources
  return files.flatMap(({ key, before, now, remedy }) => {
    const isReplaced = (columns: readonly string[]) =>
      columns.some((column) => now.includes(column) && !before.includes(column))
    const lost = read
      .flatMap(([, columns]) => (isReplaced(columns) ? [] : columns))
      .filter((column) => before.includes(column) && !now.includes(column))
    if (lost.length === 0) return []

    const names = distinct(lost).map((column) => `"${column}"`)
    const message = `Its file no longer has ${names.join(', ')}, which the config reads. ${remedy} If it is gone for good, ${WAY_PAST}.`
    return [{ key, message }]
  })
}

/** Links go by the source's name, so under another name each account would be a stranger. */
function renamedSources({ feeds }: Workspace, stored: Tenant, sources: readonly Source[]): Problem[] {
  const gone = sources.filter((source) => !feeds.some(({ name }) => name === source.name))
  const added = feeds.filter((feed) => !sources.some(({ name }) => name === feed.name))

  return added.flatMap((feed) => {
    const former = gone.find((source) => sharesMostIds(stored, source, feed))
    if (!former) return []

    const message =
      `This has the accounts of "${former.name}", which is gone, and they would all lose their people. ` +
      `Name the source "${former.name}" again. If they are other accounts, ${WAY_PAST}.`
    return [{ key: `workspace.sources.${feed.name}`, message }]
  })
}

function sharesMostIds(stored: Tenant, { id }: Source, { rows }: SourceFeed): boolean {
  const shared = rows.filter((row) => stored.account(id, row.id)).length
  return shared > 0 && 2 * shared >= Math.min(rows.length, stored.accountsOf(id).length)
}
