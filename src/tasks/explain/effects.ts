// The settings that have a hand in where one account or person stands.
import { describeJoinCard, identityKey } from '../../config/join-cards'
import type { ManagedAccount } from '../../model/accounts'
import { type Preview, type Referent, nameOf, refOf } from '../../offline/preview'
import { isOverLimit } from '../../plan/guards/limits'
import { lastMatchValuesOf } from '../../plan/leavers'
import { isQueued } from '../../plan/outcome'
import type { Person } from '../../plan/person'
import { cardOf } from '../../plan/planning'
import { joinResult } from '../../report/join-result'
import { refOfKey } from '../../store/people'
import { counted } from '../../values/counts'

export interface Effect {
  /** The setting, or the card's place in the config. */
  readonly key: string
  readonly message: string
}

export function effectsOn(preview: Preview, subject: Referent): Effect[] {
  const { person, accounts, ref } = subject
  const name = ref.kind === 'identity' ? ref.name : person && nameOf(preview, person)

  return [
    ...(name ? joinsOf(preview, name) : []),
    ...keptApart(preview, accounts, name),
    ...accounts.flatMap((account) => reviewOf(preview, account)),
    ...waitingValues(preview, subject),
    ...inactiveAccounts(preview, person?.accounts ?? accounts),
    ...(person ? [...lastMatchValues(preview, person), ...lostAccounts(preview, person)] : []),
  ]
}

function joinsOf({ plan }: Preview, name: string): Effect[] {
  return plan.config.keepTogether
    .filter(({ keep, fold }) => [keep, fold].map(identityKey).includes(identityKey(name)))
    .map((card) => {
      const join = plan.joins.find((each) => each.card === card)
      const idle = plan.keptTogether.idle.find((warning) => warning.startsWith(describeJoinCard(card)))
      const progress = join ? joinResult(join).progress : (idle?.replace(describeJoinCard(card), 'It') ?? '')
      return { key: card.at, message: `Folds @${card.fold} into @${card.keep}. ${progress}`.trim() }
    })
}

function keptApart(
  { plan }: Preview,
  accounts: readonly ManagedAccount[],
  name: string | null | undefined,
): Effect[] {
  const refs = accounts.map(refOf)

  return plan.config.keepApart.flatMap(({ at, source, account, identity }) => {
    const ref = `${source}/${account.trim()}`
    const isTheirs = refs.includes(ref) || identityKey(identity) === identityKey(name ?? '')
    return isTheirs ? [{ key: at, message: `Keeps ${ref} apart from @${identity}.` }] : []
  })
}

function reviewOf({ plan }: Preview, account: ManagedAccount): Effect[] {
  const { config, outcomes } = plan
  const outcome = outcomes.get(account.key)
  if (outcome?.kind === 'deferred' && outcome.knownCandidates) {
    const message = 'No reviewer is asked about it until those whom it looks like can be offered on the form.'
    return [{ key: 'deferLookAlikes', message }]
  }
  if (outcome?.kind !== 'review') return []

  if (isQueued(outcome)) {
    const scoreOf = ({ key }: ManagedAccount) => outcomes.get(key)?.analysis?.candidates[0]?.score ?? 0
    const queue = plan.accounts.all
      .filter(({ key }) => isQueued(outcomes.get(key)))
      .sort((a, b) => scoreOf(b) - scoreOf(a))
    const perRun = counted(config.maxNewReviewsPerRun ?? 0, 'review')
    const message = `The next run raises ${perRun}, the likeliest first. After that, this one is number ${queue.indexOf(account) + 1} of ${queue.length} in line.`
    return [{ key: 'maxNewReviewsPerRun', message }]
  }

  const message =
    config.fusionReviewEmail === 'digest'
      ? "Each reviewer hears of its form in one digest, with that run's other new reviews."
      : 'Each reviewer gets one email for its form.'
  return [{ key: 'fusionReviewEmail', message }]
}

function waitingValues({ plan }: Preview, { person, accounts }: Referent): Effect[] {
  return plan.waitingValues
    .filter((waiting) => waiting.person === person || accounts.includes(waiting.account))
    .map(({ attribute, reason }) => {
      const definition = plan.config.uniqueAttributeDefinitions.find(({ name }) => name === attribute)
      return { key: `${definition?.at}.checkAgainst`, message: reason }
    })
}

function inactiveAccounts({ plan }: Preview, accounts: readonly ManagedAccount[]): Effect[] {
  return accounts
    .filter(({ isActive }) => isActive === false)
    .map((account) => {
      const { at, activeWhen } = cardOf(plan, account)
      const message = `${refOf(account)} fails the test ${activeWhen}, so Map reads it after any active account.`
      return { key: `${at}.activeWhen`, message }
    })
}

function lastMatchValues({ plan }: Preview, person: Person): Effect[] {
  const kept = [...lastMatchValuesOf(plan, person)]
  if (kept.length === 0) return []

  const message = `With no authoritative account left, they keep their last ${kept.join(', ')}, so that Match knows them if they return.`
  return [{ key: 'keepLastMatchValues', message }]
}

function lostAccounts({ plan, tenant }: Preview, { lost }: Person): Effect[] {
  return lost.flatMap((key) => {
    const ref = refOfKey(tenant, key)
    const removals = plan.removals.find(({ source }) => ref.startsWith(`${source}/`))
    if (!removals) return []

    const { source, setting, maxRemovedPercent } = removals
    const isRefused = !plan.config.allowMassRemoval && isOverLimit(removals.lost, removals.linked, removals)
    const tally = `${source} loses ${removals.lost} of ${counted(removals.linked, 'linked account')}`
    const verdict = isRefused
      ? `That is over ${maxRemovedPercent} %, so the next run stops`
      : 'The guard allows that'
    return [{ key: setting, message: `${ref} is gone: ${tally}. ${verdict}.` }]
  })
}
