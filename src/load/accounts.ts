import type { SourceConfig } from '../config/compile'
import { expressionsIn } from '../config/references'
import { quote } from '../isc/quote'
import { type WireAccountRow, lastChangeOf } from '../isc/wire'
import type { ManagedAccount, ManagedSource, StoredAccount } from '../model/accounts'
import { isRecord } from '../model/attributes'
import { type FusionError, errorFromProblems, messageOf } from '../model/fusion-error'
import { type IdentityId, type IscAccountId, managedKey } from '../model/ids'
import type { RowMaker } from '../model/packed-row'
import type { FusionSource } from '../plan/snapshot'
import { counted } from '../values/counts'
import type { Loading } from './loading'

type Extras = Pick<ManagedAccount, 'isActive' | 'created' | 'hasEntitlements'>

/** `narrowedTo` is a further filter, for a command that needs only some accounts. */
export async function loadManagedAccounts(
  loading: Loading,
  source: ManagedSource,
  narrowedTo?: string,
): Promise<ManagedAccount[]> {
  const { reader, config, log, progress } = loading
  const card = config.sources[source.rank] as SourceConfig
  const filters = [
    `sourceId eq ${quote(source.id)}`,
    narrowedTo,
    card.accountFilter && `(${card.accountFilter})`,
  ]

  const tellsActivity = config.sources.some(({ isActive }) => isActive)
  const admitsByAge = config.behaviour.admitsOldestFirst && card?.accountLimit !== undefined
  const tellsDetails =
    admitsByAge || expressionsIn(config).some(({ needsAccountDetails }) => needsAccountDetails)
  // A field costs memory on every account, so these are there only if something reads them.
  const extrasOf = (row: WireAccountRow): Extras => ({
    ...(tellsActivity && { isActive: isActiveBy(card, row) }),
    ...(tellsDetails && {
      created: Date.parse(row.created ?? '') || 0,
      hasEntitlements: row.hasEntitlements === true,
    }),
  })

  const rows = await reader.accounts(filters.filter(Boolean).join(' and '), {
    what: `the accounts of "${source.name}"`,
    keep: (page) =>
      selected(page, source, card).map((row) =>
        row.isMachine ? 'machine' : managedAccountFrom(loading.rows, row, source, extrasOf(row)),
      ),
    onProgress: (done, total) => progress({ task: `Reading ${source.name}`, done, total }),
  })

  const warnOf = (kind: 'machine' | 'no-id', noun: string) => {
    const count = rows.filter((row) => row === kind).length
    if (count > 0) log.warn(`Source "${source.name}": left out ${counted(count, 'account')} ${noun}.`)
  }
  warnOf('machine', 'that ISC marks as a machine account')
  warnOf('no-id', 'with no native id')

  const accounts = rows.filter((row) => typeof row === 'object')
  if (card.isActive && !narrowedTo && accounts.length > 0 && !accounts.some(({ isActive }) => isActive)) {
    log.warn(
      `No account of "${source.name}" passes its activeWhen. Text goes in single quotes, and letter case counts: ` +
        "attributes.status == 'Active'.",
    )
  }
  return accounts
}

export function loadStoredAccounts(
  { reader, rows, progress }: Loading,
  { id }: Pick<FusionSource, 'id'>,
  narrowedTo?: string,
): Promise<StoredAccount[]> {
  return reader.accounts([`sourceId eq ${quote(id)}`, narrowedTo].filter(Boolean).join(' and '), {
    what: 'the Fusion accounts',
    keep: (page) => page.map((row) => storedAccountFrom(rows, row)),
    onProgress: (done, total) => progress({ task: 'Reading Fusion accounts', done, total }),
  })
}

function selected(page: WireAccountRow[], source: ManagedSource, card: SourceConfig): WireAccountRow[] {
  // An `or` in a filter that closes our bracket could bring in other sources' accounts.
  const rows = page.filter(({ sourceId }) => sourceId === undefined || sourceId === source.id)
  if (!card.select) return rows

  let result: unknown
  try {
    result = card.select(rows) ?? []
  } catch (error) {
    throw filterError(card, `failed: ${messageOf(error)}`)
  }

  const isAccount = (row: unknown) => isRecord(row) && typeof row.id === 'string' && 'nativeIdentity' in row
  if (Array.isArray(result) && result.every(isAccount)) return result as WireAccountRow[]
  throw filterError(card, "must give a list of whole accounts, as accounts[?attributes.dept == 'IT'] does")
}

function filterError({ at, name, accountJmespathFilter }: SourceConfig, problem: string): FusionError {
  const message = `The JMESPath filter of source "${name}" ${problem}. It is: ${accountJmespathFilter}`
  return errorFromProblems('bad-config', [{ key: `${at}.accountJmespathFilter`, message }])
}

function isActiveBy({ at, name, isActive }: SourceConfig, row: WireAccountRow): boolean {
  try {
    return isActive?.(row) ?? true
  } catch (error) {
    const message =
      `The activeWhen of source "${name}" failed on the account "${row.nativeIdentity}": ${messageOf(error)} ` +
      "If an attribute can be empty, write (attributes.x || '')."
    throw errorFromProblems('bad-config', [{ key: `${at}.activeWhen`, message }])
  }
}

function managedAccountFrom(
  rows: RowMaker,
  row: WireAccountRow,
  source: ManagedSource,
  extras: Extras,
): ManagedAccount | 'no-id' {
  const nativeId = row.nativeIdentity?.trim()
  if (!nativeId) return 'no-id'

  const fields = {
    id: row.id as IscAccountId,
    key: managedKey(source.id, nativeId),
    source,
    nativeId,
    name: row.name?.trim() || undefined,
    identityId: correlatedIdentity(row),
    disabled: row.disabled === true,
    modified: lastChangeOf(row),
  }
  return rows.make(Object.assign(fields, extras), row.attributes ?? {})
}

function storedAccountFrom(rows: RowMaker, row: WireAccountRow): StoredAccount {
  const fields = {
    key: row.nativeIdentity ?? row.id,
    name: row.name ?? undefined,
    identityId: correlatedIdentity(row),
    disabled: row.disabled === true,
    created: Date.parse(row.created ?? '') || lastChangeOf(row),
    modified: lastChangeOf(row),
  }
  return rows.make(fields, row.attributes ?? {})
}

export function correlatedIdentity({ identityId, uncorrelated }: WireAccountRow): IdentityId | undefined {
  return identityId && uncorrelated !== true ? (identityId as IdentityId) : undefined
}
