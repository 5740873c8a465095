import type { Library } from '../expression/library'
import type { Settings } from './settings/table'

export function libraryOf({ lookupTables, namedExpressions }: Settings): Library {
  return {
    tables: new Map(lookupTables.map(({ name, csv }) => [name, csv])),
    named: new Map(namedExpressions.map(({ name, expression }) => [name, expression])),
  }
}
