// What a definition can see of other people.
import { looseKey, looseValue } from '../../expression/loose-names'
import type { Entity, Others } from '../../expression/scope'
import { textsIn } from '../../model/attributes'
import type { DirectoryEntry } from '../../model/directory'
import { asItLooks } from '../../values/characters'
import type { Snapshot } from '../snapshot'

type Index = ReadonlyMap<string, readonly DirectoryEntry[]>

/** Each index is made once, when it is first asked for. */
export function othersIn({ identities, lookedUp }: Pick<Snapshot, 'identities' | 'lookedUp'>): Others {
  const indexes = new Map<string, Index>()

  return {
    managerOf: ({ managerId }) => managerId && identities.get(managerId),

    find(entity, attribute, key) {
      const rows = lookedUp?.get(entity)
      if (!rows) throw new Error(`"${entity}" was not loaded`)

      const indexName = `${entity}::${attribute}`
      const index = indexes.get(indexName) ?? indexOf(rows, entity, attribute)
      indexes.set(indexName, index)
      return (index.get(keyOf(key)) ?? []).map((row) => entityOf(row, entity))
    },
  }
}

const keyOf = (text: string) => asItLooks(text).trim().toLowerCase()

function indexOf(rows: readonly DirectoryEntry[], entity: string, attribute: string): Index {
  const index = new Map<string, DirectoryEntry[]>()

  for (const row of rows) {
    for (const key of new Set(textsIn(keysOf(row, entity, attribute)).map(keyOf))) {
      const holders = index.get(key)
      if (holders) holders.push(row)
      else index.set(key, [row])
    }
  }
  return index
}

/** One row with two spellings of the key's name must not fail everyone's look-up, so both count. */
function keysOf(row: DirectoryEntry, entity: string, attribute: string): unknown {
  const { attributes } = row
  if (Object.hasOwn(attributes, attribute)) return attributes[attribute]

  const alike = namesAlike(row, attribute)
  return alike.length > 0 ? alike.map((name) => attributes[name]) : ownField(row, entity, attribute)
}

function entityOf(row: DirectoryEntry, entity: string): Entity {
  return {
    valueOf: (attribute) =>
      looseValue(row.attributes, attribute) ??
      (namesAlike(row, attribute).length > 0 ? undefined : ownField(row, entity, attribute)),
  }
}

function namesAlike({ attributes }: DirectoryEntry, attribute: string): string[] {
  return Object.keys(attributes).filter((name) => looseKey(name) === looseKey(attribute))
}

function ownField({ id, name }: DirectoryEntry, entity: string, attribute: string): string | undefined {
  if (attribute === 'id') return id
  if (attribute === 'type') return entity
  return attribute === 'name' || attribute === 'uid' ? name : undefined
}
