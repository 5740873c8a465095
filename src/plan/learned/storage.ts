// Decides whether the model that is stored on the source still serves.
import { STATE_KEYS } from '../../config/settings/table'
import type { ComparedCard } from '../../config/compared-attributes'
import { type StoredModel, readStoredModel } from '../../match/learned/stored-model'
import { FusionError } from '../../model/fusion-error'
import type { Planning } from '../planning'

export const TOPIC = 'Learned model'

/** So many new accounts and reviewers' decisions are worth a new fit. */
const UNSEEN_BEFORE_REFIT = 200

export function storedModelOf({ config, snapshot, notices }: Planning): StoredModel | undefined {
  if (snapshot.state.matchModel === undefined) return undefined

  const stored = readStoredModel(snapshot.state.matchModel)
  if (typeof stored !== 'string' && (!config.matchModelPinned || isFor(stored, config.comparedCards)))
    return stored

  const fault = typeof stored === 'string' ? stored : 'was fitted for other attributes or kinds'
  const problem = `The stored match model, ${STATE_KEYS.matchModel}, ${fault}`
  if (config.matchModelPinned)
    throw new FusionError('refused', `${problem}. Turn off matchModelPinned to have a new one fitted.`)

  notices.warn(TOPIC, `${problem}, so a new one is fitted.`)
  return undefined
}

export function isFor({ attributes }: StoredModel, cards: readonly Omit<ComparedCard, 'at'>[]): boolean {
  return (
    attributes.length === cards.length &&
    cards.every(({ attribute, kind }) =>
      attributes.some((each) => each.attribute === attribute && each.kind === (kind ?? each.kind)),
    )
  )
}

export function whatIsSeen({ accounts, people }: Planning): StoredModel['seen'] {
  const decided = people.all.filter(
    ({ statuses }) => statuses.includes('authorized') || statuses.includes('manual'),
  )
  return { accounts: accounts.all.length, decisions: decided.length }
}

/** Joiners may only have taken leavers' places, so those who are new since the fit are counted too. */
export function isOutgrown(planning: Planning, stored: StoredModel): boolean {
  const { accounts, people, config } = planning
  if (config.matchModelPinned) return false

  const now = whatIsSeen(planning)
  const fittedAt = Date.parse(stored.fittedAt)
  const recent = accounts.all.filter((account) => account.modified > fittedAt && !people.ownerOf(account))
  const newAccounts = Math.max(recent.length, now.accounts - stored.seen.accounts)
  return newAccounts + Math.max(0, now.decisions - stored.seen.decisions) >= UNSEEN_BEFORE_REFIT
}
