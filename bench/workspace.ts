// A workspace in which every account is new, and half of them belong to a known person.
import { mkdtempSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { toCsv } from '../src/files/csv'
import { MATCH_SETTINGS, newcomerNumber, personNumber } from './people'

const COLUMNS = Object.keys(personNumber(0))

/** Gives its folder, which the caller removes. */
export function makeWorkspace(size, settings = {}) {
  const directory = mkdtempSync(join(tmpdir(), 'fusion-bench-'))
  const known = size / 2
  const table = (length, prefix, person) =>
    toCsv(
      ['key', ...COLUMNS],
      Array.from({ length }, (_, number) => [prefix + number, ...Object.values(person(number))]),
    )
  const config = {
    ...MATCH_SETTINGS,
    workspace: {
      version: 1,
      identities: { file: 'people.csv', name: 'key' },
      sources: { HR: { file: 'hr.csv', id: 'key' } },
    },
    identityScopeQuery: '*',
    sources: [{ name: 'HR' }],
    fusionFormAttributes: COLUMNS,
    uniqueAttributeDefinitions: [{ name: 'id', expression: '$UUID' }],
    ...settings,
  }

  writeFileSync(join(directory, 'people.csv'), table(known, 'u', personNumber))
  writeFileSync(
    join(directory, 'hr.csv'),
    table(size, 'e', (number) => newcomerNumber(number, known)),
  )
  writeFileSync(join(directory, 'fusion.json'), JSON.stringify(config))
  return directory
}
