// A workspace in a temporary folder, and the `fusion` command.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { parse } from 'csv-parse/sync'
import { onTestFinished } from 'vitest'
import { runCli, spawnCli } from './cli'

export { CLI } from './cli'

export const SMALL_CONFIG = {
  workspace: {
    version: 1,
    identities: { file: 'people.csv', name: 'login' },
    sources: { HR: { file: 'hr.csv', id: 'no' } },
  },
  identityScopeQuery: '*',
  sources: [{ name: 'HR' }],
  uniqueAttributeDefinitions: [
    { name: 'id', expression: 'P$counter', useIncrementalCounter: true },
    { name: 'name', expression: '${first}.${last}', case: 'lower' },
  ],
  matchingConfigs: ['first', 'last'].map((attribute) => ({
    attribute,
    algorithm: 'jaro-winkler',
    fusionScore: 80,
  })),
  fusionMergingExactMatch: true,
  fusionFormAttributes: ['last'],
}

/** One exact match, one near match, and one stranger. */
const SMALL_FILES = {
  'fusion.json': SMALL_CONFIG,
  'people.csv': 'login,first,last\nmara,Mara,Jensen\ntheo,Theo,Okoro\n',
  'hr.csv': 'no,first,last\n001,Mara,Jensen\n002,Theo,Okorro\n003,Wen,Liu\n',
}

export function temporaryFolder() {
  const directory = mkdtempSync(join(tmpdir(), 'fusion-'))
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }))
  return directory
}

export function workInTemporaryFolder() {
  const before = process.cwd()
  process.chdir(temporaryFolder())
  onTestFinished(() => process.chdir(before))
}

/** With `spawns`, each command is the built bundle in a process of its own. */
export function workspaceWith(files = {}, { spawns = false } = {}) {
  const directory = temporaryFolder()
  const path = (name) => join(directory, name)
  const read = (name) => readFileSync(path(name), 'utf8')
  function write(name, content) {
    mkdirSync(dirname(path(name)), { recursive: true })
    writeFileSync(
      path(name),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    )
  }
  for (const [name, content] of Object.entries({ ...SMALL_FILES, ...files })) write(name, content)

  const fusion = (...args) => (spawns ? spawnCli : runCli)(directory, args)

  async function json(...args) {
    const { exit, stdout } = await fusion(...args, '--json')
    return { exit, ...JSON.parse(stdout) }
  }
  return { directory, path, read, write, fusion, json, rows: (name) => parse(read(name), { columns: true }) }
}
