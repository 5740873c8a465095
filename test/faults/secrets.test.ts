// Fails each kind of call of each command, at debug level, and looks for secrets in all that comes out.
import { mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { inspect } from 'node:util'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { COMMANDS } from '../../src/commands/catalogue'
import { execute } from '../../src/commands/execute'
import { logTo } from '../../src/model/log'
import { CATEGORIES } from '../../src/report/dry-run/options'
import { Network } from './network'
import { Platform } from './platform'
import { World, linksOf } from './world'

// Each way of writing these down changes them differently.
const CLIENT_SECRET = '9f3c1b7e5a2d4086 ~"c4e8a0b2d6f1\\7395(e1a7c5b3d9f04862)'
const PROXY_PASSWORD = '70b5e2c9a4f81d36b8e0'
/** A secret that was cut short is still a leak. */
const SHORTEST_LEAK = 12

const FAILURES = {
  'a 400 that echoes the request': (echo) => Response.json({ messages: [{ text: echo }] }, { status: 400 }),
  'a 401 that echoes it late in a long message': (echo) =>
    Response.json({ error: `${'-'.repeat(390)} ${echo}`, trackingId: echo }, { status: 401 }),
  'a 500 that echoes it decoded, and as JSON': (echo) => {
    const decoded = new URLSearchParams(echo).get('client_secret') ?? echo
    return Response.json({ message: `${decoded} ${JSON.stringify(decoded)}` }, { status: 500 })
  },
  'a 200 that is only the echo': (echo) => new Response(echo),
  'a reset': (_echo, call) => call.reset(),
}

const world = new World(2)
const network = new Network()
const [home, folder] = [process.cwd(), mkdtempSync(join(tmpdir(), 'fusion-secrets-'))]
let morning
let input

beforeAll(async () => {
  await network.start(world.tenant)
  const platform = new Platform(world, network)
  await platform.discoverSchema()
  await platform.aggregate()
  world.beginDay(1)
  world.tenant.workflows.clear()
  morning = world.save()
  input = inputForAnyCommand(world.people.find((person) => linksOf(person).length > 0))
  // Report files go to the working directory.
  process.chdir(folder)
})

afterAll(async () => {
  process.chdir(home)
  rmSync(folder, { recursive: true })
  await network.close()
})

function inputForAnyCommand({ nativeIdentity, name }) {
  return {
    identity: nativeIdentity,
    attributes: { name, actions: ['fusion'] },
    changes: ['correlated', 'report'].map((value) => ({ op: 'Add', attribute: 'actions', value })),
    type: 'action',
    ...Object.fromEntries(Object.values(CATEGORIES).map((option) => [option, true])),
    writeToDisk: true,
    sendReportTo: 'iam@example.com',
  }
}

const kindOf = ({ route }) => route.replace(/\?.*/, '').replaceAll(/[\da-f]{32}/g, 'id')

/** Gives all that the command left for anyone to read. */
async function traceOf(type, onCall) {
  world.restore(morning)
  const trace = { logs: [], outputs: [], error: undefined }
  const line = network.openLine(onCall)
  const secrets = { clientSecret: CLIENT_SECRET, proxyPassword: PROXY_PASSWORD }

  await execute(type, {
    config: { ...world.tenant.fusion.connectorAttributes, ...line.connection, ...secrets, logLevel: 'debug' },
    input,
    log: logTo((level, message) => trace.logs.push(`${level}: ${message}`)),
    send: (output) => void trace.outputs.push(output),
  }).catch(
    (error) => (trace.error = inspect(error, { depth: null, showHidden: true, maxStringLength: null })),
  )
  line.cut()

  const { emails, formDefinitions, formInstances, workflows, fusion } = world.tenant
  const stored = [...formDefinitions.values(), ...formInstances.values(), ...workflows.values(), fusion]
  return { ...trace, emails, stored, files: takeReportFiles() }
}

function takeReportFiles() {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  )
  const texts = files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'utf8'))
  rmSync(join(folder, 'reports'), { recursive: true, force: true })
  return texts
}

const pieces = [CLIENT_SECRET, PROXY_PASSWORD, network.tokenTail].flatMap((secret) =>
  secret.match(new RegExp(`[\\w-]{${SHORTEST_LEAK}}`, 'g')),
)
const ANY_PIECE = new RegExp(pieces.join('|'))

const placesWithSecrets = (trace) =>
  Object.keys(trace).filter((place) => ANY_PIECE.test(JSON.stringify(trace[place] ?? '')))

test.each(Object.keys(COMMANDS))('%s gives away no secret, whichever call fails', async (type) => {
  const kinds = new Set<string>()
  const clean = await traceOf(type, (call) => void kinds.add(kindOf(call)))
  expect(clean.error).toBeUndefined()
  expect(clean.logs.join('\n')).toContain('debug: GET')
  const leaks = placesWithSecrets(clean)

  for (const [turn, kind] of [...kinds].entries()) {
    // The token request and the first call meet every failure. The later ones take turns.
    const failures = Object.entries(FAILURES)
    for (const [failure, reply] of turn < 2 ? failures : [failures[turn % failures.length]]) {
      const trace = await traceOf(type, async (call) =>
        kindOf(call) === kind ? reply(await call.asText(), call) : undefined,
      )
      leaks.push(...placesWithSecrets(trace).map((place) => `${place}, after ${failure} at ${kind}`))
    }
  }
  expect(leaks).toEqual([])
})

test('the search covers emails and report files, and the echoes do hold secrets', async () => {
  const echoes = []
  const trace = await traceOf('custom:dryrun', async (call) => void echoes.push(await call.asText()))

  expect(trace.emails).toHaveLength(1)
  expect(trace.files).toHaveLength(2)
  expect(echoes.filter((echo) => !ANY_PIECE.test(echo))).toEqual([])
})
