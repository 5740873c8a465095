// A REF on the command line: `Source/accountId` or `@identity`.
import { FusionError } from '../model/fusion-error'
import { accountRefText } from '../model/results'
import type { AccountRow } from '../sandbox/feed'
import type { Tenant } from '../sandbox/tenant'
import { REVIEWER_NAME } from '../store/people'
import { didYouMean } from '../values/nearest'
import type { Workspace } from './workspace'

export interface AccountRef {
  readonly kind: 'account'
  readonly source: string
  readonly accountId: string
  readonly row: AccountRow
}

export interface IdentityRef {
  readonly kind: 'identity'
  /** As it is stored, whatever case was typed. */
  readonly name: string
}

export type Ref = AccountRef | IdentityRef

/** What a REF can name: the rows of the files, and the identities that runs have created. */
export interface Known {
  readonly workspace: Pick<Workspace, 'feeds' | 'identities'>
  readonly state: { readonly tenant: Tenant }
}

/** `known` is what `openWithState` gives. An unknown REF is bad input, and the message has the nearest. */
export function resolveRef(typed: string, known: Known): Ref {
  return typed.startsWith('@') ? resolveIdentity(typed, known) : resolveAccount(typed, known)
}

export function resolveAccount(typed: string, known: Known): AccountRef {
  const { feeds } = known.workspace
  const slash = typed.indexOf('/')
  if (typed.startsWith('@')) throw unknown(`"${typed}" is an identity. Name an account, as Source/accountId.`)
  if (slash < 0) {
    const advice = 'Name an account as Source/accountId, or an identity as @name.'
    throw unknown(`"${typed}" names no source. ${advice}${suggestWholeRef(typed, known)}`)
  }

  // Both a source's name and an id can hold a slash. Of two readings that name an account, the longer source wins.
  const readings = feeds
    .filter(({ name }) => typed.startsWith(`${name}/`))
    .sort((a, b) => b.name.length - a.name.length)
  const feed =
    readings.find(({ name, rows }) => rows.some(({ id }) => `${name}/${id}` === typed)) ?? readings[0]
  const source = feed?.name ?? typed.slice(0, slash)
  const accountId = typed.slice(source.length + 1)
  if (!feed) {
    const sources = feeds.map(({ name }) => name)
    const hint = didYouMean(source, sources) || ` The sources are ${sources.join(', ')}.`
    throw unknown(`There is no source "${source}".${hint}`)
  }

  const row = feed.rows.find(({ id }) => id === accountId)
  if (row) return { kind: 'account', source, accountId, row }

  const named = feed.rows.find(({ name }) => name.toLowerCase() === accountId.toLowerCase())
  const ids = feed.rows.map(({ id }) => id)
  const hint = didYouMean(named?.id ?? accountId, ids, `${source}/`)
  throw unknown(`${source} has no account "${accountId}".${hint}`)
}

/** The `@` may be left out. */
export function resolveIdentity(typed: string, known: Known): IdentityRef {
  const wanted = typed.replace(/^@/, '')
  const names = identityNames(known)
  const name = names.find((each) => each.toLowerCase() === wanted.toLowerCase())
  if (name !== undefined) return { kind: 'identity', name }

  throw unknown(`There is no identity "${wanted}".${didYouMean(wanted, names, '@')}`)
}

export function refText(ref: Ref): string {
  return ref.kind === 'account' ? accountRefText(ref) : `@${ref.name}`
}

function identityNames({ workspace, state }: Known): string[] {
  const created = [...state.tenant.identities.values()].filter(({ fromFile }) => !fromFile)
  return [...workspace.identities, ...created]
    .map(({ name }) => name)
    .filter((name) => name !== REVIEWER_NAME)
}

function suggestWholeRef(typed: string, known: Known): string {
  const feed = known.workspace.feeds.find(({ rows }) => rows.some(({ id }) => id === typed))
  return feed ? didYouMean(typed, [typed], `${feed.name}/`) : didYouMean(typed, identityNames(known), '@')
}

function unknown(message: string): FusionError {
  return new FusionError('bad-input', message)
}
