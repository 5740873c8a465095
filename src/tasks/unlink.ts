// `fusion unlink`: takes an account from its person for good.
import { identityKey } from '../config/join-cards'
import type { FileChange } from '../files/file-change'
import { type Attributes, textOf } from '../model/attributes'
import { FusionError } from '../model/fusion-error'
import { logTo } from '../model/log'
import { accountRefText } from '../model/results'
import type { Watcher } from '../offline/audience'
import { openWithState } from '../offline/opening'
import { nameOf, previewOf, refOf } from '../offline/preview'
import { feedIdentities, feedSources } from '../sandbox/feed'
import type { Account } from '../sandbox/tenant'
import { withWorkspaceLock } from '../store/lock'
import { asManagedKey, nameOfPerson, ownersIn } from '../store/people'
import { saveFiles } from '../store/save-files'
import { type State, stateFiles } from '../store/state'
import { distinct } from '../values/order'
import { cardsInFile, changedConfigFile } from '../workspace/config-file'
import { changedDecisionsFile } from '../workspace/decisions-file'
import { type AccountRef, resolveAccount, resolveIdentity } from '../workspace/ref'
import { type WorkspaceOptions, assertIsWorkspace, configFileOf } from '../workspace/workspace'

export interface Unlinked {
  readonly account: AccountRef
  readonly from: string | null
  readonly to: string | null
  readonly withdrewDecision: boolean
  /** The accounts that came to the person only by its key. The next run settles them afresh too. */
  readonly followers: readonly string[]
}

export function unlink(
  options: WorkspaceOptions,
  typed: { account: string; to?: string },
  watcher: Watcher,
): Promise<Unlinked> {
  assertIsWorkspace(options)

  return withWorkspaceLock(options.directory, async () => {
    const opened = openWithState(options, watcher, { savesState: typed.to !== undefined })
    const { workspace, state } = opened
    const { tenant } = state
    const account = resolveAccount(typed.account, opened)
    const to = typed.to === undefined ? null : resolveIdentity(typed.to, opened).name

    // The files may say whose account it is, before any run has read them.
    feedIdentities(tenant, workspace.identities)
    feedSources(tenant, workspace.feeds)
    const stored = tenant.account(tenant.sourceIdOf(account.source), account.accountId) as Account
    const leaves = identitiesToLeave(state, account, stored, to, watcher)

    if (state.results.get(tenant.managedKey(account.source, account.accountId))?.how === 'joined') {
      const message = `${accountRefText(account)} was moved here by a keepTogether card. If that join was wrong, remove the card too.`
      watcher.warn({ message })
    }

    const { source, accountId, row } = account
    const withdrewDecision = workspace.decisions.some(
      (decision) => decision.source === source && decision.accountId === accountId,
    )
    const withdrawal = { source, accountId, accountName: row.name, decision: null }
    if (to) stored.identityId = stored.identityByHand = tenant.identityNamed(to)?.id

    saveFiles(options.directory, [
      ...keepApart(options, account, leaves, to),
      ...(withdrewDecision ? changedDecisionsFile(options.directory, [withdrawal]) : []),
      ...(to ? stateFiles(options.directory, state) : []),
    ])
    const followers = workspace.config.keyRules.length > 0 ? await freedFrom(leaves, options, watcher) : []
    return { account, from: leaves[0] ?? null, to, withdrewDecision, followers }
  })
}

/** By a dry run, whose warnings are the next run's to give. */
async function freedFrom(names: string[], options: WorkspaceOptions, watcher: Watcher): Promise<string[]> {
  const quiet = { ...watcher, warn: () => {}, log: logTo(() => {}) }
  const { workspace, state } = openWithState(options, quiet)
  const preview = await previewOf(workspace, state, quiet)

  return preview.plan.freed
    .filter(({ person }) => names.includes(nameOf(preview, person) ?? ''))
    .map(({ account }) => refOf(account))
}

/** The identity that it is correlated to, and that of the person who holds it. They are usually one. */
function identitiesToLeave(
  { tenant, results }: State,
  account: AccountRef,
  stored: Account,
  to: string | null,
  { warn }: Watcher,
): string[] {
  const ref = accountRefText(account)
  const key = tenant.managedKey(account.source, account.accountId)
  const holder = ownersIn(tenant).get(key)
  const names = [tenant.identityOf(stored)?.name, holder && nameOfPerson(tenant, holder)]
  const present = distinct(names.filter((name) => name !== undefined))

  if (present.length === 0 && !to) {
    const advice = 'To answer its review, use "fusion review". To correlate it by hand, add --to @NAME.'
    throw new FusionError('bad-input', `${ref} is linked to nobody. ${advice}`)
  }
  if (present.length === 1 && present[0] === to)
    throw new FusionError('bad-input', `${ref} already belongs to @${to}.`)

  // A run that has set the account aside has said what unlinking it does.
  const isSetAside = results.get(key)?.outcome === 'failed'
  if (holder && !isSetAside && asManagedKey(tenant, String(holder.attributes.originAccount)) === key) {
    const name = nameOfPerson(tenant, holder)
    warn({
      message: `@${name} was created from ${ref}, and keeps their id and name without it. If they exist twice, use "fusion merge". If another account is the stranger, unlink that one.`,
    })
  }
  return present.filter((name) => name !== to)
}

/** A card against the identity that the user now names was a mistake, and would undo the correlation. */
function keepApart(
  options: WorkspaceOptions,
  account: AccountRef,
  leaves: string[],
  to: string | null,
): FileChange[] {
  const file = configFileOf(options)
  const cards = cardsInFile(file, 'keepApart')
  const added = leaves
    .filter((identity) => !cards.some((card) => forbids(card, account, identity)))
    .map((identity) => ({ source: account.source, account: account.accountId, identity }))

  const kept = cards.filter((card) => !to || !forbids(card, account, to))
  if (added.length === 0 && kept.length === cards.length) return []
  return [changedConfigFile(file, [{ path: ['keepApart'], value: [...kept, ...added] }])]
}

function forbids(card: Attributes, { source, accountId }: AccountRef, identity: string): boolean {
  return (
    card.source === source &&
    textOf(card.account).trim() === accountId &&
    identityKey(textOf(card.identity)) === identityKey(identity)
  )
}
