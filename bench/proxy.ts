// The same aggregation run directly and through `fusion serve`, in turns, so that both meet the same machine.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { AGGREGATIONS, aggregateInOwnProcess, stageTenant } from './aggregations'

const PASSWORD = 'for-the-benchmark'
const ROUNDS = 5
const SMALLER_BY = 4

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]

export async function measureProxy(size, nodeFlags) {
  const server = spawn(process.execPath, ['dist/cli.js', 'serve', '--port', '0', '--json'], {
    env: { PROXY_PASSWORD: PASSWORD },
    stdio: ['ignore', 'pipe', 'ignore'],
  })

  try {
    const [line] = await once(createInterface({ input: server.stdout }), 'line')
    const viaProxy = { proxyEnabled: true, proxyUrl: JSON.parse(line).url, proxyPassword: PASSWORD }
    const smallerSize = Math.ceil(size / SMALLER_BY)
    const smaller = await compare(smallerSize, 1, viaProxy, nodeFlags)
    const rounds = await compare(size, ROUNDS, viaProxy, nodeFlags)

    const ratios = rounds.map(({ direct, proxy }) => proxy.seconds / direct.seconds)
    return {
      'direct s': median(rounds.map(({ direct }) => direct.seconds)),
      'proxy s': median(rounds.map(({ proxy }) => proxy.seconds)),
      ratio: `${median(ratios).toFixed(2)} (${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)})`,
      'direct peak MB': median(rounds.map(({ direct }) => direct.peakMb)),
      'client peak MB': median(rounds.map(({ proxy }) => proxy.peakMb)),
      [`client peak MB with ${smallerSize} people`]: smaller[0].proxy.peakMb,
    }
  } finally {
    server.kill()
  }
}

async function compare(size, roundCount, viaProxy, nodeFlags) {
  const { sandbox, config } = await stageTenant(AGGREGATIONS.define(size))

  async function timed(settings) {
    let people = 0
    const start = performance.now()
    const usage = await aggregateInOwnProcess({ ...config, ...settings }, nodeFlags, () => people++)
    if (people < size) throw new Error(`Only ${people} of ${size} people were listed.`)
    return { seconds: (performance.now() - start) / 1000, peakMb: usage['peak MB'] }
  }

  // The first run also pays for the sandbox's indexes.
  await timed({})
  const rounds = []
  while (rounds.length < roundCount) rounds.push({ direct: await timed({}), proxy: await timed(viaProxy) })

  await sandbox.close()
  return rounds
}
