// Whole aggregations of the built bundle, in a process of its own, against the sandbox.
import { spawn } from 'node:child_process'
import { resolve } from 'node:path'
import { createInterface } from 'node:readline'
import { execute } from '../src/commands/execute'
import { logTo } from '../src/model/log'
import { feedIdentities, feedSources } from '../src/sandbox/feed'
import { storeAggregation, storeSchema } from '../src/sandbox/ingest'
import { startSandbox } from '../src/sandbox/server'
import { Tenant, identityIdFor } from '../src/sandbox/tenant'
import { SANDBOX_INSTANCE_ID, offlineConfig } from '../src/workspace/offline-config'
import { MATCH_SETTINGS, newcomerNumber, personNumber } from './people'

const COLUMNS = Object.keys(personNumber(0)).map((name) => ({ name, isMulti: false }))

const MATCHING = {
  ...MATCH_SETTINGS,
  identityScopeQuery: '*',
  fusionOwnerIsGlobalReviewer: true,
  fusionFormAttributes: ['first', 'last', 'born', 'phone'],
  uniqueAttributeDefinitions: [{ name: 'id', expression: '$UUID' }],
}

const LEARNING = { ...MATCHING, matchModel: 'learned', matchAutoLink: true }

const USERNAME = { case: 'lower', normalize: true, spaces: true }
const DEFINING = {
  maxAttempts: 1_000_000,
  normalAttributeDefinitions: [
    { name: 'displayName', expression: '$first $last' },
    { name: 'initials', expression: '$first.charAt(0)$last.charAt(0)', case: 'upper' },
    { name: 'hasPhone', expression: '#if($phone)yes#{else}no#end' },
  ],
  uniqueAttributeDefinitions: [
    { name: 'id', expression: 'P$counter', useIncrementalCounter: true, digits: 7 },
    { name: 'name', expression: '$first.charAt(0)$last', ...USERNAME },
    { name: 'mail', expression: '${first}.${last}@example.com', ...USERNAME },
  ],
}

const rowsOf = (length, row) => Array.from({ length }, (_, number) => row(number))
const known = (size) => rowsOf(size, (number) => ({ name: `u${number}`, attributes: personNumber(number) }))
const account = (number, attributes, identity?) => ({
  id: `e${number}`,
  name: `e${number}`,
  attributes,
  identity,
})

export const AGGREGATIONS = {
  match: (size, newcomers) => ({
    settings: MATCHING,
    identities: known(size),
    rows: rowsOf(newcomers, (number) => account(number, newcomerNumber(number, size))),
  }),
  learned: (size, newcomers) => ({ ...AGGREGATIONS.match(size, newcomers), settings: LEARNING }),
  define: (size) => ({
    settings: DEFINING,
    rows: rowsOf(size, (number) => account(number, personNumber(number))),
  }),
  namesakes: (size) => ({
    settings: DEFINING,
    rows: rowsOf(size, (number) => account(number, { first: 'John', last: 'Smith' })),
  }),
  quiet: (size) => ({
    settings: MATCHING,
    identities: known(size),
    rows: rowsOf(size, (number) => account(number, personNumber(number), `u${number}`)),
    isSecondRun: true,
  }),
}

/** Serves one of `AGGREGATIONS`, with its schema discovered. */
export async function stageTenant({ settings, identities = [], rows }, onCall = () => {}) {
  const tenant = new Tenant()
  tenant.fusion.ownerId = identityIdFor('owner')
  tenant.fusion.connectorAttributes.spConnectorInstanceId = SANDBOX_INSTANCE_ID
  feedIdentities(tenant, [{ name: 'owner', attributes: { email: 'owner@example.com' } }, ...identities])
  feedSources(tenant, [{ name: 'HR', idColumn: 'id', nameColumn: 'id', columns: COLUMNS, rows }])

  const sandbox = await startSandbox(tenant, { intercept: (_context, next) => (onCall(), next()) })
  const config = offlineConfig({ ...settings, sources: [{ name: 'HR' }] }, sandbox.connection)
  await execute('std:account:discover-schema', {
    config,
    input: {},
    log: logTo(() => {}),
    send: (schema) => storeSchema(tenant, schema),
  })
  return { tenant, sandbox, config }
}

/** `nodeFlags` go to the connector's process, such as `--cpu-prof`. */
export async function measureAggregation(aggregation, nodeFlags) {
  let calls = 0
  const { tenant, sandbox, config } = await stageTenant(aggregation, () => calls++)

  if (aggregation.isSecondRun) {
    const outputs = []
    await aggregateInOwnProcess(config, [], (output) => outputs.push(output))
    storeAggregation(tenant, outputs)
  }

  calls = 0
  let people = 0
  const usage = await aggregateInOwnProcess(config, nodeFlags, () => people++)
  await sandbox.close()
  return { ...usage, calls, people, reviews: tenant.formInstances.size }
}

export function aggregateInOwnProcess(config, nodeFlags, onOutput) {
  return runInOwnProcess({ config, nodeFlags, onOutput })
}

export async function runInOwnProcess({
  config,
  nodeFlags = [],
  onOutput = (_output) => {},
  command = [],
  bundle = 'dist/index.js',
}) {
  const child = spawn(process.execPath, [...nodeFlags, 'bench/connector-process.cjs', ...command], {
    env: {
      BUNDLE: resolve(bundle),
      CONNECTOR_CONFIG: Buffer.from(JSON.stringify(config)).toString('base64'),
    },
    stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
  })

  let usage
  for await (const line of createInterface({ input: child.stdio[3] })) {
    const { type, data } = JSON.parse(line)
    if (type === 'output') onOutput(data)
    if (type === 'usage') usage = data
  }
  if (!usage) throw new Error('The command failed.')
  return usage
}
