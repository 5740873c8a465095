// The people and accounts that definitions look things up in.
import { lookupsIn } from '../config/references'
import { namesLike } from '../expression/loose-names'
import { FUSION_ENTITY } from '../expression/scope'
import type { Directory, DirectoryEntry } from '../model/directory'
import { IDENTITIES } from '../model/schema'
import { finish } from '../model/steps'
import type { Snapshot } from '../plan/snapshot'
import { distinct } from '../values/order'
import { loadStoredAccounts } from './accounts'
import { searchScope } from './identities'
import type { Loading } from './loading'

/** With `isWhole`, the snapshot has all Fusion accounts and identities already. One about one person has not. */
export async function withLookedUp(
  loading: Loading,
  snapshot: Snapshot,
  { isWhole }: { isWhole: boolean },
): Promise<Snapshot> {
  const lookedUp = new Map<string, readonly DirectoryEntry[]>()
  for (const entity of distinct(lookupsIn(loading.config).map((lookup) => lookup.source)))
    lookedUp.set(entity, await rowsOf(entity, loading, snapshot, isWhole))
  return { ...snapshot, lookedUp }
}

async function rowsOf(
  entity: string,
  loading: Loading,
  snapshot: Snapshot,
  isWhole: boolean,
): Promise<readonly DirectoryEntry[]> {
  if (entity === IDENTITIES)
    return isWhole ? snapshot.inScope : (await searchScope(loading)).filter(({ isProtected }) => !isProtected)

  if (entity === FUSION_ENTITY) {
    const stored = isWhole ? snapshot.stored : await loadStoredAccounts(loading, snapshot.fusionSource)
    return stored.map((account) => ({
      id: account.key,
      // A packed row stays packed.
      get attributes() {
        return account.attributes
      },
    }))
  }

  const directory = snapshot.directories.get(entity)
  if (!directory) throw new Error(`Source "${entity}" was not resolved`)
  await directory.load(loading.progress)
  const read = finish(directory.get())
  warnOfUnknownAttributes(loading, read)
  return read.entries
}

/** With a default, a slip in a name would otherwise never show. */
function warnOfUnknownAttributes({ config, log }: Loading, { name, attributes }: Directory): void {
  for (const { source, attribute, subject } of lookupsIn(config)) {
    if (source === name && namesLike(attribute, [...attributes, 'id', 'type']).length === 0)
      log.warn(`${subject} looks for "${attribute}", but the accounts of "${name}" have no such attribute.`)
  }
}
