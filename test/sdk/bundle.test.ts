import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { Writable } from 'node:stream'
import { expect, test } from 'vitest'
import { senderFor } from '../../src/sdk/response'
import { startServer } from '../support/processes'
import { CLI, workspaceWith } from '../support/workspace'

const SPCX = 'node_modules/@sailpoint/connector-sdk/dist/bin/spcx.js'

test('the bundle has a handler for each command of connector-spec.json, and only the SDK adds one', async () => {
  const { connector } = createRequire(import.meta.url)('../../dist/index.js')
  const { commands } = JSON.parse(readFileSync('connector-spec.json', 'utf8'))

  expect(new Set((await connector()).handlers.keys())).toEqual(new Set([...commands, 'std:spec:read']))
})

test("the SDK's own spcx serves an aggregation against `fusion sandbox`", async () => {
  const sandbox = await startServer([CLI, 'sandbox', '--json'], /^\{.*/, { cwd: workspaceWith().directory })
  const { config } = JSON.parse(sandbox.match[0])
  const spcx = await startServer(
    ['-r', './test/support/loopback-only.cjs', SPCX, 'run', 'dist/index.js'],
    /"address":"127.0.0.1".*"port":(\d+)/,
  )

  const reply = await fetch(`http://127.0.0.1:${spcx.match[1]}/command`, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ type: 'std:account:list', input: {}, config }),
  })
  const outputs = (await reply.text()).trim().split('\n')

  expect(outputs.map((line) => JSON.parse(line).data.attributes.name)).toEqual([
    'fusion-reviewer',
    'mara',
    'theo',
    'wen.liu',
  ])
})

test('the zip holds the bundle and its manifest', () => {
  const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'))
  execFileSync(process.execPath, [SPCX, 'package'], {
    env: { ...process.env, npm_package_name: name, npm_package_version: version },
  })
  const zip = readFileSync(`dist/${name}-${version}.zip`, 'latin1')

  for (const file of ['index.js', 'connector-spec.json']) expect(zip).toContain(file)
})

test('sending waits for a slow reader', async () => {
  const unfinished = []
  const stream = new Writable({
    objectMode: true,
    highWaterMark: 1,
    write: (_chunk, _encoding, done) => unfinished.push(done),
  })
  const send = senderFor({ _writable: stream, send: (output) => stream.write(output) })

  let isSent = false
  const sending = send({}).then(() => (isSent = true))
  await new Promise(setImmediate)
  expect(isSent).toBe(false)

  unfinished[0]()
  await sending
})
