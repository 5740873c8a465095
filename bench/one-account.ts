// The commands about one account, in a tenant where one person in twenty is offered on an open form.
import { storeAggregation } from '../src/sandbox/ingest'
import { AGGREGATIONS, aggregateInOwnProcess, runInOwnProcess, stageTenant } from './aggregations'

const TRIES = 7
const GRANT = [{ op: 'Add', attribute: 'actions', value: 'fusion' }]

/** With `baseline`, another bundle takes turns with this one. */
export async function measureOneAccount(size, baseline) {
  let calls = 0
  const { tenant, sandbox, config } = await stageTenant(AGGREGATIONS.match(size, size / 10), () => calls++)
  const outputs = []
  await aggregateInOwnProcess(config, [], (output) => outputs.push(output))
  storeAggregation(tenant, outputs)

  const { key, attributes } = outputs.find((each) => each.attributes.name === 'u1')
  const commands = {
    read: { key },
    update: { key, changes: GRANT },
    disable: { key },
    enable: { key },
    create: { identity: attributes.name, attributes: { name: attributes.name, actions: 'fusion' } },
  }
  const bundles = ['dist/index.js', ...(baseline ? [baseline] : [])]
  const figures = {}

  for (const [name, input] of Object.entries(commands)) {
    const command = [`std:account:${name}`, JSON.stringify(input)]
    const least = bundles.map(() => ({ ms: Infinity, calls: 0 }))

    for (let round = 0; round < TRIES; round++) {
      for (const [at, bundle] of bundles.entries()) {
        calls = 0
        const usage = await runInOwnProcess({ config, command, bundle })
        least[at] = { ms: Math.min(least[at].ms, 1000 * usage['CPU s']), calls }
      }
    }
    const [own, other] = least
    const ratio = other ? `, ${(other.ms / own.ms).toFixed(1)} times less` : ''
    figures[name] = `${own.ms.toFixed(0)} ms (${own.calls} calls${ratio})`
  }
  await sandbox.close()
  return figures
}
