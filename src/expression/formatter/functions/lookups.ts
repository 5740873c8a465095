import type * as Csv from 'csv-parse/sync'
import { textsIn } from '../../../model/attributes'
import { messageOf } from '../../../model/fusion-error'
import { IDENTITIES } from '../../../model/schema'
import { compareCharacters, composed } from '../../../values/characters'
import { counted } from '../../../values/counts'
import { didYouMean } from '../../../values/nearest'
import { distinct } from '../../../values/order'
import { fail } from '../../../values/value-error'
import type { Library } from '../../library'
import { sourcesLike } from '../../loose-names'
import { FUSION_ENTITY, firstText } from '../../scope'
import type { Compilation } from '../compilation'
import type { Run } from '../run'
import type { Arguments, FunctionTable } from './function'

const OWN_ENTITIES = [IDENTITIES, FUSION_ENTITY]

/** All that the name could mean. None while the tenant's sources are not known. */
function entitiesNamed(name: string, { site, facts }: Compilation): string[] {
  const { tenant, sources: managed } = site.library
  if ([...OWN_ENTITIES, ...managed].includes(name)) return [name]
  if (!tenant.sources) {
    facts.lacks.add('sources')
    return []
  }

  const known = distinct([...OWN_ENTITIES, ...tenant.sources.map((source) => source.name)])
  const found = sourcesLike(name, known)
  return found.length > 0
    ? found
    : fail(`"${name}" is no source, nor Identities or Fusion.${didYouMean(name, known)}`)
}

/** Gives the wanted attribute of each entity that has the key. */
function finder(args: Arguments, compilation: Compilation): (key: string, run: Run) => unknown[] {
  const [entity = '', rival] = args.read(0, (name) => entitiesNamed(name, compilation))
  if (rival) return () => fail(`"${args.text(0)}" could be "${entity}" or "${rival}". Write the exact name`)

  const [keyAttribute, wanted] = [args.text(1), args.text(2)]
  compilation.facts.changesBy = `a look-up in ${args.text(0)}`
  if (entity) compilation.facts.lookups.push({ entity, attributes: [keyAttribute, wanted] })

  return (key, { subject }) =>
    subject.others
      .find(entity, keyAttribute, key.replace(/^\s*\[(.*)\]\s*$/s, '$1'))
      .map((each) => each.valueOf(wanted))
}

export const LOOKUPS: FunctionTable = {
  LOOKUP: {
    takes: 'table, key column, result column, [default]',
    gives:
      'From the first row of a lookup table that has the value as its key. A miss is the default, or an error',
    fillsGaps: true,
    build(args, { site, facts }) {
      const { rows, column } = args.read(0, (name) => lookupTable(name, site.library))
      const [keyAt, resultAt] = [args.read(1, column), args.read(2, column)]
      const [table, otherwise] = [args.text(0), args.optional(3, String)]

      const keyed = rows.filter((row) => row[keyAt]).reverse()
      const results = new Map(keyed.map((row) => [row[keyAt], row[resultAt] ?? '']))
      if (results.size < keyed.length) {
        const repeats = counted(keyed.length - results.size, 'row')
        facts.warnings.add(
          `In the table "${table}", an earlier row has the "${args.text(1)}" of ${repeats}, and wins.`,
        )
      }

      return (value) =>
        results.get(value) ?? otherwise ?? (value && fail(`the table "${table}" has no row for the value`))
    },
  },
  FROM_ENTITY_ATTRIBUTE: {
    takes: 'entity, key attribute, result attribute, [default]',
    gives:
      'From the one who has the value as their key. None is the default, or an error. Two answers are an error',
    build(args, compilation) {
      const find = finder(args, compilation)
      const otherwise = args.optional(3, String)
      const [entity, key, wanted] = [args.text(0), args.text(1), args.text(2)]

      return (value, run) => {
        const [answer, rival] = distinct(find(value, run).map((found) => composed(firstText(found)))).filter(
          Boolean,
        )
        if (rival) fail(`several in ${entity} have that ${key}, and their ${wanted} differs`)
        return answer ?? otherwise ?? fail(`nobody in ${entity} has that ${key} and a value for ${wanted}`)
      }
    },
  },
  FROM_MANY_ENTITIES_ATTRIBUTE: {
    takes: 'entity, key attribute, result attribute, [separator]',
    gives: 'From all who have that key: sorted, without repeats, and joined, by default with `,`',
    build(args, compilation) {
      const find = finder(args, compilation)
      const separator = args.optional(3, String) ?? ','

      return (value, run) =>
        distinct(textsIn(find(value, run).map(firstText)).map(composed))
          .sort(compareCharacters)
          .join(separator)
    },
  },
}

interface LookupTable {
  readonly rows: readonly (readonly string[])[]
  /** The place of that column in a row. */
  readonly column: (name: string) => number
}

export function lookupTable(name: string, { tables }: Library): LookupTable {
  const csv =
    tables.get(name) ?? fail(`lookupTables has no table "${name}".${didYouMean(name, tables.keys())}`)
  const [header = [], ...rows] = parseRows(name, csv)

  function column(wanted: string): number {
    const at = header.indexOf(wanted)
    if (at < 0) fail(`the table "${name}" has no column "${wanted}".${didYouMean(wanted, header)}`)
    return header.lastIndexOf(wanted) === at ? at : fail(`the table "${name}" has two columns "${wanted}"`)
  }
  return { rows, column }
}

/** A short row is empty at its end. A long one is refused, since a comma in a cell would shift its columns. */
function parseRows(name: string, csv: string): string[][] {
  const { parse } = require('csv-parse/sync') as typeof Csv
  try {
    return parse(composed(csv), {
      bom: true,
      delimiter: separatorOf(csv),
      skip_empty_lines: true,
      skip_records_with_empty_values: true,
      relax_column_count_less: true,
      record_delimiter: ['\r\n', '\n', '\r'],
    })
  } catch (error) {
    return fail(`the table "${name}" is not valid CSV (${messageOf(error)})`)
  }
}

/** Cells that are pasted from a spreadsheet have tabs between them, and many countries save with semicolons. */
function separatorOf(csv: string): string {
  const [header = ''] = csv.trimStart().split(/[\r\n]/, 1)
  return [',', '\t', ';'].find((separator) => header.includes(separator)) ?? ','
}
