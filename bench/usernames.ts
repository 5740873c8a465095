// New usernames against a directory, through the whole plan. It runs at three sizes, to show how the cost grows.
import { readConfig } from '../src/config/read-config'
import { stateOf } from '../src/load/sources'
import { managedKey } from '../src/model/ids'
import { RowMaker } from '../src/model/packed-row'
import { STANDARD_SCHEMA } from '../src/model/schema'
import { OnDemand, finish } from '../src/model/steps'
import { planAggregation } from '../src/plan/aggregation'
import { offlineConfig } from '../src/workspace/offline-config'
import { personNumber } from './people'
import { timed, upTo } from './timing'

const SETTINGS = {
  sources: [{ name: 'HR' }],
  maxAttempts: 100_000,
  uniqueAttributeDefinitions: [
    {
      name: 'username',
      expression: '$first.charAt(0)$last',
      fallbacks: ['${first}.${last}'],
      case: 'lower',
      checkAgainst: ['Directory::uid'],
      reservedValues: ['admin*', 'root'],
    },
  ],
}

/** Made by the same patterns, so that a common name has to pass a long run of taken numbers. */
function takenNames(count) {
  const uses = new Map()
  return upTo(count).map((number) => {
    const { first, last } = personNumber(number)
    const short = `${first[0]}${last}`.toLowerCase()
    const base = uses.has(short) ? `${first}.${last}`.toLowerCase() : short
    const earlier = uses.get(base) ?? 0
    uses.set(base, earlier + 1)
    return `${base}${earlier || ''}`
  })
}

async function snapshotWith(taken, newcomers) {
  const rows = new RowMaker()
  const source = { id: 'hr', name: 'HR', rank: 0, isFusion: false }
  const accounts = upTo(newcomers).map((number) => {
    const id = `h${number}`
    const fields = {
      id,
      key: managedKey('hr', id),
      source,
      nativeId: id,
      name: id,
      disabled: false,
      modified: 0,
    }
    return rows.make(fields, personNumber(taken.length + number))
  })

  const entries = taken.map((uid) => ({ id: uid, attributes: { uid: uid.toUpperCase() } }))
  const directory = new OnDemand(async () => ({
    name: 'Directory',
    sourceId: 'ad',
    attributes: ['uid'],
    entries,
  }))
  await directory.load(() => {})

  return {
    fusionSource: { id: 'fusion', name: 'Fusion' },
    state: { ...stateOf({}), retired: { username: upTo(10_000).map(String) } },
    schema: { ...STANDARD_SCHEMA, attributes: [{ name: 'username', type: 'string' }] },
    sources: [source],
    accounts,
    directories: new Map([['Directory', directory]]),
    stored: [],
    forms: [],
    identities: new Map(),
    inScope: [],
    goneIdentities: new Set(),
    owners: [],
  }
}

async function measureOnce(size, newcomers) {
  const config = readConfig(offlineConfig(SETTINGS))
  const taken = takenNames(size)
  const snapshot = await snapshotWith(taken, newcomers)
  const options = { now: 0, newUuid: () => '' }
  const { result, seconds } = timed(() => finish(planAggregation(config, snapshot, options)))

  const issued = result.issued.get('username')
  if (new Set([...taken, ...issued]).size !== size + newcomers)
    throw new Error('Somebody got no username, or one that was taken.')
  return seconds
}

export async function measureUsernames(size, newcomers) {
  // The best of three: a first run pays for compiling, which would flatter the larger sizes.
  async function atShare(share) {
    const once = () => measureOnce(Math.round(size * share), Math.round(newcomers * share))
    return Math.min(await once(), await once(), await once())
  }
  const [quarter, half, whole] = [await atShare(0.25), await atShare(0.5), await atShare(1)]

  return {
    newcomers,
    'CPU s for a quarter': quarter,
    'for half': half,
    'for all': whole,
    'times the quarter (4 is linear)': whole / quarter,
  }
}
