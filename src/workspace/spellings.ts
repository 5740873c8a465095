// Attribute names are case-sensitive, and an export's headers are not reliable. The config's spelling wins.
import type { Config } from '../config/config'
import { foldName } from '../files/header'
import type { Table } from '../files/rows'
import { namesInDefinitions, namesInFilters, pathsIn } from '../plan/guards/read-attributes'

export interface Spellings {
  /** The attributes that a map, rule, template, filter or form reads. */
  readonly read: readonly string[]
  /** Those that a map makes. A column of such a name gives way to the map's own input. */
  readonly mapped: readonly string[]
}

export function spellingsIn(config: Config): { sources: Spellings; identities: Spellings } {
  const read = [...config.comparedAttributes, ...namesInDefinitions(config), ...config.fusionFormAttributes]

  const maps = config.attributeMaps
  const mapped = maps.map(({ newAttribute }) => newAttribute)
  const inputs = maps.flatMap(({ newAttribute, existingAttributes }) =>
    existingAttributes.length > 0 ? existingAttributes : [newAttribute],
  )
  const filtered = namesInFilters(config)

  return {
    sources: { read: [...inputs, ...read.filter((name) => !mapped.includes(name)), ...filtered], mapped },
    identities: { read: [...read, ...pathsIn([config.identityScopeQuery])], mapped },
  }
}

/** `ofEntry` are the columns that the file's own entry names. Columns that differ only in case keep their names. */
export function respelled(table: Table, { read, mapped }: Spellings, ofEntry: readonly string[]): Table {
  const folded = table.columns.map(foldName)

  const columns = table.columns.map((column) => {
    const name = foldName(column)
    if (folded.indexOf(name) !== folded.lastIndexOf(name)) return column

    const among = (names: readonly string[]) =>
      names.includes(column) ? column : names.find((other) => foldName(other) === name)
    return among(read) ?? among([...ofEntry, ...mapped]) ?? column
  })
  return { ...table, columns }
}
