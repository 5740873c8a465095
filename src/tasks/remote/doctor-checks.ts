// What the connector assumes of a tenant, as far as reading can show it.
import { hasStatus } from '../../isc/isc-error'
import { pageFrom } from '../../isc/paging'
import { quote } from '../../isc/quote'
import { isRecord, textIn } from '../../model/attributes'
import { FORM_NAME_PREFIX } from '../../review/form-name'
import { counted, number } from '../../values/counts'
import { DAY_MS } from '../../values/dates'
import { type Examined, type Verdict, fails, holds, notTried } from './diagnosis'

const DAYS_OF_NOTICE = 30
const MOST_PAGES_OF_INSTANCES = 20
const ISC_MEMORY_MB = 512
const ISC_CALLS_PER_SECOND = 10
const ROWS_PER_CALL = 250
/** From the cases `quiet` and `learned` of docs/performance.md. A row is an account or an identity. */
const MEMORY = { baseMb: 150, mbPerRow: { weighted: 0.0011, learned: 0.0015 } }

export const CHECKS: Readonly<Record<string, (examined: Examined) => Verdict | Promise<Verdict>>> = {
  'same token': ({ source, remote }) => {
    const stored = textIn(source.connectorAttributes ?? {}, 'clientId')?.trim()
    if (!stored) return notTried('The source shows no clientId.')
    return stored === remote.clientId
      ? holds('The source uses this token.')
      : fails(
          'The source uses another token, of which these lines say nothing. Put its own in SAIL_CLIENT_ID and SAIL_CLIENT_SECRET.',
        )
  },
  'token end date': tokenEndDate,
  'delete threshold': ({ source: { deleteThreshold }, config }) => {
    if (typeof deleteThreshold !== 'number') return notTried('The source shows none.')
    if (deleteThreshold >= 100) return holds('ISC deletes every account that a run leaves out.')

    const says = `ISC deletes nothing when a run leaves out over ${deleteThreshold} % of the accounts.`
    return config.reset || config.deleteEmpty
      ? fails(
          `${says} That undoes ${config.reset ? 'reset' : 'deleteEmpty'}. Set the source's deleteThreshold to 100: the connector has guards of its own.`,
        )
      : holds(`${says} This config deletes few. A reset needs 100.`)
  },
  'event names': eventNames,
  'identity fields': identityFields,
  paging,
  'leftover forms': leftoverForms,
  memory: async (examined) => {
    const rows = await countRows(examined)
    const { matchModel, proxyEnabled } = examined.config
    const mb = Math.round(MEMORY.baseMb + rows * MEMORY.mbPerRow[matchModel])
    const says = `A run over ${number(rows)} accounts and identities takes about ${number(mb)} MB.`
    if (proxyEnabled) return holds(`${says} It runs on your proxy server.`)
    return mb <= ISC_MEMORY_MB
      ? holds(`${says} ISC allows ${ISC_MEMORY_MB}.`)
      : fails(`${says} ISC allows ${ISC_MEMORY_MB}. Use proxy mode.`)
  },
  'rate limit': async (examined) => {
    const { enableQueue, requestsPerSecond } = examined.config
    if (!enableQueue || requestsPerSecond > ISC_CALLS_PER_SECOND)
      return fails(
        `The config lets a run pass ISC's ${ISC_CALLS_PER_SECOND} calls a second. Turn enableQueue on, and set requestsPerSecond to 8.`,
      )

    const calls = Math.ceil((await countRows(examined)) / ROWS_PER_CALL) + 20
    return holds(
      `Reading takes about ${number(calls)} calls, and at least ${counted(Math.ceil(calls / requestsPerSecond), 'second')}.`,
    )
  },
  'API version': ({ remote }) =>
    remote.connection.hasSeenDeprecation
      ? fails('ISC marks a call as deprecated. Look for a newer connector.')
      : holds('No call is marked as deprecated.'),
}

async function tokenEndDate({ remote }: Examined): Promise<Verdict> {
  const reply = await remote.connection
    .call({ method: 'GET', path: '/personal-access-tokens', query: { 'owner-id': 'me' } })
    .catch((error: unknown) => {
      if (hasStatus(error, 403) || hasStatus(error, 404)) return { body: [] }
      throw error
    })
  const own = pageFrom<{ id: string; expirationDate?: string | null }>(
    'the tokens',
    reply.body,
    undefined,
  ).rows.find(({ id }) => id === remote.clientId)
  if (!own) return notTried('The token may not read that. Look under Preferences, Personal Access Tokens.')
  if (!own.expirationDate) return holds('It has none.')

  const days = Math.floor((Date.parse(own.expirationDate) - Date.now()) / DAY_MS)
  const says = `The token ends in ${counted(days, 'day')}.`
  return days >= DAYS_OF_NOTICE ? holds(says) : fails(`${says} Every run fails from then on. Make a new one.`)
}

async function eventNames({ remote, source, config, managed }: Examined): Promise<Verdict> {
  const before = managed.filter(({ name }) =>
    config.sources.some((card) => card.name === name && card.aggregationMode !== 'none'),
  )
  if (before.length === 0) return notTried('No source has an aggregationMode that goes by events.')

  const unseen: string[] = []
  for (const { id, name } of [source, ...before]) {
    const hasAggregated = (await remote.reader.pageOfAccounts(id)).rows.length > 0
    if (hasAggregated && (await remote.writer.aggregations.lastPassed(name)) === 0) unseen.push(name)
  }
  return unseen.length === 0
    ? holds("Each source's last aggregation is found.")
    : fails(
        `Search finds no aggregation of ${counted(unseen.length, 'source')}, as after a rename. Each run then aggregates first, however fresh the accounts are. If that is too slow, schedule it, with aggregationMode none.`,
        unseen.join(', '),
      )
}

/** Taking one name for the other would make a second identity. */
async function identityFields({ remote }: Examined): Promise<Verdict> {
  const [searched] = (await searchPage({ remote })).rows
  if (!searched) return notTried('Search finds no identity.')

  const [listed] = await remote.reader.identitiesWhere(`id in (${quote(searched.id)})`)
  const [fetched] = await remote.reader.identities([searched.id])
  if (!searched.name || !isRecord(searched.attributes))
    return fails('Search gives no name, or no attributes. Please report this.')
  return [listed, fetched].every((row) => row?.name === searched.name)
    ? holds("Search's name is the alias under /identities.")
    : fails("Search's name is not the alias under /identities. Do not aggregate, and please report this.")
}

async function paging(examined: Examined): Promise<Verdict> {
  const { remote, source, managed } = examined
  const fault = (what: string) =>
    fails(
      `${what}, so a run cannot tell that it has read everyone. Run this again, and if it stays, please report it.`,
    )
  let hasPaged = false

  for (const { id } of [source, ...managed]) {
    const { rows, total } = await remote.reader.pageOfAccounts(id, { limit: 2 })
    if (total === undefined || rows.length !== Math.min(2, total))
      return fault('The accounts are not counted')
    if (total < 2) continue

    const fromSecond = await remote.reader.pageOfAccounts(id, { offset: 1 })
    const fromLast = await remote.reader.pageOfAccounts(id, { offset: total - 1, limit: 2 })
    if (fromSecond.rows[0]?.id !== rows[1]?.id || fromLast.rows.length !== 1)
      return fault('Pages of accounts do not add up')
    hasPaged = true
  }

  const first = await searchPage(examined)
  const [next] = first.rows[0] ? (await searchPage(examined, first.rows[0].id)).rows : []
  if (first.total === undefined || next?.id !== first.rows[1]?.id)
    return fault('Pages of search do not add up')
  return hasPaged
    ? holds('Accounts and search are counted, and their pages join.')
    : notTried('No source has two accounts yet.')
}

async function leftoverForms({ remote: { reader }, source }: Examined): Promise<Verdict> {
  const ids = new Set<string | undefined>(
    (await reader.formDefinitions(FORM_NAME_PREFIX, 'sw')).map(({ id }) => id),
  )
  const leftovers = await reader.allFormInstances(MOST_PAGES_OF_INSTANCES, (rows) =>
    rows
      .filter(({ createdBy, formDefinitionId }) => createdBy?.id === source.id && !ids.has(formDefinitionId))
      .map(({ state }) => state),
  )
  if (!leftovers)
    return notTried("The tenant's form instances are too many, or come in no order. A run asks form by form.")

  const open = leftovers.filter((state) => state === 'ASSIGNED' || state === 'IN_PROGRESS').length
  return open > 0
    ? fails(
        `${counted(open, 'open instance has', 'open instances have')} no definition any more. An answer to one decides nothing. Have the reviewers cancel them, or let them expire.`,
      )
    : holds(`No open instance has lost its definition. Closed ones: ${number(leftovers.length)}.`)
}

async function countRows(examined: Examined): Promise<number> {
  const { remote, source, managed, config } = examined
  const pages = await Promise.all([source, ...managed].map(({ id }) => remote.reader.pageOfAccounts(id)))
  const identities = config.includeIdentities ? [await searchPage(examined)] : []
  return [...pages, ...identities].reduce((sum, { total = 0 }) => sum + total, 0)
}

function searchPage({ remote }: Pick<Examined, 'remote'>, after?: string) {
  return remote.reader.someIdentities({ limit: 2, after })
}
