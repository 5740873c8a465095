// `fusion explain`, without the terminal. It saves nothing.
import { readList } from '../../model/attributes'
import type { AccountResult } from '../../model/results'
import type { Steps } from '../../model/steps'
import { type Watcher, driveFor } from '../../offline/audience'
import { openWithState } from '../../offline/opening'
import { type Preview, type Referent, nameOf, previewAbout, referentOf } from '../../offline/preview'
import type { Person } from '../../plan/person'
import { draftOf } from '../../plan/refresh/refresh'
import { FUSION_SOURCE_ID } from '../../sandbox/tenant'
import { distinct } from '../../values/order'
import { refText, resolveRef } from '../../workspace/ref'
import type { WorkspaceOptions } from '../../workspace/workspace'
import { type Decided, decidedOn, isSaved } from './decision'
import { type Effect, effectsOn } from './effects'
import { type Miss, type Pair, Pairs } from './pairs'
import { type ValueOrigin, originsOf } from './values'

export interface ExplainOptions extends WorkspaceOptions {
  readonly ref: string
  readonly against?: string
  readonly fresh?: boolean
}

export interface Explanation {
  readonly ref: string
  /** No run has saved any of this, so it is what the next one would do. */
  readonly isPreview: boolean
  readonly person: { readonly identity: string | null; readonly personId: string | null } | null
  /** As the last run left them. One that no run has seen is as the next would leave it. */
  readonly accounts: readonly AccountResult[]
  readonly decided: readonly Decided[]
  /** Those of them that the next pass would move. */
  readonly next: readonly AccountResult[]
  /** For an identity: other accounts that have it as a candidate, and are not settled. */
  readonly offeredTo: readonly AccountResult[]
  /** The person's, or else those of the account alone. */
  readonly values: readonly ValueOrigin[]
  readonly nearMisses: readonly Miss[]
  readonly against: Pair | null
  readonly effects: readonly Effect[]
  readonly history: readonly string[]
}

export async function explain(options: ExplainOptions, watcher: Watcher): Promise<Explanation> {
  const { workspace, state } = openWithState(options, watcher)
  // These can be named even if the next pass deletes them.
  const created = [...state.tenant.identities.values()].filter(({ fromFile }) => !fromFile)
  const known = { workspace: { ...workspace, identities: [...workspace.identities, ...created] }, state }

  const refs = [options.ref, options.against].filter((typed) => typed !== undefined)
  const preview = await previewAbout(refs, { workspace, state }, watcher)
  const subject = referentOf(preview, resolveRef(options.ref, known))
  const other =
    options.against === undefined ? undefined : referentOf(preview, resolveRef(options.against, known))

  return driveFor(watcher, explanationOf(preview, subject, other))
}

function* explanationOf(
  preview: Preview,
  subject: Referent,
  other: Referent | undefined,
): Steps<Explanation> {
  const { plan, last, next } = preview
  const { person, ref } = subject
  const keys = accountKeysOf(preview, subject)
  const accounts = keys.flatMap((key) => last.get(key) ?? next.get(key) ?? [])
  const moving = keys.flatMap((key) =>
    isSamePlace(last.get(key), next.get(key)) ? [] : (next.get(key) ?? []),
  )
  const history = person ? historyOf(preview, person) : []

  const valued = person ?? (subject.accounts[0] && draftOf(plan, subject.accounts[0]))
  const pairs = new Pairs(preview)
  const against = other ? pairs.compare(subject, other) : null

  return {
    ref: refText(ref),
    isPreview:
      ref.kind === 'account'
        ? subject.accounts.some((each) => !isSaved(preview, each))
        : Boolean(person && !person.stored),
    person: person ? { identity: nameOf(preview, person), personId: person.key ?? null } : null,
    accounts,
    decided: accounts.map((result) => decidedOn(preview, result, history)),
    next: moving,
    offeredTo: ref.kind === 'identity' ? accountsOffered(preview, ref.name) : [],
    values: valued ? originsOf(preview, valued) : [],
    nearMisses: yield* pairs.nearMisses(subject, [...accounts, ...moving]),
    against,
    effects: effectsOn(preview, subject),
    history,
  }
}

/** A person's accounts are those that they had after the last run, and those that they would have after the next. */
function accountKeysOf({ last, tenant }: Preview, { ref, accounts }: Referent): string[] {
  if (ref.kind === 'account') return [tenant.managedKey(ref.source, ref.accountId)]

  const owned = [...last].flatMap(([key, { identity }]) => (identity === ref.name ? [key] : []))
  return distinct([...owned, ...accounts.map(({ key }) => key)])
}

function isSamePlace(last: AccountResult | undefined, next: AccountResult | undefined): boolean {
  return !last || (last.outcome === next?.outcome && last.identity === next.identity)
}

function accountsOffered({ next }: Preview, name: string): AccountResult[] {
  return [...next.values()].filter(
    ({ identity, candidates }) => !identity && candidates.some((candidate) => candidate.identity === name),
  )
}

/** What is stored, or for a new person what would be. */
function historyOf({ tenant }: Preview, { stored, key }: Person): string[] {
  const account = stored ?? tenant.account(FUSION_SOURCE_ID, key ?? '')
  return readList(account?.attributes.history)
}
