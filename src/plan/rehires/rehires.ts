// `rehireKeys`: exact keys that are tried before Match.
import { type ManagedAccount, labelOf } from '../../model/accounts'
import type { Steps } from '../../model/steps'
import { distinct } from '../../values/order'
import { inWorkingOrder } from '../account-index'
import { describeHolding, managedAccountOf, personOf } from '../directories'
import { isOpen } from '../matching/candidates'
import { newcomerOf } from '../matching/matcher'
import type { Person } from '../person'
import { type Planning, identityOf } from '../planning'
import { draftOf } from '../refresh/refresh'
import { doubtAbout } from './check'
import { Groups } from './groups'
import { type Hit, TOPIC, describeHit, findHits } from './hits'
import { type Rehiring, settleByKey } from './verdict'

interface Finding {
  readonly account: ManagedAccount
  readonly people: readonly Person[]
  readonly via: string
}

/**
 * Settles the accounts whose key leads to a person, and gives those whose keys lead only to each other.
 * Call it once reviews and correlations are applied.
 */
export function* settleRehires(rehiring: Rehiring): Steps<Groups> {
  const { planning } = rehiring
  const groups = new Groups()
  if (planning.config.rehireKeys.length === 0) return groups

  const seekers = planning.accounts.all.filter(
    (each) => isOpen(planning, each) || isJustReviewed(planning, each),
  )
  const hitsOf = yield* findHits(planning, seekers)
  const findings: Finding[] = []

  // All keys are followed before any link is made, so that the order of the accounts decides nothing.
  for (const account of [...hitsOf.keys()].sort(inWorkingOrder)) {
    const hits = hitsOf.get(account) ?? []
    const finding = planning.outcomes.has(account.key) ? undefined : findingOf(planning, account, hits)
    if (finding) findings.push(finding)

    const unowned = hits.filter(({ holding }) => !personOf(planning, holding))
    const obstacle = tieToAll(rehiring, groups, account, unowned)
    if (obstacle && !finding && !planning.outcomes.has(account.key))
      planning.notices.warn(TOPIC, `${labelOf(account)} goes to Match, although ${obstacle}.`)
    yield
  }

  for (const { account, people, via } of findings) {
    yield* settleByKey(rehiring, account, people, via)
    yield
  }
  yield* groups.lineUp(rehiring)
  return groups
}

/** Those that waited for it can follow it now. */
function isJustReviewed({ outcomes }: Planning, { key }: ManagedAccount): boolean {
  const outcome = outcomes.get(key)
  return (outcome?.kind === 'linked' || outcome?.kind === 'created') && outcome.how === 'reviewer'
}

function findingOf(planning: Planning, account: ManagedAccount, hits: readonly Hit[]): Finding | undefined {
  const owned = hits.flatMap((hit) => {
    const person = personOf(planning, hit.holding)
    const isBarred =
      !person ||
      planning.keptApart.forbids(account, person.identityId) ||
      identityOf(planning, person)?.isProtected
    return isBarred ? [] : [{ hit, person }]
  })

  const [first] = owned
  return (
    first && { account, people: distinct(owned.map(({ person }) => person)), via: describeHit(first.hit) }
  )
}

/** Ties the account to all of the hits, or to none, and then says why. */
function tieToAll(
  { planning, matcher }: Rehiring,
  groups: Groups,
  account: ManagedAccount,
  hits: readonly Hit[],
): string | undefined {
  if (hits.length === 0) return undefined
  const newcomer = newcomerOf(planning, account)
  const others = new Map<ManagedAccount, Hit>()

  for (const hit of hits) {
    const other = managedAccountOf(planning, hit.holding)
    const shared = `${describeHolding(hit.holding)} has its rehire key (${describeHit(hit)})`
    if (!other || !isOpen(planning, other))
      return `${shared}: no Fusion account holds that, and none can take it`

    const doubt = doubtAbout(planning.config, account, matcher.compare(newcomer, draftOf(planning, other)))
    if (doubt) return `${shared}: ${doubt}`
    others.set(other, hit)
  }

  for (const [other, hit] of others) groups.tie(account, other, describeHit(hit))
  return undefined
}
