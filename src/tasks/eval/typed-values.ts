// The `--with` flags of `fusion eval`.
import type { TemplateSubject } from '../../define/scope'
import type { Identity, ManagedAccount } from '../../model/accounts'
import type { Attributes } from '../../model/attributes'
import { FusionError } from '../../model/fusion-error'
import { type IdentityId, type IscAccountId, managedKey } from '../../model/ids'
import { RowMaker } from '../../model/packed-row'
import { groupBy } from '../../values/order'

/** By owner: a source's name, `identity`, `previous`, or empty for the person's own attributes. */
export type TypedValues = ReadonlyMap<string, Attributes>

const NOT_SOURCES = ['', 'identity', 'previous']
const FLAG = /^(?:([^=]+)::)?([^=]+)=(.*)$/s

/** A name that is given twice holds a list. */
export function readTypedValues(flags: readonly string[]): TypedValues {
  const byOwner = groupBy(flags.map(parseFlag), ({ owner }) => owner)

  return new Map(
    [...byOwner].map(([owner, ofOwner]) => {
      const entries = [...groupBy(ofOwner, ({ name }) => name)].map(([name, given]) => {
        const values = given.map(({ value }) => value)
        return [name, values.length === 1 ? values[0] : values] as const
      })
      return [owner, Object.fromEntries(entries)]
    }),
  )
}

function parseFlag(flag: string): { owner: string; name: string; value: string } {
  const [, owner = '', name, value = ''] = FLAG.exec(flag) ?? []
  if (name === undefined)
    throw new FusionError('bad-input', `--with takes NAME=VALUE, such as first=Ada, but got "${flag}".`)
  return { owner, name, value }
}

export function sourcesIn(typed: TypedValues): string[] {
  return [...typed.keys()].filter((owner) => !NOT_SOURCES.includes(owner))
}

/** A newcomer who has those values, and one account on each source that they name. */
export function typedSubject(typed: TypedValues, values: Attributes): TemplateSubject {
  const rows = new RowMaker()
  const accounts = sourcesIn(typed).map((name, rank) => accountOn(rows, name, rank, typed.get(name) ?? {}))
  const ofIdentity = typed.get('identity')

  return {
    values,
    accounts,
    identity: ofIdentity && identityWith(rows, ofIdentity),
    previous: typed.get('previous'),
    originSource: accounts[0]?.source.name,
    originAccount: accounts[0]?.key,
    others: { managerOf: () => undefined, find: () => [] },
  }
}

function accountOn(rows: RowMaker, name: string, rank: number, attributes: Attributes): ManagedAccount {
  const source = { id: name, name, rank, isFusion: false }
  const fields = { id: name as IscAccountId, key: managedKey(name, '1'), nativeId: '1', name: undefined }
  return rows.make({ ...fields, source, identityId: undefined, disabled: false, modified: 0 }, attributes)
}

function identityWith(rows: RowMaker, attributes: Attributes): Identity {
  const name = typeof attributes.name === 'string' ? attributes.name : 'identity'
  const fields = { id: name as IdentityId, name, displayName: name }
  return rows.make({ ...fields, disabled: false, isProtected: false, modified: 0 }, attributes)
}
