// ISC's part in an aggregation: it starts the connector, and stores what comes back. Every run is checked.
import { execute } from '../../src/commands/execute'
import { logTo } from '../../src/model/log'
import { storeAccount, storeAggregation, storeSchema } from '../../src/sandbox/ingest'
import { violationsAfterRun } from './checks'
import { refusal } from './network'

const noFault = (_call, _kill): unknown => undefined

export class Platform {
  world
  violations: string[] = []
  logged = []
  /** How many outputs ISC has stored. */
  stored = 0
  /** Set while two runs overlap. */
  hasRivals = false
  /** Set from then until a clean run has had its chance to repair. */
  needsRepair = false
  private readonly network
  private accountsSent = 0
  private newestStored = 0

  constructor(world, network) {
    this.world = world
    this.network = network
  }

  async discoverSchema() {
    const { sent } = await this.command('std:account:discover-schema')
    storeSchema(this.world.tenant, sent[0])
  }

  /** `onCall(call, kill)` may give a call's reply. `keeps` is the share of the output that ISC stores. */
  async aggregate({ onCall = noFault, keeps = 1 } = {}) {
    const run = await this.command('std:account:list', onCall)
    const { tenant, people } = this.world
    const before = people.map((person) => ({ ...person }))

    if (run.error?.code === 'failed' && !run.wasKilled) this.violations.push(`no crash: ${run.error.message}`)
    // ISC does not put an older output over a newer one.
    if (!run.error && !run.wasKilled && run.sentAt > this.newestStored) {
      if (keeps === 1) this.store(run)
      else for (const output of run.sent.slice(0, run.sent.length * keeps)) storeAccount(tenant, output)
    }

    const isRepair = this.needsRepair && !this.hasRivals && !run.error
    const allowances = { mayBeDoubled: this.needsRepair && !isRepair, isAfterRivals: isRepair }
    this.violations.push(...violationsAfterRun(this.world, { before, sent: run.sent, ...allowances }))
    if (isRepair) this.needsRepair = false
    return run
  }

  /** A run with no fault. A lock that was left behind has gone stale by now, and fails one run first, by design. */
  async aggregateCleanly() {
    if (this.world.isLocked) {
      this.world.ageLock()
      await this.aggregate()
    }
    const run = await this.aggregate()
    if (run.error) this.violations.push(`a clean run succeeds: ${run.error.message}`)
    return run
  }

  private store({ sent, sentAt }) {
    storeAggregation(this.world.tenant, sent)
    this.newestStored = sentAt
    this.stored++
  }

  private async command(type, onCall = noFault) {
    const run = { calls: [], sent: [], sentAt: 0, wasKilled: false, error: undefined }
    const stop = new AbortController()
    const kill = () => {
      run.wasKilled = true
      line.cut()
      stop.abort()
      return refusal(400)
    }
    const line = this.network.openLine((call) => {
      const { name, isWrite, isLaterPage } = call
      run.calls.push({ name, isWrite, isLaterPage })
      this.logged.push(`${line.connection.clientId} calls ${name}`)
      return onCall(call, kill)
    })

    await execute(type, {
      config: { ...structuredClone(this.world.tenant.fusion.connectorAttributes), ...line.connection },
      input: {},
      signal: stop.signal,
      log: logTo((level, message) => this.logged.push(`${line.connection.clientId} ${level}: ${message}`)),
      send: (output) => {
        if (run.wasKilled) return
        run.sent.push(output)
        run.sentAt = ++this.accountsSent
      },
    }).catch((error) => {
      run.error = error
      this.logged.push(`${line.connection.clientId} fails: ${error.message}`)
    })
    line.cut()
    return run
  }
}
