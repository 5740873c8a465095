// out/ is a second witness of the ids that were issued. It shows when .fusion/ is lost, or is an old copy.
import { existsSync, readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { digestOf } from '../files/file-change'
import { findColumn, readTable } from '../files/table'
import { FusionError, type Problem } from '../model/fusion-error'
import { withoutFormulaGuard } from '../model/spreadsheet'
import { FUSION_SOURCE_ID } from '../sandbox/tenant'
import { counted } from '../values/counts'
import { distinct } from '../values/order'
import { STATE_FOLDER, type State, hasState } from './state'

export const PEOPLE_FILE = 'out/people.csv'

const WITNESSES = [PEOPLE_FILE, 'out/crosswalk.csv']
const ID_COLUMN = 'person_id'

export function refusalsOfLostState(directory: string, { tenant, peopleDigest }: State): Problem[] {
  const isLost = !hasState(directory)
  const people = resolve(directory, PEOPLE_FILE)
  const isFromAnotherRun = () =>
    peopleDigest !== undefined && existsSync(people) && digestOf(readFileSync(people)) !== peopleDigest
  if (!isLost && !isFromAnotherRun()) return []

  const unknown = idsInResults(directory).filter((id) => !tenant.account(FUSION_SOURCE_ID, id))
  if (unknown.length === 0) return []

  const cause = isLost
    ? `but ${STATE_FOLDER}/, which keeps them, is gone. It is hidden, and a copy can leave it behind`
    : `and ${STATE_FOLDER}/ does not know of that, so it is an older copy`
  const message =
    `It shows that ${counted(unknown.length, 'id was', 'ids were')} issued, such as "${unknown[0]}", ${cause}. ` +
    `A run would give them to other people. Restore the last run's ${STATE_FOLDER}/, or discard all ids with "fusion run --fresh".`
  return [{ file: 'out/', message }]
}

export function idsInResults(directory: string): string[] {
  return distinct(WITNESSES.flatMap((name) => idsIn(resolve(directory, name), name)))
}

function idsIn(path: string, shown: string): string[] {
  try {
    const table = readTable({ path, shown }, { required: [ID_COLUMN] })
    // In people.csv it is the first, whatever an attribute is named.
    const at = shown === PEOPLE_FILE ? 0 : findColumn(table, ID_COLUMN)
    return table.rows.map(({ cells }) => withoutFormulaGuard(cells[at] ?? '')).filter(Boolean)
  } catch (error) {
    // One that is absent or unreadable shows nothing.
    if (error instanceof FusionError) return []
    throw error
  }
}
