// The search alone: the index against the exhaustive scan, on the same people in the same process.
import { isDeepStrictEqual } from 'node:util'
import { readConfig } from '../src/config/read-config'
import { BATCH_SIZE } from '../src/match/index/layout'
import { MatchIndex } from '../src/match/index/match-index'
import { WeightedRules } from '../src/match/weighted-rules'
import { Notices } from '../src/model/notices'
import { finish } from '../src/model/steps'
import { inChunks } from '../src/values/order'
import { offlineConfig } from '../src/workspace/offline-config'
import { scan } from '../test/support/scan'
import { MATCH_SETTINGS, newcomerNumber, personNumber } from './people'
import { timed, upTo } from './timing'

/** The scan takes seconds for one newcomer at the larger sizes, so it gets a sample of about this many pairs. */
const SAMPLED_PAIRS = 10_000_000
const K = 3

export function measureSearch({ identities, newcomers }) {
  const rules = new WeightedRules(readConfig(offlineConfig(MATCH_SETTINGS)), 0, new Notices())
  const entryOf = (subject) => ({
    subject,
    id: String(subject),
    profile: rules.profileOf(personNumber(subject)),
  })
  const searchFor = (number) => ({ newcomer: rules.profileOf(newcomerNumber(number, identities)), k: K })

  const index = new MatchIndex(rules)
  const indexed = timed(() => {
    for (let subject = 0; subject < identities; subject++) index.add(entryOf(subject))
    for (const batch of inChunks(upTo(newcomers), BATCH_SIZE)) finish(index.search(batch.map(searchFor)))
  })
  const peakMb = process.resourceUsage().maxRSS / 1024

  const entries = upTo(identities).map(entryOf)
  const sample = upTo(Math.min(newcomers, Math.ceil(SAMPLED_PAIRS / identities))).map(searchFor)
  const scanned = timed(() => sample.map((search) => scan(rules, entries, search)))
  const differing = sample.filter(
    (search, at) => !isDeepStrictEqual(finish(index.search([search]))[0], scanned.result[at]),
  )

  return {
    'CPU s': indexed.seconds,
    'peak MB': peakMb,
    'ns a pair': (indexed.seconds * 1e9) / identities / newcomers,
    'times less than the scan': ((scanned.seconds / sample.length) * newcomers) / indexed.seconds,
    'sample that differs': `${differing.length} of ${sample.length}`,
  }
}
